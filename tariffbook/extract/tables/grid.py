"""Settle a table's grid: which column each figure is in, and its path through the headers."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from tariffbook.extract.blocks import Block
from tariffbook.extract.files.layout import Cell
from tariffbook.extract.notation.dates import find_dates
from tariffbook.extract.tables import cell_grid
from tariffbook.extract.tables.columns import column_of, find_columns, headed, straddled
from tariffbook.extract.tables.fused_headers import alternatives
from tariffbook.extract.tables.header_stacks import shift
from tariffbook.extract.tables.regions import HeaderLine
from tariffbook.extract.tables.rows import Row, Slot
from tariffbook.extract.tables.run_together import split_labels, split_phrases
from tariffbook.extract.tables.table import Piece, Table
from tariffbook.schema.vocabulary import Vocabulary

NO_HEADER = "it lies under none of its table's headers"
_MAY_SERVE_ALL = "it is set outside its table's columns, and may be the price for all of them"
_ASTRAY = 2
"""Letters. A figure that is further than this from lining up with a column was not set in it."""


@dataclass(frozen=True, slots=True)
class GridCell:
    slot: Slot
    column: Hashable
    """What the figures of one column share."""
    headers: tuple[str, ...] = ()
    doubt: str | None = None
    """Why its headers may be the wrong ones."""
    lost: bool = False
    """Whether nothing tells it from another figure of its row."""
    inferred_date: bool = False


@dataclass(frozen=True, slots=True, eq=False)
class GridRow:
    piece: Piece
    block: Block
    row: Row
    cells: tuple[GridCell, ...]


@dataclass(frozen=True, slots=True)
class Grid:
    rows: tuple[GridRow, ...]
    spare: tuple[str, ...] = ()
    """Headers that stand over no figure."""


def settle_grid(table: Table, vocabulary: Vocabulary) -> Grid:
    """By cell, by place or by order: whichever the file's format has kept."""
    rows = tuple(
        GridRow(piece, block, part, ())
        for piece in table.pieces
        for block in piece.run.blocks
        if block.kind == "rows"
        for row in block.rows
        for part in _unfolded(row, table.header, vocabulary)
    )
    scales = {each.row.line.scale for each in rows} | {h.block.line.scale for h in table.header}
    comparable = len(scales) == 1 and not any(line.ordered for line in table.header)
    if comparable and scales == {"grid"}:
        grid = _by_cell(rows, table.header, vocabulary)
    elif comparable and table.pieces[0].placed:
        grid = _by_place(rows, table.header, vocabulary)
    else:
        grid = Grid(tuple(replace(r, cells=_by_order(r.row, table.header)) for r in rows))
    mended = (replace(r, cells=_with_lost_dates(_with_slashes_parted(r.cells))) for r in grid.rows)
    return replace(grid, rows=tuple(mended))


def _unfolded(row: Row, header: Sequence[HeaderLine], vocabulary: Vocabulary) -> list[Row]:
    """Rows that OCR folded into one, apart again, where label and cells split the same way."""
    cells: dict[int, list[Slot]] = {}
    for slot in row.slots:
        cells.setdefault(id(slot.cell), []).append(slot)
    depths = {len(slots) for slots in cells.values()}
    if not row.label or len(row.slots) < 2 or len(depths) > 1 or row.line.scale == "points":
        return [row]
    label, parts = row.label[-1], [tuple(slots) for slots in zip(*cells.values(), strict=True)]
    if len(find_dates(label.text)) == len(row.slots):
        parts = [(slot,) for slot in row.slots]  # "From 7/1/22 From 7/1/23 $0.2 $0.1"
    elif any(len(line.cells) == len(row.slots) for line in header):
        return [row]
    return [
        replace(row, label=(*row.label[:-1], replace(label, text=text)), slots=slots)
        for text, slots in zip(
            split_labels(label.text, len(parts), vocabulary), parts, strict=False
        )
    ] or [row]


