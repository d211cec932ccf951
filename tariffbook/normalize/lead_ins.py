"""The period that the sentence over a table gives its prices."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from tariffbook.extract.notation.dates import PrintedDate, find_dates, find_period
from tariffbook.normalize.printed_periods import Period, is_lead_in
from tariffbook.schema.records import Page, Rate
from tariffbook.schema.vocabulary import Vocabulary, Words, plain

_SUBJECT = 12
"""How many words before a date may say that it is a customer's or an order's, and no price's."""
_LONGEST_LEAD = 3
"""Words, as in "on and after"."""


def led_periods(
    rates: Sequence[Rate], pages: Sequence[Page], vocabulary: Vocabulary
) -> Iterator[tuple[int, Period]]:
    """The rates with no date of their own whose lead-in, on their page, gives a period.

    A title that opens below the first of them may be about something else, and ends the period.
    """
    depths: dict[tuple[int, str], int] = {}
    for index, rate in enumerate(rates):
        context = rate.context
        if rate.dated or rate.effective_to or context.sentence:
            continue
        labels = reversed((*context.headings, *context.rows, *context.columns, context.qualifier))
        for sentence in (*filter(is_lead_in, labels), *context.notes):
            if not (period := _period(sentence, vocabulary)):
                continue
            depth = depths.setdefault((rate.page_index, sentence), len(context.headings))
            if len(context.headings) <= depth and _is_on(sentence, pages[rate.page_index].text):
                yield index, period
            break


def stated_period(clause: str, vocabulary: Vocabulary) -> Period | None:
    """What the clause that states a charge says of when it applies."""
    return _period(f"charge {clause}", vocabulary)


@lru_cache(maxsize=64)
def _is_on(sentence: str, page: str) -> bool:
    days = {each.day for each in find_dates(" ".join(page.split()))}
    return all(each.day in days for each in find_dates(sentence))


@lru_cache(maxsize=1024)
def _period(sentence: str, vocabulary: Vocabulary) -> Period | None:
    """Only where the sentence speaks of prices, and plainly says when they start or end."""
    dates, words = find_dates(sentence), vocabulary.words
    priced = dates and (words["money"].within(sentence) or words["factor"].within(sentence))
    if not priced or len(dates) > 2 or words["not_the_prices"].within(sentence):
        return None
    subject = " ".join(sentence[: dates[0].start].split()[-_SUBJECT:])
    if words["not_a_period"].within(words["dated_rate"].without(subject)):
        return None
    starts = _is_led_by(words["period_start"], dates[0], sentence)
    ends = _is_led_by(words["period_end"], dates[-1], sentence)
    if len(dates) == 2:
        return find_period(sentence) if ends else None
    if starts:
        return dates[0].day, None
    return (None, dates[0].day) if ends else None


def _is_led_by(words: Words, day: PrintedDate, sentence: str) -> bool:
    before = plain(sentence[: day.start]).split()
    leads = (" ".join(before[-count:]) for count in range(1, _LONGEST_LEAD + 1))
    return any(words.within(lead) and not words.without(lead) for lead in leads)
