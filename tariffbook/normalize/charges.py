"""How often a rate is charged, and on what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from tariffbook.extract.notation.money import currency_named, decimals
from tariffbook.normalize.wording import Surroundings, spelt_basis
from tariffbook.schema.records import Rate
from tariffbook.schema.vocabulary import Vocabulary, plain

# "per order" | "each additional trunk"
_PER = re.compile(
    r"(?i)(?<!\bfeet )\b(?:per|each) (?!month|year|access order)([\w/-]+(?: "
    r"(?!(?:per|or|by|the|that|which|for|in|to|when|if|is|and|at|on|with|from)\b)[\w/-]+){0,3})"
)
_PER_OR_SLASH = re.compile(r"(?i)\bper\b|/|\bfor (?:each|all)\b")
_PER_MILE = re.compile(r"(?i)per (?:\w+ )?mi(?:le)?\b|/ ?mi(?:le)?\b")
_FIXED = re.compile(r"(?i)\bfixed\b|\btermination\b")
_BAND = re.compile(r"(?i)\d ?\+? ?(?:airline )?mi(?:les?)?\b|\bmileage (?:band|range)s?|\bmiles\b")
"""A distance, such as "Over 0 to 8 miles", which does not make a rate per mile."""
_SPAN_OF_MONTHS = re.compile(r"(?i)\bmonths\b")
"""As in "kept for six months", which says nothing of how often a charge falls."""
_COUNTS = {"10": 10, "100": 100, "hundred": 100, "1000": 1000, "1,000": 1000, "thousand": 1000}
_MANY_UNITS = re.compile(rf"(?i)(?:\bper |/ ?)({'|'.join(_COUNTS)}) (?:kw|kilowatt|therm)")
"""As in "per 100 kWh", which is no price per kWh."""
_DEMAND_UNITS = ("kw", "kva", "kvar")
FINE_DIGITS = 4
"""A price with this many decimals is for usage."""


@dataclass(frozen=True, slots=True)
class Basis:
    charge: Any
    unit: str | None
    guessed: bool = False
    """Whether nothing printed says how often it is charged."""


def telephone_basis(
    rate: Rate, texts: list[str], around: Surroundings, vocabulary: Vocabulary
) -> Basis:
    context = rate.context
    if context.sentence:
        if rate.kind == "reference":
            return Basis("usage", None)
        sentence = _SPAN_OF_MONTHS.sub("", context.sentence)
        texts = [spelt_basis(context), sentence, *context.headings[-1:]]
    charge, guessed = _printed_charge(rate, texts, around, vocabulary), False
    if charge is None:
        charge, guessed = _guessed_charge(rate, texts, around, vocabulary)
    rows_first = [spelt_basis(context), *context.rows[-1:], *texts]
    if charge == "usage":
        wider = [*context.notes, around.header, *around.prose[:1]]
        unit = usage_unit(rows_first, vocabulary) or usage_unit(wider, vocabulary)
        if unit == "minute" and _is_per_mile(texts):
            unit = "minute_mile"
        return Basis(charge, unit, guessed)
    return Basis(charge, _own_unit(rate, texts[:1] if context.sentence else rows_first), guessed)


def energy_basis(rate: Rate, texts: list[str], vocabulary: Vocabulary) -> Basis:
    """Gas and electricity have only their printed units."""
    context = rate.context
    # "¢/kWh" over a group of rows is more specific than "per kW" over the whole column.
    scaled = [] if any(map(currency_named, context.columns)) else reversed(context.rows)
    own = [context.qualifier, *context.rows[-1:], context.sentence]
    texts = [*own, *(t for t in scaled if currency_named(t) and t not in own), *texts]
    near = [*own, *context.columns]
    if any(map(vocabulary.words["flat_charge"].within, [*context.rows[-1:], *context.columns])):
        # A title's "per kWh" is not the unit of a customer charge.
        texts = [text for text in texts if text in near or not energy_unit(text, vocabulary)]
    unit_cells = [text for text in (context.qualifier, *context.rows[1:][-1:]) if text]
    for text in filter(None, texts):
        alone = text in unit_cells and text.isalpha()
        if unit := energy_unit(f"per {text}" if alone else text, vocabulary):
            charge = "recurring" if unit in _DEMAND_UNITS else "usage"
            many = _MANY_UNITS.search(text)
            return Basis(charge, f"{_COUNTS[many[1].lower()]}_{unit}" if many else unit)
        if named := [name for name in vocabulary.charge.find(text) if name != "usage"]:
            return Basis(named[0], _own_unit(rate, [text]))
        if _PER.search(text):
            break
    return Basis(None, _own_unit(rate, texts[:3]))


def energy_unit(text: str, vocabulary: Vocabulary) -> str | None:
    bases = (" ".join(basis.split()[:4]) for basis in _PER_OR_SLASH.split(text)[1:2])
    return next((unit for basis in bases for unit in vocabulary.energy_unit.find(basis)), None)


def _own_unit(rate: Rate, texts: Sequence[str]) -> str | None:
    basis = next(filter(None, map(_PER.search, texts)), None)
    return plain(basis[1]).replace(" ", "_") if basis and rate.kind != "percent" else None


def usage_unit(texts: Sequence[str], vocabulary: Vocabulary) -> str | None:
    units = [vocabulary.unit.find(_BAND.sub(" ", text)) for text in texts]
    nearest = next((found for found in units if found), ())
    if ("minute" in nearest or nearest == ("mile",)) and any("minute" in each for each in units):
        return "minute_mile" if "mile" in nearest else "minute"
    return next((unit for unit in nearest if unit != "mile"), None)


def _is_per_mile(texts: Sequence[str]) -> bool:
    """A "Fixed" column under a heading that says "per mile" is not."""
    said = next((text for text in texts if _PER_MILE.search(text) or _FIXED.search(text)), "")
    return bool(_PER_MILE.search(said))


def is_fine(rate: Rate) -> bool:
    return (
        rate.kind == "amount" and rate.amount is not None and decimals(rate.amount) >= FINE_DIGITS
    )


def _printed_charge(
    rate: Rate, texts: list[str], around: Surroundings, vocabulary: Vocabulary
) -> str | None:
    fine = is_fine(rate)
    if fine and usage_unit(rate.context.rows[-1:], vocabulary):
        return "usage"
    # A title's "per query" is not the basis of "$85.00 per order".
    basis = spelt_basis(rate.context)
    flat = not fine and vocabulary.charge_hint.find(basis) and not usage_unit([basis], vocabulary)
    for text in texts:
        named = vocabulary.charge.find(text)
        # "Monthly, per call path": the nearest words may name both, and the charge then decides.
        contested = named and text is texts[0] and not (fine or around.borrowed_columns)
        if rate.kind != "percent" and usage_unit([text], vocabulary) and not (contested or flat):
            return "usage"
        if named and not (fine and text in rate.context.headings):
            return "nonrecurring" if "nonrecurring" in named else named[0]
    return "usage" if fine else None


def _guessed_charge(
    rate: Rate, texts: list[str], around: Surroundings, vocabulary: Vocabulary
) -> tuple[str | None, bool]:
    """How often it is charged, going by weaker evidence, and whether that is only a guess."""
    if not rate.context.sentence or rate.kind == "percent":
        for paragraph in (*rate.context.notes, around.header, *around.prose[:2]):
            named = vocabulary.charge.find(_SPAN_OF_MONTHS.sub("", paragraph))
            if len(named) == 1 and named[0] != "usage":
                return named[0], False
    hints = [hint for text in texts for hint in vocabulary.charge_hint.find(text)]
    if rate.kind != "amount" and _stands_for_usage(rate, texts, bool(hints), vocabulary):
        return "usage", True
    if rate.kind == "percent" or (rate.kind != "amount" and not hints):
        return None, False
    if rate.context.sentence or "nonrecurring" in hints or not hints:
        return "nonrecurring", True
    return hints[0], True


def _stands_for_usage(rate: Rate, texts: list[str], hinted: bool, vocabulary: Vocabulary) -> bool:
    """Whether an ICB, N/A or pointer with no unit is in the place of a per-minute price."""
    direction = vocabulary.dimensions["direction"]
    if any(map(direction.find, rate.context.columns)):
        return True
    if hinted or any("dedicated" in vocabulary.service.find(text) for text in texts):
        return False
    return any(vocabulary.element.find(text) or direction.find(text) for text in texts[:3])
