"""What a file gives in pieces, or in other signs than it prints, keeps its place."""

from tariffbook.extract.files.layout import Cell
from tariffbook.extract.files.text import read_text
from tariffbook.extract.files.words import Rule, finish_page, make_line
from tests.extract.pdf.drawing import energy_page, set_out


def test_a_raised_mark_does_not_push_the_cells_after_it():
    marked, plain = read_text("Tandem¹   $0.0072\nDirect    $0.0093\n").lines
    assert marked.cells[1].span == plain.cells[1].span


def test_the_line_under_a_markdown_header_is_no_footnote_rule():
    _, below = read_text("| Switching | $0.0072 |\n|---|---|\n\n(2) UNE-P\n").lines
    assert not below.ruled


def test_a_bar_that_is_drawn_a_line_at_a_time_marks_a_tall_row():
    marked = make_line([Cell("Change", 60, 90), Cell("(R)", 540, 554)], 100, 110, 10, 1)
    tall = make_line([Cell("Rearrangement", 60, 130)], 112, 160, 10, 1)
    bar = [Rule(x0=547, x1=547, top=top, bottom=top + 12) for top in range(112, 160, 12)]
    assert finish_page([marked, tall], bar)[1].barred


def test_prices_with_no_sign_are_no_column_of_running_text(tmp_path):
    page = """
0 Bills that fall in both of the seasons will be divided by the number of days that they have in \
each one of them, and so is any
0 charge that is made for a part of one of the two months.

0 Summer Energy | 262 0.0489 | 292 per kWh for the first 400 kWh metered monthly
262 0.0734 | 292 per kWh for all additional energy metered monthly
0 Winter Energy | 262 0.0647 | 292 per kWh for the first 400 kWh metered monthly
262 0.0641 | 292 per kWh for all additional energy metered monthly

0 The bill for any month is never less than the minimum.
"""
    found = set_out(tmp_path / "page.pdf", energy_page(page)).rates
    assert [rate.context.rows[0][:6] for rate in found] == ["Summer"] * 2 + ["Winter"] * 2


def test_a_leader_leaves_a_short_form_its_point():
    (line,) = read_text("Term. .............. $0.0072").lines
    assert line.cells[0].text == "Term."
