"""What a row, a column or a title says that its figures are, in each way of setting a table."""

from itertools import accumulate

import docx
import pytest

import tariffbook
from tests.extract.pdf.drawing import energy_page, set_out
from tests.support import page, rates, read

_OPENING = "Electric and gas service is metered in kWh or therms at one meter."


def cells_of(table):
    return [[cell.strip() for cell in line.split("|")] for line in table.strip().splitlines()]


def edges(rows):
    """Where each column ends, in characters."""
    wide = [row for row in rows if len(row) > 1] or [[""]]
    count = max(map(len, wide))
    widths = [max(len(row[i]) for row in wide if i < len(row)) + 4 for i in range(count)]
    return list(accumulate(widths))


def as_text(rows, _):
    ends, lines = edges(rows), []
    for first, *others in rows:
        for end, cell in zip(ends[1:], others, strict=False):
            first += cell.rjust(end - len(first))
        lines.append(first.rstrip())
    return read(page("\n".join([_OPENING, "", *lines]), issuer="Alder Bluff Gas and Electric"))


def as_pdf(rows, folder):
    places = ["0", *(f">{int(end * 4.8)}" for end in edges(rows)[1:])]
    lines = (" | ".join(f"{x} {c}" for x, c in zip(places, r, strict=False) if c) for r in rows)
    return set_out(folder / "t.pdf", energy_page("\n".join([f"0 {_OPENING}", "", *lines])))


def as_word(rows, folder):
    document, table = docx.Document(), None
    for text in ("Alder Bluff Gas and Electric", "Original Sheet No. 14", _OPENING):
        document.add_paragraph(text)
    for row in rows:
        if len(row) == 1:
            table = None
            document.add_paragraph(row[0])
            continue
        table = table or document.add_table(0, len(edges(rows)), "Table Grid")
        for cell, text in zip(table.add_row().cells, row, strict=False):
            cell.text = text
    document.add_paragraph("Issued: May 3, 2021\tEffective: June 2, 2021")
    document.save(folder / "t.docx")
    return tariffbook.read_filing(folder / "t.docx")


def shown(filing):
    """Each amount, with "%" for a percentage and "?" for a doubt; "!" for an unread figure."""
    found = [
        f"{rate.kind if rate.amount is None else format(rate.amount, 'f')}"
        + "%" * (rate.kind == "percent")
        + "?" * bool(rate.flags)
        for rate in filing.rates
    ]
    unread = [f for f in filing.findings if f.code == "unread_amount" and f.severity != "note"]
    return " ".join([*found, *"!" * len(unread)])


