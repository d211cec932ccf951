from datetime import date

import pytest
from openpyxl import Workbook

from tariffbook import InputError
from tests.rating.samples import PROFILE

HEADER = "Month,Description,End Office,Quantity,Rate,Amount"
SWITCHING = "Local switching originating non-8YY,JNHLIDXADS0"


@pytest.fixture
def audit(juniper, write):
    def verdicts(*lines):
        found = juniper.audit(write(*lines, name="invoice.csv"), profile=PROFILE)
        return [
            (line.status, str(line.difference) if line.difference else None) for line in found.lines
        ]

    return verdicts


@pytest.mark.parametrize(
    ("row", "status", "difference"),
    [
        (f"2024-08,{SWITCHING},10000,0.00865,86.50", "correct", None),
        (f"2024-08,{SWITCHING},10000,8.65E-03,86.50", "correct", None),
        (f"2024-08,{SWITCHING},10000,0.00942,94.20", "overcharge", "7.70"),
        (f"2024-08,{SWITCHING},10000,0.00865,96.50", "overcharge", "10.00"),
        (f"2024-08,{SWITCHING},10000,0.008,80.00", "undercharge", "-6.50"),
        (f"2024-08,{SWITCHING},10000,0.01,50.00", "unchecked", "-36.50"),
        (f"2024-07,{SWITCHING},10000,0.00942,94.20", "unchecked", None),
        (f"2020-07,{SWITCHING},10000,0.00942,94.20", "unchecked", None),
        (
            "2024-08,Transport facility terminating,JNHLIDXADS0,10000,0.000031,15.50",
            "overcharge",
            "1.86",
        ),
        ("2024-08,DS-1 Entrance Facility MRC,,2,140,280", "overcharge", "18.00"),
        ("2024-08,DS3 Entrance Facility NRC,,1,900,900", "unchecked", None),
        ("8/22/2024 - 8/31/2024,Entrance Facility DS1 monthly,,1,131,131", "overcharge", "87.33"),
        ("8/15/2024 - 9/14/2024,Entrance Facility DS1 monthly,,1,131,131", "correct", None),
    ],
)
def test_line_verdicts(audit, row, status, difference):
    assert audit(HEADER, row) == [(status, difference)]


def test_invoice_in_a_strangers_words(audit):
    assert audit(
        "Invoice 1001",
        "Date,Usage Period,Switch CLLI,Item,Minutes of Use,Rate (USD),Tax Amount,Amount Due",
        '06/15/2024,May 2024,JNHLIDXADS0,Local switching orig non-8YY,"200,000",$0.01,0,"$2,000"',
        '07/15/2024,June 2024,JNHLIDXADS0,Local switching orig non-8YY,"10,000",$0.00942,0,$94.20',
        'Total,,,,"210,000",,,"$2,094.20"',
    ) == [("overcharge", "116.00"), ("correct", None)]


def test_points_mark_thousands_beside_decimal_commas(audit):
    row = f"2024-08,{SWITCHING}".replace(",", ";") + ";200.000;0,00865;1.730,00"
    assert audit(HEADER.replace(",", ";"), row) == [("correct", None)]


def test_invoice_without_lines_is_not_passed_as_clean(audit):
    with pytest.raises(InputError, match="no lines"):
        audit(HEADER)


def test_workbook_overcharge_carries_its_citation(juniper, tmp_path):
    book = Workbook()
    book.active.append(["Cover note"])
    sheet = book.create_sheet()
    for row in (
        ["Invoice"],
        HEADER.split(","),
        [date(2024, 8, 1), *SWITCHING.split(","), 10000, 0.00942, 94.2],
    ):
        sheet.append(row)
    book.save(tmp_path / "invoice.xlsx")
    found = juniper.audit(tmp_path / "invoice.xlsx", profile=PROFILE)
    (line,) = found.overcharges
    assert (line.line, str(found.overcharged)) == (3, "7.70")
    assert line.citation.endswith("3rd Revised Page 5, section 2.2.A")
