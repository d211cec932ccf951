"""The unit that a row gives for its figures: in a cell on either side of them, or in its label."""

import re
from dataclasses import dataclass
from typing import Literal

from tariffbook.extract.notation.footnotes import without_marks
from tariffbook.extract.notation.money import Currency, currency_named
from tariffbook.extract.tables.rows import Row
from tariffbook.schema.vocabulary import Vocabulary

# "%" | "percent of the bill" | "in percent"
_PERCENT = re.compile(r"(?i)(?:in )?(?:%|per ?cent\b|pct\b)(?: (?:of|per) .*|\.)?")
# "Sales (kWh)" | "Sales, kWh" | "Sales - kWh" | "Sales in kWh" | "Franchise fee %"
_LABEL_END = re.compile(r".*(?:\(([^()]+)\)|(?:,| [-–]| in) ([^,]+)|(?<!\d) (%)):?")
_BASIS = re.compile(r"(?i)(?: per |/).*")
_DEMAND_UNITS = {"kw", "kva", "kvar"}
_LONGEST = 5
"""Words. A longer cell is a remark, and may mention dollars in passing."""


@dataclass(frozen=True, slots=True)
class Unit:
    kind: Literal["money", "percent", "measure", "billing"]
    """Nothing is priced by a measure, such as psia. A billing unit, such as kWh, may be what the
    figures count or what they are charged on."""
    currency: Currency | None = None
    leads: bool = False
    """Whether it is printed before the figures, and so cannot belong to the last one alone."""


def row_unit(row: Row, vocabulary: Vocabulary) -> Unit | None:
    """What the words nearest to a row's figures say that they are in."""
    if unit := _trailing_unit(row, vocabulary):
        return unit
    for position, cell in reversed(list(enumerate(row.label))):
        unit = label_unit(cell.text, vocabulary, position > 0)
        if unit:
            return Unit(unit.kind, unit.currency, leads=True)
    return None


def label_unit(text: str, vocabulary: Vocabulary, own_cell: bool = False) -> Unit | None:
    """The unit that a label or a header names or ends in. `own_cell` lets it be the whole text."""
    if currency := currency_named(text):
        return Unit("money", currency)
    text = without_marks(text)
    if end := _LABEL_END.fullmatch(text):
        return _unit(end[end.lastindex or 0], vocabulary)
    return _unit(text, vocabulary) if own_cell else None


def _trailing_unit(row: Row, vocabulary: Vocabulary) -> Unit | None:
    """Words after the last figure speak for all of them, unless the others have their own."""
    *inner, last = row.slots
    if any(slot.after or slot.others for slot in inner):
        return None
    words = last.after or (last.others[0].text if last.others else "")
    sign = last.figure.currency if last.figure else None
    if sign in ("cents", "mills") and vocabulary.is_priced_per(words):
        return Unit("money", sign)  # "1.05  cents per Dth", whose first word has joined the figure
    return _unit(without_marks(words), vocabulary) if words else None


def _unit(text: str, vocabulary: Vocabulary) -> Unit | None:
    text = text.strip("() ")
    if not text or len(text.split()) > _LONGEST:
        return None
    if currency := currency_named(text):
        return Unit("money", currency)
    if _PERCENT.fullmatch(text):
        return Unit("percent")
    counted = _BASIS.sub("", text)
    if re.search(r"\d", counted):
        return None  # "69 kV" names a case
    measure, billing = vocabulary.words["measure"], vocabulary.words["billing_unit"]
    if measure.opens(counted):
        return Unit("measure")
    return Unit("billing") if billing.within(counted) and not billing.without(counted) else None


def is_flat(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a label or a header names a charge by the month, and says nothing of usage."""
    named = any(vocabulary.words[name].within(text) for name in ("flat_basis", "flat_charge"))
    return named and not speaks_of_usage(text, vocabulary)


def speaks_of_usage(text: str, vocabulary: Vocabulary) -> bool:
    return bool(
        set(vocabulary.energy_unit.find(text)) - _DEMAND_UNITS or vocabulary.unit.find(text)
    )


def is_per_usage(text: str, vocabulary: Vocabulary) -> bool:
    return vocabulary.is_priced_per(text) and speaks_of_usage(text, vocabulary)


def names_charge(text: str, vocabulary: Vocabulary) -> bool:
    """Whether a label or a header is a price's name: "Customer Charge", but not "Charge Code"."""
    name = _BASIS.sub("", re.sub(r"\(.*", "", without_marks(text)))
    words = vocabulary.words["charge_name"]
    return any(not words.without(name[start:]) for start in words.starts(name))
