"""A run of priced rows, where its figures stand, and the header lines over them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product, takewhile

from tariffbook.extract.blocks import Block, Measure
from tariffbook.extract.files.layout import Cell, Line, middle, overlap
from tariffbook.extract.notation.dates import DATE
from tariffbook.extract.notation.markers import CONTINUED, read_marker
from tariffbook.extract.notation.sentences import breaks_off
from tariffbook.extract.pages.wording import wording_reader
from tariffbook.extract.tables.header_stacks import hangs_under, numbers_columns
from tariffbook.extract.tables.rows import Row
from tariffbook.extract.tables.run_together import split_phrases
from tariffbook.extract.tables.unpriced import are_units, are_values, gives_no_price
from tariffbook.schema.vocabulary import Vocabulary

_HEADER_REACH = 16
"""How many blocks above its first row a header may start."""
_LABELS_UNDER_HEADER = 8
_LONGEST_REMARK = 4
"""Lines."""
_ROWS_AHEAD = 12
"""How many blocks are looked at to see where a run's figures stand."""
_FEWEST_FOR_A_MIDDLE = 3
_OVERHANG = 6
"""Letters. A phrase that is so far left of the figures does not head them."""
_WORDS = re.compile(r"[A-Za-z]{2}|\d.*\d|[$¢%]")
"""What a header has, and the debris of a change bar has not."""


@dataclass(frozen=True, slots=True, eq=False)
class HeaderLine:
    block: Block
    left: tuple[Cell, ...]
    """Its cells over the row labels."""
    cells: tuple[Cell, ...]
    """Its cells over the figures."""
    ordered: bool = False
    """Whether the cells were run together, and so have an order but no places."""


@dataclass(frozen=True, slots=True, eq=False)
class Run:
    """Rows with no header, paragraph or numbered heading between them, nor a change of shape."""

    header: tuple[HeaderLine, ...]
    blocks: tuple[Block, ...]
    """The priced rows, and the labels between them and under the header."""
    inherited: tuple[HeaderLine, ...] = ()
    """What still holds of an earlier header, where its own replaces only a part of that."""
    doubt: str | None = None
    """Why its header may be the wrong one."""

    @property
    def first(self) -> Block:
        """The block of its first priced row."""
        return next(block for block in self.blocks if block.kind == "rows")

    @property
    def rows(self) -> list[Row]:
        return [row for block in self.blocks if block.kind == "rows" for row in block.rows]


@dataclass(frozen=True, slots=True)
class Zone:
    """Where the figures of the next few rows stand."""

    row: Row
    label_start: float | None
    """None where figures come first."""
    start: float
    columns: int
    page: Measure

    @staticmethod
    def of(blocks: Sequence[Block], page: Measure) -> "Zone":
        ahead = blocks[:_ROWS_AHEAD]
        near = takewhile(lambda each: each.kind == "rows" or _is_close_label(each), ahead)
        rows = [row for block in near if block.kind == "rows" for row in block.rows]
        first = rows[0]
        alike = [r for r in rows if r.line.scale == first.line.scale and r.slots[0].apart]
        alike = [r for r in alike if bool(r.label) == bool(first.label)] or [first]
        return Zone(
            first,
            min(row.label[0].x0 for row in alike) if first.label else None,
            min(_left(row) for row in alike),
            max(len(row.slots) for row in alike),
            page,
        )

    @property
    def letter(self) -> float:
        return self.row.line.letter

    def split(self, block: Block) -> int:
        """How many of a line's cells stand over the labels. The rest stand over the figures."""
        cells, line = block.cells, block.line
        own = _numbered_cells(cells)
        if line.scale == "grid":
            return max(own, sum(cell.x0 <= self._last_label_column() for cell in cells))
        # A header's second line may start with a dash, which is then no bullet.
        if line.bullet and not (len(cells) > 1 and self._is_over_figures(cells[0])):
            return len(cells)
        if line.scale != self.row.line.scale or not self.page.placed:
            return len(cells) if own or len(cells) == 1 else max(0, len(cells) - self.columns)
        if not self.row.slots[0].apart and len(self.row.slots) == 1:
            return len(cells)
        over = [self._is_over_figures(cell) for cell in cells]
        over[:-1] = (
            is_over or self._spans_labels(c) for is_over, c in zip(over, cells[:-1], strict=False)
        )
        return max(own, over.index(True) if any(over) else len(cells))

    def header_start(self, cell: Cell) -> int:
        """Where in a cell over the labels the first column's header starts, if they touch."""
        if cell.box or not self.row.label or cell.x1 < self.start + 2 * self.letter:
            return 0
        over = (
            start for start, _, x0, x1 in cell.words if middle((x0, x1)) > self.start - self.letter
        )
        return _phrase_start(cell, next(over, 0), self.letter)

    def _last_label_column(self) -> float:
        row = self.row
        if row.line.scale != "grid":
            return 0
        words = [cell for cell in row.label if not is_code(cell.text)] or row.label
        return min(words[-1].x0, self.start - 1) if words else self.start - 1

    def _spans_labels(self, cell: Cell) -> bool:
        """Whether a box is over the first figures and some of their labels."""
        left, right = cell.span
        inset = self.label_start is not None and self.label_start < left
        return bool(cell.box) and inset and right > self.start + 2 * self.letter

    def _is_over_figures(self, cell: Cell) -> bool:
        left, right = cell.span
        if self.label_start is None:
            return right > self.start
        starts_clear = left > self.label_start + 0.4 * (self.start - self.label_start)
        return starts_clear and right > self.start - 5 * self.letter


