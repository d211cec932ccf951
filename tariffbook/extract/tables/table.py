"""A table: runs of rows joined under the header that holds for them, and no further."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from tariffbook.extract.blocks import Block, Measure
from tariffbook.extract.files.layout import Cell, Extent, Line, overlap
from tariffbook.extract.masthead import Masthead
from tariffbook.extract.notation.dates import DATE
from tariffbook.extract.notation.markers import CONTINUED, Marker
from tariffbook.extract.outline.numbering import Path, descend, is_within
from tariffbook.extract.panel import Panel, stands_over
from tariffbook.extract.tables.header_stacks import shift
from tariffbook.extract.tables.regions import HeaderLine, Run, is_in_another_grid
from tariffbook.extract.tables.rows import Row, Slot
from tariffbook.schema.vocabulary import plain

_BLOCKS_ABOVE = 5
"""How many blocks above a table may say what its figures are."""


@dataclass(frozen=True, slots=True)
class PageRuns:
    """What one page gives by itself."""

    index: int
    follows: bool
    """Whether it comes right after the page before it in the file."""
    measure: Measure
    blocks: Sequence[Block]
    masthead: Masthead
    markers: Mapping[Block, Marker]
    runs: Sequence[Run]
    panels: Mapping[Block, Panel]
    framed_title: tuple[Line, Cell] | None
    """The schedule's name, where the page's frame gives it."""

    def before(self, block: Block) -> list[Block]:
        """The blocks above this one, without those of a table that stands beside it."""
        above = self.blocks[: self.blocks.index(block)]
        return [each for each in above if stands_over(self.panels[each], self.panels[block])]


@dataclass(frozen=True, slots=True, eq=False)
class Piece:
    """A run as part of a table."""

    run: Run
    page: int
    placed: bool
    borrowed: bool = False
    """Whether the header was printed for another numbered paragraph."""
    doubt: str | None = None
    """Why the header may not hold for it."""


@dataclass(frozen=True, slots=True, eq=False)
class Table:
    header: tuple[HeaderLine, ...]
    pieces: tuple[Piece, ...]
    owner: Path
    """The numbered paragraph that it is printed in."""
    above: tuple[str, ...]
    """The titles and sentences just before it, nearest first."""
    title: Cell | None = None
    """The unnumbered title right over its header."""
    since_rows: int = _BLOCKS_ABOVE
    """How many of `above` come after the last priced row."""

    @property
    def rows(self) -> list[Row]:
        return [row for piece in self.pieces for row in piece.run.rows]


@dataclass(frozen=True, slots=True)
class _Gap:
    """What has come since a table's last row."""

    prose: bool = False
    pages: int = 0
    continued: bool = False
    section: bool = False
    """Whether a new section with a full number has started."""
    numbered: bool = False
    """Whether any new numbered paragraph has."""


def join_runs(pages: Sequence[PageRuns]) -> list[Table]:
    """The tables of a filing, in the order in which they start."""
    tables: list[Table] = []
    gaps: dict[int, _Gap] = {}
    """For each table that may yet go on, by its position; the last to have had a row comes last."""
    path: Path = ()
    panel: Panel = ()
    for page in pages:
        path = path if page.follows else ()
        gaps = {i: replace(g, pages=1) for i, g in gaps.items() if page.follows and not g.pages}
        for run, between, owner, own in _walk(page, path):
            path = own
            gaps = {index: _widened(gap, between, run, page) for index, gap in gaps.items()}
            if panel or page.panels[run.first]:  # no table goes on into a panel, or out of one
                gaps = {i: g for i, g in gaps.items() if panel == page.panels[run.first]}
            panel = page.panels[run.first]
            piece = Piece(run, page.index, page.measure.placed, doubt=run.doubt)
            if run.header:
                index = _repeated(run, tables, gaps)
            else:
                index, piece = _host(piece, path, tables, gaps)
            if index is None:
                index = len(tables)
                header = (*run.inherited, *run.header)
                above, title = _above(run, page), _title(run, page)
                tables.append(Table(header, (piece,), owner, above, title, _since_rows(run, page)))
            else:
                tables[index] = replace(tables[index], pieces=(*tables[index].pieces, piece))
            gaps = {i: gap for i, gap in gaps.items() if i < index} | {index: _Gap()}
        path, rest = _after_last_run(page, path)
        gaps = {index: _widened(gap, rest, None, page) for index, gap in gaps.items()}
    return tables


