"""Tables side by side in a Word or HTML file, which gives all of one before the next."""

from collections.abc import Sequence
from itertools import takewhile

from tariffbook.extract.arrangement.parts import Part, extent, is_priced
from tariffbook.extract.arrangement.strips import moved, side_of
from tariffbook.extract.files.layout import Line
from tariffbook.schema.vocabulary import Vocabulary


def part_nested(part: Part, vocabulary: Vocabulary) -> list[Part]:
    """The part, with each table that lies wholly right of the one before it as a panel."""
    lines = part.lines
    if part.panel or lines[0].top is not None or lines[0].scale != "points":
        return [part]
    parts, done = list[Part](), 0
    for index in range(1, len(lines)):
        right = _right_of(lines[index - 1], lines[index:]) if index > done else []
        left = _left_of(right, lines[done:index]) if _is_table(right, vocabulary) else []
        if _is_table(left, vocabulary):
            start = index - len(left)
            band = -1 - (lines[start].number or start)  # unlike any that a gutter parts
            parts += Part(lines[done:start]), Part(tuple(left), ((band, 0),))
            done = index
            for side, table in enumerate(_tables(right), 1):
                shift = extent(table)[0] - extent(left)[0]
                shifted = tuple(moved(line, line.cells, shift) for line in table)
                parts.append(Part(shifted, ((band, side),)))
                done += len(table)
    return [each for each in (*parts, Part(lines[done:])) if each.lines]


def _right_of(above: Line, lines: Sequence[Line]) -> list[Line]:
    edge = above.cells[-1].span[1]
    if lines[0].cells[0].x0 < edge or not is_priced(above):
        return []
    return list(takewhile(lambda line: line.cells[0].x0 >= edge, lines))


def _tables(lines: Sequence[Line]) -> list[list[Line]]:
    """The lines, parted wherever they move on to the right again."""
    tables = [[lines[0]]]
    for line in lines[1:]:
        table = tables[-1]
        if any(map(is_priced, table)) and line.cells[0].x0 >= extent(table)[1]:
            tables.append([line])
        else:
            table.append(line)
    return tables


def _left_of(right: Sequence[Line], above: Sequence[Line]) -> list[Line]:
    """The lines just above that keep left of the table, from the nearest that opens as it does."""
    edge, model = extent(right)[0], right[0]
    clear = list(takewhile(lambda line: line.cells[-1].x1 <= edge, reversed(above)))
    for count, line in enumerate(clear, 1):
        alike = is_priced(line) == is_priced(model) and _look(line) == _look(model)
        if alike and (line.spaced or count == len(clear)):
            return clear[:count][::-1]
    return []


def _look(line: Line) -> tuple[bool, bool]:
    return bool(line.cells[0].bold), bool(line.cells[0].underlined)


def _is_table(lines: Sequence[Line], vocabulary: Vocabulary) -> bool:
    """Whether it has prices, with labels of its own."""
    sides = (side_of(line.cells, vocabulary) for line in lines if len(line.cells) > 1)
    return any(side.prices and side.labels for side in sides)
