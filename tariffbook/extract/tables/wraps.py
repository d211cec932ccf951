"""Join the lines of a label, or of a price's basis, that wraps."""

from collections.abc import Sequence
from dataclasses import replace

from tariffbook.extract.blocks import Block, Measure
from tariffbook.extract.notation.sentences import breaks_off
from tariffbook.extract.tables.full_cells import (
    breaks_figure,
    goes_on,
    is_cut_short,
    read_as_one,
)
from tariffbook.extract.tables.lines_above import two_line_label, with_lines_above
from tariffbook.extract.tables.lines_below import (
    ends_label,
    is_rest_of_row,
    with_cells_below,
    with_line_below,
)
from tariffbook.extract.tables.seams import (
    MOST_LINES,
    extended,
    is_level,
    is_next_case,
)
from tariffbook.schema.vocabulary import Vocabulary


def unwrap(blocks: Sequence[Block], page: Measure, vocabulary: Vocabulary) -> list[Block]:
    done: list[Block] = []
    for index, block in enumerate(blocks):
        if not done or block.line.spaced or _is_boxed(block):
            done.append(block)
        elif (owner := _wraps_beside_rows(done, block, vocabulary)) is not None:
            done[owner], rest = _handed_up(done[owner], block)
            done += [rest] if rest.lines else []
        elif joined := _joined(done, block, blocks[index + 1 : index + 6], page, vocabulary):
            done[-1] = joined
        else:
            done.append(block)
    return done


def _joined(
    done: Sequence[Block],
    block: Block,
    ahead: Sequence[Block],
    page: Measure,
    vocabulary: Vocabulary,
) -> Block | None:
    """The last block and the next as one, if they are."""
    last = done[-1]
    if last.kind != "rows":
        if last.kind != "note" and block.kind == "rows":
            return with_lines_above(last, block, ahead, vocabulary)
        return two_line_label(last, block, page, vocabulary)
    if block.kind == "rows":
        return _with_last_digits(last, block, vocabulary) or _on_one_level(last, block)
    if whole := _with_last_digits(last, block, vocabulary):
        return whole
    if is_rest_of_row(done, block, ahead, vocabulary) or ends_label(done, block, vocabulary):
        return with_cells_below(last, block, page)
    label = last.rows[-1].label[-1].text if last.rows[-1].label else ""
    titles = [] if breaks_off(label) else [each.text for each in done if each.kind == "other"][-1:]
    if block.kind == "note" or any(
        is_next_case(t, block.text, vocabulary) for t in (label, *titles)
    ):
        return None
    return with_line_below(last, block, ahead, page)


def _on_one_level(upper: Block, lower: Block) -> Block | None:
    """A row whose first prices sit half a line above its label and its other prices."""
    first, second = upper.rows[0], lower.rows[0]
    if first.label or not second.label or not is_level(first.line, second.line):
        return None
    if first.slots[-1].extent[1] > second.slots[0].extent[0]:
        return None
    row = replace(first, label=second.label, slots=first.slots + second.slots)
    return Block("rows", upper.lines + lower.lines, rows=(row,))


def _wraps_beside_rows(done: Sequence[Block], block: Block, vocabulary: Vocabulary) -> int | None:
    """The earlier row whose first label goes on at the start of this line, if there is one.

    A label that serves several rows wraps beside them, so its lines look like their own labels.
    """
    last, cell, letter = done[-1], block.line.cells[0], block.line.letter
    if block.line.scale != "points" or last.kind != "rows" or not last.rows[0].label:
        return None
    label = last.rows[0].label
    if block.kind == "rows":
        own = block.rows[0].label
        if len(own) < 2 or own[-1].text == label[-1].text:
            return None
    elif len(block.lines) > 1 or len(block.line.cells) > 1 or cell.x0 > label[0].x0 - letter:
        return None
    above = last.lines[-1].cells[0]
    if not (is_cut_short(above, cell, label[-1].x0, letter) and goes_on(above, cell, vocabulary)):
        return None
    for index in reversed(range(max(0, len(done) - MOST_LINES), len(done))):
        labels = done[index].rows[0].label if done[index].kind == "rows" else ()
        if len(labels) > 1 and abs(labels[0].x0 - cell.x0) < letter:
            return index
    return None


def _handed_up(owner: Block, block: Block) -> tuple[Block, Block]:
    """The two blocks, with the second one's first cell moved to the first one's label."""
    row, *others = owner.rows
    label = (extended(row.label[0], block.line.cells[0].text), *row.label[1:])
    owner = replace(owner, rows=(replace(row, label=label), *others))
    if block.kind != "rows":
        return replace(owner, lines=owner.lines + block.lines), replace(block, lines=())
    own, *rest = block.rows
    return owner, replace(block, rows=(replace(own, label=own.label[1:]), *rest))


def _with_last_digits(block: Block, below: Block, vocabulary: Vocabulary) -> Block | None:
    """A row with a figure that was too wide for its cell."""
    if len(block.lines) > 1 or len(below.lines) > 1 or block.line.scale != "points":
        return None
    if not breaks_figure(block.rows[-1], below.line):
        return None
    rows = read_as_one(block.line, below.line, vocabulary)
    return Block("rows", block.lines + below.lines, rows=rows) if rows else None


def _is_boxed(block: Block) -> bool:
    """A box holds the whole of its label."""
    return any(cell.box for cell in block.line.cells) and not block.text[0].islower()
