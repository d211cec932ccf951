"""Which lines are a table's header, which columns each covers, and where it ends."""

import docx
import pytest

import tariffbook
from tests.extract.pdf.drawing import Drawing, energy_page, set_out

TYPED = """\
Alder Bluff Light Company                         Second Revised Sheet No. 14

{}

Issued: May 3, 2021                               Effective: June 2, 2021
"""


@pytest.fixture
def read(tmp_path):
    return lambda body: set_out(tmp_path / "page.pdf", energy_page(body)).rates


@pytest.fixture
def typed(tmp_path):
    def read(body):
        (tmp_path / "page.txt").write_text(TYPED.format(body.strip("\n")))
        return tariffbook.read_filing(tmp_path / "page.txt").rates

    return read


def columns(rates):
    assert not any(rate.flags for rate in rates)
    return {f"{rate.amount:f}": " ".join(rate.context.columns) for rate in rates}


def rows(rates):
    return {f"{rate.amount:f}": rate.context.rows for rate in rates}


@pytest.mark.parametrize("bold", ["", "*"])
@pytest.mark.parametrize(
    "row",
    [
        "0 Included demand | >260 25 kW | >360 150 kW",
        "0 Demand ratchet | >260 No | >360 Yes",
        "0 Minimum bill | >260 Basic + Demand | >360 Basic + Demand",
    ],
)
def test_an_unpriced_row_neither_heads_nor_parents_the_next(read, bold, row):
    found = read(f"""
    >260 {bold}Small | >360 {bold}Large
    0 Basic charge | >260 $12.00 | >360 $48.00
    {row}
    0 Demand, per kW | >260 $3.10 | >360 $4.20
    """)
    assert list(columns(found).values()) == ["Small", "Large"] * 2
    assert rows(found)["4.20"] == ("Demand, per kW",)


def test_an_unpriced_row_in_typed_text(typed):
    found = typed("""
                          Domestic      Commercial
Customer charge             $9.00         $22.00
First block               40 therms     300 therms
First block, per therm      $0.41          $0.37
""")
    assert columns(found)["0.37"] == "Commercial"


