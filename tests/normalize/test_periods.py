"""The dates that headers, months and lead-ins give. The page takes effect on June 2, 2021."""

import pytest

from tests.extract.pdf.drawing import energy_page, set_out

PAGE = ("2021-06-02", "None")


@pytest.fixture
def periods(tmp_path):
    def read(body):
        found = set_out(tmp_path / "page.pdf", energy_page(body)).rates
        assert not any(rate.flags for rate in found)
        return [(str(rate.effective_from), str(rate.effective_to)) for rate in found]

    return read


def test_years_complete_the_day_above_them(periods):
    assert periods("""
    ^320 Approved Rates Effective October 1
    ^180 Present | ^270 2021 | ^370 2022
    0 Basic charge | ^180 $9.00 | ^270 $10.00 | ^370 $11.00
    """) == [("2021-06-02", "2021-09-30"), ("2021-10-01", "2022-09-30"), ("2022-10-01", "None")]


def test_titles_that_date_bills_date_their_blocks(periods):
    assert periods("""
    0 *Effective for all meter readings on and after July 1, 2021
    0 Basic charge | 300 $9.00

    0 *Effective for all meter readings on and after July 1, 2022
    0 Basic charge | 300 $9.50
    """) == [("2021-07-01", "2022-06-30"), ("2022-07-01", "None")]


def test_a_date_that_completes_the_line_above_is_no_period(periods):
    body = """
    ^220 Lamps installed | ^360 Lamps installed
    ^220 before May 1, 2004 | ^360 on or after May 1, 2004
    0 Post top | ^220 $9.00 | ^360 $10.00
    """
    assert periods(body) == [PAGE, PAGE]


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("Jun. 2021", "Jul. 2021", [("2021-06-01", "2021-06-30"), ("2021-07-01", "2021-07-31")]),
        ("July 2021", "July 2022", [("2021-07-01", "2022-06-30"), ("2022-07-01", "None")]),
        (
            "Jul-Oct 2021",
            "Nov 2021 - Feb 2022",
            [("2021-07-01", "2021-10-31"), ("2021-11-01", "2022-02-28")],
        ),
    ],
)
def test_months_over_columns_or_beside_rows(periods, first, second, expected):
    across = f"^220 {first} | ^360 {second}\n0 Fuel, per kWh | ^220 $0.021 | ^360 $0.024"
    down = f"0 Month | ^300 Per kWh\n0 {first} | ^300 $0.021\n0 {second} | ^300 $0.024"
    assert periods(across) == periods(down) == expected


def test_months_down_the_side_and_years_across(periods):
    found = periods("""
    0 Month | ^220 2020 | ^320 2021
    0 January | ^220 $0.021 | ^320 $0.024
    0 February | ^220 $0.022 | ^320 $0.025
    """)
    assert found[1:3] == [("2021-01-01", "2021-01-31"), ("2020-02-01", "2020-02-29")]


def test_a_lone_month_dates_nothing(periods):
    assert periods("^300 March 2019\n0 Fuel, per kWh | ^300 $0.021") == [PAGE]


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("Beginning August 1, 2021, the following charges will apply:", ("2021-08-01", "None")),
        ("These credits will apply through March 31, 2022:", ("2021-06-02", "2022-03-31")),
        (
            "The rates for the period May 1, 2021 to April 30, 2022 are:",
            ("2021-06-02", "2022-04-30"),
        ),
        ("Effective May 1, 2018, the following charges will apply:", PAGE),
        ("Customers who enroll on or after August 1, 2021 will pay these charges:", PAGE),
        ("Effective August 1, 2021, the following rates are closed to new load:", PAGE),
        ("These rates are based on costs for the year ending December 31, 2020:", PAGE),
    ],
)
def test_a_lead_in_dates_its_prices_only_where_it_says_so_plainly(periods, sentence, expected):
    body = f"""
    0 *RATE
    0 {sentence}

    20 Energy, per kWh | 300 $0.021

    0 *MINIMUM
    20 Bill | 300 $9.00
    """
    assert periods(body) == [expected, PAGE]


def test_a_past_lead_in_ends_the_step_before_it(periods):
    assert periods("""
    0 *RATE
    0 Effective May 1, 2019, the following credits will apply to all usage:

    20 Residential | 300 $0.0061 per kWh

    0 Effective July 1, 2019, the following credits will apply to all usage:

    20 Residential | 300 $0.0003 per kWh
    """) == [("None", "2019-06-30"), PAGE]
