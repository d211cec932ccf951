"""The seam between two lines: whether their words are one phrase, and how they are joined."""

import re
from dataclasses import replace

from tariffbook.extract.files.layout import Cell, Line
from tariffbook.extract.files.words import rejoined
from tariffbook.extract.notation.dates import find_dates
from tariffbook.extract.notation.facets import facets
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.notation.money import amounts
from tariffbook.extract.notation.sentences import breaks_off
from tariffbook.extract.tables.regions import is_code
from tariffbook.schema.vocabulary import Vocabulary

_WORD = re.compile(r"[A-Za-z]{3,}")
_ENDS_IN_BASIS = re.compile(r"(?i)\bper \w+$")
# "... through 30", over "June 2022". "Block 2" is no day.
_ENDS_IN_DAY = re.compile(r"(?i)(?:\b(?:to|thru|through|after|from|eff\S*|beginning)|[-–]) \d\d?$")
_FEWEST_REPEATED = 2
"""Words. A label does not say so many of its own again."""


MOST_LINES = 5
"""The most lines of a paragraph that can be a row's label."""


def runs_on(text: str) -> bool:
    """Whether words start as the rest of a phrase does."""
    return (text[0].islower() or text[0] == "(") and not read_marker(text)


def must_go_on(upper: str, lower: str, vocabulary: Vocabulary) -> bool:
    """Whether a line's end falls inside a phrase, a date, or a count and its unit."""
    return breaks_off(upper) or splits_date(upper, lower) or _is_unit_of(upper, lower, vocabulary)


def splits_date(upper: str, lower: str) -> bool:
    if not (lower[0].isdigit() or _ENDS_IN_DAY.search(upper)):
        return False
    return any(each.start < len(upper) < each.end for each in find_dates(f"{upper} {lower}"))


def _is_unit_of(upper: str, lower: str, vocabulary: Vocabulary) -> bool:
    """As "Therms" is under "Less than 120,000"."""
    return upper[-1].isdigit() and lower.isalpha() and vocabulary.words["quantity"].within(lower)


def completes(start: str, end: str, vocabulary: Vocabulary) -> bool:
    """Whether two lines say together what neither says alone."""
    first, last = (facets(text, vocabulary).period or (None, None) for text in (start, end))
    if first[0] and last[1] and not (first[1] or last[0]):
        return True  # "Effective July 1, 2022" over "THROUGH JUNE 30, 2023"
    if _ENDS_IN_BASIS.search(start) and vocabulary.unit.find(f"{start} {end.split()[0]}"):
        return not vocabulary.unit.find(start)  # "PER ACCESS" over "MINUTE"
    apart = facets(start, vocabulary).kinds | facets(end, vocabulary).kinds
    return bool(facets(f"{start} {end}", vocabulary).kinds - apart)


def is_next_case(label: str, text: str, vocabulary: Vocabulary) -> bool:
    """Whether a line is another label like the one above, though it has no price.

    So is "Originating" under "Terminating", or "Winter Demand" under "Winter Peak Demand".
    """
    if not label or breaks_off(label):
        return False
    if text[0].isupper() and _repeats_most(label, text):
        return True
    return any(
        words.without(text).strip(" .") in ("", words.without(label))
        and (ours := words.find(label))
        and words.find(text) not in ((), ours)
        for words in vocabulary.dimensions.values()
    )


def _repeats_most(label: str, text: str) -> bool:
    """Whether a line has all of a label's words but one, and no others."""
    ours, theirs = set(_WORD.findall(text)), set(_WORD.findall(label))
    return len(ours) >= _FEWEST_REPEATED and ours <= theirs and len(theirs - ours) <= 1


def is_level(upper: Line, lower: Line) -> bool:
    """A price may be centred on its label's two lines, and so be level with half of each."""
    return (upper.bottom or 0) - (lower.top or 0) > 0.3 * lower.size > 0


def has_price(text: str) -> bool:
    return any(each.currency for each in amounts(text))


def extended(cell: Cell, words: str) -> Cell:
    if len(words) == 1 and is_code(cell.text + words):
        return replace(cell, text=cell.text + words)  # a code that was too wide for its cell
    return replace(cell, text=rejoined(cell.text, words))
