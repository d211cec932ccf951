"""A heading that hangs left of a ruled table, and so comes out among the table's first rows."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from itertools import takewhile

from tariffbook.extract.arrangement.parts import is_priced
from tariffbook.extract.files.layout import Line
from tariffbook.extract.files.words import rejoined
from tariffbook.extract.notation.markers import read_marker

_FIRST_LINES = 8
"""How many lines into a table its heading may reach."""


def hoist_headings(lines: Sequence[Line]) -> list[Line]:
    """The lines, with each such heading whole and above its table."""
    done = list(lines)
    for index, line in enumerate(done):
        if not _is_boxed(line) or (index and _is_boxed(done[index - 1])):
            continue
        if index > 1 and _is_beside(done[index - 1], line) and _is_boxed(done[index - 2]):
            continue  # the table started higher up
        window = done[index : index + _FIRST_LINES]
        pieces = _until_closed([each for each in window if _is_beside(each, line)], window)
        if pieces:
            rest = [each for each in window if each not in pieces]
            done[index : index + _FIRST_LINES] = [_as_one(pieces), *rest]
    return done


def _is_boxed(line: Line) -> bool:
    return line.top is not None and bool(line.cells[0].box)


def _is_beside(line: Line, row: Line) -> bool:
    cell = line.cells[0]
    return cell.emphasised and line.cells[-1].x1 < row.cells[0].span[0] and not cell.box


def _until_closed(pieces: list[Line], window: Sequence[Line]) -> list[Line]:
    """Its lines, if they start level with the table's first row."""
    if not pieces or (pieces[0].top or 0) > (window[0].bottom or 0):
        return []
    pieces = [pieces[0], *takewhile(lambda each: not read_marker(each.text), pieces[1:])]
    if any(map(is_priced, pieces)):
        return []  # another table
    end = next((i for i, each in enumerate(pieces) if each.text.endswith(":")), len(pieces))
    return pieces[: end + 1]


def _as_one(pieces: Sequence[Line]) -> Line:
    first = pieces[0].cells[0]
    text = reduce(rejoined, (each.text for each in pieces))
    cell = replace(first, text=text, bold=len(text) * bool(first.bold), words=())
    return replace(pieces[0], cells=[cell], spaced=True)