def _by_order(row: Row, header: Sequence[HeaderLine]) -> tuple[GridCell, ...]:
    """Each header line is shared out evenly, if it can be."""
    count, lines = len(row.slots), [_priced(line.cells) for line in header]
    even = [cells for cells in lines if cells and count % len(cells) == 0]
    doubt = NO_HEADER if len(even) < len(list(filter(None, lines))) else None
    return tuple(
        GridCell(slot, index, tuple(c[index * len(c) // count].text for c in even), doubt)
        for index, slot in enumerate(row.slots)
    )


def _priced(cells: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell.text.upper() != "USOC"]


def _by_place(
    rows: tuple[GridRow, ...], header: Sequence[HeaderLine], vocabulary: Vocabulary
) -> Grid:
    first_page, letter = rows[0].piece.page, rows[0].row.line.letter
    first_rows = [r.row for r in rows if r.piece.page == first_page]
    fullest = max(first_rows, key=lambda row: len(row.slots))
    between = {each.row: straddled(each.row, fullest) for each in rows}
    extents = find_columns([row for row in first_rows if not between[row]], letter)
    columns, spare = headed(extents, header, letter, vocabulary)
    several = sum(bool(column.headers) for column in columns) + len(spare) > 1

    def cell(slot: Slot, indexes: list[int], crowded: bool) -> GridCell:
        texts = [columns[index].headers for index in indexes]
        headers = tuple(dict.fromkeys(text for each in texts for text in each))
        headers = texts[0] if len(texts) == 1 else headers
        unheaded = several and crowded and slot.apart and not headers
        doubt = next(filter(None, (columns[index].doubt for index in indexes)), None)
        return GridCell(slot, tuple(indexes), headers, NO_HEADER if unheaded else doubt)

    def cells(each: GridRow) -> Iterator[GridCell]:
        slots = each.row.slots
        # Another page may set the same columns elsewhere.
        in_order = len(slots) == len(columns) and (each.piece.page != first_page or len(slots) > 1)
        in_order = in_order and all(slot.apart for slot in slots[1:])
        for index, slot in enumerate(slots):
            stands = slot.apart or (index == 0 and not slot.after)
            found = [index] if in_order else column_of(slot, extents, letter) if stands else []
            if slot.apart and len(fullest.slots) == len(columns):
                found = between[each.row] or found
            placed = cell(slot, found, len(slots) > 1)
            if placed.headers and len(found) == 1 and each.piece.page == first_page:
                placed = _doubted_if_astray(placed, each.row, fullest)
            yield placed

    return Grid(tuple(replace(each, cells=tuple(cells(each))) for each in rows), tuple(spare))


def _doubted_if_astray(cell: GridCell, row: Row, fullest: Row) -> GridCell:
    """A row's only price may start left of all the columns, and so be the price of them all."""
    figure, first = cell.slot.figure, fullest.slots[0]
    if not figure or figure.cell.box or len(row.slots) > 1 or len(fullest.slots) < 2:
        return cell
    lines_up = shift(cell.slot.extent, first.extent) < _ASTRAY * row.line.letter
    astray = figure.cell.x1 < first.extent[0] < cell.slot.extent[1] and not lines_up
    return replace(cell, doubt=cell.doubt or _MAY_SERVE_ALL) if astray else cell


def _with_slashes_parted(cells: tuple[GridCell, ...]) -> tuple[GridCell, ...]:
    """Of "2.54 / 2.45" under "Per Mcf / Dth", each price has its own side of the header."""
    settled = list(cells)
    for index, (left, right) in enumerate(pairwise(cells)):
        if left.slot.cell is not right.slot.cell or left.slot.after.strip() != "/":
            continue
        sides = [(at, pair) for at, text in enumerate(left.headers) if (pair := alternatives(text))]
        if len(sides) == 1:
            at, pair = sides[0]
            for side, cell in enumerate((left, right)):
                headers = (*left.headers[:at], pair[side], *left.headers[at + 1 :])
                slot = cell.slot if side else replace(cell.slot, after=right.slot.after)
                settled[index + side] = GridCell(slot, cell.column, headers, left.doubt)
    return tuple(settled)


def _by_cell(
    rows: tuple[GridRow, ...], header: Sequence[HeaderLine], vocabulary: Vocabulary
) -> Grid:
    first = rows[0].row
    columns = cell_grid.headers_by_column(cell_grid.header_rows(header, first, vocabulary))
    priced = sorted({s.cell.x0 for each in rows for s in each.row.slots if s.figure})
    merged: dict[cell_grid.Place, str] = {}
    settled = []
    for each in rows:
        merged |= cell_grid.merged_headers(each.row, vocabulary)
        shared = {x for x, place in merged if place} | {
            x for x, texts in columns.items() if split_phrases(texts[-1], 2, vocabulary)
        }
        row = cell_grid.unfused(each.row, priced, shared)
        cells = _in_cells(row, columns, merged, vocabulary)
        settled.append(replace(each, row=row, cells=cells))
    spare = (" ".join(texts) for x, texts in columns.items() if x not in priced)
    return Grid(tuple(settled), tuple(spare))


def _in_cells(
    row: Row,
    columns: dict[float, tuple[str, ...]],
    merged: dict[cell_grid.Place, str],
    vocabulary: Vocabulary,
) -> tuple[GridCell, ...]:
    places = cell_grid.places(row)
    codes = vocabulary.words["code_column"]
    headers = [texts for texts in columns.values() if not codes.within(" ".join(texts))]
    fits = all(x in columns and not place for x, place in places)
    if not fits and len(headers) == len(places) and not merged:
        # OCR shifted or fused the cells, but there is a header for each figure.
        return tuple(map(GridCell, row.slots, range(len(places)), headers))
    cells = []
    for slot, (x, place) in zip(row.slots, places, strict=True):
        left = [texts for column, texts in columns.items() if column <= x]
        texts = left[-1] if left else headers[0] if len(headers) == 1 else ()
        count = sum(column == x for column, _ in places)
        if texts and (phrases := split_phrases(texts[-1], count, vocabulary)):
            texts = (*texts[:-1], phrases[place])
        if (x, place) in merged:
            texts, slot = (*texts, merged[x, place]), replace(slot, before="")
        unheaded = len(headers) > 1 and x not in columns and (x, place) not in merged
        cells.append(GridCell(slot, (x, place), texts, NO_HEADER if unheaded else None))
    said = [(id(c.slot.cell), c.headers, c.slot.before, c.slot.after) for c in cells]
    return tuple(replace(c, lost=said.count(key) > 1) for c, key in zip(cells, said, strict=True))


def _with_lost_dates(cells: tuple[GridCell, ...]) -> tuple[GridCell, ...]:
    """A column that lost its date between two dated ones takes the year between, or is lost."""
    if len(cells) < 3:
        return cells
    days = [next((d.day for d in find_dates(" ".join(c.headers))), None) for c in cells]
    settled = list(cells)
    for index, (left, own, right) in enumerate(zip(days, days[1:], days[2:], strict=False), 1):
        if own or not left or not right or left == right or not cells[index].slot.figure:
            continue
        if day := _year_between(left, right):
            headers = (*cells[index].headers, f"{day.month}/{day.day}/{day.year}")
            settled[index] = replace(cells[index], headers=headers, inferred_date=True, doubt=None)
        elif len(cells[index].headers) < len(cells[index - 1].headers):
            settled[index] = replace(cells[index], lost=True)
    return tuple(settled)


def _year_between(left: date, right: date) -> date | None:
    two_years = (right.year - left.year, right.month, right.day) == (2, left.month, left.day)
    return left.replace(year=left.year + 1) if two_years else None
