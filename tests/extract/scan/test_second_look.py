"""Tesseract's reading of a whole page mends our words, and never our figures."""

import pytest

from tariffbook.extract.files.scan.second_look import with_second_look
from tariffbook.extract.files.scan.tesseract import Placed
from tariffbook.extract.files.words import Rule, Word
from tests.extract.scan.paper import AMOUNTS, Paper, amounts
from tests.support import needs_tesseract


def spans(text):
    """Words that share a width of 120 points evenly; a dash leaves its place empty."""
    words = text.split()
    step = 120 / len(words)
    return [(w, step * i, step * (i + 1) - 4) for i, w in enumerate(words) if w != "-"]


def mended(ours, theirs, confidence=95, rules=()):
    own = [Word(text, x0, x1, 0, 12) for text, x0, x1 in spans(ours)]
    other = [Placed(text, Rule(x0, x1, 2, 10), confidence) for text, x0, x1 in spans(theirs)]
    return sorted(with_second_look(own, other, rules), key=lambda word: word.x0)


@pytest.mark.parametrize(
    ("ours", "theirs", "read"),
    [
        ("Customercharge", "Customer charge", "Customer charge"),
        ("Cust omer", "Customer", "Customer"),
        ("Customer - charge", "Customer monthly charge", "Customer monthly charge"),
        ("Demand charge", "Remand change", "Demand charge"),
        ("While lamp", "White lamp", "White lamp"),
        ("Municipality", "Municipatity", "Municipality"),
        ("ZyxTel port", "Zyxtel port", "Zyxtel port"),
        ("cate9ory DS1", "category DSI", "category DS1"),
        ("Zyxtel port", "Zyxtol port", "Zyxtel port"),
        ("Port $4.10", "Port $4.70", "Port $4.10"),
    ],
)
def test_only_lost_and_unknown_words_are_taken_from_it(ours, theirs, read):
    assert " ".join(word.text for word in mended(ours, theirs)) == read


def test_a_word_that_it_is_unsure_of_is_not_taken():
    assert [word.text for word in mended("Port -", "Port charge", 60)] == ["Port"]


def test_a_price_that_only_it_saw_is_kept_in_doubt():
    _, price = mended("Port -", "Port $4.10")
    assert (price.text, bool(price.doubt)) == ("$4.10", True)


def test_a_struck_word_stays_out():
    strike = Rule(0, 120, 5.5, 6.5)
    assert mended("- -", "monthly charge", rules=[strike]) == []


@needs_tesseract
def test_an_italic_one_is_no_seven(tmp_path):
    rows = (("Trunk port", "$4.21", "$31.17"), ("Tandem port", "$7.71", "$1.11"))
    filing = Paper(tmp_path, rows, "Times-BoldItalic").scan("fax")
    assert amounts(filing) == ["4.21", "31.17", "7.71", "1.11"]


@needs_tesseract
def test_a_light_copy_is_read_with_thicker_ink(tmp_path):
    assert amounts(Paper(tmp_path, font="Times-Roman").scan("light-copy")) == AMOUNTS


@needs_tesseract
def test_a_word_with_many_tails_stands_on_its_line(tmp_path):
    paper = Paper(tmp_path, rows=(), font="Times-Roman")
    paper.text(90, 166, "Dropping")
    paper.text(300, 170, "$38.60")
    assert "Dropping" in paper.scan().pages[0].text
