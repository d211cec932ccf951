"""What the lines of a header say among themselves, wherever the figures under them stand."""

import re
from collections.abc import Sequence
from itertools import pairwise
from math import inf

from tariffbook.extract.files.layout import Cell, Extent, middle, overlap
from tariffbook.extract.files.words import ends_in_hyphen, rejoined
from tariffbook.schema.vocabulary import Vocabulary

_FARTHEST = 10
"""Letters. A header centred in a wide cell may be this far from figures at the cell's edge."""
_SHORTEST_BROKEN = 6
"""Letters. A word is only broken with no hyphen where it is wider than its whole cell."""
_COLUMN_MARK = re.compile(r"[(\[]\w{1,2}[)\]]")
_NEIGHBOURS = re.compile(rf"\b([A-Za-z]{{{_SHORTEST_BROKEN},}}) (?=([A-Za-z]+))")


def own_headers(
    columns: Sequence[Extent],
    lines: Sequence[Sequence[Cell]],
    letter: float,
    vocabulary: Vocabulary,
) -> list[Extent] | None:
    """Where each column's lowest header is, if there is just one for each, in order.

    Headers are often centred in their cells while figures are flush with one side. The upper
    headers are then placed by the lower ones, and not by the figures.
    """
    if any(cell.box for line in lines for cell in line):
        return None
    codes = vocabulary.words["code_column"]
    for in_gaps in (True, False):
        lowest = [cell.span for cell in _lowest(lines, in_gaps) if not codes.within(cell.text)]
        if len(lowest) == len(columns) > 1 and _in_order(lowest, columns, letter):
            return lowest
    return None


def _lowest(lines: Sequence[Sequence[Cell]], in_gaps: bool) -> list[Cell]:
    """The cells with none under them. One over the gap between two others may span them."""
    found: list[Cell] = []
    below: list[Cell] = []
    for line in reversed(lines):
        for cell in line:
            over_gap = any(c.x1 <= cell.x0 for c in below) and any(c.x0 >= cell.x1 for c in below)
            if all(overlap(cell.span, c.span) <= 0 for c in below) and (in_gaps or not over_gap):
                found.append(cell)
        below += line
    return sorted(found, key=lambda cell: cell.x0)


def _in_order(headers: list[Extent], columns: Sequence[Extent], letter: float) -> bool:
    """Whether each header is near its own column, and clear of those on either side."""
    lefts = [-inf, *(column[1] for column in columns[:-1])]
    rights = [*(column[0] for column in columns[1:]), inf]
    return all(
        left < middle(header) < right and overlap(header, column) > -_FARTHEST * letter
        for header, column, left, right in zip(headers, columns, lefts, rights, strict=True)
    )


def numbers_columns(cells: Sequence[Cell]) -> bool:
    """Whether a line only gives the columns their letters or numbers: "(a)  (b)  (c)"."""
    return len(cells) > 2 and all(_COLUMN_MARK.fullmatch(cell.text) for cell in cells[:3])


def hangs_under(cells: Sequence[Cell], above: Sequence[Cell], letter: float) -> bool:
    """Whether each cell is centred under one of several, as the last line of a header is."""

    def is_under_one(cell: Cell) -> bool:
        over = [each for each in above if overlap(cell.span, each.span) > 0]
        return len(over) == 1 and abs(middle(cell.span) - middle(over[0].span)) < letter / 3

    return len(above) > 1 and all(map(is_under_one, cells))


def shift(a: Extent, b: Extent) -> float:
    """How far two extents are from sharing an edge or their centre."""
    return min(abs(a[0] - b[0]), abs(a[1] - b[1]), abs(middle(a) - middle(b)))


def mended(headers: Sequence[str], vocabulary: Vocabulary) -> tuple[str, ...]:
    """A column's header lines, with each word or date that a line's end broke made whole."""
    whole = list(headers[:1])
    for upper, lower in pairwise(headers):
        seam = f"{upper.rpartition(' ')[2]} {lower.partition(' ')[0]}"
        if ends_in_hyphen(upper) or _whole_words(seam, vocabulary) != seam:
            whole[-1] = rejoined(whole[-1], lower)
        else:
            whole.append(lower)
    return tuple(_whole_words(text, vocabulary) for text in whole)


def _whole_words(text: str, vocabulary: Vocabulary) -> str:
    def closed(match: re.Match[str]) -> str:
        return match[1] if (match[1] + match[2]).lower() in vocabulary.long_words else match[0]

    return _NEIGHBOURS.sub(closed, text)
