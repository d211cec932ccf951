"""Lines of numbers that may be rows or headers: "110  120  130", or "50%  75%  100%"."""

import re
from collections.abc import Sequence
from dataclasses import replace

from tariffbook.extract.blocks import Block
from tariffbook.extract.files.layout import Extent, overlap
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.notation.money import currency_named
from tariffbook.extract.tables.rows import Row
from tariffbook.extract.tables.units import names_charge, row_unit
from tariffbook.schema.vocabulary import Vocabulary

_NEAR = 3
"""How many blocks away a row or a header may be and still show where the columns are."""
_LONGEST_HEADER = 30
"""Characters."""
_MOST_COLUMNS = 40
_YEAR = re.compile(r"(?:19|20)\d\d")


def with_whole_dollars(blocks: Sequence[Block], vocabulary: Vocabulary) -> list[Block]:
    """A line of whole numbers is a row where its column or its own words say what they are."""
    done: list[Block] = []
    money: list[Extent] = []
    titled = False
    for index, block in enumerate(blocks):
        above, below = done[-_NEAR:], blocks[index + 1 : index + 1 + _NEAR]
        if block.kind == "prose" or (block.kind == "other" and _opens_section(block)):
            money, titled = [], _says_currency(block)
        elif block.kind == "rows" and _heads_with_percentages(block.rows[0], above, below):
            block = Block("other", block.lines, tuple(block.line.cells))
        elif block.kind == "rows":
            slots = [slot for row in block.rows for slot in row.slots if slot.apart]
            signed = [s.extent for s in slots if s.figure and s.figure.currency]
            money = [*signed, *money][:_MOST_COLUMNS]
        elif block.rows and _is_row(block.rows[0], money, titled, above, below, vocabulary):
            block = replace(block, kind="rows")
        elif block.kind == "other":
            titled = _says_currency(block) or (titled and not block.line.spaced)
            named = _money_headers(block, vocabulary)
            money = [*named, *money] if named or len(block.cells) < 2 or block.rows else []
        done.append(block)
    return done


def _opens_section(block: Block) -> bool:
    marker = read_marker(" ".join(cell.text for cell in block.cells))
    return bool(marker and marker.absolute)


def _says_currency(block: Block) -> bool:
    """Whether it is a title such as "Service Fees (in dollars)"."""
    is_title = len(block.lines) == 1 and len(block.line.cells) <= 2 and not block.rows
    return is_title and bool(currency_named(block.text))


def _follows_in_step(row: Row, above: Block) -> bool:
    """Whether it goes straight on from a row of bare prices, figure under figure."""
    if above.kind != "rows" or row.line.spaced or len(above.rows[-1].slots) != len(row.slots):
        return False
    return all(
        over.figure and over.figure.kind == "amount" and overlap(over.extent, slot.extent) > 0
        for over, slot in zip(above.rows[-1].slots, row.slots, strict=True)
    )


def _money_headers(block: Block, vocabulary: Vocabulary) -> list[Extent]:
    short = [cell for cell in block.cells if len(cell.text) < _LONGEST_HEADER]
    charges = [cell for cell in short[1:] if names_charge(cell.text, vocabulary)]
    numbered = charges and read_marker(block.text)
    return [c.span for c in short if currency_named(c.text) or (c in charges and not numbered)]


def _is_row(
    row: Row,
    money: Sequence[Extent],
    titled: bool,
    above: Sequence[Block],
    below: Sequence[Block],
    vocabulary: Vocabulary,
) -> bool:
    """`titled` says whether the title over its group names dollars or cents."""
    if _numbers_columns(row):
        return False
    if _stands_in(row, money):
        return bool(row.label or len(row.figures) > 1)
    if not row.label or not row.slots[0].apart:
        return False
    unit = row_unit(row, vocabulary)
    under_rows = _stands_in(row, _figures_of(above))
    headed = under_rows or _stands_in(row, _headers_of(above))
    if above and _follows_in_step(row, above[-1]):
        return True
    if titled or (unit and unit.kind == "money"):
        # With nothing over it, "Rate ($/month)  100  150  250" is a header of lamp sizes.
        return headed or len(row.figures) == 1
    over_rows = _stands_in(row, _figures_of(below))
    if any(names_charge(cell.text, vocabulary) for cell in row.label):
        return under_rows or (over_rows and (headed or len(row.figures) == 1))
    opens_table = headed and over_rows and len(row.label) > 1
    return bool(unit) and (opens_table or (under_rows and not row.line.spaced))


def _numbers_columns(row: Row) -> bool:
    numbers = [figure.amount or 0 for figure in row.figures]
    in_turn = len(numbers) > 1 and numbers == [numbers[0] + n for n in range(len(numbers))]
    return in_turn or all(_YEAR.fullmatch(figure.cell.text) for figure in row.figures)


def _stands_in(row: Row, columns: Sequence[Extent]) -> bool:
    return any(overlap(slot.extent, each) > 0 for slot in row.slots for each in columns)


def _figures_of(blocks: Sequence[Block]) -> list[Extent]:
    rows = (row for block in blocks if block.kind == "rows" for row in block.rows)
    return [slot.extent for row in rows for slot in row.slots if slot.apart]


def _headers_of(blocks: Sequence[Block]) -> list[Extent]:
    return [cell.span for block in blocks if len(block.cells) > 1 for cell in block.cells]


def _heads_with_percentages(row: Row, above: Sequence[Block], below: Sequence[Block]) -> bool:
    """Whether percentages with no header of their own name the columns of the prices below."""
    if len(row.figures) < 2 or any(figure.kind != "percent" for figure in row.figures):
        return False
    if not below or below[0].kind != "rows" or _stands_in(row, _figures_of(above)):
        return False
    prices = below[0].rows[0].figures
    priced = len(prices) == len(row.figures) and any(each.currency for each in prices)
    return priced and not (row.label and _stands_in(row, _headers_of(above)))
