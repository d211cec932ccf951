"""A word sets a dimension only where it is used as one."""

import pytest

from tests.support import rates


def test_a_band_of_miles_does_not_make_a_rate_per_mile():
    body = """
    5.4  Tandem-Switched Transport
         (All figures are cents per access minute)
                             FIXED      PER MILE
         Over 0 to 9 miles   0.0312     0.0041
    """
    assert rates(body, "unit") == [("0.000312", "minute"), ("0.000041", "minute_mile")]


def test_what_a_rate_includes_is_not_what_it_is():
    body = "4.1 Toll Free Data Base\nBasic Query (includes POTS translation), per query\t$0.0021"
    assert rates(body, "element") == [("0.0021", "toll_free_query")]


def test_an_icb_under_special_access_is_no_usage_element():
    body = "7.1 Special Access\n7.1.1 Multiplexing\n\tRate\nDS3 to DS1\tICB"
    assert rates(body, "element", "unit") == [("icb", None, None)]


def test_a_footnote_that_says_where_to_read_more_is_no_rate():
    body = (
        "4.1 Local Switching\n\tPer Minute\tNotes\nOriginating\t$0.0031\t*\n\n"
        "* For a description of originating rates, see the Company's Tariff F.C.C. No. 2."
    )
    assert rates(body) == ["0.0031"]


def test_a_heading_limits_every_rate_under_it():
    body = "4.1 Originating Access in Frontier Areas\nA. Trunk Port\n\tPer Minute\nOhio\t$0.0009"
    assert rates(body, "direction", "territory", "state") == [
        ("0.0009", "originating", "Frontier", "OH")
    ]


def test_a_date_that_says_to_what_a_rate_applies_is_not_its_period():
    body = "3.1 Lamps\nLamps installed before 1/1/1999, per month\t$4.00"
    assert rates(body, "effective_from", "effective_to") == [("4.00", "2020-07-01", None)]


@pytest.mark.parametrize("label", ["Local Switching, per minute", "LOCAL SWG., PER MOU"])
@pytest.mark.parametrize("header", ["Originating\tTerminating", "ORIG.\tTERM."])
def test_wording_matches_in_capitals_and_short_forms(label, header):
    assert rates(f"4.1 Usage\n\t{header}\n{label}\t$0.0031\t$0.0007", "element", "direction") == [
        ("0.0031", "end_office_switching", "originating"),
        ("0.0007", "end_office_switching", "terminating"),
    ]


def test_a_glossary_that_explains_icb_prices_nothing():
    body = """
    EXPLANATION OF ABBREVIATIONS

    DS1     -    Digital Signal Level 1
    ICB     -    Individual Case Basis
    """
    assert not rates(body)