def _phrase_start(cell: Cell, word: int, letter: float) -> int:
    """Where the phrase that holds a word starts, if a gap wider than its spaces shows that."""
    return max((start for start in _after_gaps(cell, letter) if start <= word), default=word)


def _after_gaps(cell: Cell, letter: float) -> list[int]:
    gaps = [(b[0], b[2] - a[3]) for a, b in pairwise(cell.words)]
    space = min((width for _, width in gaps), default=0)
    return [start for start, width in gaps if width > space + letter / 3]


def _one_for_each_column(block: Block, zone: Zone) -> HeaderLine | None:
    """Headers that are set so close as to be one cell, which would pass for a title."""
    cell, slots = block.cells[0], zone.row.slots
    if len(block.cells) > 1 or cell.box or len(slots) < 2:
        return None
    starts = [0, *_after_gaps(cell, zone.letter), len(cell.text) + 1]
    phrases = tuple(cell.part(start, end - 1) for start, end in pairwise(starts))
    left, own = phrases[: -len(slots)], phrases[-len(slots) :]
    over = sum(overlap(each.span, slot.extent) > 0 for each, slot in zip(own, slots, strict=False))
    return HeaderLine(block, left, own) if over == len(slots) else None


def _is_close_label(block: Block) -> bool:
    return len(block.cells) == 1 and not block.line.spaced


def _left(row: Row) -> float:
    first = row.slots[0]
    return first.cell.x0 if row.line.scale == "grid" else first.extent[0]


def _numbered_cells(cells: Sequence[Cell]) -> int:
    """How many cells a paragraph number and its title take at the start of a line."""
    marker = read_marker(cells[0].text)
    second = read_marker(cells[1].text) if len(cells) > 1 else None
    if not marker or (second and (not marker.title or second.style == marker.style)):
        return 0  # "(1)  (2)  (3)" numbers the columns, and so does "A. Farm  B. Shop"
    return 1 if marker.title else min(2, len(cells))


def is_code(text: str) -> bool:
    """Whether it is shaped like a service order code, such as "TMECS" or "1L5XX"."""
    return bool(re.fullmatch(r"(?=.*[A-Z])[A-Z\d]{2}[A-Z\d+]{1,3}", text))


def is_wide_prose(block: Block, zone: Zone) -> bool:
    """A paragraph that keeps to the label column is a remark within the table."""
    if block.kind != "prose":
        return False
    narrow = max(line.cells[-1].x1 for line in block.lines) < zone.start
    return not (narrow and zone.page.placed)


def find_header(gap: Sequence[Block], zone: Zone, vocabulary: Vocabulary) -> tuple[HeaderLine, ...]:
    """The header lines among the blocks above a row, top first."""
    found: list[HeaderLine] = []
    labels = 0
    gap = gap[-_HEADER_REACH:]
    for index, block in reversed(list(enumerate(gap))):
        if block.kind == "note":
            break
        if numbers_columns(block.cells) and zone.page.placed:
            found.insert(0, HeaderLine(block, (), block.cells[zone.split(block) :]))
            continue
        if not found and _names_whole_row(block, zone, vocabulary):
            labels += 1
            continue
        if index and _ends_wrapped_header(block, gap[index - 1], zone):
            found.insert(0, HeaderLine(block, (), block.cells))
            labels = 0
            continue
        if is_wide_prose(block, zone):
            if found or not _is_remark_under_header(block, gap, zone):
                break
            continue
        line = _header_line(block, zone, vocabulary) if block.kind == "other" else None
        below = found[0].block.line if found else None
        if line and not _is_title(line, below, labels, zone, vocabulary):
            found.insert(0, line)
            labels = 0
            if line.ordered or (line.left and _is_section(line.left)):
                break
        elif (labels := labels + 1) > (1 if found else _LABELS_UNDER_HEADER) or (
            found and (line or (below and below.spaced) or _is_section(block.cells))
        ):
            break
    return _above_body(_from_letters([line for line in found if line.cells]))


