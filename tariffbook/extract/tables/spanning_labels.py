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
    """Rows, with the lone lines between them; and the other blocks."""

    def in_run(index: int) -> bool:
        around = blocks[max(0, index - 1) : index + 2 : 2]
        between = blocks[index].kind == "other" and sum(map(_is_row, around)) == 2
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
    middles = [index for index, block in enumerate(run) if _label(block)[0].x1 < inner]
    raised: list[Block] = []
    for index in middles:
        before = run[len(raised) : index]
        after = run[index + 1 : index + 1 + len(before)]
        if not before or len(after) < len(before) or not all(map(_is_row, (*before, *after))):
            return []
        group = _with_label_first(before, run[index], after)
        if not group:
            return []
        raised += group
    return raised if len(raised) == len(run) and len(middles) >= _FEWEST_GROUPS else []


def _label(block: Block) -> Sequence[Cell]:
    return block.rows[0].label if block.kind == "rows" else block.cells


def _with_label_first(before: list[Block], middle: Block, after: list[Block]) -> list[Block]:
    """Between two rows, a label overlaps them. One with a line's room is the next rows' title."""
    outer, *own = _label(middle)
    if middle.kind == "rows" and own:
        first = _relabelled(before[0], (outer, *_label(before[0])))
        return [first, *before[1:], _relabelled(middle, own), *after]
    squeezed = (middle.line.bottom or 0) > (after[0].line.top or 0)
    return [middle, *before, *after] if squeezed and middle.line.top is not None else []


def _relabelled(block: Block, label: Sequence[Cell]) -> Block:
    return replace(block, rows=(replace(block.rows[0], label=tuple(label)),))
