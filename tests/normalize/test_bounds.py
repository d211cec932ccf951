from decimal import Decimal

import pytest
import sqlalchemy as sa

import tariffbook
from tests.rating.samples import HEADER, call
from tests.support import ID, page, rates, summary

TABLE = """
4.1 Usage Rates

                                    Maximum      Current
Non-8YY Local Switching             $0.030000    {}
"""


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (TABLE.format("$0.010000"), ["maximum", None]),
        (
            "4.1 Orders\n\n          Minimum    Maximum\nPer order     $5.00      $90.00",
            ["minimum", "maximum"],
        ),
        ("4.1 Maximum Rates\n\nPer order     $90.00", ["maximum"]),
        (
            "4.1 Orders\n\nPer order\n  Maximum Rate    $90.00\n  Current Rate    $40.00",
            ["maximum", None],
        ),
        (
            "4.1 Labor\n\n          Per Hour    Minimum\nCall-out      $50.00      $90.00",
            [None, None],
        ),
        ("4.1 Ports\n\nPort with a maximum of 24 trunks     $90.00", [None]),
    ],
)
def test_a_limit_is_told_from_a_price(body, expected):
    assert [bound for _, bound in rates(body, "bound")] == expected


def bill(store, tmp_path):
    calls = tmp_path / "calls.csv"
    calls.write_text(f"{HEADER}\n{call()}\n")
    return store.rate(calls, tariff=ID)


def test_the_current_rate_is_billed_and_listed_first(store, save, tmp_path):
    assert store.ingest(save(page(TABLE.format("$0.010000")))).findings == ()
    assert bill(store, tmp_path).total == Decimal("100.00")
    assert summary(store.rates(ID, element="end_office_switching"), "cautions") == [
        ("0.010000", []),
        ("0.030000", ["a maximum, which is not billed"]),
    ]
    with store._database.reading() as connection:
        assert connection.scalars(sa.text("SELECT amount FROM rate_periods")).all() == ["0.010000"]


def test_a_maximum_alone_leaves_usage_unrated(store, save, tmp_path):
    store.ingest(save(page("4.1 Maximum Rates\n\nLocal Switching, per minute    $0.030000")))
    found = bill(store, tmp_path)
    assert (found.total, found.unrated_minutes) == (0, 10000)
    assert "only its maximum" in found.unrated[0].reason


def test_a_rate_over_its_maximum_is_an_error(save):
    found = tariffbook.check_file(save(page(TABLE.format("$0.100000"))))
    assert [(f.code, f.severity) for f in found] == [("out_of_bounds", "error")]
