import pytest

import tariffbook
from tests.support import ID, read


def sheet(name, body, effective="July 1, 2020"):
    head = f"Quillfeather Telephone Company      Tariff F.C.C. No. 4\n{name}"
    return f"{head}\n\n{body}\n\nIssued: June 1, 2020      Effective: {effective}\n"


LISTINGS = {
    "a column": """Section  Page  Revision    Section  Page  Revision
         1     1st *       2        1     Original
1        1     Original    2        2     1st *
1        2     Original""",
    "named once": """Section  Page  Revision    Section  Page  Revision
         1     1st *       2        1     Original
1        1     Original             2     1st *
         2     Original""",
    "headings": """Page   Revision      Page   Revision
1      1st *         Section 2
Section 1            1      Original
1      Original      2      1st *
2      Original""",
    "each entry": """Page 1    1st Revised *
Section 1, Page 1    Original
Section 1, Page 2    Original
Section 2, Page 1    Original
Section 2, Page 2    1st Revised *""",
}


def tariff(listing):
    return [
        sheet("1st Revised Page 1", f"CHECK SHEET\n\n{listing}"),
        sheet("Section 1, Original Page 1", "1.1 Orders\n\nPer order     $11.00"),
        sheet("Section 1\nOriginal Page 2", "1.2 Changes\n\nPer change     $12.00"),
        sheet("Original Page 1      Section 2", "2.1 Ports\n\nPer port, monthly     $21.00"),
        sheet(
            "Section 2 - 1st Revised Page 2\nCancels Section 2 - Original Page 2",
            "2.2 Links\n\nPer link, monthly     $22.00",
        ),
    ]


@pytest.mark.parametrize("style", LISTINGS)
def test_pages_that_restart_in_each_section_are_told_apart(style):
    filing = read(*tariff(LISTINGS[style]))
    expected = [("1", 1), ("1-1", 0), ("1-2", 0), ("2-1", 0), ("2-2", 1)]
    assert [(page.number, page.revision) for page in filing.pages] == expected
    assert [(entry.page, entry.revision) for entry in filing.check_sheet] == expected
    assert [entry.page for entry in filing.check_sheet if entry.starred] == ["1", "2-2"]


def test_a_lone_revised_page_replaces_only_its_own_sections(store, save):
    store.ingest(save(*tariff(LISTINGS["a column"])))
    revised = sheet(
        "Section 2, 2nd Revised Page 2\nCancels Section 2, 1st Revised Page 2",
        "2.2 Links\n\nPer link, monthly     $25.00   (I)",
        "July 1, 2021",
    )
    store.ingest(save(revised))
    assert [str(rate.amount) for rate in store.rates(ID)] == ["11.00", "12.00", "21.00", "25.00"]


def with_a_second_page_1(name):
    return [
        sheet("Original Page 1", "1.1 Orders\n\nPer order     $11.00"),
        sheet("Original Page 2", "1.2 Changes\n\nPer change     $12.00"),
        sheet(name.format("1st"), "9.1 Links\n\nPer link, monthly     $21.00"),
    ]


@pytest.mark.parametrize(
    "name",
    ["Price List\n{} Revised Page 1", "{} Revised Price Sheet 1", "Appendix A, {} Revised Page 1"],
)
def test_a_part_that_starts_again_at_1_displaces_no_other_page(name, store, save):
    revised = sheet(
        name.format("2nd"), "9.1 Links\n\nPer link, monthly    $25.00 (I)", "July 1, 2021"
    )
    store.ingest_many([save(revised), save(*with_a_second_page_1(name))])
    assert [str(rate.amount) for rate in store.rates(ID)] == ["11.00", "12.00", "25.00"]


def test_a_tariff_that_is_called_a_price_list_keeps_its_plain_numbers(store, save):
    store.ingest(save(sheet("Price List\nOriginal Page 1", "1.1 Orders\n\nPer order     $11.00")))
    assert [page.key for page in store.pages(ID)] == ["1"]


def test_a_number_that_is_repeated_for_no_plain_reason_is_reported(save):
    found = tariffbook.check_file(save(*with_a_second_page_1("{} Revised Page 1")))
    assert [finding.code for finding in found] == ["repeated_page"]
