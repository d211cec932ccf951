"""The engine against a plain call-by-call implementation, with the sample's rates typed in."""

import math
import random
from collections import Counter
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import ROUND_HALF_UP
from decimal import Decimal as D
from zoneinfo import ZoneInfo

import pytest

from tests.rating.samples import HEADER, PROFILE

ZONE = ZoneInfo("America/Boise")
STATES = {"208": "ID", "986": "ID", "406": "MT", "212": "NY"}
OFFICES = {"JNHLIDXADS0": (7012, 7688), "TWLRMTXADS0": (6704, 7415)}
TANDEM = (7105, 7790)
REVISED = date(2024, 7, 2)
# Local midnights at rate steps, month ends (one a leap day), and both clock changes.
EDGES = [
    datetime(*day, tzinfo=ZONE)
    for day in [
        (2022, 7, 1), (2023, 7, 1), (2024, 7, 2), (2024, 3, 1), (2024, 1, 1), (2024, 3, 10),
        (2024, 4, 1), (2024, 11, 1), (2024, 11, 3), (2026, 11, 1),
    ]
]  # fmt: skip


def miles(office):
    squares = sum((a - b) ** 2 for a, b in zip(OFFICES[office], TANDEM, strict=True))
    return math.ceil(math.sqrt(math.ceil(squares / 10)))


def federal(office, traffic, route, revised, billing_percentage):
    idaho = "0.008650" if revised else "0.009420"
    switching, port, termination, facility, tandem = {
        "non_8yy": (
            idaho if "ID" in office else "0.010785", "0.001140", "0.000380", "0.000064", "0.002050"
        ),
        "8yy": (0, 0, 0, 0, "0.001000"),
        "terminating": (0, 0, "0.000215", "0.000031", "0.001420"),
    }[traffic]  # fmt: skip
    rates = {"end_office_switching": D(switching)}
    if route == "tandem":
        rates["trunk_port"], rates["transport_termination"] = D(port), D(termination)
        rates["transport_facility"] = D(facility) * miles(office) * billing_percentage
        rates["tandem_switching"] = D(tandem)
    return rates


def reference(calls, pius, pvu, billing_percentage):
    seconds, counts = Counter(), Counter()
    for start, duration, direction, caller, called, office, route, carrier in calls:
        day = (start.astimezone(ZONE) if start.tzinfo else start).date()
        traffic = "8yy" if called[:3] == "888" else "non_8yy"
        traffic = traffic if direction == "originating" else "terminating"
        ends = {STATES.get(caller[:3]), STATES.get(called[:3])}
        default = D("0.55" if "ID" in office else "0.60")  # the state tariff's, else the federal
        piu = pius.get(carrier, default) if None in ends else D(len(ends) - 1)
        # The Idaho composite rate was not revised, so its period runs on through the month.
        own = "ID" in office and traffic == "non_8yy"
        untouched = piu == 0 and not pvu and ("MT" in office or own)
        revised = day >= REVISED and not untouched
        key = (day.replace(day=1), carrier, office, traffic, route, piu, revised)
        seconds[key] += duration
        counts[key] += 1
    amounts, unrated = Counter(), 0
    for key, total in seconds.items():
        month, carrier, office, traffic, route, piu, revised = key
        minutes, lines = math.ceil(total / 60), []
        interstate = federal(office, traffic, route, revised, billing_percentage)
        intrastate = interstate
        if "MT" in office:
            intrastate, unrated = {}, unrated + minutes * (1 - piu) * (1 - pvu)
        elif traffic == "non_8yy":
            intrastate = {"composite": D("0.021500" if route == "tandem" else "0.018250")}
        for share, rates in (
            (piu, interstate),
            ((1 - piu) * pvu, interstate),
            ((1 - piu) * (1 - pvu), intrastate),
        ):
            lines += [(element, minutes * share * rate) for element, rate in rates.items()]
        if traffic == "8yy":
            steps = (month >= date(2022, 7, 1)) + (month >= date(2023, 7, 1))
            query = D(("0.003900", "0.002050", "0.000200")[steps])
            shares = (piu,) if "MT" in office else (piu, 1 - piu)
            lines += [("toll_free_query", counts[key] * share * query) for share in shares]
        for element, exact in lines:
            amounts[f"{month:%Y-%m}", carrier, element] += exact.quantize(D("0.01"), ROUND_HALF_UP)
    return +amounts, unrated


def random_call(dice):
    moment = dice.choice(EDGES).astimezone(UTC) + timedelta(seconds=dice.randint(-9000, 12000))
    zone = dice.choice([UTC, ZONE, timezone(timedelta(hours=5, minutes=30)), None])
    return (
        moment.astimezone(zone) if zone else moment.astimezone(ZONE).replace(tzinfo=None),
        D(dice.randint(1, 90_000_000)) / 1000,
        dice.choice(["originating", "terminating"]),
        dice.choice([*(f"{code}5550101" for code in STATES), ""]),
        dice.choice([*STATES, "888"]) + "5550102",
        dice.choice(list(OFFICES)),
        dice.choice(["tandem", "direct"]),
        dice.choice(["0222", "0333"]),
    )


@pytest.mark.parametrize(
    ("seed", "a", "b", "billed"), [(1, 0, 0, 100), (2, 40, 10, 45), (3, 7, 0, 60)]
)
def test_engine_agrees_with_plain_decimal_arithmetic(juniper, write, seed, a, b, billed):
    dice = random.Random(seed)
    calls = [random_call(dice) for _ in range(3000)]
    rows = (",".join([start.isoformat(), *map(str, rest)]) for start, *rest in calls)
    defaults = PROFILE["defaults"] | {"pvu_a": a, "pvu_b": b, "billing_percentage": billed}
    bill = juniper.rate(
        write(HEADER + ",route,carrier", *rows),
        profile=PROFILE | {"defaults": defaults, "carriers": {"0222": {"piu": 85}}},
    )
    pvu = D(a) / 100 + D(b) / 100 * (1 - D(a) / 100)
    amounts, unrated = reference(calls, {"0222": D("0.85")}, pvu, D(billed) / 100)
    found = Counter()
    for line in bill.lines:
        found[line.month, line.carrier, line.element] += line.amount
    assert +found == amounts
    assert (bill.total, bill.unrated_minutes) == (amounts.total(), unrated)
