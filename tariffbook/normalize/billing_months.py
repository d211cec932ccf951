"""Prices that a table gives for named months, as a gas cost or fuel adjustment does."""

import re
from calendar import monthrange
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from tariffbook.extract.notation.dates import DAY
from tariffbook.schema.records import Context, Rate
from tariffbook.schema.vocabulary import Vocabulary

_NAMES = "january february march april may june july august september october november december"
_MONTHS = _NAMES.split()
_MONTH = "|".join(["sept", *(f"{name[:3]}(?:{name[3:]})?" for name in _MONTHS)])
_YEAR = r"(?:19|20)\d\d"
_ANY_YEAR = re.compile(rf"\b{_YEAR}\b")
# January 2025 | Effective Jan. 2025 | Jan-Mar 2025 | November 2024 through October 2025
_MONTHS_OF_YEAR = re.compile(
    rf"(?i)(?P<open>(?:effective|beginning|from) )?"
    rf"(?:(?P<first>{_MONTH})\.?,?(?: (?P<first_year>{_YEAR}))? ?(?:[-–—]|to|through|thru) ?)?"
    rf"(?P<last>{_MONTH})\.?,?[ -](?P<year>{_YEAR})"
    r"(?P<onward> (?:forward|onwards?|and (?:there)?after))?"
)


@dataclass(frozen=True, slots=True)
class _Months:
    start: date
    end: date
    ranged: bool
    """Whether it names its last month as well as its first."""
    open_ended: bool
    """Whether it says that the rate starts then."""
    others: tuple[str, ...]
    """The rest of the rate's labels and headers."""


def with_billing_months(rates: Sequence[Rate], vocabulary: Vocabulary) -> list[Rate]:
    """Date the rates of a page that only their months tell apart, and those for a range of months.

    A month that stands alone may be an edition's or a vintage's, so it dates nothing.
    """
    series: dict[Hashable, dict[int, _Months]] = defaultdict(dict)
    for index, rate in enumerate(rates):
        if not (rate.dated or rate.effective_to) and (own := _months(rate.context, vocabulary)):
            series[rate.page_index, rate.context.headings, own.others][index] = own
    dated = list(rates)
    for steps in series.values():
        starts = sorted({each.start for each in steps.values()})
        for index, own in steps.items():
            if own.ranged or len(starts) > 1:
                dated[index] = _dated(rates[index], own.start, _end(own, starts))
    return dated


def _dated(rate: Rate, start: date, end: date | None) -> Rate:
    """The day is inferred, since a billing month need not start on the first."""
    inferred = tuple(dict.fromkeys((*rate.inferred, "effective_from")))
    return replace(rate, effective_from=start, effective_to=end, dated=True, inferred=inferred)


def _end(own: _Months, starts: list[date]) -> date | None:
    """Months that follow each other last a month. Ones further apart are steps."""
    monthly = any(_last_day(a.year, a.month) + DAY == b for a, b in pairwise(starts))
    if own.ranged or (monthly and not own.open_ended):
        return own.end
    return next((start - DAY for start in starts if start > own.start), None)


def _months(context: Context, vocabulary: Vocabulary) -> _Months | None:
    """The months that one label or header names, or a month in one and its year in another."""
    texts, words = (*context.columns, *context.rows), vocabulary.words
    dated = [text for text in texts if _ANY_YEAR.search(text)]
    if len(dated) != 1:
        return None
    spellings = [(dated[0],), *((text, dated[0]) for text in texts)]
    for parts in spellings:
        if match := _MONTHS_OF_YEAR.fullmatch(" ".join(parts)):
            over = context.corner if parts[0] in context.rows else " ".join(context.columns)
            if words["not_a_period"].within(words["dated_rate"].without(over)):
                return None
            return _read(match, tuple(text for text in texts if text not in parts))
    return None


def _read(match: re.Match[str], others: tuple[str, ...]) -> _Months | None:
    first, last = _number(match["first"] or match["last"]), _number(match["last"])
    year = int(match["year"])
    start = date(int(match["first_year"] or year - (first > last)), first, 1)
    end = _last_day(year, last)
    ranged, open_ended = bool(match["first"]), bool(match["open"] or match["onward"])
    return _Months(start, end, ranged, open_ended, others) if start < end else None


def _number(name: str) -> int:
    return next(n for n, month in enumerate(_MONTHS, 1) if month.startswith(name[:3].lower()))


def _last_day(year: int, month: int) -> date:
    return date(year, month, monthrange(year, month)[1])