def _walk(page: PageRuns, path: Path) -> Iterator[tuple[Run, Sequence[Block], Path, Path]]:
    """Each run, the blocks since the last, the paragraph that owns its header, and its own."""
    start = 0
    for run in page.runs:
        first = page.blocks.index(run.first)
        between, empty, owner = page.blocks[start : first + 1], False, None
        for block in between:
            if (marker := page.markers.get(block)) and not _only_names_section(marker, path):
                path, empty = descend(path, marker, empty), True
                # A header just above a heading serves that heading and those beside it.
                owner = (
                    path[:-1] if owner is not None and not is_within(path[:-1], owner) else owner
                )
            if run.header and block is run.header[-1].block:
                owner = path
        yield run, between, path if owner is None else owner, path
        start = page.blocks.index(run.blocks[-1]) + 1


def _only_names_section(marker: Marker, path: Path) -> bool:
    """ "SECTION 6 (Cont'd)" at the top of a page ends none of the section's open paragraphs."""
    return marker.style == "section" and marker.continued and is_within(path, (marker,))


def _after_last_run(page: PageRuns, path: Path) -> tuple[Path, Sequence[Block]]:
    rest = page.blocks[page.blocks.index(page.runs[-1].blocks[-1]) + 1 if page.runs else 0 :]
    for block in rest:
        if marker := page.markers.get(block):
            path = descend(path, marker, empty=False)
    return path, rest


def _widened(gap: _Gap, blocks: Sequence[Block], run: Run | None, page: PageRuns) -> _Gap:
    markers = [page.markers[block] for block in blocks if block in page.markers]
    outside = [block for block in blocks if not run or block not in run.blocks]
    return _Gap(
        gap.prose or any(block.kind == "prose" for block in outside),
        gap.pages,
        gap.continued or any(CONTINUED.search(block.text[:200]) for block in blocks[:6]),
        gap.section or any(marker.absolute and not marker.continued for marker in markers),
        gap.numbered or any(not marker.continued for marker in markers),
    )


def _repeated(run: Run, tables: list[Table], gaps: dict[int, _Gap]) -> int | None:
    """The table that the last page ended with, if this run only prints its header again."""

    def words(header: Sequence[HeaderLine]) -> list[str]:
        return [plain(cell.text) for line in header for cell in line.cells]

    index, gap = next(reversed(gaps.items()), (None, _Gap()))
    if index is None or not gap.pages or gap.prose or gap.numbered:
        return None
    return index if words(tables[index].header) == words(run.header) else None


def _host(
    piece: Piece, path: Path, tables: list[Table], gaps: dict[int, _Gap]
) -> tuple[int | None, Piece]:
    """The earlier table that a run with no header of its own is part of, if any."""
    latest = True
    for index, gap in reversed(gaps.items()):
        table = tables[index]
        if not table.header:
            unbroken = not (gap.prose or gap.pages or gap.section)
            if latest and unbroken and not _fits_headed(piece, tables, gaps):
                return index, piece
            continue
        within = is_within(path, table.owner) and not _has_own_title(piece.run, table)
        if joined := _under_header(piece, table, gap, within, latest):
            return index, joined
        latest = False
    return None, piece


def _has_own_title(run: Run, table: Table) -> bool:
    """Whether a run is under a title that looks like the one over the table's header."""
    title = table.title
    if not title or not (title.bold or title.underlined or _is_outdented_list(run, title, table)):
        return False
    own_rows = table.pieces[0].run.blocks
    opening = takewhile(lambda each: each.kind == "other", run.blocks)
    return _any_looks_like(opening, title) and not _any_looks_like(own_rows, title)


def _is_outdented_list(run: Run, title: Cell, table: Table) -> bool:
    """Whether a plain title stands out by its place, and the run has fewer columns too."""
    narrower = _width(run.rows) < _width(table.rows) and run.first.line.scale != "grid"
    return narrower and _is_over_all(title, table)


def _any_looks_like(blocks: Iterable[Block], title: Cell) -> bool:
    return any(_is_set_like(c, title, each.line.letter) for each in blocks for c in each.cells[:1])


def _is_set_like(cell: Cell, title: Cell, letter: float) -> bool:
    look = (bool(cell.bold), bool(cell.underlined)) == (bool(title.bold), bool(title.underlined))
    return look and abs(cell.x0 - title.x0) < letter


def _fits_headed(piece: Piece, tables: list[Table], gaps: dict[int, _Gap]) -> bool:
    width = _width(piece.run.rows)
    return width > 1 and any(tables[i].header and _width(tables[i].rows) == width for i in gaps)


