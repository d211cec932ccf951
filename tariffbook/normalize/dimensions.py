"""What a price is for, read from the words around it."""

import re
from collections.abc import Iterable
from dataclasses import replace

from tariffbook.normalize.bounds import bound_of
from tariffbook.normalize.charges import energy_basis, energy_unit, telephone_basis
from tariffbook.normalize.elements import UNNAMED, element_of
from tariffbook.normalize.labels import label_of
from tariffbook.normalize.lead_ins import stated_period
from tariffbook.normalize.limits import limits_of
from tariffbook.normalize.printed_periods import printed_period
from tariffbook.normalize.wording import Surroundings, nearest_first, subject
from tariffbook.schema.records import Rate
from tariffbook.schema.vocabulary import Vocabulary

_UNIT_OF = {"toll_free_query": "query", "network_blocking": "call"}
_HUNDREDS = re.compile(r"(?i)\bper (100|1,?000|hundred|thousand)\b")
_ALONE = Surroundings()
_SAMPLE = 400
"""How many lines, spread through a filing, tell which kind of tariff it is."""


def is_energy(lines: Iterable[str], vocabulary: Vocabulary) -> bool:
    """Whether a filing is a gas or electric tariff."""
    lines = list(lines)
    sample = [line[:400] for line in lines[:: len(lines) // _SAMPLE + 1]]
    energy, telephone = (
        sum(map(vocabulary.words[n].within, sample)) for n in ("energy", "telephone")
    )
    return energy > telephone


def interpret(rate: Rate, vocabulary: Vocabulary, around: Surroundings = _ALONE) -> Rate:
    """Fill in a rate's label, charge, unit, element, limits and printed period from its context."""
    texts = nearest_first(rate, around)
    energy = around.energy or any(energy_unit(text, vocabulary) for text in texts[:4])
    # A gas or electric tariff's sentences tell the history of a charge, with its past dates.
    states_own = rate.kind == "amount" and rate.context.sentence and not energy
    stated = stated_period(rate.context.sentence, vocabulary) if states_own else None
    start, end = stated or printed_period(rate.context, texts, energy, vocabulary)
    rate = replace(
        rate,
        label=label_of(rate.context, energy, vocabulary),
        effective_from=start,
        effective_to=end,
        dated=start is not None,
    )
    if not energy:
        return _telephone(rate, texts, around, vocabulary)
    basis = energy_basis(rate, texts, vocabulary)
    return replace(rate, charge=basis.charge, unit=basis.unit)


def _telephone(rate: Rate, texts: list[str], around: Surroundings, vocabulary: Vocabulary) -> Rate:
    basis = telephone_basis(rate, texts, around, vocabulary)
    # "... and $0.001 per terminating minute" is a price of what its sentence began with.
    one_subject = len(vocabulary.element.find(around.sentence)) == 1
    about = [around.sentence, *texts] if one_subject else texts
    named = element_of(rate, about, basis.unit, vocabulary) if basis.charge == "usage" else None
    element = "composite" if named == UNNAMED else named
    guesses = {"charge": basis.guessed, "element": named == UNNAMED}
    hundreds = next(filter(None, map(_HUNDREDS.search, [*texts, *subject(rate)])), None)
    return replace(
        rate,
        charge=basis.charge,
        unit=_unit(rate, element, basis.unit),
        per=(100 if hundreds[1].lower() in ("100", "hundred") else 1000) if hundreds else 1,
        element=element,
        bound=rate.bound or bound_of(rate.context, around.header, vocabulary),
        inferred=(*(n for n in rate.inferred if n not in guesses), *filter(guesses.get, guesses)),
        **limits_of(rate, texts, element, around, vocabulary),
    )


def _unit(rate: Rate, element: str | None, printed: str | None) -> str | None:
    """An element implies its unit, except in a sentence that points to another tariff."""
    if not element or (rate.context.sentence and rate.kind == "reference"):
        return printed
    if element.endswith("facility"):
        return "minute_mile"
    return printed or _UNIT_OF.get(element, "minute")
