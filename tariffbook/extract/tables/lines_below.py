"""Labels, and the words after a price, that go on under their row."""

from collections.abc import Sequence
from dataclasses import replace

from tariffbook.extract.blocks import Block, Measure
from tariffbook.extract.files.layout import Cell, Line, overlap
from tariffbook.extract.files.words import rejoined
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.notation.sentences import breaks_off, is_closed
from tariffbook.extract.tables.full_cells import (
    label_over,
    wraps_under_label,
)
from tariffbook.extract.tables.rows import Row, Slot
from tariffbook.extract.tables.seams import (
    MOST_LINES,
    extended,
    has_price,
    is_level,
    must_go_on,
    runs_on,
)
from tariffbook.schema.vocabulary import Vocabulary

_DEEPEST_HANG = 8
"""Letters by which the rest of a label may be indented."""


def is_rest_of_row(
    done: Sequence[Block], below: Block, ahead: Sequence[Block], vocabulary: Vocabulary
) -> bool:
    """Whether the way that a line is set shows it to be the last row's cells, going on."""
    row, line = done[-1].rows[-1], below.line
    if line.scale == "grid" or len(below.lines) > 1 or below.kind not in ("other", "prose"):
        return False
    if line.bullet or has_price(below.text):
        return False
    if not row.label or row.label[0].box or not row.slots[0].apart:
        return False
    if len(line.cells) > 1:
        over = [label_over(row, cell) for cell in line.cells]
        pairs = zip(over, line.cells, strict=True)
        return all(over) and any(a and must_go_on(a.text, b.text, vocabulary) for a, b in pairs)
    return line.scale == "points" and wraps_under_label(done, line, ahead, vocabulary)


def ends_label(done: Sequence[Block], below: Block, vocabulary: Vocabulary) -> bool:
    """Whether a lone line can only be the end of the label above, wherever it starts."""
    row, line = done[-1].rows[-1], below.line
    if line.scale == "grid" or len(below.lines) > 1 or len(line.cells) > 1 or not row.label:
        return False
    cell = line.cells[0]
    if below.kind != "other" or cell.x1 > row.slots[0].extent[0] or has_price(cell.text):
        return False
    over = [each for each in row.label if each.x0 <= cell.x0 + line.letter] or row.label[:1]
    if must_go_on(over[-1].text, cell.text, vocabulary):
        return not read_marker(cell.text)
    outdented = cell.x0 < row.label[0].x0 - line.letter
    return outdented and (runs_on(cell.text) or _others_wrap_to(done, line))


def _others_wrap_to(done: Sequence[Block], line: Line) -> bool:
    """Whether earlier labels have wrapped to where a plain line starts, and none starts there."""
    start = line.cells[0]

    def is_there(other: Line) -> bool:
        return abs(other.cells[0].x0 - start.x0) < line.letter / 3 and not other.cells[0].emphasised

    wrapped = any(is_there(each) for b in done if b.kind == "rows" for each in b.lines[1:])
    return wrapped and is_there(line) and not any(is_there(block.line) for block in done)


def with_cells_below(block: Block, below: Block, page: Measure) -> Block:
    row = block.rows[-1]
    for cell in below.line.cells:
        row = _with_cell_below(row, cell, page)
    return replace(block, lines=block.lines + below.lines, rows=(*block.rows[:-1], row))


def with_line_below(
    block: Block, below: Block, ahead: Sequence[Block], page: Measure
) -> Block | None:
    """A label or a basis that goes on under its price."""
    row, text = block.rows[-1], below.text
    if read_marker(text) or below.rows or has_price(text):
        return None
    if len(below.lines) > MOST_LINES or below.line.number == row.line.number is not None:
        return None
    cells = below.cells or (replace(below.line.cells[0], text=text),)
    if not _belongs_above(row, below, ahead, page):
        return None
    for cell in cells:
        row = _with_cell_below(row, cell, page)
    return replace(block, lines=block.lines + below.lines, rows=(*block.rows[:-1], row))


def _belongs_above(row: Row, below: Block, ahead: Sequence[Block], page: Measure) -> bool:
    text, line = below.text, below.line
    if row.label and row.label[0].box and not line.cells[0].box and not text[0].islower():
        return False
    if _gives_each_basis(row, line):
        return True
    start = (row.label[0] if row.label else row.slots[0].cell).x0
    if page.placed and line.cells[0].x0 < start - line.letter:
        return False
    if row.label and len(line.cells) == 1 and is_level(row.line, line):
        return True
    under_figures = [cell for cell in line.cells if _under_figures(row, cell, page)]
    if under_figures:
        basis = _basis(row.slots[-1])
        hangs = line.cells[0].x0 > row.slots[-1].extent[1] or breaks_off(basis)
        is_open = hangs and len(line.cells) == 1 and len(basis.split()) > 3 and not is_closed(basis)
        is_open = is_open and (breaks_off(basis) or not _titles_next_price(row, line, ahead))
        return is_open or all(runs_on(cell.text) for cell in line.cells)
    if row.label and breaks_off(row.label[-1].text):
        return True
    if row.label and page.placed and line.cells[0].x0 > row.label[-1].x1 + line.letter:
        return False  # it is under no label: the header of the next rows
    if page.placed and row.label and _heads_next_columns(row.label[-1], line):
        return False
    if row.label and text[0].isupper() and _ends_with(row.label[-1], line):
        return False
    if page.placed and _hangs_beside_rows(row, line, ahead):
        return True
    if text.endswith(":") or (below.kind == "prose" and not runs_on(text)):
        return False
    if runs_on(text):
        return not _heads_deeper_row(line, ahead) or not page.placed
    emphasised = (line.cells[0].bold or line.cells[0].underlined) and not (
        row.label and row.label[-1].bold
    )
    if not page.placed:
        return text.lower().startswith("per ") and not _heads_rows(line, ahead, page)
    return not emphasised and bool(row.label) and not _heads_rows(line, ahead, page)


