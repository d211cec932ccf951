"""From printed prices to rates."""

import re
from collections.abc import Sequence
from dataclasses import replace

from tariffbook.extract.notation.sentences import sentences
from tariffbook.extract.printed import PrintedRate
from tariffbook.extract.prose.references import targets
from tariffbook.normalize.dimensions import interpret
from tariffbook.normalize.periods import settle_periods
from tariffbook.normalize.siblings import with_sibling_limits
from tariffbook.normalize.wording import Surroundings
from tariffbook.schema.records import Page, Rate, Reference, Symbol, Target
from tariffbook.schema.vocabulary import Vocabulary

_DEFINITION = re.compile(r"(?i)\W*(?:ICB\W+individual\W+case\W+basis|N/?A\W+not\W+a\w+)\W*")


def is_price(printed: PrintedRate, vocabulary: Vocabulary) -> bool:
    """False for a glossary's entry, and for a mark whose note only says where to read more."""
    if _DEFINITION.fullmatch(printed.line.text):
        return False
    notes = printed.context.notes[:1]
    if printed.kind != "reference" or printed.context.sentence or not notes:
        return True
    return not vocabulary.words["read_more"].within(notes[0]) or (
        vocabulary.words["priced_by_note"].within(notes[0])
    )


def make_rates(
    printed: Sequence[PrintedRate],
    references: Sequence[Reference],
    pages: Sequence[Page],
    legend: Sequence[Symbol],
    energy: bool,
    vocabulary: Vocabulary,
) -> list[Rate]:
    elsewhere = {
        r.page_index: r.target for r in references if r.target.external and r.target.number
    }
    rates = []
    for each in printed:
        around = Surroundings(each.header, each.prose, each.borrowed_columns, energy, _whole(each))
        rate = interpret(_rate(each, elsewhere, legend), vocabulary, around)
        notes = tuple(dict.fromkeys((*rate.context.notes, *each.introduction)))
        rates.append(replace(rate, context=replace(rate.context, notes=notes)))
    return settle_periods(with_sibling_limits(rates, printed, vocabulary), pages, vocabulary)


def _whole(printed: PrintedRate) -> str:
    clause = printed.context.sentence
    return next((text for text in printed.introduction[:1] if clause and clause in text), "")


def as_explained(symbols: Sequence[str], legend: Sequence[Symbol]) -> tuple[str, ...]:
    """ "CR" is one symbol where the filing's legend explains it, and otherwise two."""
    explained = {symbol.letter for symbol in legend}
    return tuple(
        dict.fromkeys(s for each in symbols for s in ([each] if each in explained else each))
    )


def _rate(printed: PrintedRate, elsewhere: dict[int, Target], legend: Sequence[Symbol]) -> Rate:
    target, inferred = printed.target, printed.inferred
    if printed.kind == "reference" and target is None:
        target = _target_named(printed)
        if not (printed.context.notes or target) and printed.page_index in elsewhere:
            # Its footnote is lost, but the page names one other tariff.
            target, inferred = elsewhere[printed.page_index], (*inferred, "target")
    low, high = printed.tier or (None, None)
    return Rate(
        kind=printed.kind,
        amount=printed.amount,
        section=printed.section,
        usoc=printed.usoc,
        tier_from=low,
        tier_to=high,
        target=target,
        symbols=as_explained(printed.symbols, legend),
        inferred=inferred,
        context=printed.context,
        page_index=printed.page_index,
        source=printed.source,
    )


def _target_named(printed: PrintedRate) -> Target | None:
    texts = (printed.context.qualifier, *printed.context.notes)
    found = [t for text in texts for _, sentence in sentences(text) for _, t in targets(sentence)]
    return next((target for target in found if target.external), found[0] if found else None)
