"""How a table's row labels are set: their levels, their alignment, and the words at its corner."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median_low

from tariffbook.extract.files.layout import Cell, Extent, middle, overlap
from tariffbook.extract.notation.facets import facets
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.tables.header_stacks import numbers_columns
from tariffbook.extract.tables.money_columns import PricedRow, PricedTable
from tariffbook.extract.tables.regions import HeaderLine
from tariffbook.schema.vocabulary import Vocabulary

_FEWEST_FLUSH = 3
"""How many different starts show that labels were set to end together."""
_MOST = 0.7
"""The share of a column's labels that must line up for the column to be set that way."""


def label_levels(row: PricedRow, numbered: bool) -> list[Sequence[Cell]]:
    """Each column of labels is a level; one left blank repeats the row above."""
    if not row.label:
        return [[_blank_label(row)]]
    marker = read_marker(row.label[0].text) if numbered else None
    own = 2 if marker and not marker.title else 1
    return [row.label[:own], *([cell] for cell in row.label[own:])]


def _blank_label(row: PricedRow) -> Cell:
    return replace(row.row.slots[0].cell, text="", bold=0, underlined=0)


def justified_labels(table: PricedTable) -> dict[Cell, float]:
    """Labels that are centred, or numbers set flush right, start at different places.

    That is no indenting, so each is given the place where the widest of its column starts.
    """
    line = table.rows[0].row.line
    if line.scale == "grid":
        return {}
    unpriced = [b.cells[0] for p in table.table.pieces for b in p.run.blocks if b.cells]
    unpriced += [cell for each in table.table.header for cell in each.left[:1]]
    found: dict[Cell, float] = {}
    for depth in range(max(len(row.label) for row in table.rows)):
        cells = [row.label[-1 - depth] for row in table.rows if len(row.label) > depth]
        for column in (_centred(cells, unpriced, line.letter), _numbers(cells, line.letter)):
            found |= dict.fromkeys(column, min((cell.x0 for cell in column), default=0))
        found |= _flush_right(cells, unpriced, line.letter)
    labels = [cell for row in table.rows for cell in row.label]
    return (
        found
        | _centred_in_boxes([*labels, *unpriced], line.letter)
        | _at_their_words(table, unpriced)
    )


def _centred_in_boxes(cells: list[Cell], letter: float) -> dict[Cell, float]:
    """A label in the middle of its box is not indented, wherever it starts."""
    boxed = [(cell, cell.box) for cell in cells if cell.box]

    def is_centred(cell: Cell, box: Extent) -> bool:
        return abs(middle((cell.x0, cell.x1)) - middle(box)) < letter / 2

    # An indented label may happen to end as far from the other side.
    indents = {round(cell.x0) for cell, box in boxed if not is_centred(cell, box)}
    return {
        cell: min(other.x0 for other, own in boxed if abs(own[0] - box[0]) < letter)
        for cell, box in boxed
        if is_centred(cell, box) and round(cell.x0) not in indents
    }


def _flush_right(labels: list[Cell], unpriced: list[Cell], letter: float) -> dict[Cell, float]:
    """Of labels that end at one place, "Summer - Peak" is a parent of the "Off-Peak" below it."""
    usual_end = median_low(cell.x1 for cell in labels)
    cells = [cell for cell in labels if abs(cell.x1 - usual_end) < letter / 10]
    starts = {round(cell.x0 / letter) for cell in cells}
    if len(starts) < _FEWEST_FLUSH or len(cells) < _MOST * len(labels):
        return {}
    left = min(cell.x0 for cell in cells)
    parents = any(" - " in cell.text for cell in cells)
    titles = [cell for cell in unpriced if abs(cell.x1 - usual_end) < letter / 10]
    starts_at = {cell: left + 2 * letter * (parents and " - " not in cell.text) for cell in cells}
    return starts_at | dict.fromkeys(titles, left - letter)


def _at_their_words(table: PricedTable, titles: list[Cell]) -> dict[Cell, float]:
    """Where prices come first and their titles stand right of them, a row starts at its words."""
    rows = [row for row in table.rows if not row.label and row.row.slots[-1].others]
    if not any(title.x0 > row.row.slots[-1].extent[1] for row in rows for title in titles):
        return {}
    return {_blank_label(row): row.row.slots[-1].others[0].x0 for row in rows}


