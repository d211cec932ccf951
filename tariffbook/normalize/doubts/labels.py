"""Prices that their words do not tell apart: a lost header or parent, or an unknown dimension."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from datetime import date

from tariffbook.extract.printed import Doubt
from tariffbook.schema.dimensions import scope
from tariffbook.schema.records import Rate
from tariffbook.schema.vocabulary import Vocabulary, plain

_MOST_COMPARED = 200


def same_words(rates: Sequence[Rate]) -> Iterator[tuple[int, Doubt]]:
    """Two prices on one page with the same words around them."""
    alike: dict[Hashable, list[int]] = defaultdict(list)
    for index, rate in enumerate(rates):
        if rate.kind == "amount" and not rate.context.sentence:
            context = rate.context
            words = (*context.headings, *context.rows, *context.columns, context.qualifier)
            place = rate.page_index, rate.section, rate.usoc, rate.tier_from
            alike[place, " ".join(words).casefold(), context.notes].append(index)
    for indexes in alike.values():
        prices = {(rates[index].amount, rates[index].context.position) for index in indexes}
        if len(prices) > 1 and not _are_blocks([rates[index] for index in indexes]):
            reason = "another price on its page has the same label, so a header or a parent is lost"
            yield from ((index, Doubt("ambiguous_label", reason)) for index in indexes)


def _are_blocks(alike: list[Rate]) -> bool:
    """ "Next 500 kWh" may rightly stand twice in a row."""
    context = alike[0].context
    own = plain(" ".join([*context.rows[-1:], context.qualifier])).split()
    return "next" in own and len({rate.context.position for rate in alike}) == 1


def no_words(rates: Sequence[Rate]) -> Iterator[tuple[int, Doubt]]:
    for index, rate in enumerate(rates):
        context = rate.context
        labelled = context.rows and (
            context.columns or any(map(str.isalpha, "".join(context.rows)))
        )
        if not (context.headings or labelled or context.sentence or context.qualifier):
            yield index, Doubt("ambiguous_label", "no label was found for it")


def contradictions(rates: Sequence[Rate], vocabulary: Vocabulary) -> Iterator[tuple[int, Doubt]]:
    """A row that says "Terminating" is not under a header that says "Originating"."""
    for index, rate in enumerate(rates):
        for name, words in vocabulary.dimensions.items() if rate.context.columns else ():
            over = words.find(" ".join(rate.context.columns))
            beside = words.find(" ".join(rate.context.rows[-2:]))
            if len(over) == len(beside) == 1 and over != beside:
                yield index, Doubt("doubtful_column", f"its row and column differ on its {name}")


def same_limits(rates: Sequence[Rate]) -> Iterator[tuple[int, Doubt]]:
    """Two prices for one element and the same traffic: what parts them was not understood."""
    alike: dict[Hashable, list[int]] = defaultdict(list)
    for index, rate in enumerate(rates):
        if rate.element and rate.kind == "amount":
            alike[rate.element, rate.bound, rate.tier_from, scope(rate)].append(index)
    for indexes in alike.values():
        for index in indexes:
            others = (rates[each] for each in indexes[:_MOST_COMPARED])
            if other := next((each for each in others if _clash(rates[index], each)), None):
                yield index, Doubt("unknown_limit", _unknown(rates[index], other))


def _clash(a: Rate, b: Rate) -> bool:
    starts = (rate.effective_from or date.min for rate in (a, b))
    ends = (rate.effective_to or date.max for rate in (a, b))
    return a.amount != b.amount and max(starts) <= min(ends)


def _unknown(rate: Rate, other: Rate) -> str:
    theirs = other.label.split(" / ")
    own = " / ".join(part for part in rate.label.split(" / ") if part not in theirs)
    told = f'"{own}" was not understood as a limit' if own else "nothing tells the two apart"
    return f"{other.amount:f} is printed for the same element and traffic, and {told}"
