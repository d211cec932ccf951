"""A page's fields are found however they are worded, and wherever a short file puts them."""

from datetime import date

import pytest

from tariffbook.extract.notation.dates import find_period, without_period
from tests.extract.pages.layouts import body_lines, body_text, read_pages, typed

DAY = date(2021, 9, 1)
HEAD = "Alder Bluff Light Company          Original Sheet No. 7"


def first_page(template):
    return read_pages([typed(template, 0)])[1].pages[0]


@pytest.mark.parametrize(
    "foot",
    [
        "Effective: 2021/09/01",
        "Effective: 01SEP2021",
        "Effective: September 1, 20 21",
        "Effective: September 1, 21",
        "Eff: 9/ 1/21",
        "Effective: 09/2021",
        "Effective September 1 - September 30, 2021",
        "Effective September 1-30, 2021",
        "Effective September 1 through March 31, 2022",
        "Effective September - February 2022",
        "Billing Month: September 2021",
        "EFFECTIVE DATE:     With readings on and after September 1, 2021, usage will be prorated",
        "Effective for all energy sold on or after September 1, 2021 as shown on later bills.",
        "Issued May 3, 2021 to become effective September 1, 2021, under authority of an order",
        "Effective September 1, 2021\nSupersedes Rate 12\nEffective January 1, 2019",
        "Effective September 2021 billing cycle          Approved by Council 12/08/20",
        "Effective for bills rendered on and after\nthe September 2021 Billing Month",
        "Effective September 1, 2021\n\nSupersedes:\nSchedule L-6, Effective April 1, 2016",
        "STATE BOARD     Vice President     EFFECTIVE with bills\n"
        "OF UTILITIES    Rates              rendered on and after\n"
        "Approved: April 7, 2021            September 1, 2021,\n"
        "Docket No. 20-7                    in this state",
    ],
)
def test_an_effective_date_is_read(foot):
    assert first_page(f"{HEAD}\n\nBODY\n\n{foot}").effective == DAY


@pytest.mark.parametrize(
    ("foot", "issued"),
    [
        ("Dated: September 1, 2021", DAY),
        ("Issued by the President on September 1, 2021", DAY),
        ("Order Issued August 3, 2021     Filed September 1, 2021", DAY),
        ("Order Dated: August 3, 2021", None),
        ("Pursuant to Final Order\nDated: August 3, 2021", None),
    ],
)
def test_the_day_of_issue_is_the_pages_and_not_an_orders(foot, issued):
    assert first_page(f"{HEAD}\n\nBODY\n\nEffective: October 1, 2021\n{foot}").issued == issued


@pytest.mark.parametrize(
    ("head", "number", "revision"),
    [
        ("Third Revised Sheet No. A - 7", "A-7", 3),
        ("3RD REV. SHT. NO. 7", "7", 3),
        ("Revision No. 3 to Sheet No. 7", "7", 3),
        ("Third Interim Revised Sheet No. 7", "7", 3),
        ("Page 7          Revision: 12 April 2021", "7", None),
        ("Re: Third Revised Sheet No. 7", None, None),
        ("76                    Retail - Alder Bluff Light Company", "76", None),
        (
            f"{' ' * 70}Index\nNo other agreement that is made\n"
            "shall change what is shown here.          Sheet 1 of 2 Sheets",
            "1",
            None,
        ),
    ],
)
def test_a_pages_name_is_read(head, number, revision):
    page = read_pages([f"{head}\n\n{typed('BODY', 0)}"])[1].pages[0]
    assert (page.number, page.revision) == (number, revision)


@pytest.mark.parametrize(
    "closing",
    [
        "Fuel Clause   Sheet No. 85\nSurcharge     Sheet No. 87\nLocal Tax     Sheet No. 91",
        "Other charges are as they are listed under Miscellaneous\nCharges, Tariff Sheet 75.",
        "CONTENTS (Page Nos. 6-7)",
        "Effective for bills after June 1, 2007, the charge is no longer made to schools.",
        "Delivery Charge (Updated in Supplement No. 6, Issued July 10, 2013)",
        "Effective June 1, 2007, Rider DS\nis closed to anyone who does not already take it.",
    ],
)
def test_a_mention_of_a_page_or_a_day_is_no_field(closing):
    (sheet,), settled = read_pages([f"{typed('BODY', 0)}\n\n{closing}"])
    page = settled.pages[0]
    assert (page.number, page.issued, page.effective, sheet.furniture) == (None, None, None, ())


