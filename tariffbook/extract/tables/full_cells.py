"""Signs that a cell with no borders was full, so that the line under it is the rest of it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from math import inf

from tariffbook.extract.blocks import Block
from tariffbook.extract.files.layout import Cell, Line, middle, overlap
from tariffbook.extract.files.words import BROKEN_FIGURE, rejoined
from tariffbook.extract.notation.dates import find_dates
from tariffbook.extract.notation.facets import facets
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.notation.sentences import breaks_off
from tariffbook.extract.tables.figures import figure_reader
from tariffbook.extract.tables.rows import Row, read_rows
from tariffbook.schema.vocabulary import Vocabulary

_GUTTER = 4
"""Letters. A space, and the margins of two cells."""
_CENTRING = 6
"""Letters. How much further off the figures may be for being centred or flush right."""
_LONG_LABEL = 5
"""Words. A shorter label that fills its column is as likely to be the one that set its width."""
_PER = re.compile(r"(?i)\bper\b")
_FINE_FIGURE = re.compile(r"\$? ?\d*\.\d{4,}")
_LAST_DIGITS = re.compile(r"\d{1,3}")
_TYPED_HANG = 2
_NUMBER = re.compile(r"[-$( ]*[\d,]*\.\d+.*|[\d,$ ]+")
_NOTE_MARK = re.compile(r"\(\d\)")


def is_cut_short(above: Cell, below: Cell, limit: float, letter: float) -> bool:
    """Whether two cells are set alike, and the second one's first word had no room in the first.

    `limit` is where the next column starts.
    """
    alike = (bool(above.bold), bool(above.underlined)) == (bool(below.bold), bool(below.underlined))
    word = below.part(0, len(below.text.partition(" ")[0]))
    no_room = above.x1 + (word.x1 - word.x0) + _GUTTER * letter > limit > above.x1
    return alike and abs(above.x0 - below.x0) < letter / 3 and no_room


def goes_on(above: Cell, below: Cell, vocabulary: Vocabulary) -> bool:
    """Whether the words of two lines read as one label."""
    if read_marker(below.text):
        return bool(_NOTE_MARK.fullmatch(below.text))
    if breaks_off(above.text) or above.text.endswith((" -", " –")):
        return True
    if below.text.lower().startswith(("per ", "(")):
        return True
    mid_phrase = below.text[0].islower() and above.text[0].isupper()
    return mid_phrase or _say_more(above.text, below.text, vocabulary)


def _say_more(start: str, end: str, vocabulary: Vocabulary) -> bool:
    """Whether two lines together name an element, unit, date or limit that neither names alone."""

    def named(text: str) -> set[str]:
        found = (*vocabulary.element.find(text), *vocabulary.unit.find(text))
        days = (each.day.isoformat() for each in find_dates(text))
        return {*found, *days, *facets(text, vocabulary).kinds}

    return bool(named(f"{start} {end}") - named(start) - named(end))


def wraps_under_label(
    done: Sequence[Block], line: Line, ahead: Sequence[Block], vocabulary: Vocabulary
) -> bool:
    """Whether a lone line under a row is the end of its label, and no parent of the next rows."""
    row, cell, letter = done[-1].rows[-1], line.cells[0], line.letter
    above = min(done[-1].lines[-1].cells, key=lambda each: abs(each.x0 - cell.x0))
    if not label_over(row, cell) or _is_title(above, cell, vocabulary):
        return False
    if _is_next_parent(done, above, line, vocabulary):
        return False
    if _indents(ahead, line) and not _NOTE_MARK.fullmatch(cell.text):
        return False
    blocks = (*takewhile(_is_row, reversed(done)), *takewhile(_is_row, ahead))
    rows = [block.rows[0] for block in blocks]
    limit = min((_next_column(each, cell) for each in rows), default=inf)
    if cell.x1 > limit:
        return False
    full = is_cut_short(above, cell, limit, letter)
    nearly_full = full or is_cut_short(above, cell, limit - _CENTRING * letter, letter)
    if nearly_full and goes_on(above, cell, vocabulary):
        return True
    if read_marker(cell.text):
        return False
    if _gives_basis(row, cell, rows) or _say_more(above.text, cell.text, vocabulary):
        widest = max(each.label[0].x1 for each in (row, *rows))
        return is_cut_short(above, cell, max(widest, above.x1) + letter, letter)
    unfinished = len(above.text.split()) >= _LONG_LABEL and not _PER.search(above.text)
    may_be_parent = _has_parent_like(done, line) or facets(cell.text, vocabulary).kinds
    return full and unfinished and not may_be_parent


def _is_title(above: Cell, below: Cell, vocabulary: Vocabulary) -> bool:
    """Whether a line names a charge of its own, under a label that has already named one."""

    def names_charge(text: str) -> bool:
        name = _PER.split(text)[0]
        return bool(vocabulary.words["money"].within(name) or vocabulary.element.find(name))

    if below.text.endswith(":"):
        return True
    if breaks_off(above.text) or not below.text[0].isupper():
        return False
    return names_charge(below.text) and (names_charge(above.text) or bool(_PER.search(above.text)))


def _is_next_parent(done: Sequence[Block], above: Cell, line: Line, vocabulary: Vocabulary) -> bool:
    """Whether an element and its unit follow a row that names a case, and is under such a line."""
    whole = vocabulary.element.find(line.text) and _PER.search(line.text)
    is_case = facets(above.text, vocabulary).kinds and not breaks_off(above.text)
    return bool(whole and is_case) and _has_parent_like(done, line)


def _next_column(row: Row, cell: Cell) -> float:
    """Where a row's first cell to the right of this one's column starts."""
    starts = (label.x0 for label in row.label[1:] if label.x0 > cell.x0 + row.line.letter)
    return next(starts, row.slots[0].extent[0])


def _gives_basis(row: Row, cell: Cell, rows: Sequence[Row]) -> bool:
    """Whether a line has the "per ..." that the rows around have, and the row above it lacks."""
    others = [each for each in rows if each is not row]
    lacks = bool(_PER.search(cell.text)) and not _PER.search(row.label[0].text)
    return lacks and bool(others) and all(_PER.search(each.label[0].text) for each in others)


def _is_row(block: Block) -> bool:
    return block.kind == "rows" and bool(block.rows[0].label) and block.rows[0].slots[0].apart


def _indents(ahead: Sequence[Block], line: Line) -> bool:
    start = line.cells[0].x0 + line.letter
    return any(_is_row(block) and block.line.cells[0].x0 > start for block in ahead[:1])


def _has_parent_like(done: Sequence[Block], line: Line) -> bool:
    """Whether the rows above are under a line that is set as this one is."""
    cell = line.cells[0]
    title = next((block for block in reversed(done) if block.kind != "rows"), None)
    if not title or len(title.cells) != 1 or read_marker(title.text):
        return False
    first = title.cells[0]
    return abs(first.x0 - cell.x0) < line.letter and bool(first.bold) == bool(cell.bold)


def label_over(row: Row, cell: Cell) -> Cell | None:
    """The label that a cell starts under. Typed lines hang by a space or two."""
    letter, hang = row.line.letter, _TYPED_HANG if row.line.scale == "chars" else 0
    return next((c for c in row.label if -letter / 3 < cell.x0 - c.x0 < letter / 3 + hang), None)


def breaks_figure(row: Row, below: Line) -> bool:
    """Whether a line has the last digits of a row's figure, and no other number."""
    numbers = [cell for cell in below.cells if _NUMBER.fullmatch(cell.text)]
    return bool(numbers) and all(
        any(_is_broken(slot.cell, cell, below.letter) for slot in row.slots) for cell in numbers
    )


