"""When each step of a rate starts and ends."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

from tariffbook.extract.notation.dates import DATE, DAY, without_period
from tariffbook.normalize.billing_months import with_billing_months
from tariffbook.normalize.lead_ins import led_periods
from tariffbook.normalize.printed_periods import undated
from tariffbook.schema.dimensions import DIMENSIONS
from tariffbook.schema.records import Page, Rate
from tariffbook.schema.vocabulary import Vocabulary, plain

# "Rate Year 2" or "Phase II", beside the step's date
_NUMBERED_STEP = re.compile(
    r"(?i)\b(?:(?:rate )?year|phase|step|RY) ?(?:\d|I{1,3}|one|two|three)\b"
)
_FIGURES = re.compile(r"\$ ?[\d,.]+|[\d,.]+ ?(?:¢|cents)")
_JOINING = re.compile(r"(?i)\b(?:of|and|or|on)\b")
"""Words that go with a label's date, and so must go from the undated step's label too."""


def series_key(rate: Rate, vocabulary: Vocabulary) -> Hashable:
    """What the steps of one rate share. Traffic is left out, since a step may split by it."""

    def core(text: str) -> str:
        if _is_last_step(text, vocabulary):
            return ""
        text = _NUMBERED_STEP.sub("", text) if DATE.search(text) else _JOINING.sub("", text)
        return vocabulary.words["stub"].without(
            vocabulary.dimensions["traffic"].without(plain(undated(text, vocabulary)))
        )

    context = rate.context
    # A step's date may be set as a heading in one place and as a row's parent in the next.
    parents = max((i + 1 for i, t in enumerate(context.rows[:-1]) if not core(t)), default=0)
    above = list(filter(None, map(core, (*context.headings, *context.rows[:parents]))))
    labels = [*above[-2:], *filter(None, map(core, context.rows[parents:]))]
    paragraph = [part for part in (rate.section or "").split(".")[:3] if part.isdigit()]
    return (
        tuple(paragraph[: 2 if rate.element else 3]),
        rate.element,
        tuple(labels[-1:] if rate.element else labels),
        vocabulary.words["undated_step"].without(core(" ".join(context.columns))),
        core(context.qualifier),
        (rate.charge, rate.unit, rate.tier_from, rate.bound),
        tuple(each.of(rate) for name, each in DIMENSIONS.items() if name != "traffic"),
    )


def _is_last_step(label: str, vocabulary: Vocabulary) -> bool:
    last, step = vocabulary.words["last_step"], vocabulary.words["undated_step"]
    return last.within(label) and not step.without(last.without(label))


def _with_last_steps(
    rates: Sequence[Rate], series: list[list[int]], vocabulary: Vocabulary
) -> list[Rate]:
    """A step that says only "Thereafter" starts when the one before it ends."""
    settled = list(rates)
    for before, index in (pair for indexes in series for pair in pairwise(indexes)):
        rate, end = rates[index], rates[before].effective_to
        labels = (*rate.context.rows[-1:], *rate.context.columns, rate.context.qualifier)
        said = any(_is_last_step(text, vocabulary) for text in labels)
        said = said or vocabulary.words["last_step"].within(rate.context.sentence)
        if end and said and not rate.dated:
            settled[index] = replace(rate, effective_from=end + DAY, dated=True)
    return settled


def group_series(rates: Sequence[Rate], vocabulary: Vocabulary) -> list[list[int]]:
    """The positions of the rates that are steps of one another."""
    series: dict[Hashable, list[int]] = defaultdict(list)
    for index, rate in enumerate(rates):
        # Under one heading, sentences may state several charges that have no element.
        said = "" if rate.element else without_period(_FIGURES.sub("", rate.context.sentence))
        series[series_key(rate, vocabulary), plain(_JOINING.sub("", said))].append(index)
    return list(series.values())


def _succeeds(later: Rate, step: Rate) -> bool:
    """A step for all traffic ends any before it. One for some ends a dated step for all."""
    same_traffic = later.traffic in (step.traffic, None) or (step.traffic is None and step.dated)
    # With no paragraph number, like labels on distant pages are another schedule's.
    near = bool(step.section or step.element) or abs(later.page_index - step.page_index) <= 1
    starts_later = (later.effective_from or date.min) > (step.effective_from or date.min)
    return starts_later and same_traffic and near


def _with_lead_ins(
    rates: Sequence[Rate], series: list[list[int]], pages: Sequence[Page], vocabulary: Vocabulary
) -> list[Rate]:
    """A lead-in's start counts if it is later than its page's, or the period has an end.

    An earlier one is often left over from a past revision. It still ends the step before it.
    """
    led, settled = dict(led_periods(rates, pages, vocabulary)), list(rates)
    for indexes in series if led else ():
        steps = {index: led[index] for index in indexes if index in led}
        for index, (start, end) in steps.items():
            rate = rates[index]
            day = pages[rate.page_index].effective
            later_than_page = bool(start and day and start > day)
            outside_page = bool(end and (not day or end < day))
            own = start if later_than_page or outside_page else None
            on_page = (steps[i][0] for i in steps if rates[i].page_index == rate.page_index)
            nexts = (each - DAY for each in on_page if each and start and each > start)
            end = end or min(nexts, default=None)
            settled[index] = replace(rate, effective_from=own, effective_to=end, dated=bool(own))
    return settled


def settle_periods(
    rates: Sequence[Rate], pages: Sequence[Page], vocabulary: Vocabulary
) -> list[Rate]:
    """Start undated steps with their page, and end each step where the next one starts."""
    rates = with_billing_months(rates, vocabulary)
    series = group_series(rates, vocabulary)
    rates = _with_last_steps(_with_lead_ins(rates, series, pages, vocabulary), series, vocabulary)
    settled = list(rates)
    for indexes in series:
        steps = [rates[index] for index in indexes]
        dated = [step for step in steps if step.effective_from]
        for index, step in zip(indexes, steps, strict=True):
            later = [each.effective_from or date.max for each in dated if _succeeds(each, step)]
            end = step.effective_to or (min(later) - DAY if later else None)
            page = pages[step.page_index]
            start, inferred = step.effective_from, step.inferred
            if start is None and page.effective and not (end and end < page.effective):
                start = page.effective
                inferred += ("effective_from",) if "effective" in page.inferred else ()
            inferred += ("page",) if "number" in page.inferred else ()
            settled[index] = replace(
                step, effective_from=start, effective_to=end, inferred=inferred
            )
    return settled
