"""Lay a page out, letting a ruled table's borders say where its cells and merges are."""

import re
from collections.abc import Sequence
from dataclasses import replace

from tariffbook.extract.files.bands import banded_rows
from tariffbook.extract.files.boxed_text import box_cells, box_text, single_columns
from tariffbook.extract.files.grids import (
    FIGURE,
    LONGEST_SYMBOL,
    Box,
    Grid,
    find_grids,
    grid_rows,
    holds,
    middle,
    outline,
)
from tariffbook.extract.files.layout import Cell, Line
from tariffbook.extract.files.newspaper import two_columns
from tariffbook.extract.files.outside_grid import completed
from tariffbook.extract.files.stacked import stacked_lines
from tariffbook.extract.files.words import (
    Rule,
    TextRow,
    Word,
    finish_page,
    make_line,
    row_cells,
    text_rows,
)

_PRICE = re.compile(r"\$ ?\(?[\d.,]+|[\d.]+ ?¢")
_NAMED_PRICE = re.compile(rf": (?:{_PRICE.pattern})")
_MOST_RULES = 4000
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
    for boxes in banded_rows(words, [rule for rule in rules if rule not in borders]):
        inside = [[word for word in words if holds(box, word)] for box in boxes]
        if stacked := stacked_lines(boxes, inside, sheet):
            lines += (
                replace(line, cells=[replace(c, box=None) for c in line.cells]) for line in stacked
            )
            words = _without(words, inside)
    lines += [
        make_line(row_cells(row, rules), row.top, row.bottom, row.bottom - row.top, sheet)
        for row in (text_rows(words) if lines else rows)
    ]
    return finish_page(lines, (rule for rule in rules if rule not in borders))


def _take_table(table: Grid, words: list[Word], lines: list[Line], sheet: int) -> list[Word]:
    """Add the table's rows to `lines`, and return the words that are not in them."""
    one_figure_wide = single_columns(table, words)
    above: list[Box] = []
    for boxes in grid_rows(table):
        top, lowest = boxes[0][1], max(box[3] for box in boxes)
        band = [word for word in words if top <= middle(word) < lowest]
        inside = [[word for word in band if holds(box, word)] for box in boxes]
        texts = [
            box_text(found, one_figure_wide.get(box[::2]))
            for box, found in zip(boxes, inside, strict=True)
        ]
        if not any(inside) or _is_partly_boxed(inside, band, table, top):
            continue
        if not _lists_prices(texts) and (not _is_one_row(texts) or _is_form(texts)):
            if stacked := stacked_lines(boxes, inside, sheet):
                lines += stacked
                words, above = _without(words, inside), []
            continue
        cells = [
            cell for box, text in zip(boxes, texts, strict=True) for cell in box_cells(box, text)
        ]
        bottom = min(box[3] for box in boxes)
        beside = [word for word in band if word.x0 >= boxes[-1][2] and middle(word) < bottom]
        beside = beside if all(len(word.text) <= LONGEST_SYMBOL for word in beside) else []
        cells += [cell for row in text_rows(beside) for cell in row_cells(row)]
        size = max(word.height for found in inside for word in found)
        if above and (shared := _sharing_prices(lines[-1], above, cells, top)):
            lines[-1] = make_line(shared, lines[-1].top or 0, bottom, size, sheet)
        else:
            lines.append(make_line(cells, top, bottom, size, sheet))
            above = boxes
        words = _without(words, [*inside, beside])
    return words


def _without(words: list[Word], parts: list[list[Word]]) -> list[Word]:
    taken = {id(word) for part in parts for word in part}
    return [word for word in words if id(word) not in taken]


def _is_partly_boxed(inside: list[list[Word]], band: list[Word], table: Grid, top: float) -> bool:
    """Whether a line of type runs on into a part of the table that is read without its boxes."""
    left, _, right, _ = outline(table)
    levels = {round(word.bottom) for found in inside for word in found}
    level = (word for word in band if round(word.bottom) in levels and left < word.x0 < right)
    to_come = [box for box in table if box[1] >= top]
    return any(not any(holds(box, word) for box in to_come) for word in level)


def _sharing_prices(last: Line, boxes: list[Box], cells: list[Cell], top: float) -> list[Cell]:
    """The last row with this row's label too, if all its prices are in boxes that span both."""
    tall = {box[0] + 1 for box in boxes if box[3] > top}
    prices = [cell for cell in last.cells if FIGURE.fullmatch(cell.text)]
    if len(cells) > 1 or not prices or not all(each.box and each.box[0] in tall for each in prices):
        return []
    label = cells[0]
    own = next((cell for cell in last.cells if cell.box and cell.box == label.box), None)
    if not own or own.x0 > prices[0].x0:
        return []
    both = replace(own, text=f"{own.text}, {label.text}", doubt=own.doubt or label.doubt, words=())
    return [both if cell is own else cell for cell in last.cells]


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


def _lists_prices(row: list[list[list[Cell]]]) -> bool:
    """Whether each box with several prices gives each its own label: "Demand: $9.10/kW"."""
    texts = (" ".join(cell.text for line in box for cell in line) for box in row)
    lists = [
        (box, text) for box, text in zip(row, texts, strict=True) if len(_PRICE.findall(text)) > 1
    ]
    return (
        len(row) > 1
        and bool(lists)
        and all(
            len(_NAMED_PRICE.findall(text)) == len(_PRICE.findall(text)) == text.count(":")
            and all(len(line) == 1 for line in box)
            for box, text in lists
        )
    )


def _is_form(row: list[list[list[Cell]]]) -> bool:
    """Whether boxes with no price hold several fields, as a form's header or footer does."""
    boxes = [[cell.text for line in text for cell in line] for text in row]
    if any(FIGURE.fullmatch(text) for box in boxes for text in box):
        return False
    return any(
        len(text) > 1 and (" ".join(box).count(":") > 1 or len(box) > len(text) > 2)
        for text, box in zip(row, boxes, strict=True)
    )
