"""Headings and remarks in a column left of the body, and ruled cells that hold lists."""

import pytest

from tests.extract.arrangement.media import every_medium, read, said
from tests.extract.pdf.drawing import Drawing


@every_medium
def test_a_wrapped_heading_stands_over_all_beside_it(tmp_path, medium):
    page = """
0 NET | 100 Meter charge | >400 $14.00
0 MONTHLY | 100 Delivery, per therm | >400 $0.31
0 BILL: | 100 Supply, per therm | >400 $0.52
100 Storage, per therm | >400 $0.02

0 STANDBY | 100 Reservation, per therm | >400 $0.07
0 SERVICE: | 100 Overrun, per therm | >400 $0.90
"""
    found = said(read(tmp_path, medium, page))
    assert [words.split(" > ")[:-1] for words in found.values()] == (
        [["NET MONTHLY BILL"]] * 4 + [["STANDBY SERVICE"]] * 2
    )


@every_medium
def test_a_heading_with_no_colon_ends_in_a_word_that_labels_no_row(tmp_path, medium):
    page = """
0 GAS SUPPLY | 100 Base cost, per therm | >400 $0.44
0 RATES | 100 Balancing, per therm | >400 $0.03
0 FIXED | 100 Facilities, per day | >400 $0.85
0 CHARGES | 100 Telemetry, per day | >400 $1.25
"""
    found = said(read(tmp_path, medium, page))
    assert found["0.44"] == "GAS SUPPLY RATES > Base cost, per therm"
    assert found["1.25"] == "FIXED CHARGES > Telemetry, per day"


@pytest.mark.parametrize(
    "heading",
    [("0 SPECIAL", "0 CONDITIONS:", "0 (Cont'd.)"), ("0 4.", "0 SPECIAL", "0 CONDITIONS:")],
)
def test_a_heading_does_not_run_into_the_sentence_beside_it(tmp_path, heading):
    lines = (
        "A customer who asks for a meter to be read on another day than the usual",
        "one shall pay a fee of $16.00 for each reading, and the Company will bill",
        "it with the next month's service.",
    )
    page = "\n".join(f"{left} | 100 {right}" for left, right in zip(heading, lines, strict=True))
    (rate,) = read(tmp_path, "pdf", page).rates
    assert rate.context.sentence == " ".join(lines)
    assert rate.context.headings[-1].startswith("SPECIAL CONDITIONS")


@every_medium
def test_a_heading_hangs_beside_two_tables(tmp_path, medium):
    page = """
0 MONTHLY | 90 *Summer | 300 *Winter
0 RATE: | 90 First 500 kWh | >260 $0.12 | 300 First 800 kWh | >470 $0.10
90 Over 500 kWh | >260 $0.14 | 300 Over 800 kWh | >470 $0.07
"""
    assert said(read(tmp_path, medium, page))["0.07"] == "MONTHLY RATE > Winter > Over 800 kWh"


def test_a_list_beside_a_heading_ends_with_it(tmp_path):
    page = """
0 *APPLIES TO: | 100 Small Service | 300 Schedule S
100 Large Service | 300 Schedule L

0 *RATE PER MONTH:

20 Meter charge | >400 $5.00
"""
    assert said(read(tmp_path, "pdf", page)) == {"5.00": "RATE PER MONTH > Meter charge"}


@every_medium
def test_a_column_of_one_line_labels_stays_so(tmp_path, medium):
    page = """
0 RESIDENTIAL | 120 Customer charge | >400 $9.00
0 COMMERCIAL | 120 Demand charge | >400 $6.00
0 LARGE SERVICE | 120 Facilities charge | >400 $90.00
"""
    assert [rate.context.rows for rate in read(tmp_path, medium, page).rates] == [
        ("RESIDENTIAL", "Customer charge"),
        ("COMMERCIAL", "Demand charge"),
        ("LARGE SERVICE", "Facilities charge"),
    ]


@every_medium
def test_remarks_beside_a_table_are_no_parents(tmp_path, medium):
    page = """
0 Meter Fee: | 260 Class A | >440 $6.00
0 This fee is not prorated when service | 260 Class B | >440 $18.00
0 starts in the middle of a month. | 260 Class C | >440 $63.00
260 Class D | >440 $420.00
"""
    found = said(read(tmp_path, medium, page))
    assert list(found.values()) == [f"Meter Fee > Class {letter}" for letter in "ABCD"]


def test_ruled_cells_that_each_hold_a_list(tmp_path):
    pdf = Drawing(tmp_path / "lists.pdf")
    for x, words in ((76, "Charge"), (204, "Summer"), (404, "Winter")):
        pdf.text(x, 212, words)
    pdf.text(76, 230, "Energy")
    for x, first, rest in ((204, "8.3", "6.1"), (404, "7.3", "5.1")):
        pdf.text(x, 230, f"First 900 kWh at {first}¢ per kWh; all")
        pdf.text(x, 242, f"other kWh at {rest}¢ per kWh")
    for y in (200, 218, 250):
        pdf.line(72, y, 600, y)
    for x in (72, 200, 400, 600):
        pdf.line(x, 200, x, 250)
    found = {f"{r.amount}": (*r.context.rows, r.context.columns[-1]) for r in pdf.read().rates}
    assert found == {
        "0.083": ("Energy", "First 900 kWh", "Summer"),
        "0.073": ("Energy", "First 900 kWh", "Winter"),
        "0.061": ("Energy", "All other kWh", "Summer"),
        "0.051": ("Energy", "All other kWh", "Winter"),
    }


@every_medium
def test_a_class_has_its_code_beside_one_row_and_its_name_beside_the_next(tmp_path, medium):
    page = """
0 R-1 | 100 Customer charge | >400 $10.00
0 Residential | 100 All kWh | >400 $0.05
0 G-2 | 100 Customer charge | >400 $32.00
0 General | 100 Peak kWh | >400 $0.04
100 Off-peak kWh | >400 $0.02
"""
    found = said(read(tmp_path, medium, page))
    assert found["10.00"] == "R-1 Residential > Customer charge"
    assert found["0.02"] == "G-2 General > Off-peak kWh"
