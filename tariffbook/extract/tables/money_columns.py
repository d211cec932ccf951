"""Which of a table's figures are prices. A column of lumens or of section numbers is label."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, replace

from tariffbook.extract.blocks import Block
from tariffbook.extract.files.layout import Cell
from tariffbook.extract.notation.dates import find_dates
from tariffbook.extract.notation.facets import facets
from tariffbook.extract.notation.money import Currency
from tariffbook.extract.tables.figures import Figure
from tariffbook.extract.tables.grid import Grid, GridCell, GridRow
from tariffbook.extract.tables.judge import Judge, judge_of
from tariffbook.extract.tables.qualifiers import Found, qualifiers, without_words_for_prices
from tariffbook.extract.tables.regions import is_code
from tariffbook.extract.tables.rows import Row
from tariffbook.extract.tables.table import Piece, Table
from tariffbook.extract.tables.units import Unit, row_unit
from tariffbook.schema.vocabulary import Vocabulary


@dataclass(frozen=True, slots=True)
class Price:
    cell: GridCell
    figure: Figure
    qualifier: str
    """The words printed with it or to its right."""
    column_currency: Currency | None
    """The nearest sign on another figure of its column."""


@dataclass(frozen=True, slots=True, eq=False)
class PricedRow:
    piece: Piece
    block: Block
    row: Row
    label: tuple[Cell, ...]
    """Every cell left of the prices, numbers included."""
    prices: tuple[Price, ...]
    code: str | None
    quantities: tuple[Figure, ...]
    """The figures that are known not to be prices."""
    unread: tuple[GridCell, ...]
    unit: Unit | None = None
    """What the row itself says that its figures are in."""
    unread_steps: tuple[GridCell, ...] = ()
    """The unread cells of the next row, where that is a dated step."""


@dataclass(frozen=True, slots=True, eq=False)
class PricedTable:
    table: Table
    rows: tuple[PricedRow, ...]
    label_headers: tuple[str, ...]
    """The headers, other than the leftmost, that stand over no price."""


def price_table(table: Table, grid: Grid, vocabulary: Vocabulary) -> PricedTable:
    columns: dict[Hashable, list[GridCell]] = {}
    for cell in (cell for row in grid.rows for cell in row.cells):
        columns.setdefault(cell.column, []).append(cell)
    said = [" ".join(c.text for c in line.block.cells) for line in table.header]
    judge = judge_of(table, grid, columns, vocabulary)
    coded = any(map(vocabulary.words["code_column"].within, said))
    grid = without_words_for_prices(grid)
    signs = _signs(grid)
    units = _units(grid, vocabulary)
    rows = tuple(
        _priced_row(row, unit, judge, coded, signs)
        for row, unit in zip(grid.rows, units, strict=True)
    )
    rows = (*map(_over, rows, rows[1:]), *rows[-1:])
    priced = {price.cell.column for row in rows for price in row.prices}
    unpriced = (" ".join(cells[0].headers) for key, cells in columns.items() if key not in priced)
    # An "Originating" column that is empty or illegible says nothing of the prices beside it.
    others = (text for text in (*unpriced, *grid.spare) if not facets(text, vocabulary).worded)
    # A speck in the margin makes a column of its own, under the last one's header.
    taken = {" ".join(columns[key][0].headers) for key in priced}
    return PricedTable(table, rows, tuple(text for text in others if text and text not in taken))


def _units(grid: Grid, vocabulary: Vocabulary) -> list[Unit | None]:
    """Each row's unit. Cents after the last price are its own if any row has dollars as well."""
    mixed = any(len({f.currency for f in row.row.figures} - {None}) > 1 for row in grid.rows)
    units = (row_unit(row.row, vocabulary) for row in grid.rows)
    return [None if mixed and unit and unit.currency and not unit.leads else unit for unit in units]


def _over(row: PricedRow, below: PricedRow) -> PricedRow:
    dated = below.unread and any(find_dates(cell.text) for cell in below.label)
    return replace(row, unread_steps=below.unread) if dated else row


def _signs(grid: Grid) -> dict[int, Currency | None]:
    """For each cell, the last sign printed above it in its column, or else the first below.

    A lone price after several columns of them may be of another list, and speaks for none above.
    """
    cells = [cell for row in grid.rows for cell in row.cells]
    several = len(grid.rows[0].cells) > 1
    full = [cell for row in grid.rows if len(row.cells) > several for cell in row.cells]
    last: dict[Hashable, Currency] = {}
    for cell in reversed(full):
        if cell.slot.figure and cell.slot.figure.currency:
            last[cell.column] = cell.slot.figure.currency
    signs = {}
    for cell in cells:
        if cell.slot.figure and cell.slot.figure.currency:
            last[cell.column] = cell.slot.figure.currency
        signs[id(cell)] = last.get(cell.column)
    return signs


def _priced_row(
    row: GridRow, unit: Unit | None, judge: Judge, coded: bool, signs: dict[int, Currency | None]
) -> PricedRow:
    label, code = list(row.row.label), None
    if coded:
        others = (cell for slot in row.row.slots for cell in slot.others)
        code = next((cell for cell in (*label[1:], *others) if is_code(cell.text)), None)
    prices: list[Found] = []
    quantities, unread = [], []
    for cell in row.cells:
        slot = cell.slot
        figure = judge.in_its_unit(cell, slot.figure, unit) if slot.figure else None
        said = judge.of(cell, figure, row, unit) if figure else None
        if figure and said == "money" and not cell.lost:
            in_dollars = signs[id(cell)] == "dollars" and unit is None
            prices.append(Found(cell, figure, list(slot.others), in_dollars))
            continue
        if figure and said == "quantity":
            quantities.append(figure)
        elif figure or (slot.garbled and judge.columns[cell.column].verdict != "quantity"):
            unread.append(cell)
        words = [slot.cell] if figure and figure.kind in ("amount", "percent") else []
        if prices and words and row.row.line.scale != "grid":
            words = [replace(slot.cell, text=" ".join([*cell.headers, slot.cell.text]))]
        words = [*(words if said != "money" else ()), *slot.others]
        beside = prices[-1].following if prices else label
        beside += [each for each in words if each not in beside]
    if _scrambled(row.row, judge.vocabulary):
        prices, unread = [], [replace(cell, lost=True) for cell in row.cells]
    texts = qualifiers(prices, code, judge.vocabulary)
    return PricedRow(
        row.piece,
        row.block,
        row.row,
        tuple(cell for cell in label if cell is not code),
        tuple(
            Price(each.cell, each.figure, text, signs[id(each.cell)])
            for each, text in zip(prices, texts, strict=True)
        ),
        code.text if code else None,
        tuple(quantities),
        tuple(unread),
        unit,
    )


def _scrambled(row: Row, vocabulary: Vocabulary) -> bool:
    """Whether OCR folded two rows into one, so that no cell can be trusted to either."""
    if row.line.scale != "grid":
        return False
    label = " ".join(cell.text for cell in row.label)
    stacked = len({id(slot.cell) for slot in row.slots}) < len(row.slots)
    others = [cell for slot in row.slots for cell in slot.others]
    debris = any(re.match(r"\*+ \w", cell.text) for cell in (*row.label[1:], *others))
    return debris or (stacked and len(vocabulary.dimensions["direction"].find(label)) > 1)
