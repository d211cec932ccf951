"""Lines of whole numbers that are priced rows, and no headers or labels."""

import re
from collections.abc import Sequence
from dataclasses import replace

from tariffbook.extract.blocks import Block
from tariffbook.extract.files.layout import overlap
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.notation.money import currency_named
from tariffbook.extract.tables.rows import Row


def with_whole_dollars(blocks: Sequence[Block]) -> list[Block]:
    """A line of whole numbers is a priced row where they stand in a column known to be money."""
    done: list[Block] = []
    money: list[tuple[float, float]] = []
    for block in blocks:
        if block.kind == "prose" or (block.kind == "other" and _opens_section(block)):
            money = []
        elif block.kind == "rows":
            slots = [slot for row in block.rows for slot in row.slots if slot.apart]
            signed = [s.extent for s in slots if s.figure and s.figure.currency]
            money = [*signed, *money][:40]
        elif block.rows and _is_whole_dollar_row(block.rows[0], money):
            block = replace(block, kind="rows")
        elif block.kind == "other":
            named = [c.span for c in block.cells if len(c.text) < 30 and currency_named(c.text)]
            money = [*named, *money] if named or len(block.cells) < 2 or block.rows else []
        done.append(block)
    return done


def _is_whole_dollar_row(row: Row, money: list[tuple[float, float]]) -> bool:
    numbers = [figure.amount or 0 for figure in row.figures]
    counts_columns = len(numbers) > 1 and numbers == [numbers[0] + n for n in range(len(numbers))]
    in_money = any(overlap(slot.extent, each) > 0 for slot in row.slots for each in money)
    years = all(re.fullmatch(r"(?:19|20)\d\d", figure.cell.text) for figure in row.figures)
    return in_money and not (counts_columns or years) and bool(row.label or len(numbers) > 1)


def _opens_section(block: Block) -> bool:
    marker = read_marker(" ".join(cell.text for cell in block.cells))
    return bool(marker and marker.absolute)
