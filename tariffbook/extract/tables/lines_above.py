"""Labels and titles that wrap before any price comes."""

from collections.abc import Sequence
from dataclasses import replace

from tariffbook.extract.blocks import Block, Measure
from tariffbook.extract.files.layout import Cell, Line, overlap
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.notation.sentences import breaks_off, is_closed
from tariffbook.extract.tables.rows import Row
from tariffbook.extract.tables.seams import (
    MOST_LINES,
    completes,
    extended,
    has_price,
    is_level,
    must_go_on,
    runs_on,
    splits_date,
)
from tariffbook.schema.vocabulary import Vocabulary

_LONG_LINE = 70
"""Characters. A shorter line may end at the page's edge for being set flush right."""
_FULL_LINE = 90
"""Characters. A longer line is full, though a table or a margin may make the page wider."""
_DEEPEST_HANG = 2.5
"""Letters by which a label's second line may be indented."""


def two_line_label(
    first: Block, second: Block, page: Measure, vocabulary: Vocabulary
) -> Block | None:
    if first.kind != "other" or second.kind != "other":
        return None
    if second.line.bullet or second.line.scale == "grid" or read_marker(second.text):
        return None
    if len(second.cells) > 1:
        cells = _cell_by_cell(first.cells, second.cells, first.line.letter)
        all_go_on = cells and _all_go_on(first, second, vocabulary)
        return Block("other", first.lines + second.lines, cells) if all_go_on else None
    *start, last = first.cells
    below = second.cells[0]
    wrapped = start and len(first.lines) > 1  # its cells are known to be labels that wrap
    if wrapped and any(_hangs(cell, below, first.line.letter) for cell in first.cells):
        cells = _cell_by_cell(first.cells, [below], first.line.letter)
        return Block("other", first.lines + second.lines, cells)
    if any(not read_marker(cell.text) for cell in start) or below.x0 > last.x1:
        return None
    flush_right = _end_together(last, below, first.line) and breaks_off(below.text)
    if below.x0 < first.cells[0].x0 - 2 * first.line.letter and not flush_right:
        return None
    carries_on = (
        must_go_on(last.text, below.text, vocabulary)
        or completes(last.text, below.text, vocabulary)
        or (runs_on(below.text) and not last.text.endswith(":"))
        or _fills_page(first.lines[-1], below, page)
    )
    if not (carries_on or flush_right):
        return None
    return Block("other", first.lines + second.lines, (*start, extended(last, below.text)))


def _all_go_on(first: Block, second: Block, vocabulary: Vocabulary) -> bool:
    """Whether two lines of several cells are the same labels, each wrapping in its column."""
    if all(breaks_off(cell.text) for cell in first.cells):
        return True
    pairs = list(zip(first.cells, second.cells, strict=False))
    hang = all(_hangs(upper, lower, first.line.letter) for upper, lower in pairs)
    joined = (
        runs_on(b.text) or breaks_off(a.text) or completes(a.text, b.text, vocabulary)
        for a, b in pairs
    )
    return len(first.cells) == len(second.cells) and hang and any(joined)


def _hangs(upper: Cell, lower: Cell, letter: float) -> bool:
    return letter / 2 < lower.x0 - upper.x0 < _DEEPEST_HANG * letter


def _end_together(upper: Cell, lower: Cell, line: Line) -> bool:
    """Whether two typeset lines are set flush right. Typed ones may be as long by chance."""
    return line.scale == "points" and abs(upper.x1 - lower.x1) < 0.3 < abs(upper.x0 - lower.x0)


def _fills_page(line: Line, below: Cell, page: Measure) -> bool:
    """Whether a long line stops only because the page does."""
    last = line.cells[-1]
    if line.scale != "points" or len(last.text) < _LONG_LINE or is_closed(last.text):
        return False
    if (last.bold >= len(last.text)) != bool(below.bold):
        return False
    word = below.part(0, len(below.text.partition(" ")[0]))
    no_room = last.x1 + (word.x1 - word.x0) + line.letter > page.right
    return len(last.text) > _FULL_LINE or (no_room and not page.centres(below, line.letter))


