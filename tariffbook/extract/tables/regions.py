"""Find a page's runs of priced rows, and the header lines over each. This needs no other page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from tariffbook.extract.blocks import Block, Measure
from tariffbook.extract.files.layout import Cell, Line, middle, overlap
from tariffbook.extract.notation.markers import CONTINUED, read_marker
from tariffbook.extract.pages.wording import wording_reader
from tariffbook.extract.tables.header_stacks import hangs_under
from tariffbook.extract.tables.rows import Row
from tariffbook.extract.tables.run_together import split_phrases
from tariffbook.schema.vocabulary import Vocabulary

_HEADER_REACH = 16
"""How many blocks above its first row a header may start."""
_LABELS_UNDER_HEADER = 8
_LONGEST_REMARK = 4
"""Lines."""
_ROWS_AHEAD = 12
"""How many blocks are looked at to see where a run's figures stand."""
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

    @property
    def first(self) -> Block:
        """The block of its first priced row."""
        return next(block for block in self.blocks if block.kind == "rows")

    @property
    def rows(self) -> list[Row]:
        return [row for block in self.blocks if block.kind == "rows" for row in block.rows]


def find_runs(blocks: Sequence[Block], page: Measure, vocabulary: Vocabulary) -> list[Run]:
    runs: list[Run] = []
    start = 0
    for index, block in enumerate(blocks):
        if block.kind != "rows":
            continue
        gap = blocks[start:index]
        zone = _Zone.of(blocks[index : index + _ROWS_AHEAD], page)
        header = _header(gap[-_HEADER_REACH:], zone, vocabulary)
        unbroken = bool(runs) and not any(_cuts(each, zone) for each in gap)
        if unbroken and header and _is_group_title(header, runs, zone, vocabulary):
            header = ()
        if header:
            under = gap[gap.index(header[-1].block) + 1 :]
            runs.append(Run(header, (*under, block)))
        elif unbroken and not _cuts(block, zone) and not _changes_shape(runs[-1], gap, zone):
            runs[-1] = replace(runs[-1], blocks=(*runs[-1].blocks, *gap, block))
        else:
            labels = takewhile(lambda each: each.kind == "other", reversed(gap))
            runs.append(Run((), (*reversed(list(labels)), block)))
        start = index + 1
    return runs


