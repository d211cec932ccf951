"""A rate class whose code is beside its first row, and its name beside the second."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from tariffbook.extract.arrangement.parts import is_priced
from tariffbook.extract.arrangement.strips import MAY_BE_PRICE
from tariffbook.extract.files.layout import Cell, Line

# R-1 | GS-2 | LG3
_CODE = re.compile(r"[A-Z]{1,3}-?\d{1,2}[A-Z]?")
_NAME = re.compile(r"[A-Z][A-Za-z&./ -]{3,}")
_FEWEST = 2
"""Classes. One code over one name may as well be two classes."""


def join_class_names(lines: Sequence[Line]) -> list[Line]:
    """The lines, with "R-1 Residential" whole on each row of the class."""
    coded = [(index, code) for index, line in enumerate(lines) if (code := _code(line))]
    classes = [_named(code, index, lines) for index, code in coded]
    if len(classes) < _FEWEST or not all(classes):
        return list(lines)
    done = {index: line for rows in classes for index, line in rows.items()}
    return [done.get(index, line) for index, line in enumerate(lines)]


def _code(line: Line) -> Cell | None:
    """A row's first label, after any line number, if it is a code with another label after it."""
    if len(line.cells) < 3 or line.scale == "grid":
        return None
    code, label = line.cells[line.cells[0].text.isdigit() :][:2]
    own_label = label.text[0].isalpha() and not MAY_BE_PRICE.search(label.text)
    return code if _CODE.fullmatch(code.text) and own_label and is_priced(line) else None


def _named(code: Cell, start: int, lines: Sequence[Line]) -> dict[int, Line]:
    """By position, the rows of the class that starts here; none if no name is under its code."""
    first = lines[start]
    position = first.cells.index(code)

    def in_column(line: Line) -> list[Cell]:
        return [cell for cell in line.cells if abs(cell.x0 - code.x0) < line.letter]

    def is_row(line: Line) -> bool:
        return not line.spaced and is_priced(line) and not _code(line)

    below = list(takewhile(is_row, lines[start + 1 :]))
    names = in_column(below[0]) if below else []
    if not names or not _NAME.fullmatch(names[0].text):
        return {}
    label = "".join(cell.text for cell in below[0].cells[position + 1 : position + 2])
    if not label[:1].isalpha() or label == first.cells[position + 1].text:
        return {}
    whole = replace(code, text=f"{code.text} {names[0].text}", words=())
    rows = [first, below[0], *takewhile(lambda line: not in_column(line), below[1:])]
    return {index: _with_cell(row, whole, in_column(row)) for index, row in enumerate(rows, start)}


def _with_cell(line: Line, new: Cell, old: Sequence[Cell]) -> Line:
    kept = (cell for cell in line.cells if cell not in old)
    return replace(line, cells=sorted([*kept, new], key=lambda cell: cell.x0))