def test_an_unpriced_row_in_a_word_table(tmp_path):
    document = docx.Document()
    document.add_paragraph("Alder Bluff Gas Company\tOriginal Sheet No. 4")
    cells = [
        ("", "Domestic", "Commercial"),
        ("Customer charge", "$9.00", "$22.00"),
        ("First block", "40 therms", "300 therms"),
        ("First block, per therm", "$0.41", "$0.37"),
    ]
    for row, texts in zip(document.add_table(4, 3).rows, cells, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    document.add_paragraph("Issued: May 3, 2021\tEffective: June 2, 2021")
    document.save(tmp_path / "page.docx")
    assert columns(tariffbook.read_filing(tmp_path / "page.docx").rates)["0.37"] == "Commercial"


METERING = """
>260 {0}Small | >360 {0}Large
0 Basic charge | >260 $12.00 | >360 $48.00
0 Metering | >260 Watt-hour | >360 Interval
0 Demand, per kW | >260 $3.10 | >360 $4.20
"""


def test_plain_words_under_a_bold_header_are_a_row(read):
    found = read(METERING.format("*"))
    assert columns(found)["4.20"] == "Large"
    assert rows(found)["4.20"] == ("Demand, per kW",)


def test_a_line_that_may_be_a_row_or_a_header_is_in_doubt(read):
    last = read(METERING.format(""))[-1]
    assert (last.context.columns, last.flags) == (("Large", "Interval"), ("doubtful_column",))


def test_a_plain_line_that_names_columns_adds_to_a_bold_header(read):
    last = read(METERING.format("*").replace("Interval", "Off-Peak"))[-1]
    assert (last.context.columns, last.flags) == (("Large", "Off-Peak"), ("doubtful_column",))


def test_a_header_may_use_a_word_that_stands_for_a_price(read):
    found = read("^240 Fixed | ^340 Variable\n0 Energy, per kWh | ^240 $0.02 | ^340 $0.03")
    assert columns(found) == {"0.02": "Fixed", "0.03": "Variable"}


def test_a_second_table_of_quantities_has_its_own_header(read):
    found = read("""
    >260 Small | >360 Large
    0 Basic charge | >260 $12.00 | >360 $48.00

    0 Transformer | >260 25 kVA | >360 50 kVA
    0 Monthly rental | >260 $3.10 | >360 $4.20
    """)
    assert columns(found)["4.20"] == "50 kVA"


def test_unpriced_rows_right_under_a_header_are_no_part_of_it(read):
    found = read("""
    0 *Term | 200 *Firm | 320 *Flexible
    0 Notice | 200 One day | 320 Two hours
    0 Metering | 200 Daily | 320 Hourly
    0 Penalty, per therm | 200 $2.00 | 320 $3.00
    """)
    assert columns(found) == {"2.00": "Firm", "3.00": "Flexible"}
    assert rows(found)["3.00"] == ("Penalty, per therm",)


def test_a_line_of_units_replaces_only_the_units(read):
    found = read("""
    ^240 Secondary | ^340 Primary
    0 Demand: | ^240 $/kW | ^340 $/kVA
    20 All demand | ^240 7.25 | ^340 6.50

    0 Energy: | ^240 cents per kWh | ^340 cents per kWh
    20 All energy | ^240 4.125 | ^340 3.875
    """)
    assert columns(found)["0.03875"] == "Primary cents per kWh"


def test_a_repeated_lower_header_keeps_the_one_above_it(read):
    found = read("""
    ^290 Export Credit
    0 Rate 5: | ^240 On-Peak | ^340 Off-Peak
    20 Primary | ^240 $0.051 | ^340 $0.032
    0 Rate 6: | ^240 On-Peak | ^340 Off-Peak
    20 Primary | ^240 $0.049 | ^340 $0.030
    """)
    assert columns(found)["0.030"] == "Export Credit Off-Peak"


def test_the_top_of_a_tall_header_stays_over_its_column(read):
    found = read("""
    ^300 Storm
    ^300 Damage
    ^300 Recovery
    ^220 Fuel | ^300 Rider | ^380 Total
    0 Energy, per kWh | ^220 $0.021 | ^300 $0.002 | ^380 $0.023
    """)
    assert list(columns(found).values()) == ["Fuel", "Storm Damage Recovery Rider", "Total"]


def test_top_headers_of_one_kind_share_out_the_columns(read):
    found = read("""
    ^240 Inside City | ^400 Outside City
    ^160 Small | ^240 Medium | ^320 Large | ^400 All Sizes
    0 Meter charge | ^160 $5.00 | ^240 $6.00 | ^320 $7.00 | ^400 $9.00
    """)
    assert list(columns(found).values()) == [
        *(f"Inside City {size}" for size in ("Small", "Medium", "Large")),
        "Outside City All Sizes",
    ]


def test_a_header_set_off_centre_above_a_gap_spans_the_columns(read):
    found = read("""
    245 Sodium

    ^230 Lump Sum | ^330 Financed
    0 Cobra Head | ^230 $352.00 | ^330 $7.36
    """)
    assert columns(found)["7.36"] == "Sodium Financed"


def test_headers_one_space_apart_are_parted_by_their_columns(typed):
    found = typed("""
                    Urban Suburb Remote
Customer charge     $8.00  $9.00 $11.00
Energy, per kWh     $0.08  $0.09  $0.11
""")
    assert list(columns(found).values())[:3] == ["Urban", "Suburb", "Remote"]


@pytest.mark.parametrize(
    ("header", "sides"),
    [
        ("Summer/Winter", ["Summer", "Winter"]),
        ("Charge per Ccf / Therm Used", ["Charge per Ccf Used", "Charge per Therm Used"]),
    ],
)
def test_a_pair_of_prices_shares_out_a_header_with_a_slash(read, header, sides):
    found = read(f"^300 {header}\n0 Delivery | ^300 $0.41 / $0.39")
    assert list(columns(found).values()) == sides


def test_letters_over_the_headers_are_the_top_of_the_table(read):
    found = read("""
    370 Amendment Nine
    ^220 (a) | ^300 (b) | ^380 (c)
    ^220 Base | ^300 Fuel | ^380 Total
    0 Energy, per kWh | ^220 $0.021 | ^300 $0.002 | ^380 $0.023
    """)
    assert columns(found)["0.023"] == "(c) Total"


def test_a_typed_subtitle_heads_no_column(typed):
    found = typed("""
          SCHEDULE 12
      SMALL VOLUME SERVICE

                  Gross     Net
First 50 Ccf      $0.55    $0.50
""")
    assert columns(found) == {"0.55": "Gross", "0.50": "Net"}
    assert "SMALL VOLUME SERVICE" in found[0].context.headings


def test_a_header_on_a_titles_line_ends_at_the_next_title(read):
    found = read("""
    0 Energy Charge: | 200 Delivery | 280 Supply
    20 All kWh | 200 $0.031 | 280 $0.064

    0 Reactive Charge:
    20 All kVAR | 200 $0.450
    """)
    assert columns(found)["0.450"] == ""


def test_a_lone_price_that_starts_left_of_the_columns_is_in_doubt(read):
    found = read("""
    ^280 Summer | ^400 Winter
    0 Energy | ^280 $0.061250/kWh | ^400 $0.052250/kWh
    0 Metering | 215 $18.50 per month
    """)
    assert found[-1].flags == ("doubtful_column",)


def ruled(path, lines, after=()):
    """Read a page with a table whose cells are given as (first column, columns, words)."""
    page = Drawing(path)
    edges = (90, 250, 340, 430, 520)
    for row, cells in enumerate(lines):
        top = 200 + 16 * row
        for start, count, text in cells:
            left, right = edges[start], edges[start + count]
            page.canvas.rect(left, 792 - top - 16, right - left, 16)
            page.text(left + 4, top + 12, text)
    for row, pieces in enumerate(after, len(lines) + 2):
        for x, text in pieces:
            page.text(x, 200 + 16 * row, text)
    return page.read().rates


def cells(*texts):
    return [(index, 1, text) for index, text in enumerate(texts)]


def test_a_ruled_column_keeps_its_header_beside_a_new_one(tmp_path):
    lines = [
        [(0, 3, "Firm Service"), (3, 1, "Billed")],
        [(0, 3, "Customer charge"), (3, 1, "$40.00")],
        cells("Volumes", "Base", "Commodity", ""),
        cells("All therms", "$0.17", "$0.40", "$0.57"),
    ]
    assert ruled(tmp_path / "page.pdf", lines)[-1].context.columns == ("Billed",)


def test_a_list_under_a_ruled_table_is_no_part_of_it(tmp_path):
    lines = [cells("Lamp", "Pole", "Energy", "Total"), cells("Acorn", "$4.00", "$2.00", "$6.00")]
    after = [[(90, "Long Span")], [(110, "Added for each span"), (434, "$24.00")]]
    assert ruled(tmp_path / "page.pdf", lines, after)[-1].context.columns == ()