@pytest.mark.parametrize(
    "ending",
    [
        "  Effective May 1, 2019     $3.10\n  Effective May 1, 2020     $3.20\n\n"
        "Approval Date: April 8, 2021\nEffective Date: September 1, 2021",
        "The rider applies as in effect from time to time.\nEffective September 1, 2021",
    ],
)
def test_the_body_does_not_hide_the_date_at_the_foot(ending):
    assert first_page(f"{HEAD}\n\nBODY\n\n{ending}").effective == DAY


def test_a_date_over_the_opening_paragraph_is_the_pages_whatever_else_is_dated():
    head, step = "Large Power\nEffective September 1, 2021", "    Effective May 1, 2020"
    assert first_page(f"{head}\n\nBODY\n\n{step}\nFee       $2.00").effective == DAY


def test_a_figure_that_counts_pages_beside_a_title_is_their_number():
    _, settled = read_pages([typed("Rate Schedules          {n}\n\nBODY", n, n=n) for n in (7, 8)])
    assert [page.number for page in settled.pages] == ["7", "8"]


def test_a_footer_that_counts_pages_takes_the_sheet_above_it():
    page = first_page("BODY\n\nSheet 120\n4th Revised Page 1 of 2")
    assert (page.number, page.revision) == ("120", 4)


def test_boxed_fields_under_a_paragraph_are_frame():
    page = first_page("""
        RATE LPM
        The charges shown here reflect every adjustment that has been ordered.

        PAGE          EFFECTIVE DATE             REVISION
        1 of 2        September, 2021 Billings   Third

        BODY
    """)
    assert (page.number, page.revision, page.effective) == ("1", 3, DAY)


@pytest.mark.parametrize(
    "head",
    [
        "Initial Effective Date: June 20, 2020\nEffective Date: September 1, 2021",
        "Advice     12      Officer     Submitted   May 3, 2021\n"
        "Decision   4       Rates       Effective   September 1, 2021",
    ],
)
def test_a_date_at_the_end_of_a_header_is_the_pages(head):
    assert first_page(f"{HEAD}\n{head}\n\nBODY").effective == DAY


def test_a_column_header_that_is_worded_as_a_company_stays_in_the_body():
    page = f"""{HEAD}

A. Terminating
                  Over Company      Over UNE-P
Tandem Switching  N/A               N/A

Effective: October 1, 2021"""
    sheets, _ = read_pages([page, page.replace("No. 7", "No. 8")])
    assert "Over Company Over UNE-P" in body_text(sheets[0])


@pytest.mark.parametrize(
    ("template", "day"),
    [
        ("GENERAL POWER RATE\n(September 2021)\n\nBODY", DAY),
        ("Gas Rates for September 2021\n\nBODY", DAY),
        ("SEPTEMBER 2021 GAS RATES\n\nBODY", DAY),
        ("Gas Prices (as of September 1, 2021)\n\nBODY", DAY),
        ("Cost of Gas\nFor the period September 1 to September 30, 2021\n\nBODY", DAY),
        ("BODY\n\nSection 3. This ordinance shall take effect on September 1, 2021.", DAY),
        ("BODY\n\nRates effective September 1, 2021 and subject to change without notice.", DAY),
        ("Gas Rates\nUpdated September 1, 2021\n\nBODY", None),
        ("Gas Rates through September 1, 2021\n\nBODY", None),
        ("Newsletter\nSeptember 2021\n\nBODY", None),
        ("BODY\n\nThe rates that follow will take effect on September 1, 2021.\n\nBODY", None),
        ("BODY\n\nThis rate shall be in effect until September 1, 2021.", None),
    ],
)
def test_a_title_or_an_enactment_dates_an_unstamped_page_and_says_so(template, day):
    sheets, settled = read_pages([typed(template, 0)])
    page = settled.pages[0]
    assert (page.effective, "effective" in page.inferred) == (day, bool(day))
    assert set(body_lines(0)) <= set(body_text(sheets[0]))


def test_a_period_may_print_its_year_once():
    label = "Winter, November 1 - March 31, 2022"
    assert find_period(label) == (date(2021, 11, 1), date(2022, 3, 31))
    assert without_period(label) == "Winter"
