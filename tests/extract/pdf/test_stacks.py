"""Rows whose cells hold several lines: each price keeps all of its labels, and no others."""

import pytest
from reportlab.platypus import Table

from tests.extract.pdf.drawing import Drawing, energy_page, set_out

GRID = [("GRID", (0, 0), (-1, -1), 0.5, "black")]
LEVEL_RULES = [("LINEBELOW", (0, 0), (-1, -1), 0.5, "black")]
HEADER = ("Class", "Part", "Price")


def read(path, *tables, rules=GRID, align="MIDDLE"):
    """Each table is its rows, or its rows with further styles."""
    pdf, top = Drawing(path), 210
    pdf.text(72, 200, "3.2 Lamps")
    for rows in tables:
        rows, extra = rows if isinstance(rows, tuple) else (rows, [])
        table = Table(rows, style=[*rules, *extra, ("VALIGN", (0, 0), (-1, -1), align)])
        top += table.wrapOn(pdf.canvas, 500, 500)[1]
        table.drawOn(pdf.canvas, 85, 792 - top)
        top += 20
    return {
        str(rate.amount): " | ".join(filter(None, (*said.rows, *said.columns, said.qualifier)))
        for rate in pdf.read().rates
        for said in [rate.context]
    }


@pytest.mark.parametrize("rules", [GRID, LEVEL_RULES], ids=["grid", "level rules"])
@pytest.mark.parametrize("align", ["MIDDLE", "TOP"])
def test_a_label_that_wraps_beside_a_stack_holds_for_all_of_it(tmp_path, rules, align):
    rows = [
        HEADER,
        ("Lamps on streets and\nlanes of the town", "Fixture\nPole\nWiring", "$1.10\n$2.20\n$3.30"),
        ("Yard lamps", "Fixture\nPole", "$4.40\n$5.50"),
    ]
    labels = read(tmp_path / "f", rows, rules=rules, align=align)
    assert labels["3.30"] == "Lamps on streets and lanes of the town | Wiring | Price"
    assert labels["4.40"] == "Yard lamps | Fixture | Price"


def test_a_name_is_one_label_and_a_list_is_several(tmp_path):
    named = [HEADER, ("Rate 12\nYard Lamps", "Fixture\nPole", "$1.10\n$2.20")]
    listed = [HEADER, ("Sodium\nMercury", "Fixture\nPole", "$1.10\n$2.20")]
    assert read(tmp_path / "f", named)["2.20"] == "Rate 12 Yard Lamps | Pole | Price"
    assert read(tmp_path / "g", listed)["2.20"] == "Mercury | Pole | Price"


def test_a_single_price_beside_a_stack_is_the_whole_rows(tmp_path):
    rows = [
        ("Class", "Base", "Part", "Price"),
        ("Yard", "$9.00", "Fixture\nPole\nWiring", "$1.10\n$2.20\n$3.30"),
    ]
    labels = read(tmp_path / "f", rows)
    assert (labels["9.00"], labels["3.30"]) == ("Yard | Base", "Yard | Wiring | Price")


@pytest.mark.parametrize("between", [" ", "\n"])
def test_lists_in_several_columns_keep_their_headers(tmp_path, between):
    cell = "Fixture:{0}${1}.10\nPole:{0}${1}.20"
    rows = [
        ("Class", "Base", "Town", "Farm"),
        ("Yard", "$9.00", cell.format(between, 1), cell.format(between, 2)),
        ("Street", "$8.00", cell.format(between, 3), cell.format(between, 4)),
    ]
    labels = read(tmp_path / "f", rows)
    assert (labels["2.20"], labels["8.00"]) == ("Yard | Pole | Farm", "Street | Base")


def test_labels_and_headers_that_are_centred_in_their_height_are_whole(tmp_path):
    rows = [
        ("Season", "Early\nDusk", "Middle\nEvening\nMidnight", "Late\nDawn"),
        ("Summer\nMay - Oct", "$1.10", "$2.20", "$3.30"),
        ("Winter\nNov - Apr", "$4.40", "$5.50", "$6.60"),
    ]
    labels = read(tmp_path / "f", rows, rules=LEVEL_RULES)
    assert labels["6.60"] == "Winter Nov - Apr | Late | Dawn"


