"""The words printed beside a row's prices, and which of them each price takes."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from tariffbook.extract.files.layout import Cell, Extent, overlap
from tariffbook.extract.tables.figures import BASIS, Figure
from tariffbook.extract.tables.grid import Grid, GridCell, GridRow
from tariffbook.extract.tables.tiers import BLOCK
from tariffbook.extract.tables.units import is_flat, is_per_usage
from tariffbook.schema.vocabulary import Vocabulary

_WORDS = re.compile(r"[A-Za-z]{2}")
# "Mcf / Dth" | "Summer/Winter"
_PAIR = re.compile(r"([A-Za-z][\w-]+) ?/ ?([A-Za-z][\w-]+)")


@dataclass(frozen=True, slots=True)
class Found:
    """A price, and the cells of words that follow it."""

    cell: GridCell
    figure: Figure
    following: list[Cell]
    in_dollars: bool
    """Whether it is known to be in dollars, whatever the row's last price is in."""


def qualifiers(prices: Sequence[Found], code: Cell | None, vocabulary: Vocabulary) -> list[str]:
    beside = _words_beside(prices, vocabulary)
    texts = [_qualifier(each.cell, words, code) for each, words in zip(prices, beside, strict=True)]
    return _with_paired_words([each.cell for each in prices], texts, vocabulary)


def _words_beside(prices: Sequence[Found], vocabulary: Vocabulary) -> list[list[Cell]]:
    """The cells of words that speak for each price."""
    following = [each.following for each in prices]
    if len(prices) < 2:
        return following
    *inner, last = following
    if not any(inner):
        return [*_shared_words(prices[:-1], prices[-1], vocabulary), last]
    # "First 500  0.41  First 500  0.38" gives each price the last block before it.
    if last or not all(_leads(cell) for words in inner for cell in words):
        return following
    blocks: list[list[Cell]] = [[]]
    for words in inner:
        blocks.append(words or blocks[-1])
    return blocks


def _leads(words: Cell) -> bool:
    """Whether words between two prices speak of the second, as a block in a box of its own does."""
    is_basis = BASIS.match(words.text) or words.text[0].islower()
    return bool(BLOCK.match(words.text) or (words.box and not is_basis))


def _shared_words(inner: Sequence[Found], last: Found, vocabulary: Vocabulary) -> list[list[Cell]]:
    """Words at a row's end speak for all its prices, but "per kWh" is not for a monthly charge."""
    slot = last.cell.slot
    alone = slot.after and not any(each.cell.slot.after for each in inner)
    words = [*([replace(slot.cell, text=slot.after)] if alone else []), *last.following]
    usage = is_per_usage(" ".join(each.text for each in words), vocabulary)

    def is_charged_otherwise(price: Found) -> bool:
        other_scale = price.in_dollars and last.figure.currency == "cents"
        return other_scale or is_flat(" ".join(price.cell.headers), vocabulary)

    return [[] if usage and is_charged_otherwise(each) else words for each in inner]


def _qualifier(cell: GridCell, beside: Iterable[Cell], code: Cell | None) -> str:
    texts: Sequence[str] = [each.text for each in beside if each is not code]
    texts = [text for text in texts if text not in ("+", "=")]
    worded = any(_WORDS.search(text) for text in texts) or cell.slot.cell.words
    texts = [cell.slot.before, cell.slot.after, *(texts if worded else ())]
    return " ".join(filter(None, texts)).strip(" .;,[]")


def _with_paired_words(
    cells: Sequence[GridCell], texts: Sequence[str], vocabulary: Vocabulary
) -> list[str]:
    """A cell of "2.54 / 2.45" under "Per Mcf / Dth" has one price for each word."""
    paired = list(texts)
    for index, (first, second) in enumerate(pairwise(cells)):
        if first.slot.after != "/" or first.slot.cell is not second.slot.cell:
            continue
        pairs = _PAIR.findall(" ".join(first.headers))
        for place, word in enumerate(pairs[-1] if pairs else ("", ""), index):
            own = f"per {word}" if vocabulary.energy_unit.find(word) else word
            paired[place] = f"{own} {paired[place].removeprefix('/')}".strip()
    return paired


def without_words_for_prices(grid: Grid) -> Grid:
    """Words in a price's place, such as "at cost", say nothing of the price on their left."""
    places = {
        cell.headers: cell.slot.extent
        for row in grid.rows
        for cell in row.cells
        if cell.headers and cell.slot.apart and cell.slot.figure and cell.slot.figure.currency
    }

    def own(cell: GridCell, row: GridRow) -> GridCell:
        if not (cell.headers and cell.slot.others and row.piece.placed):
            return cell
        filled = {each.headers for each in row.cells}
        empty = [extent for headers, extent in places.items() if headers not in filled]
        others = tuple(
            words
            for words in cell.slot.others
            if BASIS.match(words.text) or not _fills_one(words, cell, empty)
        )
        return replace(cell, slot=replace(cell.slot, others=others))

    rows = (replace(row, cells=tuple(own(cell, row) for cell in row.cells)) for row in grid.rows)
    return replace(grid, rows=tuple(rows)) if places else grid


def _fills_one(words: Cell, price: GridCell, places: Sequence[Extent]) -> bool:
    under = [place for place in places if overlap(place, words.span) > 0]
    return len(under) == 1 and overlap(under[0], price.slot.extent) <= 0