TABLES = {
    "units in the labels, under headers that sound like quantities": (
        """Charge | Low Voltage | High Voltage
        Energy (¢ per kWh) | 7.214 | 6.905
        Basic ($ per month) | 31.00 | 75.00""",
        "0.07214 0.06905 31.00 75.00",
    ),
    "prices under kWh, with nothing to say so": (
        """Class | Peak kWh | Other kWh
        Farm | 7.21 | 6.90""",
        "!",
    ),
    "a unit column with whole numbers": (
        """Item | Unit | Small | Large
        Access | $/month | 45 | 90
        Supply | mills/kWh | 61.5 | 58.0
        Franchise Fee | % | 3.0 | 2.5
        Pressure | psig | 0.25 | 2.00
        Demand | $/kW | 4.10 | 3.90""",
        "45 90 0.0615 0.0580 3.0% 2.5% 4.10 3.90",
    ),
    "a unit column on the right": (
        """Item | Firm | Flexible | Unit
        Customer Charge | $21.00 | $35.00 | per month
        Delivery | 22.15 | (1.40) | cents per therm
        Retainage | 1.75 | 1.50 | percent
        Heat content | 1,030 | 985.25 | Btu per cubic foot""",
        "21.00 35.00 0.2215 -0.0140 1.75% 1.50%",
    ),
    "a charge in whole dollars over bare prices": (
        """Item | Summer | Winter
        Customer Charge | 15 | 18
        Energy Charge, per kWh | 0.08120 | 0.07110""",
        "15 18 0.08120 0.07110",
    ),
    "whole dollars under the name of a charge": (
        """Meter | Monthly Charge
        Small | 12
        Large | 40""",
        "12 40",
    ),
    "lamp sizes beside a unit": (
        """Rate ($/month) | 100 | 150 | 250
        Wood pole | 8.10 | 9.20 | 11.30""",
        "8.10 9.20 11.30",
    ),
    "cents that are the last column's own": (
        """Class | Basic | Usage
        Home | $12.00 | 8.41¢ per kWh
        Shop | 15.00 | 7.90¢ per kWh""",
        "12.00 0.0841 15.00 0.0790",
    ),
    "a monthly charge under cents per kWh": (
        """Item | Cents per kWh
        Customer Charge, per month | 9.50
        First 600 kWh per month | 8.125""",
        "9.50 0.08125",
    ),
    "a monthly charge under a cent sign": (
        """Energy, per kWh | 8.125¢
        Minimum Charge, per month | 9.50""",
        "0.08125 9.50?",
    ),
    "a monthly column under a title in cents": (
        """Rates (cents per kWh)
        Class | Customer Charge | Energy
        Home | 9.50 | 8.125""",
        "9.50 0.08125",
    ),
    "usage charges with the names of monthly ones": (
        """Item | Cents per therm
        Demand Charge | 9.41
        Delivery Service Charge | 21.05
        Customer Charge | 12.00""",
        "0.0941 0.2105 12.00?",
    ),
    "a basis after the last price, and a monthly column": (
        """Class | Customer Charge | Energy
        Home | 9.50 | 8.125 cents per kWh""",
        "9.50 0.08125",
    ),
    "a unit line under the headers": (
        """Class | Basic | Demand | Energy
         | $/mo | $/kW | mills/kWh
        Farm | 30 | 6 | 71.5
        Mill | 120 | 9 | 55.0""",
        "30 6 0.0715 120 9 0.0550",
    ),
    "whole cents under a unit": (
        """Energy Charge (cents per kWh):
        Peak | 21
        Off-Peak | 7.5""",
        "0.21 0.075",
    ),
    "whole dollars under a title": (
        """Service Fees (in dollars)
        Reconnection | 45
        Returned check | 25""",
        "45 25",
    ),
    "whole numbers under cents in one group": (
        """Item | Summer | Winter
        Energy (¢/kWh)
        Peak | 21.25 | 18.75
        Night | 7.5 | 6""",
        "0.2125 0.1875 0.075 0.06",
    ),
    "ditto marks for the unit": (
        """First 50 therms | 41.20 | cents per therm
        Next 50 therms | 38.15 | "
        All other | 31.05 | " """,
        "0.4120 0.3815 0.3105",
    ),
    "fractions of a cent": (
        """First 100 kWh | 4½¢ per kWh
        Next 100 kWh | 3 1/4¢ per kWh""",
        "0.045 0.0325",
    ),
    "a factor among prices": (
        """Item | Summer | Winter
        Fuel cost, per kWh | $0.03120 | $0.02980
        Loss factor | 1.0412 | 1.0398
        Tax rate (%) | 2.50 | 2.50
        Billing demand (kW) | 50.00 | 50.00""",
        "0.03120 0.02980 2.50% 2.50%",
    ),
    "a loss factor column with a unit row": (
        """Item | Unit | Loss Factor | Rate
        Primary | ¢/kWh | 1.021 | 3.114""",
        "0.03114",
    ),
    "mills with a sign": (
        """Fuel adjustment | 2.35 mills per kWh
        Refund | (0.4) mills/kWh""",
        "0.00235 -0.0004",
    ),
    "a plain c for cents": (
        """Item | c/kWh
        Peak | 12.31
        Night | 6.2""",
        "0.1231 0.062",
    ),
    "a fee under both signs": (
        """Customer Charge | $12.00
        Energy, per kWh | 8.12¢
        Fuel, per kWh | 3.10
        Late fee | 5.00""",
        "12.00 0.0812 0.0310 0.0500?",
    ),
    "whole numbers that a unit column leaves open": (
        """Item | Unit | Rate
        Customer | Month | 15
        Energy | kWh | 0.0812""",
        "0.0812 !",
    ),
    "an index of charges": ("Schedule | Sheet\nCustomer Charge | 12\nLate Fee | 21", ""),
    "counts among prices": (
        """Lamp | Small | Large
        Rate | $8.10 | $9.20
        Lumens | 9,500 | 16,000
        Minimum term (months) | 12 | 36""",
        "8.10 9.20",
    ),
    "a billing unit beside a price": (
        """Item | Unit | Rate
        Energy | kWh | 0.08120
        Annual sales | kWh | 52,000,000
        Demand | kW | 12.00""",
        "0.08120 12.00",
    ),
    "footnote letters": (
        """Item | Firm | Flexible
        Storage, $ per therm | 0.0412 (a) | 0.0398 [b]
        Balancing, $ per therm | 0.0112 a/ | 0.0098 (a)(c)""",
        "0.0412 0.0398 0.0112 0.0098",
    ),
    "numbered columns": (
        """Class | Base | Fuel | Total
         | [1] | [2] | [3]=[1]+[2]
        Home | $0.31 | $0.42 | $0.73""",
        "0.31 0.42 0.73",
    ),
    "percentages as headers": (
        """Cycling | 50% | 100%
        Summer credit | $20.00 | $45.00""",
        "20.00 45.00",
    ),
    "percentages as bounds": (
        """Imbalance | Charge per Dth
        0 to 5% | $0.00
        5% - 15% | $0.25
        Over 15% | $0.60""",
        "0.00 0.25 0.60",
    ),
    "a column in percent": (
        """City | Franchise Fee (%) | Meter Fee
        Alder | 3.00 | $1.10
        Birch | 4.5 | $1.25""",
        "3.00% 1.10 4.5% 1.25",
    ),
    "quantities beside prices": (
        """Lamp | Input (cfh) | kW | Monthly Charge
        Post | 2.25 | 0.175 | $9.10
        Wall | 3.50 | 0.250 | 11.40""",
        "9.10 11.40",
    ),
    "zeros among prices": (
        """Capacity Rates ($/MWh)
        Source | Short | Long
        Solar | 0 | 14.20
        Wind | 0 | 11.05""",
        "0 14.20 0 11.05",
    ),
    "thousands": (
        """Item | Amount ($000)
        Fuel cost | 14,512
        Credits | 1,210""",
        "14512? 1210?",
    ),
    "credits in other forms": (
        """Item | $ per therm
        Refund | 0.0123-
        Sharing | 0.0045 (Cr)""",
        "-0.0123 -0.0045",
    ),
    "a price counted by dollars": (
        """Facilities | $1.45 per $100 of investment
        Pole | $3.20month""",
        "1.45 3.20",
    ),
    "a sample bill": (
        """SAMPLE RESIDENTIAL BILL
        Customer Charge | $9.50
        Total due | $84.12""",
        "9.50? 84.12?",
    ),
    "cells that offer nothing": (
        """Lamp | Post | Flood
        Sodium | Not Offered | $8.40""",
        "8.40",
    ),
}


