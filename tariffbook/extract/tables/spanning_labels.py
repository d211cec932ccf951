"""A label that is set halfway down the rows that it serves, with no box to show which they are."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from tariffbook.extract.blocks import Block
from tariffbook.extract.files.layout import Cell

_FEWEST_GROUPS = 2


def with_labels_raised(blocks: Sequence[Block]) -> list[Block]:
    """The blocks, with each such label on the first of its rows."""
    return [block for run in _runs(blocks) for block in _raised(run) or run]


def _runs(blocks: Sequence[Block]) -> Iterator[list[Block]]:
    """Rows, with the lone lines between them; and each other block by itself."""

    def in_run(index: int) -> bool:
        around = blocks[max(0, index - 1) : index + 2 : 2]
        between = len(blocks[index].cells) == 1 and sum(map(_is_row, around)) == 2
        return _is_row(blocks[index]) or between

    for _, indexes in groupby(range(len(blocks)), in_run):
        yield [blocks[index] for index in indexes]


def _is_row(block: Block) -> bool:
    if block.kind != "rows" or len(block.rows) > 1 or block.line.scale == "grid":
        return False
    return bool(block.rows[0].label) and not block.rows[0].label[0].box


def _raised(run: list[Block]) -> list[Block]:
    """Nothing, unless the labels part all the rows into groups that each is in the middle of."""
    if not _is_row(run[0]):
        return []
    inner = run[0].rows[0].label[0].x0 - run[0].line.letter
    labels = {i: cell for i, block in enumerate(run) if (cell := _outer_label(block, inner))}
    raised: list[Block] = []
    start = 0
    for index, label in labels.items():
        end = 2 * index - start + 1
        group = run[start:end]
        if index <= start or end > len(run) or not _is_level_with_middle(run[index], group):
            return []
        first, *rest = (_without(each, label) for each in group if each.kind == "rows")
        row = replace(first.rows[0], label=(label, *first.rows[0].label))
        own_line = () if run[index].kind == "rows" else run[index].lines
        raised += [replace(first, lines=first.lines + own_line, rows=(row,)), *rest]
        if sum(each.kind != "rows" for each in group) > bool(own_line):
            return []
        start = end
    return raised if start == len(run) and len(labels) >= _FEWEST_GROUPS else []


def _outer_label(block: Block, inner: float) -> Cell | None:
    """The label that lies wholly left of where the first row's starts."""
    cells = block.rows[0].label[:-1] if block.kind == "rows" else block.cells
    return next((cell for cell in cells[:1] if cell.x1 < inner), None)


def _is_level_with_middle(block: Block, group: Sequence[Block]) -> bool:
    """A title over the next rows is not so: it has a line's room of its own, and a gap above."""
    if block.kind == "rows":
        return True
    after = group[group.index(block) + 1]
    return not block.line.spaced and (block.line.bottom or 0) > (after.line.top or 0) + 1


def _without(block: Block, label: Cell) -> Block:
    row = block.rows[0]
    return replace(block, rows=(replace(row, label=tuple(c for c in row.label if c is not label)),))
