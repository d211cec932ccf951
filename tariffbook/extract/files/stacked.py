"""A ruled row whose boxes stack several prices: which of its boxes hold for all of them.

The stack is read line by line. A label that wraps beside it, or is centred on it, is no part of
any one line, and is lifted out whole to head them.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

from tariffbook.extract.files.boxed_text import box_cells, box_text
from tariffbook.extract.files.grids import FIGURE, Box, holds
from tariffbook.extract.files.layout import Cell, Line
from tariffbook.extract.files.words import TextRow, Word, make_line, row_cells, text_rows

_NAMES_RATE = re.compile(r"(?i)(?:rate|schedule|class|tariff)\b.{1,12}")
_AMOUNT = re.compile(r"\$ ?[\d.,]+|[\d,]*\.\d+ ?¢?")
_PRICE = re.compile(r"\$ ?\(?\.?\d|\d ?¢")
# Shares of a line's height.
_LEVEL = 0.4
_NEXT_LINE = 1.5
_CENTRED = 0.3
_PADDING = 20
"""Points. A box's margins, and a space."""


@dataclass(frozen=True, slots=True, eq=False)
class _Boxed:
    box: Box
    words: list[Word]
    rows: list[TextRow]

    @property
    def texts(self) -> list[str]:
        return [" ".join(cell.text for cell in row_cells(row)) for row in self.rows]

    @property
    def priced(self) -> list[TextRow]:
        return [row for row in self.rows if _has_price(row)]

    @property
    def level(self) -> float:
        return (self.rows[0].top + self.rows[-1].bottom) / 2

    @property
    def height(self) -> float:
        return self.rows[0].bottom - self.rows[0].top

    def cells_in(self, row: TextRow) -> list[Cell]:
        own = [word for word in row.words if holds(self.box, word)]
        cells = row_cells(TextRow(row.top, row.bottom, own))
        return box_cells(self.box, [cells]) if cells else []

    def is_centred(self) -> bool:
        return abs(self.level - (self.box[1] + self.box[3]) / 2) < _CENTRED * self.height

    def itemises(self, stack: "_Boxed") -> bool:
        """Whether it has a line for each of the prices."""
        return self._lines_beside(stack) == len(stack.priced)

    def labels_several(self, stack: "_Boxed") -> bool:
        return self._lines_beside(stack) > 1

    def _lines_beside(self, stack: "_Boxed") -> int:
        slack = _LEVEL * self.height
        return sum(any(abs(r.bottom - p.bottom) < slack for r in self.rows) for p in stack.priced)

    def is_one_block(self) -> bool:
        return all(b.bottom - a.bottom < _NEXT_LINE * self.height for a, b in pairwise(self.rows))

    def is_one_name(self) -> bool:
        """As "Rate 31" or a bold line is, over the lines that describe it."""
        named = [bool(_NAMES_RATE.fullmatch(line)) for line in self.texts]
        bold = [row.words[0].bold for row in self.rows]
        return any(first and not any(rest) for first, *rest in (named, bold))

    def wraps(self) -> bool:
        """Whether each line ends only because the next word had no room."""
        width = self.box[2] - self.box[0] - _PADDING
        lines = [row_cells(row) for row in self.rows]
        return any(line[0].text[0].islower() for line in lines[1:]) and all(
            upper[-1].x1 - upper[0].x0 + _first_word(lower[0].words) > width
            for upper, lower in pairwise(lines)
        )