@dataclass(frozen=True, slots=True)
class _Zone:
    """Where the figures of the next few rows stand."""

    row: Row
    label_start: float | None
    """None where figures come first."""
    start: float
    columns: int
    page: Measure

    @staticmethod
    def of(blocks: Sequence[Block], page: Measure) -> "_Zone":
        near = takewhile(lambda each: each.kind == "rows" or _is_close_label(each), blocks)
        rows = [row for block in near if block.kind == "rows" for row in block.rows]
        first = rows[0]
        alike = [r for r in rows if r.line.scale == first.line.scale and r.slots[0].apart]
        alike = [r for r in alike if bool(r.label) == bool(first.label)] or [first]
        return _Zone(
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
        return max(own, over.index(True) if any(over) else len(cells))

    def header_start(self, cell: Cell) -> int:
        """Where in a cell over the labels the first column's header starts, if they touch."""
        if cell.box or not self.row.label or cell.x1 < self.start + 2 * self.letter:
            return 0
        over = (
            start for start, _, x0, x1 in cell.words if middle((x0, x1)) > self.start - self.letter
        )
        return next(over, 0)

    def _last_label_column(self) -> float:
        row = self.row
        if row.line.scale != "grid":
            return 0
        words = [cell for cell in row.label if not is_code(cell.text)] or row.label
        return min(words[-1].x0, self.start - 1) if words else self.start - 1

    def _is_over_figures(self, cell: Cell) -> bool:
        left, right = cell.span
        if self.label_start is None:
            return right > self.start
        starts_clear = left > self.label_start + 0.4 * (self.start - self.label_start)
        return starts_clear and right > self.start - 5 * self.letter


def _is_close_label(block: Block) -> bool:
    return len(block.cells) == 1 and not block.line.spaced


def _left(row: Row) -> float:
    first = row.slots[0]
    return first.cell.x0 if row.line.scale == "grid" else first.extent[0]


def _numbered_cells(cells: Sequence[Cell]) -> int:
    """How many cells a paragraph number and its title take at the start of a line."""
    marker = read_marker(cells[0].text)
    if not marker or (len(cells) > 1 and not marker.title and read_marker(cells[1].text)):
        return 0  # "(1)  (2)  (3)" numbers the columns
    return 1 if marker.title else min(2, len(cells))


def is_code(text: str) -> bool:
    """Whether it is shaped like a service order code, such as "TMECS" or "1L5XX"."""
    return bool(re.fullmatch(r"(?=.*[A-Z])[A-Z\d]{2}[A-Z\d+]{1,3}", text))


def _cuts(block: Block, zone: _Zone) -> bool:
    return bool(read_marker(block.text)) or block.kind == "note" or _is_wide_prose(block, zone)


def _changes_shape(run: Run, gap: Sequence[Block], zone: _Zone) -> bool:
    """Whether a title or a space comes, and then rows with another number of figures."""
    parted = bool(gap) or zone.row.line.spaced
    return parted and zone.columns != max(len(row.slots) for row in run.rows)


def _is_wide_prose(block: Block, zone: _Zone) -> bool:
    """A paragraph that keeps to the label column is a remark within the table."""
    if block.kind != "prose":
        return False
    narrow = max(line.cells[-1].x1 for line in block.lines) < zone.start
    return not (narrow and zone.page.placed)


def _header(gap: Sequence[Block], zone: _Zone, vocabulary: Vocabulary) -> tuple[HeaderLine, ...]:
    """The header lines among the blocks above a row, top first."""
    found: list[HeaderLine] = []
    labels = 0
    for index, block in reversed(list(enumerate(gap))):
        if block.kind == "note":
            break
        if index and _ends_wrapped_header(block, gap[index - 1], zone):
            found.insert(0, HeaderLine(block, (), block.cells))
            labels = 0
            continue
        if _is_wide_prose(block, zone):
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
    return tuple(found)


def _ends_wrapped_header(block: Block, above: Block, zone: _Zone) -> bool:
    """Such a line is no title for being mid-page, nor a row for saying "Free"."""
    line = block.line
    if not (block.kind == above.kind == "other" and line.scale == "points") or line.spaced:
        return False
    headers = above.cells[zone.split(above) :]
    return not line.cells[0].box and hangs_under(block.cells, headers, line.letter)


def _is_remark_under_header(block: Block, gap: Sequence[Block], zone: _Zone) -> bool:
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


def _header_line(block: Block, zone: _Zone, vocabulary: Vocabulary) -> HeaderLine | None:
    split = zone.split(block)
    left, cells = block.cells[:split], block.cells[split:]
    if not cells:
        return _run_together(block, zone, vocabulary)
    numbers_columns = len(cells) > 1 and all(len(cell.text) < 4 for cell in cells)
    if not numbers_columns and not any(_WORDS.search(cell.text) for cell in cells):
        return None
    if is_unpriced_row(block, vocabulary):
        return None
    if left and len(cells) < zone.columns and (fused := zone.header_start(left[-1])):
        last = left[-1]
        left, cells = (
            (*left[:-1], last.part(0, fused - 1)),
            (last.part(fused, len(last.text)), *cells),
        )
    return HeaderLine(block, left, cells)


def is_unpriced_row(block: Block, vocabulary: Vocabulary) -> bool:
    """Whether a line is a row with words or dashes for figures: "Fuel   Refer to Rider F"."""
    cells = block.cells[max(1, _numbered_cells(block.cells)) :]
    words = vocabulary.words["instead_of_price"]
    instead = sum(words.opens(cell.text) or not cell.text.strip("-–—$ ") for cell in cells)
    return 2 * instead > len(cells)


def _run_together(block: Block, zone: _Zone, vocabulary: Vocabulary) -> HeaderLine | None:
    """Headers that OCR gave as one phrase: "Monthly Nonrecurring"."""
    if len(block.cells) > 1 or read_marker(block.text) or zone.row.line.scale == "points":
        return None
    phrases = split_phrases(block.text, len(zone.row.slots), vocabulary) or ()
    cells = tuple(Cell(text, x, x + 1) for x, text in enumerate(phrases))
    return HeaderLine(block, (), cells, ordered=True) if cells else None


def _is_title(
    line: HeaderLine, below: Line | None, labels: int, zone: _Zone, vocabulary: Vocabulary
) -> bool:
    """Whether a lone phrase over the figures is a title of all that follows, and no header."""
    cell = line.cells[0]
    if line.ordered or len(line.block.cells) > 1 or line.block.line.scale == "grid" or cell.box:
        return False
    if CONTINUED.search(cell.text) and below:
        return True
    names_schedule = wording_reader(vocabulary).schedule(cell.text)
    if zone.page.centres(cell, zone.letter) or CONTINUED.search(cell.text) or names_schedule:
        clear_of_next = labels > 0 or (below or zone.row.line).spaced
        if clear_of_next or cell.x0 < zone.start - 6 * zone.letter:
            return True
    if zone.label_start is not None:
        return False
    return cell.x0 <= zone.start + zone.letter or (zone.columns == 1 and below is None)


def _is_group_title(
    header: tuple[HeaderLine, ...], runs: list[Run], zone: _Zone, vocabulary: Vocabulary
) -> bool:
    """One phrase across a table's several columns tells none apart, so their header holds."""
    above = runs[-1].rows[-1]
    same_columns = zone.columns > 1 and all(
        any(overlap(slot.extent, each.extent) > 0 for each in above.slots)
        for slot in zone.row.slots
    )
    one_phrase = all(len({cell.text for cell in line.cells}) == 1 for line in header)
    one_phrase &= not split_phrases(header[0].cells[0].text, zone.columns, vocabulary)
    headed = next((run.header for run in reversed(runs) if run.header), ())
    return (
        same_columns
        and one_phrase
        and len(zone.row.slots) > 1
        and any(len({cell.text for cell in line.cells}) > 1 for line in headed)
    )