def _under_header(
    piece: Piece, table: Table, gap: _Gap, within: bool, latest: bool
) -> Piece | None:
    """The piece as it would stand under the table's header; None if nothing shows that it does."""
    rows, theirs = piece.run.rows, table.rows
    width = _width(rows)
    same_width, aligned = width == _width(theirs), _aligned(rows, table, piece.placed)
    if not rows[0].label and width < _width(theirs) and piece.run.blocks[0].kind == "other":
        return None  # where prices come first, the line over a shorter row is its own header
    if is_in_another_grid(rows[0], theirs):
        return None
    if width < _width(theirs) and _is_list_after(piece.run, table):
        return None
    if within:
        if not (gap.prose or gap.pages):
            return piece if aligned or (same_width and width > 1) else None
        if same_width and width > 1 and latest and (aligned or (gap.pages and not gap.prose)):
            sure = aligned or gap.continued
            return piece if sure else replace(piece, doubt="its header is on the page before")
        numbered = bool(table.owner) and (gap.continued or not gap.pages)
        return piece if aligned and numbered and (width > 1 or not gap.prose) else None
    if not latest or not same_width or (gap.pages and not gap.continued):
        return None
    if width > 1 and (aligned or not piece.placed):
        far = gap.section and (gap.prose or _is_dated(table))
        doubt = "its header is printed for another section" if far else None
        return replace(piece, borrowed=True, doubt=doubt)
    next_item = aligned and not (gap.prose or gap.section or _is_dated(table))
    return replace(piece, borrowed=True) if next_item else None


def _is_list_after(run: Run, table: Table) -> bool:
    """Whether rows of one price each have left a table, though they pass under a column of it."""
    if _width(run.rows) > 1:
        return False
    first, top = run.blocks[0], table.header[0]
    if all(slot.cell.box for row in table.rows for slot in row.slots):
        return not any(cell.box for block in run.blocks for cell in block.line.cells)
    # A header on the line of a title such as "Energy Charge:" ends at the next such title.
    titles = [cell for cell in top.left[:1] if cell.text.endswith(":") and len(table.header) == 1]
    return first.line.cells[0].text.endswith(":") and any(
        _is_set_like(first.line.cells[0], title, first.line.letter) and _is_over_all(title, table)
        for title in titles
    )


def _is_over_all(title: Cell, table: Table) -> bool:
    return all(row.label[0].x0 > title.x0 + row.line.letter for row in table.rows if row.label)


def _is_dated(table: Table) -> bool:
    return any(DATE.search(cell.text) for line in table.header for cell in line.cells)


def _width(rows: Sequence[Row]) -> int:
    return max(len(row.slots) for row in rows)


def _aligned(rows: Sequence[Row], table: Table, placed: bool) -> bool:
    """Whether most of the rows' figures stand in the table's columns."""
    theirs = table.rows[-40:]
    scale = theirs[0].line.scale
    if rows[0].line.scale != scale:
        return False
    if scale != "grid" and not placed:
        return _width(rows) <= _width(theirs)

    def extent(slot: Slot) -> Extent:
        return slot.cell.span if scale == "grid" else slot.extent

    def lines_up(ours: Extent, other: Extent) -> bool:
        """One figure to a row may be a list that only happens to pass under a column."""
        if not narrower or _width(rows) > 1 or scale == "grid":
            return overlap(ours, other) > 0
        return shift(ours, other) <= 1.5 * rows[0].line.letter

    narrower = _width(rows) < _width(theirs)
    if scale == "grid" and narrower and _fields(rows[0]) != _fields(theirs[-1]):
        return False
    columns = {extent(slot) for row in theirs for slot in row.slots}
    columns |= {cell.span for cell in table.header[-1].cells}
    slots = [slot for row in rows for slot in row.slots]
    inside = sum(
        (slot.apart or scale == "grid") and any(lines_up(extent(slot), c) for c in columns)
        for slot in slots
    )
    return 2 * inside > len(slots)


def _fields(row: Row) -> int:
    """How many cells a grid's line has, empty ones included. One table's lines have as many."""
    return row.line.raw.count("\t") or row.line.raw.count("|")


def _title(run: Run, page: PageRuns) -> Cell | None:
    before = page.before(run.header[0].block) if run.header else []
    return next((b.cells[0] for b in before[-1:] if b.cells and b not in page.markers), None)


def _above(run: Run, page: PageRuns) -> tuple[str, ...]:
    first = run.header[0].block if run.header else run.first
    before = page.before(first)
    headers = {line.block for each in page.runs for line in each.header}
    said = [block.text[-300:] for block in before if block.kind != "rows" and block not in headers]
    return tuple(reversed(said[-_BLOCKS_ABOVE:]))


def _since_rows(run: Run, page: PageRuns) -> int:
    before = page.before(run.header[0].block if run.header else run.first)
    return sum(1 for _ in takewhile(lambda block: block.kind != "rows", reversed(before)))