def _cell_by_cell(upper: Sequence[Cell], lower: Sequence[Cell], letter: float) -> tuple[Cell, ...]:
    """The upper cells, each with the lower one that starts under it; none if one fits nowhere."""
    cells = list(upper)
    for cell in lower:
        over = [i for i, each in enumerate(cells) if abs(each.x0 - cell.x0) < 3 * letter]
        if not over:
            return ()
        cells[over[0]] = extended(cells[over[0]], cell.text)
    return tuple(cells)


def with_lines_above(
    above: Block, block: Block, ahead: Sequence[Block], vocabulary: Vocabulary
) -> Block | None:
    """A label whose price is on its last line."""
    row, text = _with_year_as_label(above, block.rows[0]), above.text
    if not row.label and len(above.cells) == 1 and is_level(above.lines[-1], row.line):
        return Block("rows", above.lines + block.lines, rows=(replace(row, label=above.cells),))
    if not row.label or block.line.bullet or read_marker(block.text):
        return None
    if len(above.lines) > MOST_LINES or has_price(text) or above.line.scale != block.line.scale:
        return None
    if label := _wrapped_columns(above, row, vocabulary):
        return Block("rows", above.lines + block.lines, rows=(replace(row, label=label),))
    if is_closed(text) and not completes(text, row.label[0].text, vocabulary):
        return None
    last_cell = above.lines[-1].cells[-1]
    if above.kind == "other" and len(above.cells) > 1 and last_cell.x0 > row.label[0].x1:
        return None  # headers
    one_of_several = any(
        each.rows and each.rows[0].label and runs_on(each.text) and not each.line.spaced
        for each in ahead[:1]
    )
    carries_on = runs_on(row.label[0].text) or above.kind == "prose"
    unfinished = breaks_off(text) or splits_date(text, row.label[0].text)
    unfinished = unfinished or completes(text, row.label[0].text, vocabulary)
    if not unfinished and (one_of_several or not carries_on):
        return None
    whole = replace(above.line.cells[0], text=f"{text} {row.label[0].text}", x1=row.label[0].x1)
    rows = (replace(row, label=(whole, *row.label[1:])), *block.rows[1:])
    return Block("rows", above.lines + block.lines, rows=rows)


def _wrapped_columns(above: Block, row: Row, vocabulary: Vocabulary) -> tuple[Cell, ...]:
    """The whole labels of a row with several, if they started on the lines above."""
    cells = above.cells
    if len(cells) == len(row.label) > 1:
        pairs = list(zip(cells, row.label, strict=True))
        hang = all(_hangs(a, b, row.line.letter) for a, b in pairs) and not read_marker(above.text)
        broken = any(must_go_on(a.text, b.text, vocabulary) for a, b in pairs)
        goes_on = any(runs_on(b.text) or completes(a.text, b.text, vocabulary) for a, b in pairs)
        if broken or (hang and goes_on):
            return tuple(extended(a, b.text) for a, b in pairs)
    if len(cells) <= len(row.label) or read_marker(above.text):
        return ()
    if cells[-1].x1 >= row.slots[0].extent[0]:
        return ()
    own, letter = row.label[0], row.line.letter
    over = next((cell for cell in cells if abs(cell.x0 - own.x0) < 3 * letter), cells[0])
    ends = must_go_on(over.text, own.text, vocabulary) or completes(over.text, own.text, vocabulary)
    goes_on = ends or (len(above.lines) > 1 and _hangs(over, own, letter))
    return _cell_by_cell(cells, row.label, letter) if goes_on else ()


def _with_year_as_label(above: Block, row: Row) -> Row:
    """A year that wraps to a line of its own looks like the row's first figure."""
    first = row.slots[0]
    if len(row.slots) < 2 or not (first.figure and first.figure.whole):
        return row
    over = (cell for cell in above.cells if overlap(cell.span, first.cell.span) > 0)
    if not any(splits_date(cell.text, first.cell.text) for cell in over):
        return row
    return replace(row, label=(*row.label, first.cell), slots=row.slots[1:])