def test_a_header_may_span_a_label_and_its_price(tmp_path):
    rows = [
        ("Class", "Summer", "", "Winter", ""),
        ("", "Hours", "Price", "Hours", "Price"),
        ("Yard lamps", "Dusk to dawn", "$1.10", "All night", "$2.20"),
    ]
    spans = [("SPAN", (1, 0), (2, 0)), ("SPAN", (3, 0), (4, 0))]
    assert read(tmp_path / "f", (rows, spans))["1.10"].endswith("Summer | Price")


def test_a_box_between_two_prices_speaks_of_the_second(tmp_path):
    rows = [("Class", "Base", "Lamps", "Price"), ("Yard", "$9.00", "1 - 20", "$1.10")]
    assert read(tmp_path / "f", rows) == {"9.00": "Yard | Base", "1.10": "Yard | Price | 1 - 20"}


def test_a_header_does_not_reach_a_grid_with_other_borders(tmp_path):
    first = [("Part of the lamp that is charged for", "Monthly"), ("Fixture", "$1.10")]
    assert (
        read(tmp_path / "f", first, [("Moving", "$50.00"), ("Removal", "$60.00")])["50.00"]
        == "Moving"
    )


@pytest.mark.parametrize("row", ["150 $0.{}0 per kWh", "156 All kWh | 400 $0.{}0"])
def test_a_title_on_its_parents_line_ends_at_the_next_title(tmp_path, row):
    lines = ("0 Energy Charge | 150 Summer", row.format(1), "150 Winter", row.format(2))
    rates = set_out(tmp_path / "f", energy_page("\n".join(lines))).rates
    said = (rate.context for rate in rates)
    seasons = [[s for s in ("Summer", "Winter") if s in (*c.headings, *c.rows)] for c in said]
    assert seasons == [["Summer"], ["Winter"]]


def test_a_parent_before_a_dash_holds_for_the_row_that_hangs_under_its_child(tmp_path):
    body = "0 Demand - Summer | 300 $9.30\n42 Winter | 300 $4.10"
    rates = set_out(tmp_path / "f", energy_page(body)).rates
    assert [rate.context.rows for rate in rates] == [("Demand", "Summer"), ("Demand", "Winter")]


def test_a_charge_in_the_middle_labels_a_row_of_prices(tmp_path):
    body = """
^60 *Small | ^240 *Medium | ^420 *Large
^240 *Customer Charge
^60 $1.10 | ^240 $2.20 | ^420 $3.30
"""
    said = set_out(tmp_path / "f", energy_page(body)).rates[2].context
    assert (said.rows, said.columns) == (("Customer Charge",), ("Large",))


def test_shaded_cells_with_paper_between_them_are_boxes(tmp_path):
    pdf = Drawing(tmp_path / "f")
    for top in (156, 188):
        for left, right in ((85, 288), (290, 368), (370, 450)):
            pdf.canvas.setFillGray(0.85)
            pdf.canvas.rect(left, 792 - top - 30, right - left, 30, stroke=0, fill=1)
    pdf.canvas.setFillGray(0)
    for top, kind, price in ((156, "Peak", "$1.10"), (188, "Night", "$2.20")):
        pdf.row(top + 12, kind, price, price)
        pdf.row(top + 25, "Town Lamps")
    assert pdf.read().rates[2].context.rows == ("Night Town Lamps",)


def test_a_stack_may_have_several_parents_of_its_own(tmp_path):
    rows = [
        HEADER,
        ("Yard", "Summer\n  Fixture\n  Pole\nWinter\n  Fixture", " \n$1.10\n$2.20\n \n$3.30"),
    ]
    assert read(tmp_path / "f", rows)["3.30"].endswith("Winter | Fixture | Price")
    assert "Summer" not in read(tmp_path / "f", rows)["3.30"]