def stacked_lines(boxes: Sequence[Box], inside: Sequence[list[Word]], sheet: int) -> list[Line]:
    """`inside` are each box's words. There are no lines unless a label holds for a stack."""
    pairs = zip(boxes, inside, strict=True)
    held = [_Boxed(box, words, text_rows(words)) for box, words in pairs if words]
    whole = held if _one_entry(held) else _for_the_whole_stack(held)
    if not whole:
        return []
    head = [cell for each in whole for cell in box_cells(each.box, box_text(each.words, False))]
    if not (rest := [each for each in held if each not in whole]):
        return [make_line(head, boxes[0][1], boxes[0][3], held[0].height, sheet)]
    rows = text_rows([word for each in rest for word in each.words])
    if _opens_with_only_parent(rest[0], rows):
        head = sorted([*head, *rest[0].cells_in(rows.pop(0))], key=lambda cell: cell.x0)
    cells = [[cell for each in rest for cell in each.cells_in(row)] for row in rows]
    priced = any(each.priced for each in whole)
    if priced:  # such a row is no parent, so the next names its labels again
        cells[0][:0] = takewhile(lambda cell: not FIGURE.fullmatch(cell.text), head)
    if priced or not _has_price(rows[0]):
        top = boxes[0][1] - whole[0].height / 2
        rows, cells = [TextRow(top, top + whole[0].height), *rows], [head, *cells]
    else:
        cells[0][:0] = head
    return [
        make_line(own, row.top, row.bottom, row.bottom - row.top, sheet)
        for own, row in zip(cells, rows, strict=True)
    ]


def _opens_with_only_parent(labels: _Boxed, rows: list[TextRow]) -> bool:
    """Whether a stack's first line is a label alone, and all its other lines have prices."""
    alone = all(holds(labels.box, word) for word in rows[0].words)
    return alone and not labels.priced and all(map(_has_price, rows[1:]))


def _for_the_whole_stack(held: list[_Boxed]) -> list[_Boxed]:
    stack = next((each for each in held if len(each.priced) > 1), None)
    if not stack:
        return []
    before = held[: held.index(stack)]
    whole = [each for each in before if _holds_for_all(each, before, stack)]
    if not whole or whole[0] is not held[0]:
        return []
    centred = all(each.is_centred() for each in whole)
    after = (each for each in held[held.index(stack) :] if len(each.priced) == 1)
    return [*whole, *(each for each in after if centred and each.is_centred())]


def _one_entry(held: list[_Boxed]) -> bool:
    """Whether its boxes, some of several lines, are one row: all centred, or all from the top."""
    several = [each for each in held if len(each.rows) > 1]
    if len(held) < 2 or not several or held[0].priced or not any(each.priced for each in held):
        return False
    if not all(each.is_one_block() and (each.wraps() or not each.priced) for each in several):
        return False
    if any(len(row_cells(row)) > 1 for each in several for row in each.rows):
        return False  # it has columns of its own
    first, slack = held[0], _CENTRED * held[0].height
    centred = all(abs(each.level - first.level) < slack for each in held)
    from_the_top = all(abs(each.rows[0].top - first.rows[0].top) < slack for each in held)
    return centred or (from_the_top and all(each.wraps() for each in several))


def _holds_for_all(own: _Boxed, before: list[_Boxed], stack: _Boxed) -> bool:
    later = before[before.index(own) + 1 :]
    told_apart = _is_worded(stack) or any(each.itemises(stack) for each in later)
    is_stub = own is before[0] and len(own.rows) == 1
    if not ((told_apart or is_stub) and own.is_one_block()):
        return False
    listed = own.itemises(stack) or (own.labels_several(stack) and not own.is_centred())
    if listed and not (own.wraps() or own.is_one_name()):
        return False
    return own.is_centred() or _starts_row(own, [*later, stack])


def _starts_row(own: _Boxed, others: list[_Boxed]) -> bool:
    return own.rows[0].top < min(each.rows[0].bottom for each in others)


def _is_worded(stack: _Boxed) -> bool:
    """Whether its own lines say how its prices differ."""
    between = _AMOUNT.split(" ".join(stack.texts))
    return len({text.strip() for text in between if re.search("[A-Za-z]{2}", text)}) > 1


def _has_price(row: TextRow) -> bool:
    return any(FIGURE.fullmatch(cell.text) or _PRICE.search(cell.text) for cell in row_cells(row))


def _first_word(places: Sequence[tuple[int, int, float, float]]) -> float:
    return places[0][3] - places[0][2]
