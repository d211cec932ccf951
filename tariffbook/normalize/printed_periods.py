"""The period that a rate's own headers, labels and headings give it."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise

from tariffbook.extract.notation.dates import find_dates, without_period
from tariffbook.extract.notation.facets import facets
from tariffbook.extract.notation.sentences import has_verb
from tariffbook.schema.records import Context
from tariffbook.schema.vocabulary import Vocabulary, plain

Period = tuple[date | None, date | None]
_LITTLE_ELSE = 12
"""Characters of a title, beside its date and the words that go with one."""


def printed_period(
    context: Context, texts: Sequence[str], energy: bool, vocabulary: Vocabulary
) -> Period:
    """`texts` are the words around the rate, nearest first."""
    whole = dict(_wrapped(context, vocabulary))
    for text in texts:
        if energy and text in context.headings and _dates_in_passing(text, vocabulary):
            continue
        if is_lead_in(text) and (energy or vocabulary.words["not_the_prices"].within(text)):
            continue  # it is weighed against the page's date, as a longer one is
        if period := facets(whole.get(text, text), vocabulary).period:
            return period
    return None, None


def is_lead_in(label: str) -> bool:
    """A short sentence stands over its rows as a label does."""
    return bool(find_dates(label)) and has_verb(label)


def _dates_in_passing(title: str, vocabulary: Vocabulary) -> bool:
    """A gas or electric title with a date in it dates its rates only if it says little else."""
    return len(undated(title, vocabulary)) > _LITTLE_ELSE or title[:1].islower()


def undated(text: str, vocabulary: Vocabulary) -> str:
    """Without its period. "Effective with bills rendered April 1, 2025" says nothing else."""
    rest, words = without_period(text), vocabulary.words
    if rest == text or not words["effective"].within(text):
        return rest
    return rest if words["dated_by"].without(rest) else ""


def _wrapped(context: Context, vocabulary: Vocabulary) -> Iterator[tuple[str, str]]:
    """Each line that means something else with the line above it, and the two as one."""
    for upper, lower in (*pairwise(context.columns), *pairwise(context.rows)):
        both = f"{upper} {lower}"
        if not (dates := find_dates(both)):
            continue
        broken = any(each.start < len(upper) < each.end for each in dates)
        if broken or _awaits_date(upper, lower, vocabulary):
            yield lower, both


def _awaits_date(upper: str, lower: str, vocabulary: Vocabulary) -> bool:
    """ "Contracts executed" over "Before June 20, 2000" says to what a rate applies, not when."""
    last = plain(upper).rpartition(" ")[2]
    done = last.endswith(("ed", "built")) and vocabulary.words["not_a_period"].within(last)
    return done and not vocabulary.words["effective"].within(lower)
