"""Calls and a profile for the sample tariffs."""

from collections import defaultdict
from decimal import Decimal

from tests.support import SAMPLE_ID

STATE_ID = "juniper-hollow-id-2"
PROFILE = {
    "interstate_tariff": SAMPLE_ID,
    "intrastate_tariffs": {"ID": STATE_ID},
    "timezone": "America/Boise",
    "defaults": {"serving_wire_center": "PNJCIDXA01T"},
}
HEADER = "start_time,duration_seconds,direction,calling_number,called_number,end_office"


def call(
    start="2024-08-15T10:00:00",
    seconds=600000,
    direction="originating",
    caller="2085550101",
    called="3035550142",
    office="JNHLIDXADS0",
):
    """By default, 10,000 interstate minutes."""
    return f"{start},{seconds},{direction},{caller},{called},{office}"


def by_element(bill):
    sums = defaultdict(Decimal)
    for line in bill.lines:
        sums[line.element] += line.amount
    return {element: str(amount) for element, amount in sums.items() if amount}
