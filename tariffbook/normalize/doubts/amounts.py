"""Prices that are far from what is usual, or whose unit does not fit them."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from decimal import Decimal

from tariffbook.extract.notation.money import decimals
from tariffbook.extract.printed import Doubt, PrintedRate
from tariffbook.schema.records import Rate

_DEAREST = {
    "minute": Decimal("0.25"),
    "minute_mile": Decimal("0.02"),
    "query": Decimal("0.1"),
    "kwh": Decimal(2),
    "therm": Decimal(12),
    "ccf": Decimal(12),
}
"""Dollars. Each is several times a high price, and under a usual one read as dollars for cents."""
_HUNDREDS_OF_CENTS = re.compile(r"\d{3,}¢")
_METERED = ("minute", "minute_mile", "query")
_DOLLAR_DIGITS = 4
_DEAR_GAS = {"therm": 3, "ccf": 3, "mcf": 30, "dekatherm": 30}
"""Dollars. Gas may cost so much, and cents are not given to five places."""
_SURELY_A_SUM = 1_000_000
"""A point may be misread as one comma, but not as two."""
_LOST_POINT = 10
"""How many times its column's dearest price a figure with no point must be to have lost it."""


def too_dear(rates: Sequence[Rate], printed: Sequence[PrintedRate]) -> Iterator[tuple[int, Doubt]]:
    for index, (rate, figure) in enumerate(zip(rates, printed, strict=True)):
        # Operator services have no element and cost far more. So may a penalty per therm, which
        # is beyond doubt when it has its own dollar sign and its point.
        plain_dollars = "$" in figure.figure and "." in figure.figure
        usual = rate.element or not (rate.unit in _METERED or plain_dollars)
        dearest = _DEAREST.get(rate.unit or "") if usual and rate.kind == "amount" else None
        if dearest and rate.amount and abs(rate.amount) / rate.per > dearest:
            unit = (rate.unit or "").replace("_", " per ")
            reason = f"it is over ${dearest} per {unit}, as if it were cents or had lost its point"
            yield index, Doubt("unusual_amount", reason)


def lost_points(
    rates: Sequence[Rate], printed: Sequence[PrintedRate], energy: bool
) -> Iterator[tuple[int, Doubt]]:
    """A whole number among much smaller prices that all have a point."""
    columns: dict[Hashable, list[tuple[int, Decimal]]] = defaultdict(list)
    for index, rate in enumerate(printed):
        if rate.kind == "amount" and rate.digits is not None and rate.table is not None:
            # A gas or electric column mixes monthly charges with prices for usage.
            unit = rates[index].unit if energy else None
            place = rate.context.columns, rate.context.qualifier, rate.context.position
            columns[rate.table, place, unit].append((index, rate.digits))
    for column in columns.values():
        pointed = [amount for _, amount in column if decimals(amount)]
        if not pointed or len(pointed) < len(column) - 1:
            continue
        for index, amount in column:
            grouped = "," in printed[index].figure and amount >= _SURELY_A_SUM
            if not (decimals(amount) or grouped) and amount > _LOST_POINT * max(pointed):
                reason = "it has no decimal point, unlike the rest of its column"
                yield index, Doubt("doubtful_digit", reason)


def points_in_leaders(printed: Sequence[PrintedRate]) -> Iterator[tuple[int, Doubt]]:
    """As in "......450¢", which may be .450 of a cent."""
    for index, rate in enumerate(printed):
        whole_cents = _HUNDREDS_OF_CENTS.fullmatch(rate.figure)
        if whole_cents and f"...{rate.figure}" in rate.line.raw:
            yield index, Doubt("doubtful_digit", "the last dot of its leader may be its point")


def unsaid_currency(
    rates: Sequence[Rate], printed: Sequence[PrintedRate]
) -> Iterator[tuple[int, Doubt]]:
    """Gas and electricity are priced in cents as often as in dollars.

    A monthly charge is not, and nor is a figure such as 0.04126, which is written as dollars are.
    """
    for index, (rate, figure) in enumerate(zip(rates, printed, strict=True)):
        if rate.kind != "amount" or not rate.amount or figure.currency:
            continue
        flat = rate.charge in ("recurring", "nonrecurring")
        if not flat and not _is_written_as_dollars(rate.amount, rate.unit):
            yield index, Doubt("doubtful_scale", "nothing says whether it is dollars or cents")


def _is_written_as_dollars(amount: Decimal, unit: str | None) -> bool:
    if abs(amount) < 1:
        return decimals(amount) >= _DOLLAR_DIGITS
    return abs(amount) < _DEAR_GAS.get(unit or "", 0) and decimals(amount) > _DOLLAR_DIGITS


def unfitting_units(rates: Sequence[Rate]) -> Iterator[tuple[int, Doubt]]:
    """For access tariffs, where only usage is priced in fractions of a cent."""
    for index, rate in enumerate(rates):
        flat = rate.charge in ("recurring", "nonrecurring")
        fraction = rate.kind == "amount" and rate.amount and abs(rate.amount) < Decimal("0.01")
        if flat and (fraction or rate.unit in _METERED):
            yield (
                index,
                Doubt("doubtful_unit", f"it looks like usage but was read as {rate.charge}"),
            )
        elif rate.charge == "usage" and rate.kind == "amount" and not rate.unit:
            yield index, Doubt("doubtful_unit", "it looks like usage but names no unit")
