"""Lay a page out, letting a ruled table's borders say where its cells and merges are."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from tariffbook.extract.files.grids import (
    FIGURE,
    LONGEST_SYMBOL,
    Box,
    Grid,
    find_grids,
    grid_rows,
    holds,
    middle,
)
from tariffbook.extract.files.layout import Cell, Line
from tariffbook.extract.files.newspaper import two_columns
from tariffbook.extract.files.outside_grid import completed
from tariffbook.extract.files.words import (
    BROKEN_FIGURE,
    Rule,
    TextRow,
    Word,
    cell_doubt,
    finish_page,
    make_line,
    rejoined,
    row_cells,
    text_rows,
)

_OPEN_FIGURE = re.compile(r"\$? ?[\d,]*\.\d*")
_LAST_DIGITS = re.compile(r"\d+¢?(?: ?[(\[*].*)?")
_MOST_PADDING = 18
"""Points. A cell's usual margins, and less than the width of one more digit."""
_MOST_RULES = 4000
_FLUSH = 3
"""Points by which the ends of justified lines may differ."""
_TALLEST_CELL = 6
"""Lines. A box with more, and no price beside it, is a frame around text."""


def lay_out(words: list[Word], rules: Sequence[Rule], sheet: int) -> list[Line]:
    """A page's lines in reading order."""
    rules = rules if len(rules) <= _MOST_RULES else ()
    rows = text_rows(words)
    if not (page := two_columns(rows)):
        return _lines(words, rows, rules, sheet)
    above, left, right, below = (
        _lines(part, text_rows(part), rules, sheet)
        for part in (page.above, page.left, page.right, page.below)
    )
    return [*above, *left, *(replace(line, inset=page.inset) for line in right), *below]


def _lines(words: list[Word], rows: list[TextRow], rules: Sequence[Rule], sheet: int) -> list[Line]:
    lines: list[Line] = []
    borders: set[Rule] = set()
    for table in completed(find_grids(rules), words) if words else ():
        words = _take_table(table, words, lines, sheet)
        left, right = min(box[0] for box in table), max(box[2] for box in table)
        sides = {round(x) + off for box in table for x in box[::2] for off in range(-3, 4)}
        borders |= {
            rule
            for rule in rules
            if (round(rule.x0) in sides if rule.vertical else left - 3 < rule.x0 < right + 3)
        }
    lines += [
        make_line(row_cells(row, rules), row.top, row.bottom, row.bottom - row.top, sheet)
        for row in (text_rows(words) if lines else rows)
    ]
    return finish_page(lines, (rule for rule in rules if rule not in borders))


def _take_table(table: Grid, words: list[Word], lines: list[Line], sheet: int) -> list[Word]:
    """Add the table's rows to `lines`, and return the words that are not in them."""
    one_figure_wide = _single_columns(table, words)
    for boxes in grid_rows(table):
        top, lowest = boxes[0][1], max(box[3] for box in boxes)
        band = [word for word in words if top <= middle(word) < lowest]
        inside = [[word for word in band if holds(box, word)] for box in boxes]
        texts = [
            _as_phrases(text) if _is_one_phrase(text, one_figure_wide.get(box[::2])) else text
            for box, text in zip(boxes, map(_text, inside), strict=True)
        ]
        if not any(inside) or not _is_one_row(texts) or _is_form(texts):
            continue
        cells = [cell for box, text in zip(boxes, texts, strict=True) for cell in _cells(box, text)]
        bottom = min(box[3] for box in boxes)
        beside = [word for word in band if word.x0 >= boxes[-1][2] and middle(word) < bottom]
        beside = beside if all(len(word.text) <= LONGEST_SYMBOL for word in beside) else []
        cells += [cell for row in text_rows(beside) for cell in row_cells(row)]
        size = max(word.height for found in inside for word in found)
        lines.append(make_line(cells, top, bottom, size, sheet))
        taken = {id(word) for found in (*inside, beside) for word in found}
        words = [word for word in words if id(word) not in taken]
    return words


def _text(words: list[Word]) -> list[list[Cell]]:
    """The lines of one box."""
    return [_signs_joined(row_cells(row)) for row in text_rows(words)]


def _single_columns(table: Grid, words: list[Word]) -> dict[tuple[float, ...], bool]:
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


def _is_one_row(boxes: list[list[list[Cell]]]) -> bool:
    """False where a box stacks several prices, holds columns of its own, or frames a text."""
    figures = [
        sum(any(FIGURE.fullmatch(cell.text) for cell in line) for line in box) for box in boxes
    ]
    priced = any(count and len(box) <= 2 for count, box in zip(figures, boxes, strict=True))
    return all(
        len(box) < 2
        or (count < 2 and not _has_columns(box, count) and (priced or len(box) <= _TALLEST_CELL))
        for count, box in zip(figures, boxes, strict=True)
    )


def _has_columns(box: list[list[Cell]], figures: int) -> bool:
    parted = [line for line in box if len(line) > 1 and len(line[0].text) > LONGEST_SYMBOL]
    return len(parted) + figures > 1 or any(len(line) > 2 for line in box)


def _is_form(row: list[list[list[Cell]]]) -> bool:
    """Whether boxes with no price hold several fields, as a form's header or footer does."""
    boxes = [[cell.text for line in text for cell in line] for text in row]
    if any(FIGURE.fullmatch(text) for box in boxes for text in box):
        return False
    return any(
        len(text) > 1 and (" ".join(box).count(":") > 1 or len(box) > len(text) > 2)
        for text, box in zip(row, boxes, strict=True)
    )


def _is_broken_figure(box: Box, parts: list[Cell]) -> bool:
    """Whether a figure fills its box's first line, and its last digits are on the next."""
    upper, lower = parts[:2]
    fills = (box[2] - box[0]) - (upper.x1 - upper.x0) < _MOST_PADDING
    return fills and bool(_OPEN_FIGURE.fullmatch(upper.text) and _LAST_DIGITS.fullmatch(lower.text))


def _cells(box: Box, text: list[list[Cell]]) -> list[Cell]:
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
