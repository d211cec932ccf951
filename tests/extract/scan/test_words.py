"""Words and signs that are mended after they are read."""

import pytest

from tariffbook.extract.files.pdf import text_layer
from tariffbook.extract.files.scan import fitting, lexicon, neighbours
from tariffbook.extract.files.scan.marks import Kind, Mark
from tariffbook.extract.files.scan.pieces import Piece, Type
from tariffbook.extract.files.scan.spelling import respelt
from tariffbook.extract.files.words import MISSPELT, Word, cell_doubt
from tests.extract.scan.paper import Paper, amounts
from tests.support import needs_tesseract


def words(*texts):
    return [
        Word(text, 100 * n, 100 * n + 30, 100, 110, spaced=True) for n, text in enumerate(texts)
    ]


def piece(*spans):
    """Marks 30 pixels tall, each from one place to another."""
    marks = (Mark(left, right, 0, 30, (), Kind.TALL, 30) for left, right in spans)
    return Piece(tuple(marks), Type(30, 30, None))


@pytest.mark.parametrize(
    ("read", "meant"),
    [
        ("Eneray", "Energy"),
        ("(valtage)", "(voltage)"),
        ("Imigation", "Irrigation"),
        ("WINTFR", "WINTER"),
        ("Dalton", "Dalton"),
        ("TAS2", "TAS2"),
    ],
)
def test_a_word_that_looks_like_a_known_one_is_mended(read, meant):
    assert lexicon.with_known_words(read) == meant


@pytest.mark.parametrize(("gap", "text"), [(8, "Gas cost"), (2, "Gascost")])
def test_two_words_are_parted_only_at_a_gap_in_the_ink(gap, text):
    lefts = [0, 20, 40, *(x + gap for x in (58, 78, 98, 118))]
    assert lexicon.with_spaces("Gascost", piece(*((x, x + 18) for x in lefts))) == text


@pytest.mark.parametrize(
    ("read", "meant"), [("$/20", "$120"), ("$0:3413", "$0.3413"), ("4.2¢/kKWh", "4.2¢/kWh")]
)
def test_a_figure_is_respelt(read, meant):
    assert respelt(read) == meant


def test_zeros_that_have_broken_in_half_and_touch_still_fit():
    assert fitting.fit("1000", piece((0, 12), (22, 31), (34, 87)), 0.73).fits


def test_a_dollar_sign_need_not_overhang_where_every_price_has_one():
    level = piece((0, 19), (22, 41), (44, 63))
    assert [fitting.fit("$45", level, 0.73, signed).fits for signed in (False, True)] == [
        False,
        True,
    ]


def test_a_thousand_keeps_its_comma():
    row = words("First", "4.000", "kW")
    neighbours.mend_row(row)
    assert row[1].text == "4,000"


@pytest.mark.parametrize(("last", "symbol"), [("Notes", "(I)"), ("(1)", "(1)")])
def test_a_one_in_brackets_is_an_increase_unless_it_has_a_footnote(last, symbol):
    rows = [words("Peak", "$4.10", "(1)", "$2.20", "(R)"), words(last, "Taxes")]
    neighbours.mend_increases(rows)
    assert rows[0][2].text == symbol


def test_a_text_layer_mends_a_word_that_is_not_known():
    checked = text_layer.checked(words("Trunk", "Service"), words("Trunk", "Serice"))
    assert [word.text for word in checked] == ["Trunk", "Service"]


def test_a_misspelt_word_casts_no_doubt_on_a_figure_beside_it():
    doubts = [cell_doubt(text, [MISSPELT, None]) for text in ("Pxak use", "Pxak $4.10")]
    assert doubts == [MISSPELT, None]


@needs_tesseract
def test_heavy_quotation_marks_are_no_figures(tmp_path):
    paper = Paper(tmp_path, font="Times-Bold")
    paper.text(72, 300, "SERVICE CLASS “GS” AND “LP”")
    filing = paper.scan()
    assert len(amounts(filing)) == 4
    assert not any(map(str.isdigit, filing.pages[0].text.partition("SERVICE")[2]))
