"""What the cells of a line say, where they stand in the columns of prices and are none."""

import re
from collections.abc import Sequence

from tariffbook.extract.files.layout import Cell
from tariffbook.extract.notation.money import amounts, currency_named
from tariffbook.extract.tables.run_together import kinds_named
from tariffbook.schema.vocabulary import Vocabulary

# 50 Ccf | 5.0 | 85% | 7,000 therms a day, and not the year 2025
_QUANTITY = re.compile(r"(?!(?:19|20)\d\d\b)\d[\d,]*(?:\.\d+)? ?(?:%|(?: [A-Za-z/.]+){0,3})")
# "Customer + Demand Charges" | "The Customer Charge"
_FORMULA = re.compile(r"\w \+ \w|\w plus \w|^The \w")
_LONGEST_HEADER = 7
"""Words. A longer cell with a price or a comma in it says what is charged."""
_LONGEST_UNIT = 4
"""Words."""


def gives_no_price(cells: Sequence[Cell], vocabulary: Vocabulary) -> bool:
    """Whether most are dashes, or words such as "Refer to Rider F". No header says that."""
    words = vocabulary.words["instead_of_price"]
    instead = sum(words.opens(cell.text) or not cell.text.strip("-–—$ ") for cell in cells)
    return 2 * instead > len(cells)


def are_values(cells: Sequence[Cell], vocabulary: Vocabulary) -> bool:
    """Whether most answer a label: "50 Ccf", "Yes". A header may say the same."""
    return 2 * sum(_is_value(cell.text, vocabulary) for cell in cells) > len(cells)


def are_statements(cells: Sequence[Cell], vocabulary: Vocabulary) -> bool:
    """Whether most are values that name no column, as a quantity could."""
    return 2 * sum(_is_statement(cell.text, vocabulary) for cell in cells) > len(cells)


def are_units(cells: Sequence[Cell], vocabulary: Vocabulary) -> bool:
    """Whether each says only what the figures under it are in: "¢/kWh", "per kW"."""
    return all(
        len(cell.text.split()) <= _LONGEST_UNIT
        and (currency_named(cell.text[:6]) or cell.text.lower().lstrip("(").startswith("per "))
        and vocabulary.is_priced_per(cell.text)
        for cell in cells
    )


def _is_value(text: str, vocabulary: Vocabulary) -> bool:
    if _QUANTITY.fullmatch(text):
        return not kinds_named(text, vocabulary)  # "12 Months" is a term, and heads its prices
    return _is_statement(text, vocabulary)


def _is_statement(text: str, vocabulary: Vocabulary) -> bool:
    if len(text.split()) > _LONGEST_HEADER:
        return ", " in text or any(each.currency for each in amounts(text))
    answers = (vocabulary.words[name] for name in ("answer", "not_applicable"))
    return bool(_FORMULA.search(text)) or any(
        words.within(text) and not words.without(text) for words in answers
    )