def _from_letters(lines: list[HeaderLine]) -> list[HeaderLine]:
    """Letters over the headers are a table's top. Above them only "Effective: ..." counts."""
    lettered = (i for i, line in enumerate(lines[:-1]) if numbers_columns(line.block.cells))
    top = next(lettered, 0)
    if not top or len(lines) - top <= top:  # letters may also stand under a header, over its units
        return lines
    fields = [
        HeaderLine(line.block, (), (cell,))
        for line in lines[:top]
        for cell in line.block.cells
        if ":" in cell.text and DATE.search(cell.text)
    ]
    return [*fields[:1], *lines[top:]]


def _above_body(lines: list[HeaderLine]) -> tuple[HeaderLine, ...]:
    """Several plain, labelled lines under a bold or ruled header are rows that have no prices."""
    rows = sum(1 for _ in takewhile(_is_set_as_row, reversed(lines[1:])))
    if rows < 2:
        return tuple(lines)
    last = lines[-rows - 1].cells[0]
    return tuple(lines[:-rows] if last.bold or last.box else lines)


def _is_set_as_row(line: HeaderLine) -> bool:
    plain = not any(cell.bold or cell.underlined for cell in line.block.cells)
    return plain and bool(line.left) and line.block.line.scale == "points"


def _names_whole_row(block: Block, zone: Zone, vocabulary: Vocabulary) -> bool:
    """Over several prices with no label, a lone charge in the middle is their label."""
    if zone.label_start is not None or zone.columns < _FEWEST_FOR_A_MIDDLE or len(block.cells) != 1:
        return False
    cell, slots = block.cells[0], zone.row.slots
    centre = middle((slots[0].extent[0], slots[-1].extent[1]))
    centred = abs(middle(cell.span) - centre) < _OVERHANG * zone.letter
    return (
        centred
        and cell.emphasised
        and " " in cell.text
        and vocabulary.words["money"].within(cell.text)
    )


def _ends_wrapped_header(block: Block, above: Block, zone: Zone) -> bool:
    """Such a line is no title for being mid-page, nor a row for saying "Free"."""
    line = block.line
    if not (block.kind == above.kind == "other" and line.scale == "points") or line.spaced:
        return False
    headers = above.cells[zone.split(above) :]
    return not line.cells[0].box and hangs_under(block.cells, headers, line.letter)


def _is_remark_under_header(block: Block, gap: Sequence[Block], zone: Zone) -> bool:
    """Whether a short paragraph lies between several columns and a line that heads each one."""
    slots = zone.row.slots
    if len(block.lines) > _LONGEST_REMARK or len(slots) < 2 or not zone.page.placed:
        return False
    return any(
        all(sum(overlap(cell.span, slot.extent) > 0 for slot in slots) == 1 for cell in over)
        for above in gap[: gap.index(block)][-2:]
        if above.cells and len(over := above.cells[zone.split(above) :]) == len(slots)
    )


def _is_section(cells: Sequence[Cell]) -> bool:
    marker = read_marker(" ".join(cell.text for cell in cells))
    return bool(marker and marker.absolute)


def _header_line(block: Block, zone: Zone, vocabulary: Vocabulary) -> HeaderLine | None:
    if fused := _one_for_each_column(block, zone):
        return fused
    split = zone.split(block)
    left, cells = block.cells[:split], block.cells[split:]
    if not cells:
        return _run_together(block, zone, vocabulary)
    marks = len(cells) > 1 and all(len(cell.text) < 4 for cell in cells)
    if not marks and not any(_WORDS.search(cell.text) for cell in cells):
        return None
    said = _after_label(block) if left else cells
    # Alone on its line, such a word may be part of a header: "Variable" over "Charge".
    if len(block.cells) > 1 and gives_no_price(said, vocabulary):
        return None
    first_unheaded = len(cells) < zone.columns or cells[0].x0 > zone.row.slots[0].extent[1]
    if left and first_unheaded and (start := zone.header_start(left[-1])):
        corner, header = _unfused(left[-1], start)
        left, cells = (*left[:-1], corner), (header, *cells)
    return HeaderLine(block, left, cells)


