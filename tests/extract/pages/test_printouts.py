"""Web pages and notices, which have menus and banners where a tariff has its stamp."""

from datetime import date

import pytest

from tests.extract.pdf.drawing import set_out

WEB_PAGE = """
0 6/12/25, 9:41 AM | 200 Home rates

0 Start service | 130 *Farm and Home
0 Ways to pay
0 Budget billing | 130 Facility charge | 400 $38.50
0 Outage map
0 Careers
130 Energy, per kWh | 400 $0.1284

0 https://example.com/rates | 450 1/1
"""


def test_a_menu_gives_no_labels(tmp_path):
    rates = set_out(tmp_path / "page.pdf", WEB_PAGE).rates
    assert [(*rate.context.headings, *rate.context.rows) for rate in rates] == [
        ("Farm and Home", "Facility charge"),
        ("Farm and Home", "Energy, per kWh"),
    ]


@pytest.mark.parametrize(
    ("sentence", "day"),
    [
        ("Effective November 1, 2024. The cost of gas is added to all usage.", date(2024, 11, 1)),
        ("Our old schedule, which was effective November 1, 2024, is closed to all.", None),
    ],
)
def test_the_one_date_over_all_prices_dates_the_page(tmp_path, sentence, day):
    page = f"0 Welcome to our site\n\n0 {sentence}\n\n0 Delivery, per therm | 300 $0.4820"
    (read,) = set_out(tmp_path / "page.pdf", page).pages
    assert read.effective == day