def _heads_next_columns(label: Cell, line: Line) -> bool:
    """Whether a line starts far into a label and runs past it, as the next table's header may."""
    first, last = line.cells[0], line.cells[-1]
    deep = first.x0 > label.x0 + _DEEPEST_HANG * line.letter and first.text[0].isupper()
    return deep and (len(line.cells) > 1 or last.x1 > label.x1 + line.letter)


def _gives_each_basis(row: Row, line: Line) -> bool:
    """Whether a line has "per ..." under each of a row's several prices."""
    return len(line.cells) == len(row.slots) > 1 and all(
        cell.text.startswith("per ") and overlap(cell.span, slot.extent) > 0
        for cell, slot in zip(line.cells, row.slots, strict=True)
    )


def _ends_with(label: Cell, line: Line) -> bool:
    """Whether a line is set flush right with a label, and so is a label like it."""
    cell = line.cells[-1]
    flush = abs(cell.x1 - label.x1) < 0.3 < abs(cell.x0 - label.x0)
    return flush and line.scale == "points" and len(line.cells) == 1 and cell.text.istitle()


def _titles_next_price(row: Row, line: Line, ahead: Sequence[Block]) -> bool:
    """In a list whose prices come first, a title stands among the words on their right."""
    cell, words = line.cells[0], row.slots[-1].others
    if not (cell.text[0].isupper() and any(block.kind == "rows" for block in ahead[:2])):
        return False
    outdented = bool(words) and cell.x0 < words[0].x0 - line.letter
    return outdented or bool(cell.bold or cell.underlined) or cell.text.endswith(":")


def _hangs_beside_rows(row: Row, line: Line, ahead: Sequence[Block]) -> bool:
    """Whether a line hangs under a row's first label, beside rows that leave that label blank."""
    if not row.label or read_marker(row.label[0].text) or line.text.endswith(":"):
        return False
    second = (row.label[1] if len(row.label) > 1 else row.slots[0].cell).x0
    if not row.label[0].x0 < line.cells[0].x0 < min(second, row.label[0].x0 + 3 * line.letter):
        return False
    starts = [block.line.cells[0].x0 for block in ahead if block.kind == "rows"]
    return all(x > second - 2 * line.letter or x <= row.label[0].x0 for x in starts[:1])


def _basis(slot: Slot) -> str:
    return " ".join([slot.after, *(cell.text for cell in slot.others)]).strip()


def _under_figures(row: Row, cell: Cell, page: Measure) -> bool:
    first = row.slots[0]
    comparable = page.placed or row.line.scale == "grid"
    start = first.cell.x0 if first.apart else first.extent[0]
    return comparable and cell.x0 >= start - 4 * row.line.letter and (first.apart or not row.label)


def _heads_deeper_row(line: Line, ahead: Sequence[Block]) -> bool:
    return any(
        block.kind == "rows"
        and not block.line.spaced
        and block.line.cells[0].x0 > line.cells[0].x0 + line.letter
        for block in ahead[:1]
    )


def _heads_rows(line: Line, ahead: Sequence[Block], page: Measure) -> bool:
    """Whether what follows a line could be under it, so that it is a parent and no wrap."""
    if not ahead or ahead[0].kind not in ("rows", "other"):
        return False
    following = ahead[0].line
    if not page.placed:
        return ahead[0].kind == "rows" and not read_marker(following.text)
    shift = following.cells[0].x0 - line.cells[0].x0
    under = shift > line.letter or (shift > -line.letter and not following.spaced)
    return under and (ahead[0].kind == "rows" or _heads_rows(following, ahead[1:], page))


def _with_cell_below(row: Row, cell: Cell, page: Measure) -> Row:
    """The row with a wrapped cell added to the label or the figure that it stands under."""
    if row.label and not _under_figures(row, cell, page) and row.slots[-1].apart:
        over = [i for i, each in enumerate(row.label) if each.x0 <= cell.x0 + row.line.letter]
        index = over[-1] if over and len(row.label[over[-1]].text) > 4 else len(row.label) - 1
        label = (*row.label[:index], extended(row.label[index], cell.text))
        return replace(row, label=label + row.label[index + 1 :])
    under = [slot for slot in row.slots if overlap(slot.extent, cell.span) > 0] or [row.slots[-1]]
    return replace(row, slots=tuple(_with_basis(s, cell) if s in under else s for s in row.slots))


def _with_basis(slot: Slot, cell: Cell) -> Slot:
    if slot.others:
        return replace(slot, others=(*slot.others[:-1], extended(slot.others[-1], cell.text)))
    return replace(slot, after=rejoined(slot.after, cell.text).strip())
