"""What one box of a ruled table holds."""

import re
from dataclasses import replace
from functools import reduce

from tariffbook.extract.files.grids import FIGURE, Box, Grid, grid_rows, holds, middle
from tariffbook.extract.files.layout import Cell
from tariffbook.extract.files.words import (
    BROKEN_FIGURE,
    Word,
    cell_doubt,
    rejoined,
    row_cells,
    text_rows,
)

_OPEN_FIGURE = re.compile(r"\$? ?[\d,]*\.\d*")
_LAST_DIGITS = re.compile(r"\d+¢?(?: ?[(\[*].*)?")
_MOST_PADDING = 18
"""Points. A cell's usual margins, and less than the width of one more digit."""
_FLUSH = 3
"""Points by which the ends of justified lines may differ."""


def box_text(words: list[Word], has_figures: bool | None) -> list[list[Cell]]:
    """The lines of one box. `has_figures` is what `single_columns` says of its column."""
    text = _text(words)
    return _as_phrases(text) if _is_one_phrase(text, has_figures) else text


def _text(words: list[Word]) -> list[list[Cell]]:
    return [_signs_joined(row_cells(row)) for row in text_rows(words)]


def single_columns(table: Grid, words: list[Word]) -> dict[tuple[float, ...], bool]:
    """The sides of each column that holds no columns of its own, and whether it has figures.

    A table with no figures at all may be a form, and has none.
    """
    most: dict[tuple[float, ...], int] = {}
    for boxes in grid_rows(table):
        band = [word for word in words if boxes[0][1] <= middle(word) < max(b[3] for b in boxes)]
        for box in boxes:
            for line in _text([word for word in band if holds(box, word)]):
                figured = any(FIGURE.fullmatch(cell.text) for cell in line)
                most[box[::2]] = max(most.get(box[::2], 0), len(line) * figured)
    if 1 not in most.values():
        return {}
    spans = [outer for outer in most for inner in most if _is_within(inner, outer)]
    return {sides: bool(count) for sides, count in most.items() if count < 2 and sides not in spans}


def _is_within(inner: tuple[float, ...], outer: tuple[float, ...]) -> bool:
    return inner != outer and outer[0] <= inner[0] and inner[1] <= outer[1]


def _is_one_phrase(text: list[list[Cell]], has_figures: bool | None) -> bool:
    """Whether the gaps in a box are only those of justified or loosely typed words."""
    if has_figures is None or any(":" in cell.text for line in text for cell in line):
        return False
    if has_figures:
        return True
    ends = [line[-1].x1 for line in text[:-1] if len(line) > 1]
    widest = max((line[-1].x1 for line in text), default=0)
    return bool(ends) and min(ends) > widest - _FLUSH


def _as_phrases(text: list[list[Cell]]) -> list[list[Cell]]:
    def phrase(cells: list[Cell]) -> Cell:
        words = " ".join(cell.text for cell in cells)
        doubt = cell_doubt(words, [cell.doubt for cell in cells])
        bold = all(cell.bold for cell in cells) * len(words)
        return Cell(words, cells[0].x0, cells[-1].x1, doubt, bold)

    return [[phrase(line)] if len(line) > 1 else line for line in text]


def _signs_joined(cells: list[Cell]) -> list[Cell]:
    """A box may hold its "$" at the left and its digits at the right."""
    if len(cells) == 2 and cells[0].text in ("$", "($", "-$"):
        return [replace(cells[1], text=cells[0].text + cells[1].text, words=())]
    return cells


def _is_broken_figure(box: Box, parts: list[Cell]) -> bool:
    """Whether a figure fills its box's first line, and its last digits are on the next."""
    upper, lower = parts[:2]
    fills = (box[2] - box[0]) - (upper.x1 - upper.x0) < _MOST_PADDING
    return fills and bool(_OPEN_FIGURE.fullmatch(upper.text) and _LAST_DIGITS.fullmatch(lower.text))


def box_cells(box: Box, text: list[list[Cell]]) -> list[Cell]:
    """What a box holds: its lines as one cell, or its one line's cells."""
    parts = [cell for line in text for cell in line]
    borders = box[0] + 1, box[2] - 1
    if len(parts) == 1:
        return [replace(parts[0], box=borders)]
    if len(text) < 2:
        return parts
    texts = [cell.text for cell in parts]
    doubt = cell_doubt("".join(texts), [cell.doubt for cell in parts])
    if _is_broken_figure(box, parts):
        texts, doubt = [texts[0] + texts[1], *texts[2:]], BROKEN_FIGURE
    joined = reduce(rejoined, texts)
    bold = all(cell.bold for cell in parts) * len(joined)
    left, right = min(cell.x0 for cell in parts), max(cell.x1 for cell in parts)
    return [Cell(joined, left, right, doubt, bold, box=borders)]