def _is_broken(upper: Cell, lower: Cell, letter: float) -> bool:
    """As "$0.00058" over "39" is. No count or whole price lines up under so fine a figure."""
    offsets = (upper.x0 - lower.x0, upper.x1 - lower.x1, middle(upper.span) - middle(lower.span))
    shaped = _FINE_FIGURE.fullmatch(upper.text) and _LAST_DIGITS.fullmatch(lower.text)
    return bool(shaped) and min(map(abs, offsets)) < letter / 3


def read_as_one(upper: Line, lower: Line, vocabulary: Vocabulary) -> tuple[Row, ...]:
    """The rows of two lines, with each lower cell added to the one over it.

    The page cannot prove that two lines of digits are one figure, so such a figure is in doubt.
    """
    cells = list(upper.cells)
    for cell in lower.cells:
        over = max(cells, key=lambda each: overlap(each.span, cell.span))
        if _is_broken(over, cell, upper.letter):
            whole = replace(over, text=over.text + cell.text, doubt=BROKEN_FIGURE, words=())
        else:
            whole = replace(over, text=rejoined(over.text, cell.text), words=())
        cells[cells.index(over)] = whole
    rows = read_rows(replace(upper, cells=cells), figure_reader(vocabulary))
    return tuple(replace(row, line=upper) for row in rows)
