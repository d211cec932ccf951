"""Account for the words over prices: a header or a title that no rate holds has been lost."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, product, takewhile

from tariffbook.extract.blocks import Block
from tariffbook.extract.body import Body
from tariffbook.extract.files.layout import Cell, Line, overlap
from tariffbook.extract.printed import Doubt, PrintedRate
from tariffbook.normalize.doubts.table_words import (
    lost_label,
    lost_over_figures,
    stands_over,
    words_held,
    words_in,
)

_LONGEST_TITLE = 8
"""Words."""
_SHORTEST_WORD = 3
"""Letters. A shorter one may be a paragraph's number or a mark."""


def lost_words(printed: Sequence[PrintedRate], body: Body) -> Iterator[tuple[int, Doubt]]:
    on_line: dict[Line, list[int]] = defaultdict(list)
    for index, rate in enumerate(printed):
        if not rate.context.sentence:
            on_line[rate.line].append(index)
            if doubt := lost_label(rate):
                yield index, doubt
    headers = {line.block: line.cells for each in body.tables for line in each.table.header}
    for _, passages in groupby(body.passages, lambda passage: passage.page_index):
        for before, rows in _runs([passage.block for passage in passages], on_line):
            above = list(takewhile(lambda block: block.kind == "other", reversed(before)))
            title = _nearest_title([block for block in above if block not in headers])
            cells = [cell for block in above for cell in headers.get(block, ())]
            indexes = [index for row in rows for line in row.lines for index in on_line[line]]
            yield from lost_over_figures(before, {index: printed[index] for index in indexes})
            # A title may rightly end within the run, so its first row decides.
            if title and _is_lost(title, printed[indexes[0]]):
                yield from ((index, stands_over(title)) for index in indexes)
            for index, cell in product(indexes, cells):
                if _is_under(printed[index], cell) and _is_lost(cell, printed[index]):
                    yield index, stands_over(cell)


def _runs(
    blocks: Sequence[Block], on_line: dict[Line, list[int]]
) -> Iterator[tuple[list[Block], list[Block]]]:
    """The blocks since the last run of priced rows, and the next run."""
    before: list[Block] = []
    for priced, group in groupby(blocks, lambda each: any(on_line[line] for line in each.lines)):
        run = list(group)
        if priced:
            yield before, run
        before = run


def _nearest_title(above: Sequence[Block]) -> Cell | None:
    """Unlike a title, "Late Payment: See Rule 4." is complete in itself."""
    if not above or len(above[0].cells) > 1:
        return None
    cell = above[0].cells[0]
    complete = ": " in cell.text or cell.text.endswith(".")
    return None if complete or len(cell.text.split()) > _LONGEST_TITLE else cell


def _is_lost(cell: Cell, rate: PrintedRate) -> bool:
    words = [each for each in words_in(cell) if len(each) >= _SHORTEST_WORD]
    return bool(words) and words_held(rate).isdisjoint(words)


def _is_under(rate: PrintedRate, header: Cell) -> bool:
    box = rate.source.bbox
    return box is not None and overlap((box[0], box[2]), header.span) > 0
