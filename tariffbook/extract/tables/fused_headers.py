"""Headers that are set so close that they were read as one cell, apart again."""

import re
from collections.abc import Callable
from itertools import pairwise

from tariffbook.extract.files.layout import Cell, Extent, middle, overlap
from tariffbook.extract.notation.sentences import breaks_off
from tariffbook.extract.tables.run_together import split_phrases
from tariffbook.extract.tables.spans import Draft
from tariffbook.schema.vocabulary import Vocabulary

_ALIGNMENTS: tuple[tuple[Callable[[Extent], float], float], ...] = (
    (middle, 0.75),
    (min, 0.3),
    (max, 0.3),
)
"""Centred, flush left and flush right, each with the letters by which a header may miss."""
_MOST_FUSED = 8
# "Per Mcf / Dth Delivered", and not "$/kWh"
_SLASH = re.compile(r"(?<=[\w.)]) ?/ ?(?=[\w(])")
_BASIS = re.compile(r"(?i)(.*\bper )(\S+)")


def parted(cell: Cell, drafts: list[Draft], letter: float, vocabulary: Vocabulary) -> list[Cell]:
    """A cell for each column that it stands over, if its gaps, words or places show that."""
    under = [draft for draft in drafts if overlap(draft.figures, cell.span) > 0]
    if len(under) < 2 or cell.box:
        return [cell]
    parts = _parted_at_gaps(cell, under, letter)
    if len(parts) == len(under):
        return parts
    if phrases := split_phrases(cell.text, len(under), vocabulary):
        return [Cell(text, *draft.figures) for text, draft in zip(phrases, under, strict=True)]
    return _parted_in_line(cell, under, letter) or parts


def alternatives(header: str) -> tuple[str, str] | None:
    """What a header with a slash says of each price of a pair such as "2.54 / 2.45"."""
    halves = _SLASH.split(header)
    if len(halves) != 2:
        return None
    first, second = halves
    if (basis := _BASIS.fullmatch(first)) and not second.lower().startswith("per "):
        return " ".join([first, *second.split()[1:]]), basis[1] + second
    return first, second


def _parted_in_line(cell: Cell, under: list[Draft], letter: float) -> list[Cell]:
    """Headers one space apart, each a phrase that lines up with its column as the others do.

    Two words over two headed columns line up by chance too often: "Winter Period".
    """
    if len(under) > _MOST_FUSED or (len(under) == 2 and all(draft.headers for draft in under)):
        return []
    leeway = letter * (1.5 if len(under) > 2 else 1)  # three seldom line up by chance
    for edge, slack in _ALIGNMENTS:
        parts = _in_line(cell, [edge(draft.figures) for draft in under], edge, slack * leeway)
        if parts and not any(part.text[0].islower() or breaks_off(part.text) for part in parts):
            return parts
    return []


def _in_line(
    cell: Cell, marks: list[float], edge: Callable[[Extent], float], slack: float
) -> list[Cell]:
    """All the cell's words as one phrase for each mark, with its `edge` there; or nothing."""
    mark, *later = marks
    if not later:
        return [cell] if abs(edge(cell.span) - mark) <= slack else []
    for space in re.finditer(" ", cell.text):
        first, rest = cell.part(0, space.start()), cell.part(space.end(), len(cell.text))
        if abs(edge(first.span) - mark) <= slack and (others := _in_line(rest, later, edge, slack)):
            return [first, *others]
    return []


def _parted_at_gaps(cell: Cell, under: list[Draft], letter: float) -> list[Cell]:
    """Cut at each gap between two columns that is wider than a space."""
    gaps = [(b[2] - a[3], a[1], b[0], middle((a[3], b[2]))) for a, b in pairwise(cell.words)]
    words = cell.text.split()
    repeated = len(words) == len(under) and len(set(words)) == 1
    widest_space = max(0.9 * letter, 1.5 * _space(cell, [gap[0] for gap in gaps]))
    cuts = [0]
    for left, right in pairwise(under):
        between = [gap for gap in gaps if middle(left.figures) < gap[3] < middle(right.figures)]
        widest = max(between, default=None)
        if widest and (widest[0] > widest_space or repeated):
            cuts += widest[1:3]
    cuts.append(len(cell.text))
    return [cell.part(start, end) for start, end in zip(cuts[::2], cuts[1::2], strict=True)]


def _space(cell: Cell, gaps: list[float]) -> float:
    """A space is as wide as a letter only in a typewriter's font, where all letters are alike."""
    widths = [(x1 - x0) / (end - start) for start, end, x0, x1 in cell.words if end > start]
    typed = bool(widths) and max(widths) < 1.02 * min(widths)
    return min([widths[0], *gaps]) if typed else min([*gaps, 0.5 * max(widths, default=0)])
