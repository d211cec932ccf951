"""Lay a page out, letting a ruled table's borders say where its cells and merges are."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from typing import Any

from tariffbook.extract.files.layout import Cell, Line
from tariffbook.extract.files.newspaper import two_columns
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

Box = tuple[float, float, float, float]
# $4.10 | (0.0031) | 4.2¢ per kWh
_FIGURE = re.compile(
    r"[-(]?\$[ (]{0,2}[\d.,]+.{0,24}|[-(]?[\d,]*\.\d+(?:\d.{0,6}| ?¢.{0,24})|ICB|N/A"
)
_OPEN_FIGURE = re.compile(r"\$? ?[\d,]*\.\d*")
_LAST_DIGITS = re.compile(r"\d+¢?(?: ?[(\[*].*)?")
_MOST_PADDING = 18
"""Points. A cell's usual margins, and less than the width of one more digit."""
_MOST_RULES = 4000
_TOUCH, _NARROWEST_CELL = 3, 15
"""Points."""
_FEWEST_ROWS = 3
"""Fewer between open sides may be a page's header."""
_LONGEST_SYMBOL = 5
"""Characters, as in "(I,R)" or "(iii)"."""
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
    for table in _tables(rules) if words else ():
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


def _tables(rules: Sequence[Rule]) -> list[list[Box]]:
    upright = {round(rule.x0 / 6) for rule in rules if rule.vertical}
    if len(upright) < 3 or all(rule.vertical for rule in rules):
        return []
    from pdfplumber import table

    edges = table.merge_edges(_edges(rules), 3, 3, 3, 3)
    if sides := _open_sides([Rule(e["x0"], e["x1"], e["top"], e["bottom"]) for e in edges]):
        edges = table.merge_edges([*edges, *_edges(sides)], 3, 3, 3, 3)
    cells = table.intersections_to_cells(table.edges_to_intersections(edges, 3, 3))
    return [list(found) for found in table.cells_to_tables(cells)]


def _open_sides(rules: Sequence[Rule]) -> list[Rule]:
    """The outer borders of a grid that has only its inner ones, where its rows end together."""
    across = sorted((rule for rule in rules if not rule.vertical), key=lambda rule: rule.top)
    walls = [rule for rule in rules if rule.vertical]
    sides: set[Rule] = set()
    for wall in walls:
        crossing = [
            rule
            for rule in across
            if wall.top - _TOUCH < rule.top < wall.bottom + _TOUCH
            and rule.x0 + _NARROWEST_CELL < wall.x0 < rule.x1 - _NARROWEST_CELL
        ]
        for upper, lower in pairwise(crossing if len(crossing) > _FEWEST_ROWS else ()):
            for one, other in ((upper.x0, lower.x0), (upper.x1, lower.x1)):
                if abs(one - other) < _TOUCH:
                    sides.add(Rule(one, one, upper.top, lower.top))
    return [
        side
        for side in sorted(sides, key=lambda rule: (rule.x0, rule.top))
        if not any(
            abs(wall.x0 - side.x0) < _NARROWEST_CELL
            and wall.top < side.bottom - _TOUCH
            and side.top + _TOUCH < wall.bottom
            for wall in walls
        )
    ]


def _edges(rules: Sequence[Rule]) -> Any:
    """As pdfplumber has them."""
    return [
        {
            "object_type": "line",
            "orientation": "v" if rule.vertical else "h",
            "x0": rule.x0,
            "x1": rule.x0 if rule.vertical else rule.x1,
            "top": rule.top,
            "doctop": rule.top,
            "bottom": rule.bottom if rule.vertical else rule.top,
            "width": 0 if rule.vertical else rule.x1 - rule.x0,
            "height": rule.bottom - rule.top if rule.vertical else 0,
        }
        for rule in rules
    ]


def _take_table(table: list[Box], words: list[Word], lines: list[Line], sheet: int) -> list[Word]:
    """Add the table's rows to `lines`, and return the words that are not in them."""
    rows: dict[float, list[Box]] = defaultdict(list)
    for box in sorted(table):
        rows[box[1]].append(box)
    for top, boxes in sorted(rows.items()):
        lowest = max(box[3] for box in boxes)
        band = [word for word in words if top <= _middle(word) < lowest]
        inside = [[word for word in band if _holds(box, word)] for box in boxes]
        texts = [[_signs_joined(row_cells(row)) for row in text_rows(found)] for found in inside]
        if not any(inside) or not _is_one_row(texts) or _is_form(texts):
            continue
        cells = [cell for box, text in zip(boxes, texts, strict=True) for cell in _cells(box, text)]
        bottom = min(box[3] for box in boxes)
        beside = [word for word in band if word.x0 >= boxes[-1][2] and _middle(word) < bottom]
        beside = beside if all(len(word.text) <= _LONGEST_SYMBOL for word in beside) else []
        cells += [cell for row in text_rows(beside) for cell in row_cells(row)]
        size = max(word.height for found in inside for word in found)
        lines.append(make_line(cells, top, bottom, size, sheet))
        taken = {id(word) for found in (*inside, beside) for word in found}
        words = [word for word in words if id(word) not in taken]
    return words


def _middle(word: Word) -> float:
    return (word.top + word.bottom) / 2


def _holds(box: Box, word: Word) -> bool:
    return box[0] <= (word.x0 + word.x1) / 2 < box[2] and box[1] <= _middle(word) < box[3]


def _signs_joined(cells: list[Cell]) -> list[Cell]:
    """A box may hold its "$" at the left and its digits at the right."""
    if len(cells) == 2 and cells[0].text in ("$", "($", "-$"):
        return [replace(cells[1], text=cells[0].text + cells[1].text, words=())]
    return cells


def _is_one_row(boxes: list[list[list[Cell]]]) -> bool:
    """False where a box stacks several prices, holds columns of its own, or frames a text."""
    figures = [
        sum(any(_FIGURE.fullmatch(cell.text) for cell in line) for line in box) for box in boxes
    ]
    priced = any(count and len(box) <= 2 for count, box in zip(figures, boxes, strict=True))
    return all(
        len(box) < 2
        or (count < 2 and not _has_columns(box, count) and (priced or len(box) <= _TALLEST_CELL))
        for count, box in zip(figures, boxes, strict=True)
    )


def _has_columns(box: list[list[Cell]], figures: int) -> bool:
    parted = [line for line in box if len(line) > 1 and len(line[0].text) > _LONGEST_SYMBOL]
    return len(parted) + figures > 1 or any(len(line) > 2 for line in box)


def _is_form(row: list[list[list[Cell]]]) -> bool:
    """Whether boxes with no price hold several fields, as a form's header or footer does."""
    boxes = [[cell.text for line in text for cell in line] for text in row]
    if any(_FIGURE.fullmatch(text) for box in boxes for text in box):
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
