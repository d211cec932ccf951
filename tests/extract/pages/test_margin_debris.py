"""Letters and specks in the margin of OCR text, and a date that is no schedule's code."""

import pytest

from tariffbook.extract.files.layout import Cell, Document, Line
from tariffbook.extract.pages.change_marks import with_margin_lifted
from tariffbook.extract.pages.wording import wording_reader
from tariffbook.schema.vocabulary import load_vocabulary
from tests.support import page, rates, read


def test_a_price_in_words_is_no_header_of_the_margin():
    body = """
    | | Monthly | Nonrecurring |
    | DS1, per circuit | $100.00 | $250.00 |
    | DS3, per circuit | $900.00 | ICB |

    4.2 End Office

    | Local Switching, per minute | $0.002100 | I |
    """
    assert rates(body, "symbols")[-1] == ("0.002100", ("I",))


@pytest.mark.parametrize("speck", ["—", "."])
def test_a_speck_beside_a_parent_does_not_make_it_a_row(speck):
    body = f"""
    4.2 Local Transport

    | | Originating | Terminating | |
    | Tandem Switching, per minute | | | {speck} |
    | Iowa | $0.002100 | $0.001100 | |
    | Ohio | $0.002200 | $0.001200 | |
    """
    assert {rate.context.rows[0] for rate in read(page(body)).rates} == {
        "Tandem Switching, per minute"
    }


@pytest.mark.parametrize("line", ["RATE: 1, 2021 1, 2022", "RATE: 07/01/21 07/01/22"])
def test_the_end_of_a_dated_header_names_no_schedule(line):
    assert wording_reader(load_vocabulary()).schedule(line) is None


def test_a_header_in_the_section_before_heads_no_letter_in_the_margin():
    body = """
    | | Monthly | Nonrecurring |
    | DS3, per circuit | $900.00 | $950.00 |

    4.3 Orders

    | Design Change, per order | $74.00 | C |
    """
    assert rates(body, "symbols")[-1] == ("74.00", ("C",))


def test_a_page_header_heads_no_letter_in_the_margin():
    header = Line(
        [Cell("Tariff", 0, 6), Cell("Replaces Revision", 60, 77)], "", "chars", margin=True
    )
    row = Line([Cell("Switching", 0, 9), Cell("$0.0021", 40, 47), Cell("R", 76, 77)], "", "chars")
    assert with_margin_lifted(Document([header, row])).lines[1].symbols == ("R",)