@pytest.mark.parametrize("setter", [as_text, as_pdf, as_word])
@pytest.mark.parametrize("name", TABLES)
def test_a_table_says_what_its_figures_are(name, setter, tmp_path):
    table, expected = TABLES[name]
    assert shown(setter(cells_of(table), tmp_path)) == expected


@pytest.mark.parametrize(
    ("table", "units"),
    [
        ("Class | Rate ($) per Mcf / Dth\nFirm | 1.2040 / 1.1620", ["mcf", "dekatherm"]),
        ("Item | Unit | Rate\nEnergy | kWh | $0.0812", ["kwh"]),
        ("Energy | $8.12 per 100 kWh", ["100_kwh"]),
        ("Item | per kW\nDemand | $3.10\nEnergy, ¢/kWh:\n   Peak | 9.120", ["kw", "kwh"]),
    ],
)
def test_the_nearest_unit_holds(table, units):
    assert [rate.unit for rate in as_text(cells_of(table), None).rates] == units


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The factor shall be rounded to the nearest $0.0001 per therm.", []),
        ("The rate is set to the nearest tenth of a cent ($0.001) for each unit.", []),
        ("The Customer shall pay a charge of $4.10 per increment of $500 of cost.", ["4.10"]),
        ("B. Large meters. Meters that are rated at more than 900 feet an hour - $25.", ["25"]),
        ("Factor = $2.5 / 1,000,000 minutes = $0.0025 per minute", ["0.0025"]),
        ("Local Switching, per minute..........004015", ["0.004015"]),
        ("Local Switching, per minute . . . . . .004015", ["0.004015"]),
    ],
)
def test_sums_in_running_words(text, expected):
    assert rates(f"3.1  Switching\n{text}") == expected


@pytest.mark.parametrize(
    "text",
    [
        "Footnote 2: 2019 surcharge - $1.10 (Case 7); 2020 surcharge - $1.25 (Case 9)",
        "a.   A $1.10 filing fee for each 2019 account and a $1.25 late fee for\n     2020 ones.",
    ],
)
def test_each_price_of_a_sentence_has_its_own_words(text):
    contexts = (rate.context for rate in read(page(f"3.1  Fees\n{text}")).rates)
    first, second = (" ".join([*each.rows, each.qualifier, each.sentence]) for each in contexts)
    assert "2019" in first and "2020" not in first
    assert "2020" in second and "2019" not in second


def test_a_garbled_step_in_the_next_row_leaves_an_end_in_doubt():
    table = (
        "3.1  Local Switching, per minute\n\tOriginating\tTerminating\n"
        "Effective July 1, 2020\t$0.004100\t$0.003100\n"
        "Effective July 1, 2021\t$0.0O3900\t$0.002900"
    )
    assert rates(table, "flags")[:2] == [("0.004100", ("doubtful_date",)), ("0.003100", ())]


def test_a_note_is_taken_out_of_a_label_whole():
    assert rates("3.1  Fees\nRemote meter (Note 1. Below)      $40.00", "label")[0][1].endswith(
        "Remote meter"
    )
