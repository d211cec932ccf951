"""Place a page's words on lines, for the formats in which a place is all that parts two cells."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate

from tests.generator.beside import set_beside
from tests.generator.blocks import Block, Cell, Entry, Grid, Heading, Paragraph, Strip, spaced
from tests.generator.style import Style

Measure = Callable[[str, bool], float]
"""The width of some text, plain or bold, in the format's own units."""


@dataclass(frozen=True)
class Piece:
    line: int
    x: float
    text: str
    bold: bool = False
    entry: Entry | None = None
    in_margin: bool = False


@dataclass(frozen=True)
class Box:
    """A cell's outline, from the top of line `top` to the top of line `bottom`."""

    left: float
    right: float
    top: int
    bottom: int
    header: bool
    spans: bool
    empty: bool


@dataclass
class Galley:
    """Lines being set, from the top down."""

    width: float
    measure: Measure
    style: Style
    lines: int = 0
    pieces: list[Piece] = field(default_factory=list)
    tables: list[list[Box]] = field(default_factory=list)
    dashed: bool = False
    """Whether a rule takes a line of its own, as on a typewriter."""

    crowded: bool = False
    """Whether the two ends of a line of the frame nearly meet."""

    @property
    def em(self) -> float:
        return self.measure("0", False)

    @property
    def overflows(self) -> bool:
        ends = (p.x + self.measure(p.text, p.bold) for p in self.pieces if not p.in_margin)
        return self.crowded or max(ends, default=0) > self.width + 0.01

    def set_frame(self, strips: tuple[Strip, ...]) -> None:
        for strip in strips:
            self.crowded |= self.measure("  ".join(strip), False) > self.width
            for share, text in zip((0, 0.5, 1), strip, strict=True):
                self.put(self.lines, (self.width - self.measure(text, False)) * share, text)
            self.lines += 1

    def set_body(self, blocks: tuple[Block, ...]) -> None:
        done = 0
        for index, (before, block) in enumerate(zip((None, *blocks), blocks, strict=False)):
            if index < done:
                continue
            self.lines += spaced(before, block, self.style.tight)
            if taken := set_beside(self, blocks[index:]):
                done = index + taken
            elif isinstance(block, Heading):
                self._heading(block)
            elif isinstance(block, Paragraph):
                self._paragraph(block)
            else:
                self._grid(block)

    def put(
        self, line: int, x: float, text: str, bold: bool = False, entry: Entry | None = None
    ) -> None:
        if text:
            self.pieces.append(Piece(line, x, text, bold, entry))

    def _margin(self, line: int, text: str) -> None:
        if text:
            x = self.width + self.em * (3 if len(text) > 1 else 4)
            self.pieces.append(Piece(line, x, text, in_margin=True))

    def _indent(self, depth: int) -> float:
        return max(depth - 1, 0) * 2 * self.em

    def _heading(self, heading: Heading) -> None:
        x = self._indent(heading.depth)
        if heading.depth == 0:
            x = max(0, self.width - self.measure(heading.printed, True)) / 2
        self.put(self.lines, x, heading.printed, bold=True)
        self._margin(self.lines, heading.symbol)
        self.lines += 1

    def _paragraph(self, paragraph: Paragraph) -> None:
        x = self._indent(paragraph.depth + 1)
        for text in self.wrap(paragraph.text, self.width - x):
            start = (self.width - self.measure(text, False)) / 2 if paragraph.centred else x
            self.put(self.lines, start, text, entry=paragraph.entry)
            self.lines += 1

    def wrap(self, text: str, width: float) -> Iterator[str]:
        line, *words = text.split()
        for word in words:
            if self.measure(f"{line} {word}", False) > width:
                yield line
                line = word
            else:
                line += f" {word}"
        yield line

    def _grid(self, grid: Grid) -> None:
        left = self._indent(grid.depth + 1)
        if grid.caption:
            self.put(self.lines, left, grid.caption)
            self.lines += 1
        gap, tails = self.style.gap * self.em, self._tails(grid)
        edges = list(accumulate((w + gap for w in self._widths(grid, tails)), initial=left))
        underlined = int(self.dashed and self.style.rules != "none")
        heights = [row.height + underlined for row in grid.header] + [r.height for r in grid.body]
        tops = list(accumulate(heights, initial=self.lines))
        boxes = []
        for index, row in enumerate(grid.rows):
            header = index < len(grid.header)
            price_line = tops[index + 1] - 1 if self.style.price_line == "last" else tops[index]
            for cell in row.cells:
                start, end = edges[cell.column], edges[cell.column + cell.across] - gap
                top, bottom = tops[index], tops[index + cell.down]
                if header:
                    self._cell(cell, bottom - underlined - len(cell.lines), start, end, bold=True)
                    dashes = "-" * round(end - start) if underlined and cell.text else ""
                    self.put(bottom - 1, start, dashes)
                else:
                    line = price_line if len(cell.lines) == 1 and cell.down == 1 else top
                    self._cell(cell, line, start, end - tails[cell.column])
                spans, empty = cell.across > 1, not cell.text
                boxes.append(Box(start - gap / 2, end + gap / 2, top, bottom, header, spans, empty))
            if grid.leaders and not header and len(row.cells) > 1:
                self._leader(price_line, edges[1] - gap / 2)
            for line in range(tops[index], tops[index + 1]) if row.margin == "|" else [price_line]:
                self._margin(line, row.margin)
        if not grid.plain and not grid.leaders:
            self.tables.append(boxes)
        self.lines = tops[-1]

    def _cell(self, cell: Cell, line: int, start: float, end: float, bold: bool = False) -> None:
        self.put(line, start, cell.sign)
        share = {"left": 0, "centre": 0.5, "right": 1}[cell.align]
        for index, text in enumerate(cell.lines):
            hang = 3 * cell.indent + (index > 0 and not bold)
            x = start + hang * self.em + (end - start - self.measure(text, bold)) * share
            self.put(line + index, x, text + cell.tail, bold, cell.entry)

    def _leader(self, line: int, end: float) -> None:
        label = next(piece for piece in self.pieces if piece.line == line)
        start = label.x + self.measure(label.text + " ", False)
        self.put(line, start, "." * int((end - start) / self.measure(".", False)))

    def _tails(self, grid: Grid) -> list[float]:
        """The room that each column leaves for the marks after its figures."""
        tails = [0.0] * grid.width
        for cell in (cell for row in (*grid.body, *grid.elsewhere) for cell in row.cells):
            tails[cell.column] = max(tails[cell.column], self.measure(cell.tail, False))
        return tails

    def _widths(self, grid: Grid, tails: list[float]) -> list[float]:
        widths = [0.0] * grid.width
        cells = [cell for row in (*grid.rows, *grid.elsewhere) for cell in row.cells]
        for cell in sorted(cells, key=lambda cell: cell.across):
            hang = 3 * cell.indent + (len(cell.lines) > 1) + 3 * bool(cell.sign)
            need = max(self.measure(text, True) for text in cell.lines) + hang * self.em
            need += tails[cell.column] if cell.entry else 0
            columns = range(cell.column, cell.column + cell.across)
            short = need - sum(widths[column] for column in columns)
            growing = columns if cell.align == "centre" else columns[:1]
            for column in growing if short > 0 else ():
                widths[column] += -(-short // len(growing))
        widths[0] += 6 * self.em * grid.leaders
        return self._stretched(grid, widths) if self.style.stretched else widths

    def _stretched(self, grid: Grid, widths: list[float]) -> list[float]:
        """Give the spare width to the first column, where that holds the labels of prices."""
        cells = (cell for row in (*grid.body, *grid.elsewhere) for cell in row.cells)
        first_price = min((cell.column for cell in cells if cell.entry), default=0)
        used = self._indent(grid.depth + 1) + sum(widths) + len(widths) * self.style.gap * self.em
        spare = max(0, int(self.width - used)) if first_price else 0
        return [widths[0] + spare, *widths[1:]]
