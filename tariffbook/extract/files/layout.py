"""The layout model that every reader yields: lines of cells, each with its place."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal

from tariffbook.schema.records import Finding, Source

Progress = Callable[[int, int], None]
"""Told how many pages have been read, and of how many."""
Scale = Literal["grid", "chars", "points"]
"""What a cell's extent counts: table columns, characters of a text line, or points of a page."""

Extent = tuple[float, float]
"""A left and a right edge."""


@dataclass(frozen=True, slots=True)
class Cell:
    """A run of text with clear space, or a cell border, on either side.

    A footnote mark is written `^{1}`, whatever form the file gave it.
    """

    text: str
    x0: float
    x1: float
    doubt: str | None = None
    """Why its digits may be misread, if they may."""
    bold: int = 0
    """How many of its first characters are bold."""
    underlined: int = 0
    """How many of its first characters are underlined."""
    box: Extent | None = None
    """Its borders, where the file draws or declares them."""
    words: tuple[tuple[int, int, float, float], ...] = ()
    """Each word's start and end in the text and on the page, where the file gives places."""
    brace: Extent | None = None
    """A rule under it that it is centred on, as a header of several columns has."""

    @property
    def span(self) -> Extent:
        """The width that it answers for."""
        return self.box or (self.x0, self.x1)

    @property
    def emphasised(self) -> bool:
        """Whether it starts bold or underlined, or is in capitals."""
        return bool(self.bold or self.underlined) or self.text.isupper()

    def part(self, start: int, end: int) -> "Cell":
        """A slice of the text, with its share of the extent."""
        if (start, end) == (0, len(self.text)):
            return self
        return Cell(
            self.text[start:end],
            self._x(start),
            self._x(end),
            self.doubt,
            max(0, min(self.bold, end) - start),
            max(0, min(self.underlined, end) - start),
            self.box,
            tuple(
                (a - start, b - start, x0, x1)
                for a, b, x0, x1 in self.words
                if start < b and a < end
            ),
        )

    def _x(self, offset: int) -> float:
        whole = (0, len(self.text), self.x0, self.x1)
        start, end, x0, x1 = next((word for word in self.words if offset <= word[1]), whole)
        return x0 + (x1 - x0) * max(0, offset - start) / max(end - start, 1)


def overlap(a: Extent, b: Extent) -> float:
    """The width that two extents share; below zero, the gap between them."""
    return min(a[1], b[1]) - max(a[0], b[0])


def middle(extent: Extent) -> float:
    return (extent[0] + extent[1]) / 2


@dataclass(frozen=True, slots=True, eq=False)
class Line:
    cells: Sequence[Cell]
    raw: str
    """The line as printed."""
    scale: Scale
    number: int | None = None
    sheet: int | None = None
    """The physical page, from 1, in a file that has page breaks."""
    top: float | None = None
    """With `bottom`, its height on a PDF page."""
    bottom: float | None = None
    size: float = 0
    """The height of its type, where the file gives one."""
    inset: float = 0
    """Where its column starts, on a page that is set in two."""
    offset: float = 0
    """Where its page starts, on a sheet that holds two. Its cells are placed from there."""
    spaced: bool = False
    """Whether a blank line or a gap comes before it."""
    ruled: bool = False
    """Whether a horizontal rule comes before it."""
    bullet: bool = False
    barred: bool = False
    """Whether a change bar runs beside it."""
    symbols: tuple[str, ...] = ()
    """The change symbols in its margin."""
    margin: bool = False
    """Whether the file itself says that this is a header or footer."""

    @property
    def text(self) -> str:
        return " ".join([cell.text for cell in self.cells])

    @property
    def letter(self) -> float:
        """About one letter's width, on its scale. In a grid, any shift is a whole column."""
        return {"grid": 0.1, "chars": 1.0, "points": 0.45 * (self.size or 12)}[self.scale]

    def source(self, cell: Cell | None = None) -> Source:
        """Where the line is printed; in a PDF the box narrows to `cell`."""
        text = " ".join(self.raw.split())
        if self.top is None or self.bottom is None:
            return Source(text=text, line=self.number)
        cells = [cell] if cell else self.cells or [Cell("", 0, 0)]
        x0, x1 = self.offset + cells[0].x0, self.offset + cells[-1].x1
        left, top, right, bottom = (round(edge, 1) for edge in (x0, self.top, x1, self.bottom))
        return Source(text=text, pdf_page=self.sheet, bbox=(left, top, right, bottom))


def by_page(lines: Iterable[Line]) -> list[list[Line]]:
    return [list(page) for _, page in groupby(lines, lambda line: (line.sheet, line.offset))]


@dataclass(slots=True)
class Document:
    lines: list[Line]
    sheets: int = 0
    """How many physical pages it has; 0 where the file has no page breaks."""
    findings: list[Finding] = field(default_factory=list)
    """What the reader could not read."""
