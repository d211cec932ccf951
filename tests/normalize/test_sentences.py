"""What the words around an access rate say of it, in sentences and in short labels."""

import pytest

from tests.support import rates

STEPS = [
    ("0.0035", "2020-07-01", "2022-06-30"),
    ("0.0018", "2022-07-01", "2023-06-30"),
    ("0.0002", "2023-07-01", None),
]


@pytest.mark.parametrize(
    "body",
    [
        "The query charge is $0.0035 per query through June 30, 2022, $0.0018 per query from"
        " July 1, 2022 through June 30, 2023, and $0.0002 per query beginning July 1, 2023.",
        "The query charge is $0.0035 per query. Effective July 1, 2022, it is $0.0018 per query,"
        " and effective July 1, 2023, it is $0.0002 per query.",
        "Through June 30, 2022\t$0.0035\nJuly 1, 2022 to June 30, 2023\t$0.0018\n"
        "Thereafter\t$0.0002",
    ],
)
def test_each_step_has_its_own_period(body):
    assert rates(f"3.1 Toll Free Queries\n\n{body}", "effective_from", "effective_to") == STEPS


def test_a_dated_sentence_ends_no_other_charge():
    body = "3.1 Fees\n\nA $25.00 fee applies to a returned check. Effective July 1, 2022, a $5.00"
    found = rates(f"{body} fee applies to a paper bill.", "effective_from", "effective_to")
    assert found == [("25.00", "2020-07-01", None), ("5.00", "2022-07-01", None)]


def test_a_second_clause_prices_what_the_first_named():
    body = (
        "Carrier Common Line is $0.0020 per originating minute and $0.0010 per terminating minute."
    )
    assert rates(f"3.1 Local Switching\n\n{body}", "element", "direction") == [
        ("0.0020", "carrier_common_line", "originating"),
        ("0.0010", "carrier_common_line", "terminating"),
    ]


@pytest.mark.parametrize(
    ("words", "territory"),
    [
        ("The rates below apply in the service territory of Brightspeed.", "Brightspeed"),
        ("A. CenturyLink (Qwest) Study Area", "CenturyLink (Qwest)"),
        ("The rates below apply in all areas except the territory of Verizon.", None),
    ],
)
def test_territory(words, territory):
    body = f"3.1 Switched Access\n\n{words}\n\nLocal Switching, per minute\t$0.0021"
    assert rates(body, "territory") == [("0.0021", territory)]


def test_a_price_with_its_own_basis_takes_no_unit_from_its_title():
    body = "3.1 Toll Free Data Base Query\n\nSetup\t$85.00 per order\nChange\t$25.00/order"
    assert rates(body, "charge", "unit", "element") == [
        ("85.00", "nonrecurring", "order", None),
        ("25.00", "nonrecurring", "order", None),
    ]


def test_a_route_through_the_tandem_is_no_tandem_switching():
    body = "3.1 Terminating Access, per minute\n\nVia Access Tandem\t$0.0007"
    assert rates(body, "element", "route") == [("0.0007", "composite", "tandem")]


def test_an_empty_column_limits_no_price():
    body = "3.1 Local Switching\n\n\tNon-8YY\tTerminating\nPer minute\t\t$0.0002"
    assert rates(body, "direction", "traffic") == [("0.0002", "terminating", None)]
