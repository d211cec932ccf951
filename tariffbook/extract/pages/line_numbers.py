"""Numbers that only count lines: down the edge of an ordinance, or under "Line No." in a table."""

import re
from dataclasses import replace
from itertools import pairwise

from tariffbook.extract.files.layout import Cell, Line, overlap

_FEWEST = 15
"""A list's items are seldom numbered so far without a point after the number."""
_FEWEST_HEADED = 3
_COLUMN_NAME = re.compile(r"(?i)(?:line|ln)\.?(?: (?:no\.?|#))?")
_COUNT = re.compile(r"\(?(\d{1,3})[.)]?")


def without_line_numbers(lines: list[Line]) -> list[Line]:
    """One page's lines."""
    return _without_column(_without_column(_without_edge(lines), 0), -1)


def _without_column(lines: list[Line], side: int) -> list[Line]:
    """Without a table's first or last column, if it is headed "Line" and goes up by one."""
    outer = [(line, line.cells[side]) for line in lines if _is_set_out(line)]
    start = next((i for i, (_, c) in enumerate(outer) if _COLUMN_NAME.fullmatch(c.text)), None)
    if start is None:
        return lines
    header = outer[start][1]
    column = {line: cell for line, cell in outer[start:] if _is_in_column(cell, header, line)}
    numbers = [int(count[1]) for cell in column.values() if (count := _COUNT.fullmatch(cell.text))]
    if len(numbers) < _FEWEST_HEADED or any(b not in (a + 1, 1) for a, b in pairwise(numbers)):
        return lines
    return [part for line in lines for part in _parted(line, column.get(line))]


def _parted(line: Line, number: Cell | None) -> list[Line]:
    """On a page, the number goes to the margin, where it still shows the page's width."""
    if number is None:
        return [line]
    rest = [cell for cell in line.cells if cell is not number]
    margin = replace(line, cells=[number], raw=number.text, margin=True, symbols=())
    return [replace(line, cells=rest)] * bool(rest) + [margin] * (line.top is not None)


def _is_set_out(line: Line) -> bool:
    return bool(line.cells) and line.scale != "grid" and not line.margin


def _is_in_column(cell: Cell, header: Cell, line: Line) -> bool:
    named = _COLUMN_NAME.fullmatch(cell.text) or cell.text.lower() in ("no.", "no", "#")
    under = overlap(cell.span, header.span) > -line.letter
    return under and bool(named or _COUNT.fullmatch(cell.text))


def _without_edge(lines: list[Line]) -> list[Line]:
    """Without numbers that go up by one, and stand left of all the page's other text."""
    numbered = [line for line in lines if line.cells and line.cells[0].text.isdecimal()]
    if len(numbered) < _FEWEST or lines[0].scale != "points":
        return lines
    counted = set(numbered)
    rest = (line.cells[line in counted :] for line in lines)
    left = min((cells[0].x0 for cells in rest if cells), default=0)
    numbered = [line for line in numbered if line.cells[0].x1 < left]
    numbers = [int(line.cells[0].text) for line in numbered]
    ascending = all(b == a + 1 for a, b in pairwise(numbers))
    # A table's rows may be numbered too, but never its blank lines.
    on_blank_lines = any(len(line.cells) == 1 for line in numbered)
    if len(numbers) < _FEWEST or not ascending or not (on_blank_lines or _is_prose(numbered)):
        return lines
    counted = set(numbered)
    kept = (line for line in lines if line not in counted or len(line.cells) > 1)
    return [_unnumbered(line) if line in counted else line for line in kept]


def _is_prose(numbered: list[Line]) -> bool:
    return 2 * sum(len(line.cells) == 2 for line in numbered) > len(numbered)


def _unnumbered(line: Line) -> Line:
    raw = line.raw.lstrip().removeprefix(line.cells[0].text).lstrip()
    return replace(line, cells=line.cells[1:], raw=raw)
