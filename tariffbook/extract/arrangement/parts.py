"""The stretches of a page that are each read alone, from the top."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from tariffbook.extract.arrangement.strips import MAY_BE_PRICE, moved
from tariffbook.extract.files.layout import Extent, Line, middle
from tariffbook.extract.panel import Panel

_OFF_CENTRE = 3
"""Letters."""


@dataclass(frozen=True, slots=True)
class Part:
    lines: tuple[Line, ...]
    panel: Panel = ()
    carried: tuple[Line, ...] = ()
    """The titles and headers of the page before, where a panel goes on without them."""

    @property
    def extent(self) -> Extent:
        return extent(self.lines)


def extent(lines: Sequence[Line]) -> Extent:
    spans = [cell.span for line in lines for cell in line.cells]
    return min(left for left, _ in spans), max(right for _, right in spans)


def is_priced(line: Line) -> bool:
    return any(MAY_BE_PRICE.search(cell.text) for cell in line.cells)


def with_titles_flush(part: Part) -> Part:
    """A title that is centred over a panel is indented under nothing, and heads no one column."""
    if not part.panel:
        return part
    centre, margin = middle(part.extent), part.extent[0]
    row_starts = [line.cells[0].x0 for line in part.lines if is_priced(line)]

    def flush(line: Line) -> Line:
        cell = line.cells[0]
        centred = abs(middle(cell.span) - centre) < _OFF_CENTRE * line.letter
        set_as_row = any(abs(cell.x0 - start) < line.letter / 10 for start in row_starts)
        if len(line.cells) > 1 or not centred or set_as_row:
            return line
        return moved(line, [replace(cell, box=None)], cell.x0 - margin)

    return replace(part, lines=tuple(map(flush, part.lines)))
