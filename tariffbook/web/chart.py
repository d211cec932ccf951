"""The geometry of a rate's history as a step chart."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from tariffbook.schema.stored import StoredRate

_LEFT, _RIGHT, _TOP, _BASE = 10, 550, 26, 150
_LABEL_WIDTH = 72


@dataclass(frozen=True, slots=True)
class Step:
    rate: StoredRate
    left: int
    right: int
    y: int
    joins: int | None
    """The height of the step before, if this one starts the day after that ends."""
    labelled: bool


def steps(periods: Sequence[StoredRate], today: date) -> list[Step]:
    """Time runs to scale, and amounts from zero. A period with no figure leaves a gap."""
    priced = [(rate, rate.amount) for rate in periods if rate.amount is not None]
    if not priced:
        return []
    days = [d.toordinal() for r, _ in priced for d in (r.in_force_from, r.in_force_to) if d]
    first, last = min([*days, today.toordinal()]), max([*days, today.toordinal()])
    margin = max(30, (last - first) // 5)
    first, last = first - (0 if priced[0][0].in_force_from else margin), last + margin
    highest = max(amount for _, amount in priced) or 1

    def x(day: int) -> int:
        return _LEFT + (_RIGHT - _LEFT) * (day - first) // (last - first)

    drawn: list[Step] = []
    ended, free = None, 0
    for rate, amount in priced:
        start = rate.in_force_from.toordinal() if rate.in_force_from else first
        end = rate.in_force_to.toordinal() + 1 if rate.in_force_to else last
        y = _BASE - int((_BASE - _TOP) * amount / highest)
        joins = drawn[-1].y if start == ended else None
        drawn.append(Step(rate, x(start), x(end), y, joins, x(start) >= free))
        ended, free = end, x(start) + _LABEL_WIDTH if drawn[-1].labelled else free
    return drawn
