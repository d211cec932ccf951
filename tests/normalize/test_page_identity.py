from datetime import date

from tests.support import read

HEAD = "CARRIER ACCESS\n\n"
FIRST = "Issued: March 1, 2015\n\nEffective: April 1, 2015\n\n"
LATEST = "Issued: June 1, 2021\n\nEffective: July 1, 2021\n\n"


def headless(entries, *footers):
    """A tariff with no page breaks and no page numbers: a title, a check sheet, and more pages."""
    sheet = "\n".join(entry.replace(":", "\t") for entry in entries.split())
    text = (
        f"{HEAD}Quillfeather Networks, LLC\n\nOhio Tariff No. 2\n\n{FIRST}{HEAD}CHECK"
        f" SHEET\n\n{sheet}\n\n{LATEST}"
    )
    for n, footer in enumerate(footers, 1):
        text += (
            f"{HEAD}SECTION 1 - RULES (Cont'd)\n\n1.{n} Rule\n\nThe Customer shall follow rule"
            f" {n}.\n\n{footer}"
        )
    return read(text).pages


def test_pages_take_their_numbers_revisions_and_dates_from_the_check_sheet():
    pages = headless(
        "Title:Original 1:2nd* 2:Original 3:1st* 3.1:Original 4:Original", FIRST, "", "", ""
    )
    assert [(p.number, p.revision, p.effective) for p in pages[2:]] == [
        ("2", 0, date(2015, 4, 1)),
        ("3", 1, date(2021, 7, 1)),
        ("3.1", 0, None),
        ("4", 0, date(2015, 4, 1)),
    ]
    assert set(pages[3].inferred) == {"number", "revision", "issued", "effective"}


def test_printed_date_shows_which_page_is_missing():
    pages = headless("Title:Original 1:2nd* 2:Original 3:1st* 4:Original", LATEST, FIRST)
    assert [p.number for p in pages] == ["Title", "1", "3", "4"]


def test_number_that_cannot_be_settled_is_null():
    pages = headless("Title:Original 1:2nd* 2:Original 3:Original 4:1st*", FIRST, LATEST)
    assert (pages[2].number, pages[2].revision, pages[2].candidates) == (None, 0, ("2", "3"))