def _unfused(cell: Cell, start: int) -> tuple[Cell, Cell]:
    """The words over the labels, and the first column's header. One phrase is both."""
    corner, header = cell.part(0, start - 1), cell.part(start, len(cell.text))
    if breaks_off(corner.text):
        return cell, replace(header, text=cell.text, words=())
    return corner, header


def _after_label(block: Block) -> tuple[Cell, ...]:
    numbered = len(block.cells) > 2 and block.cells[0].text.isdigit()
    return block.cells[max(1 + numbered, _numbered_cells(block.cells)) :]


def is_unpriced_row(block: Block, vocabulary: Vocabulary) -> bool:
    """Whether a line within a table, and no header of it, is a row: "Fuel   Refer to Rider F".

    The others are titles of the rows under them, whatever they say beside that.
    """
    cells = _after_label(block)
    if not cells:
        return False
    label = block.cells[-len(cells) - 1]
    titled = label.text.endswith(":") and bool(label.underlined or label.bold)
    if len(cells) > 1 and len({cell.text for cell in cells}) == 1 and titled:
        return False
    if gives_no_price(cells, vocabulary) or are_values(cells, vocabulary):
        return True
    worded = len({cell.text for cell in cells}) > 1 and not are_units(cells, vocabulary)
    return worded and block.line.scale != "grid" and not label.emphasised


def _run_together(block: Block, zone: Zone, vocabulary: Vocabulary) -> HeaderLine | None:
    """Headers that OCR gave as one phrase: "Monthly Nonrecurring"."""
    if len(block.cells) > 1 or read_marker(block.text) or zone.row.line.scale == "points":
        return None
    phrases = split_phrases(block.text, len(zone.row.slots), vocabulary) or ()
    cells = tuple(Cell(text, x, x + 1) for x, text in enumerate(phrases))
    return HeaderLine(block, (), cells, ordered=True) if cells else None


def _is_title(
    line: HeaderLine, below: Line | None, labels: int, zone: Zone, vocabulary: Vocabulary
) -> bool:
    """Whether a lone phrase over the figures is a title of all that follows, and no header."""
    cell = line.cells[0]
    several = len(line.left) + len(line.cells) > 1
    if line.ordered or several or line.block.line.scale == "grid" or cell.box:
        return False
    if CONTINUED.search(cell.text) and below:
        return True
    if below and not labels and _wraps_into(cell, below, zone):
        return False
    names_schedule = wording_reader(vocabulary).schedule(cell.text)
    if zone.page.centres(cell, zone.letter) or CONTINUED.search(cell.text) or names_schedule:
        clear_of_next = labels > 0 or (below or zone.row.line).spaced
        if clear_of_next or cell.x0 < zone.start - _OVERHANG * zone.letter:
            return True
    if zone.label_start is not None:
        return bool(labels) and below is None and _overhangs_labels(cell, zone)
    return cell.x0 <= zone.start + zone.letter or (zone.columns == 1 and below is None)


def _wraps_into(cell: Cell, below: Line, zone: Zone) -> bool:
    """Whether a phrase is an upper line of one column's header, centred on the next line of it."""
    under = [each for each in below.cells if overlap(each.span, cell.span) > 0]
    if below.spaced or len(under) != 1 or bool(under[0].bold) != bool(cell.bold):
        return False
    centred = abs(middle(cell.span) - middle(under[0].span)) <= zone.letter / 2
    return centred and abs(cell.x1 - under[0].x1) < _OVERHANG * zone.letter


def _overhangs_labels(cell: Cell, zone: Zone) -> bool:
    """Whether a phrase is set as a title is, and mostly left of the figures."""
    left_of_figures = middle(cell.span) < zone.start - _OVERHANG * zone.letter
    return cell.text.isupper() and left_of_figures and zone.page.placed


def is_in_another_grid(row: Row, earlier: Sequence[Row]) -> bool:
    """Whether a ruled row stands clear of the ruled rows above it, and in other columns."""
    line, last = row.line, earlier[-1].line
    ours = [slot.cell.box for slot in row.slots]
    theirs = [slot.cell.box for each in earlier[-_ROWS_AHEAD:] for slot in each.slots]
    if line.top is None or line.sheet != last.sheet or not all((*ours, *theirs)):
        return False
    pairs = product(filter(None, ours), filter(None, theirs))
    in_their_columns = any(other[0] < middle(own) < other[1] for own, other in pairs)
    return line.top > (last.bottom or 0) + line.size / 2 and not in_their_columns
