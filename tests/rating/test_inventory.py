import pytest

from tests.rating.samples import HEADER, PROFILE, call
from tests.support import ID, page


@pytest.fixture
def bill(juniper, write):
    def price(*lines, months=("2024-08",), calls=()):
        inventory = write(*lines, name="inventory.csv")
        return juniper.rate(calls, profile=PROFILE, inventory=inventory, months=months)

    return price


def amounts(bill):
    assert not bill.unrated
    assert not bill.rejected
    return [str(line.amount) for line in bill.lines]


@pytest.mark.parametrize(
    ("month", "start", "end", "expected"),
    [
        ("2024-08", "2020-01-01", "", ["262.00"]),
        ("2023-02", "2020-01-01", "", ["262.00"]),
        ("2024-08", "2024-08-22", "", ["87.33", "840.00"]),
        ("2024-08", "2020-01-01", "2024-08-15", ["131.00"]),
        ("2024-08", "2024-08-02", "", ["262.00", "840.00"]),
        ("2024-08", "2024-09-01", "", []),
    ],
)
def test_months_have_30_days_and_installation_is_charged_once(bill, month, start, end, expected):
    assert (
        amounts(bill("item,quantity,start,end", f"JEF1X,2,{start},{end}", months=[month]))
        == expected
    )


def test_month_named_twice_is_billed_once(bill):
    assert amounts(bill("item", "JEF1X", months=["2024-08", "Aug 2024"])) == ["131.00"]


def test_rate_change_splits_the_month(store, save, write):
    body = "4.1 Ports\n\nDedicated Port, per month   ${}"
    store.ingest(save(page(body.format("300.00"))))
    store.ingest(save(page(body.format("600.00"), revision=1, effective="2024-08-11")))
    found = store.rate(tariff=ID, inventory=write("item", "Dedicated Port"), months=["2024-08"])
    assert amounts(found) == ["100.00", "400.00"]
    assert "assumed quantity 1" in found.lines[0].notes


def test_fixed_and_per_mile_parts(bill):
    assert amounts(bill("usoc,zone,miles,bp", "JDT11,1,12,50%")) == ["52.25", "58.80"]


@pytest.mark.parametrize(
    ("base", "fee"),
    [
        ("", "5.24"),
        ("usage", "6.01"),
        ("total", "11.25"),
        ('"$4,999.99"', "200.00"),
        ("5000", "125.00"),
    ],
)
def test_fee_takes_the_tier_of_its_base(bill, write, base, fee):
    found = bill("item,base", f"Account Fee,{base}", "JEF1X,", calls=write(HEADER, call()))
    assert amounts(found)[-1] == fee


def test_sheet_in_a_strangers_words(bill):
    found = bill(
        "Circuits in service",
        "Item,Account,Service Description,Qty Ordered,Install Date,Disconnect Date,Charge Type",
        '1,77,DS-1 entrance facilities,"1,000",1/15/2023,8/15/2024,MRC',
        "2,77,Expedited access orders,1,8/20/2024,,One-time",
        ",,Total,1001,,,",
    )
    assert amounts(found) == ["65500.00", "235.00"]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("Entrance Facility,,", "ambiguous"),
        ("Teleporter,,", "no such rate"),
        ("1,2024-08-05,", "no such rate"),
        ("JAOST,,", "needs a start date"),
        ("JEF3X,2024-08-01,", "ICB"),
        ("JDT11,,Zone 1", "mileage unknown"),
    ],
)
def test_what_cannot_be_priced_is_listed(bill, row, reason):
    (gap,) = bill("item,start,territory", row).unrated
    assert reason in gap.reason


def test_bad_row_is_rejected_and_the_rest_priced(bill):
    found = bill("item,quantity", "JEF1X,two", "JEF1X,-1", "JEF1X,1")
    assert ([row.line for row in found.rejected], str(found.total)) == ([2, 3], "131.00")
