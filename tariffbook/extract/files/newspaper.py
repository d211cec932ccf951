"""Pages that are set in two columns of running text, as city codes are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

from tariffbook.extract.files.words import TextRow, Word

_FULL_LINES = 2
"""How many lines of running text each column must have."""
_FEWEST_LINES = 10
_LINE_WORDS = 4
_GUTTER = 8
"""Points. The least clear space between the columns."""
_TOUCH = 1
"""Points. Less than any space."""
_OFF_CENTRE = 0.06
"""How far the gutter may be from the middle, as a share of the text's width."""

# "$0.15" | "4.2¢" | "per": how a line starts in a list of prices
_OPENS_PRICE = re.compile(r"(?i)per|for|\(?\$[\d.,]*\)?|[\d,]*\.\d+¢?")


@dataclass(frozen=True, slots=True)
class TwoColumns:
    above: list[Word]
    left: list[Word]
    right: list[Word]
    below: list[Word]
    inset: float
    """How far the right column starts from the left one's margin."""


def two_columns(rows: Sequence[TextRow]) -> TwoColumns | None:
    """The page's words by column, if a gutter parts running text on both sides.

    A table has a gutter too, but its right side is not running text that fills its width.
    """
    words = [word for row in rows for word in row.words]
    if len(rows) < _FEWEST_LINES:
        return None
    left, right = min(word.x0 for word in words), max(word.x1 for word in words)
    starts = (min((w.x0 for w in r.words if w.x0 > (left + right) / 2), default=0) for r in rows)
    near = [x for x in starts if 0 < x - (left + right) / 2 < _OFF_CENTRE * (right - left)]
    if len(near) < _FULL_LINES:
        return None
    edge = min(near)
    first, end = _longest_clear(rows, edge)
    parted = [word for row in rows[first:end] for word in row.words]
    sides = (left, edge - _GUTTER), (edge - 1, right + 1)
    if any(sum(_fills(row, *side) for row in rows[first:end]) < _FULL_LINES for side in sides):
        return None
    return TwoColumns(
        [word for row in rows[:first] for word in row.words],
        [word for word in parted if word.x0 < edge - 1],
        [word for word in parted if word.x0 >= edge - 1],
        [word for row in rows[end:] for word in row.words],
        edge - left,
    )


def _longest_clear(rows: Sequence[TextRow], edge: float) -> tuple[int, int]:
    """The longest stretch of lines that leave the gutter before `edge` empty."""
    crossing = [
        index
        for index, row in enumerate(rows)
        if any(word.x0 < edge - 1 and word.x1 > edge - _GUTTER for word in row.words)
    ]
    bounds = [-1, *crossing, len(rows)]
    above, below = max(pairwise(bounds), key=lambda pair: pair[1] - pair[0])
    return above + 1, below


def _fills(row: TextRow, left: float, right: float) -> bool:
    """Whether a line has running text across most of a column, and is no item of a price list."""
    inside = sorted((w for w in row.words if left <= w.x0 < right), key=lambda word: word.x0)
    plain = sum(
        word.text.isalpha() and word.text.islower() and len(word.text) > 1 for word in inside
    )
    if plain < _LINE_WORDS or _OPENS_PRICE.fullmatch(_first_word(inside)):
        return False
    widest_gap = max(b.x0 - a.x1 for a, b in pairwise(inside))
    return inside[-1].x1 - inside[0].x0 > 0.65 * (right - left) and widest_gap < inside[0].height


def _first_word(words: Sequence[Word]) -> str:
    """A figure comes digit by digit."""
    touching = takewhile(lambda pair: pair[1].x0 - pair[0].x1 < _TOUCH, pairwise(words))
    return words[0].text + "".join(word.text for _, word in touching)