def _centred(cells: list[Cell], unpriced: list[Cell], letter: float) -> list[Cell]:
    centres = sorted(middle((cell.x0, cell.x1)) for cell in cells)

    slack = 0.6 * letter if letter == 1 else 0.25 * letter  # typing centres to half a letter

    def on_centre(cell: Cell) -> bool:
        return abs(middle((cell.x0, cell.x1)) - centres[len(centres) // 2]) < slack

    centred = list(filter(on_centre, cells))
    starts = Counter(round(cell.x0 / letter) for cell in centred)
    if len(starts) < 2 or len(centred) < _MOST * len(cells) or _start_together(cells, letter):
        return []
    return [*centred, *filter(on_centre, unpriced)]


def _start_together(cells: list[Cell], letter: float) -> bool:
    """Whether typeset labels of different widths start at one place, as no centred ones do."""
    in_order = sorted(cells, key=lambda cell: cell.x0)
    return letter != 1 and any(
        b.x0 - a.x0 < letter / 100 and abs(b.x1 - a.x1) > letter / 10 for a, b in pairwise(in_order)
    )


def _numbers(cells: list[Cell], letter: float) -> list[Cell]:
    numbers = [cell for cell in cells if cell.text[0].isdigit() and not read_marker(cell.text)]
    first = min((cell.x0 for cell in numbers), default=0)
    return [cell for cell in numbers if cell.x0 - first < 6 * letter]


def corner_words(table: PricedTable, vocabulary: Vocabulary) -> tuple[str, ...]:
    """The headers over the row labels, each with its lines together."""
    lines = [
        line
        for line in table.table.header
        if not (numbers_columns(line.block.cells) or is_title_of_rows(line, table, vocabulary))
    ]
    if all(len(line.left) < 2 for line in lines):
        return tuple(cell.text for line in lines for cell in line.left)
    stacks: list[list[Cell]] = []
    for cell in (cell for line in lines for cell in line.left):
        over = [stack for stack in stacks if overlap(stack[-1].span, cell.span) > 0]
        if over:
            over[0].append(cell)
        else:
            stacks.append([cell])
    stacks.sort(key=lambda stack: stack[-1].x0)
    return (" ".join(cell.text for stack in stacks for cell in stack),)


def is_title_of_rows(line: HeaderLine, table: PricedTable, vocabulary: Vocabulary) -> bool:
    """Whether the words left of a header line are a parent of the rows, and not their header."""
    text = " ".join(cell.text for cell in line.left)
    if read_marker(text):
        return not numbers_columns(line.block.cells)
    if len(line.left) != 1 or not vocabulary.words["label_header"].without(text):
        return False
    unlabelled = not any(row.label for row in table.rows)
    if facets(text, vocabulary).kinds or text.endswith(":") or unlabelled:
        return True
    cell = line.left[0]
    return _has_sibling(cell, table) or _outdents(cell, line, table)


def _has_sibling(cell: Cell, table: PricedTable) -> bool:
    """Whether a later group of rows has such a title too, and the first group has none."""
    blocks = [block for piece in table.table.pieces for block in piece.run.blocks]
    titles = [block.cells[0] for block in blocks if block.kind == "other"]
    alike = any((cell.bold and t.bold) or (cell.underlined and t.underlined) for t in titles[:1])
    return alike and blocks[0].kind == "rows"


def _outdents(cell: Cell, line: HeaderLine, table: PricedTable) -> bool:
    printed = line.block.line
    if cell.box or printed.scale == "grid":
        return False
    labels = [row.label[0] for row in table.rows if row.label]
    stacked = any(
        overlap(cell.span, other.span) > 0
        for each in table.table.header
        for other in each.left
        if each is not line
    )
    centred = all(abs(middle(c.span) - middle(cell.span)) < 2 * printed.letter for c in labels)
    if not labels or (stacked and centred):
        return False  # one line of the header over a centred column
    return min(each.x0 for each in labels) > cell.x0 + printed.letter
