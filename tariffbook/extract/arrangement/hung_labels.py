"""Row labels that wrap with a hanging indent, each whole again beside its prices.

The words of "Tandem Switched" over "Facility" do not say whether they are one label or a parent
and its row. The indent does, once other labels of the page are seen to wrap by just so much.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

from tariffbook.extract.arrangement.strips import FIGURE, MAY_BE_PRICE, side_of
from tariffbook.extract.files.layout import Cell, Line, overlap
from tariffbook.extract.files.words import rejoined
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.tables.full_cells import goes_on
from tariffbook.schema.vocabulary import Vocabulary

_HANGS = 0.5, 1.6
"""Letters. A smaller indent is none, and a larger one may be that of a row under its parent."""
_SLACK = 0.2
"""Letters."""

_Place = tuple[int, int]
"""A line, and a cell of it."""


def join_hung_labels(lines: Sequence[Line], vocabulary: Vocabulary) -> list[Line]:
    hang = _usual_hang(lines, vocabulary)
    if hang is None:
        return list(lines)
    groups = _groups(lines, hang)
    return [line for group, starts in groups for line in _joined(group, starts, vocabulary)]


def _usual_hang(lines: Sequence[Line], vocabulary: Vocabulary) -> float | None:
    """The indent of the page's labels that surely wrap, unless rows are indented as little."""
    found = None
    for index, (upper, lower) in enumerate(pairwise(lines)):
        rows = sum(map(_is_row, (upper, lower)))
        for above, below in _hanging(upper, lower):
            row_under_row = rows == 2 and len(_words(upper)) == len(_words(lower)) == 1
            if row_under_row or (rows and _had_room(above, below, lower.letter)):
                return None
            in_row = rows == 1 or _wraps_again(below, lines[index + 2 : index + 3])
            if not found and in_row and goes_on(above, below, vocabulary):
                found = below.x0 - above.x0
    return found


def _hanging(upper: Line, lower: Line) -> Iterator[tuple[Cell, Cell]]:
    if not _is_close(upper, lower) or _is_numbered(upper) or _is_numbered(lower):
        return
    for above, below in product(_words(upper), _words(lower)):
        if _HANGS[0] < (below.x0 - above.x0) / lower.letter < _HANGS[1]:
            yield above, below


def _had_room(above: Cell, below: Cell, letter: float) -> bool:
    """Whether the lower line's first word would have fitted on the upper one."""
    word = below.part(0, len(below.text.partition(" ")[0]))
    return above.x1 + 2 * letter + (word.x1 - word.x0) < below.x1


def _wraps_again(cell: Cell, after: Sequence[Line]) -> bool:
    """Whether the next line is a row, with words that start just where these do."""
    rows = filter(_is_row, after)
    return any(abs(c.x0 - cell.x0) < _SLACK * row.letter for row in rows for c in _words(row))


def _is_close(upper: Line, lower: Line) -> bool:
    boxed = any(cell.box for line in (upper, lower) for cell in line.cells)
    return upper.scale == lower.scale != "grid" and not (lower.spaced or lower.bullet or boxed)


def _is_numbered(line: Line) -> bool:
    """The title after a paragraph's number may start anywhere."""
    return bool(read_marker(line.cells[0].text))


def _is_row(line: Line) -> bool:
    return any(MAY_BE_PRICE.search(cell.text) for cell in line.cells[1:])


def _words(line: Line) -> list[Cell]:
    """The cells left of its prices. A lone sign is none."""
    cells: list[Cell] = []
    for cell in line.cells:
        if MAY_BE_PRICE.search(cell.text) or cell.text == "$":
            break
        cells.append(cell)
    return cells


def _groups(
    lines: Sequence[Line], hang: float
) -> Iterator[tuple[list[Line], dict[_Place, _Place]]]:
    """Lines that labels run through, and for each cell that goes on, where its label starts."""
    group: list[Line] = []
    starts: dict[_Place, _Place] = {}
    for line in lines:
        own = dict(_continuations(group, starts, line, hang))
        if group and not own:
            yield group, starts
            group, starts = [], {}
        group.append(line)
        starts |= own
    yield group, starts


def _continuations(
    group: Sequence[Line], starts: dict[_Place, _Place], line: Line, hang: float
) -> Iterator[tuple[_Place, _Place]]:
    if not group or not _is_close(group[-1], line) or _is_numbered(line):
        return
    above = ((len(group) - 1, index) for index in range(len(_words(group[-1]))))
    for row, column in (starts.get(place, place) for place in above):
        start = group[row].cells[column]
        for index, cell in enumerate(_words(line)):
            hangs = abs(cell.x0 - start.x0 - hang) < _SLACK * line.letter
            if hangs and bool(cell.bold) == bool(start.bold) and not _is_numbered(group[row]):
                yield (len(group), index), (row, column)


def _joined(group: list[Line], starts: dict[_Place, _Place], vocabulary: Vocabulary) -> list[Line]:
    """The group with its labels whole, if it is rows whose labels keep left of their figures."""
    if not starts:
        return group
    figures = [_first_figure(line, vocabulary) for line in group]
    edge = min((x for x in figures if x is not None), default=None)
    unpriced = (line for line, x in zip(group, figures, strict=True) if x is None)
    if edge is None or any(line.cells[-1].x1 > edge for line in unpriced):
        return group
    cells = [dict(enumerate(line.cells)) for line in group]
    for (row, column), (start_row, start_column) in starts.items():
        label = cells[start_row][start_column]
        cells[start_row][start_column] = _extended(label, cells[row].pop(column))
    done: list[Line] = []
    waits = False
    for line, figure, own in zip(group, figures, cells, strict=True):
        rest = replace(line, cells=list(own.values()))
        if not own:
            done[-1] = _with_margin_of(done[-1], line)
        elif waits and _fits_into(done[-1], rest):
            done[-1] = _moved_down(done[-1], rest)
        else:
            done.append(rest)
        waits = figure is None and (waits or bool(own))
    return done


def _first_figure(line: Line, vocabulary: Vocabulary) -> float | None:
    """Where its figures start, right of a label."""
    sorts = side_of(line.cells, vocabulary).shape
    figures = (c.x0 for c, sort in zip(line.cells[1:], sorts[1:], strict=True) if sort == FIGURE)
    return next(figures, None)


def _extended(label: Cell, rest: Cell) -> Cell:
    text = rejoined(label.text, rest.text)
    bold = len(text) if label.bold >= len(label.text) else label.bold
    return replace(label, text=text, x1=max(label.x1, rest.x1), bold=bold, words=())


def _fits_into(labels: Line, line: Line) -> bool:
    return all(overlap(a.span, b.span) < 0 for a in labels.cells for b in line.cells)


def _moved_down(labels: Line, line: Line) -> Line:
    """A rate cites the line that has its price."""
    cells = sorted([*labels.cells, *line.cells], key=lambda cell: cell.x0)
    whole = replace(line, cells=cells, spaced=labels.spaced, ruled=labels.ruled)
    return _with_margin_of(replace(whole, bullet=labels.bullet), labels)


def _with_margin_of(line: Line, other: Line) -> Line:
    return replace(line, symbols=tuple(dict.fromkeys((*line.symbols, *other.symbols))))
