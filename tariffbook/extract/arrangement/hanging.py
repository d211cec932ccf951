"""Headings that hang in a narrow column, left of all that they head."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce

from tariffbook.extract.arrangement.strips import FIGURE, MARK, MAY_BE_PRICE, UNIT, Side, side_of
from tariffbook.extract.blocks import Measure
from tariffbook.extract.files.layout import Cell, Line
from tariffbook.extract.files.words import rejoined
from tariffbook.extract.notation.markers import CONTINUED, read_marker
from tariffbook.extract.notation.sentences import breaks_off, is_closed
from tariffbook.schema.vocabulary import Vocabulary

_NARROW = 0.35
"""The share of the page's width that such a column keeps within."""
_MOST_LINES = 6
_MOST_WORDS = 4
"""On one line of a heading."""
_SENTENCE = 7
"""Words. A cell with so many is running text."""
_INDENT = 6
"""Letters. A heading's lines start within so many of each other."""
_LEADING = 1.7
"""A heading's next line is within so many times the height of its type."""
_WORD = re.compile(r"[A-Za-z]{2}")


@dataclass(frozen=True, slots=True)
class _Piece:
    """One line's share of a heading."""

    index: int
    line: Line
    cell: Cell
    beside: Side

    @property
    def continued(self) -> bool:
        return bool(CONTINUED.fullmatch(self.cell.text.rstrip(":")))

    @property
    def closes(self) -> bool:
        return self.continued or CONTINUED.sub("", self.cell.text).rstrip().endswith(":")

    @property
    def look(self) -> tuple[bool, bool, bool]:
        cell = self.cell
        return bool(cell.bold), bool(cell.underlined), CONTINUED.sub("", cell.text).isupper()

    @property
    def beside_text(self) -> bool:
        """Whether running text stands beside it."""
        cells, unpriced = self.beside.cells, FIGURE not in self.beside.shape
        return unpriced and any(len(cell.text.split()) >= _SENTENCE for cell in cells[:2])


_Heading = Sequence[_Piece]


def lift_headings(lines: Sequence[Line], page: Measure, vocabulary: Vocabulary) -> list[Line]:
    """The lines, with each hanging heading whole on a line of its own above what it heads."""
    if not page.placed:
        return list(lines)
    found = list(_candidates(lines, page, vocabulary))
    sure = [each for each in found if _is_sure(each, lines, vocabulary)]
    models = [*sure, *(each for each in found if each[0].beside_text and any(each[0].look))]
    done: dict[int, list[Line]] = {}
    for heading in found:
        if heading in sure or any(_is_set_like(heading, each, vocabulary) for each in models):
            done.update(_lifted(heading))
    return [each for index, line in enumerate(lines) for each in done.get(index, [line])]


def _candidates(lines: Sequence[Line], page: Measure, vocabulary: Vocabulary) -> Iterator[_Heading]:
    """Each stack of words in the left column that could be one heading."""
    limit, taken = page.left + _NARROW * (page.right - page.left), 0
    for index, line in enumerate(lines):
        first = _piece(index, line, limit, vocabulary) if index >= taken else None
        if not first or not first.beside or first.cell.text.islower():
            continue
        heading = [first]
        while len(heading) < _MOST_LINES and (more := _next(heading, lines, limit, vocabulary)):
            if _ends_before(heading[-1], more, vocabulary):
                break
            heading.append(more)
        titled = not _is_number(first.cell) or (heading[-1].closes and any(heading[-1].look))
        if titled and not _is_header(heading):
            taken = heading[-1].index + 1
            yield heading


def _piece(index: int, line: Line, limit: float, vocabulary: Vocabulary) -> _Piece | None:
    cell, *beside = line.cells
    if line.scale == "grid" or line.bullet or cell.x1 > limit:
        return None
    if beside and _is_number(cell) and beside[0].x1 <= limit:
        cell = _joined([cell, beside.pop(0)])
    if not (_WORD.search(cell.text) or _is_number(cell)):
        return None
    words = (marker.title if (marker := read_marker(cell.text)) else cell.text).split()
    if len(words) > _MOST_WORDS or MAY_BE_PRICE.search(" ".join(words)):
        return None
    return _Piece(index, line, cell, side_of(beside, vocabulary))


def _is_number(cell: Cell) -> bool:
    """Whether it is a paragraph's number and no more."""
    return bool((marker := read_marker(cell.text)) and not marker.title)


def _next(
    heading: _Heading, lines: Sequence[Line], limit: float, vocabulary: Vocabulary
) -> _Piece | None:
    """The words under a heading's last line. The body may have a line of its own between them."""
    first, last = heading[0], heading[-1]
    edge = first.beside.cells[0].x0
    for index, line in enumerate(lines[last.index + 1 : last.index + 3], last.index + 1):
        if line.cells[0].x0 > max(each.cell.x1 for each in heading) and line.top is not None:
            continue
        adjacent = index == last.index + 1 and not line.spaced
        near = line.top is not None and line.top - (last.line.top or 0) < _LEADING * line.size
        piece = _piece(index, line, min(limit, edge), vocabulary) if adjacent or near else None
        if not piece or read_marker(piece.cell.text):
            return None
        under = abs(piece.cell.x0 - first.cell.x0) < _INDENT * line.letter
        alike = piece.continued or piece.look == last.look or _is_number(last.cell)
        return piece if under and alike else None
    return None


def _ends_before(last: _Piece, following: _Piece, vocabulary: Vocabulary) -> bool:
    if following.continued or breaks_off(last.cell.text) or _is_number(last.cell):
        return False
    if last.closes:
        return True
    if _is_bare(following, vocabulary) or _runs_on(last, following):
        return False
    said = last.beside_text and is_closed(last.beside.text) and bool(following.beside)
    return said or _ends_in(last, "heading_end", vocabulary)


def _is_bare(piece: _Piece, vocabulary: Vocabulary) -> bool:
    """ "RATES" or "Charge" says too little to label a row among others."""
    return not _WORD.search(vocabulary.words["heading_end"].without(piece.cell.text))


def _ends_in(piece: _Piece, words: str, vocabulary: Vocabulary) -> bool:
    return vocabulary.words[words].within(piece.cell.text.split()[-1])


def _runs_on(upper: _Piece, lower: _Piece) -> bool:
    """Whether one sentence runs beside both."""
    if not upper.beside_text or is_closed(upper.beside.text):
        return False
    if lower.index > upper.index + 1 or not lower.beside:
        return True
    goes_on = lower.beside.text[0].islower() or breaks_off(upper.beside.text)
    return len(lower.beside.cells) == 1 and (goes_on or lower.closes) and not lower.cell.box


def _is_header(heading: _Heading) -> bool:
    """Whether the words beside it are set as it is: they head columns, or other panels."""
    first = heading[0]
    cell = first.beside.cells[0]
    look = bool(cell.bold), bool(cell.underlined), cell.text.isupper()
    worded = not first.beside.prices and not first.beside_text and not read_marker(cell.text)
    closed = heading[-1].closes and not cell.text.endswith(":")
    return worded and look == first.look and not closed


def _is_sure(heading: _Heading, lines: Sequence[Line], vocabulary: Vocabulary) -> bool:
    """Whether its own words, or what stands beside them, show it to be one heading."""
    first, last = heading[0], heading[-1]
    after = lines[last.index + 1] if last.index + 1 < len(lines) else None
    if len(heading) == 1:
        return first.closes and any(first.look) and _heads_list(first, after)
    if last.continued and len(heading) == 2:
        return not _is_row_label(first)
    if _is_row_label(first):
        return _names_prices_beside(heading, after, vocabulary)
    if _repeats_labels(heading) or _ends_in_row(last, vocabulary):
        return False
    if _is_number(first.cell):
        return True
    if all(map(_runs_on, heading, heading[1:])):
        return any(first.look) or last.closes
    if not any(each.beside.prices or each.beside_text for each in heading) and not last.closes:
        return False
    unfinished = _is_bare(last, vocabulary) or breaks_off(heading[-2].cell.text)
    return any(first.look) + last.closes + unfinished > 1


def _is_row_label(piece: _Piece) -> bool:
    """Whether the price beside it has no other label."""
    return piece.beside.shape.lstrip(MARK + UNIT).startswith(FIGURE)


def _ends_in_row(last: _Piece, vocabulary: Vocabulary) -> bool:
    """Whether its last line is all the words that prices have, and so the end of their label."""
    wordless = _is_row_label(last) and not _WORD.search(last.beside.text)
    return wordless and not (last.closes or _is_bare(last, vocabulary))


def _heads_list(piece: _Piece, after: Line | None) -> bool:
    """Whether a list of words with no prices starts beside it, and goes on below."""
    if not after or after.spaced or piece.beside.prices or piece.beside_text:
        return False
    level = abs(after.cells[0].x0 - piece.beside.cells[0].x0) < after.letter
    return level and len(after.cells) == len(piece.beside.cells)


def _names_prices_beside(heading: _Heading, after: Line | None, vocabulary: Vocabulary) -> bool:
    """Whether it is one name for prices that have words of their own: "$1.50 per kW of demand"."""
    first, last = heading[0], heading[-1]
    worded = all(_WORD.search(each.beside.text) for each in heading if each.beside)
    if not (worded and any(first.look) and len(first.beside.prices) == 1):
        return False
    alone = not any(each.beside for each in heading[1:])
    at_margin = not after or after.cells[0].x0 < first.cell.x0 + after.letter
    return _is_bare(last, vocabulary) or (last.closes and alone and at_margin)


def _repeats_labels(heading: _Heading) -> bool:
    """Rows that have one label are told apart by the words on their left."""
    labels = [p.beside.labels[0].text for p in heading if p.beside.prices and p.beside.labels]
    return len(set(labels)) < len(labels)


def _is_set_like(heading: _Heading, model: _Heading, vocabulary: Vocabulary) -> bool:
    """Whether it stands in a column that is known to hold headings, and looks like them."""
    first, last, letter = heading[0], heading[-1], heading[0].line.letter
    if first.look != model[0].look or last.closes != model[-1].closes or _is_row_label(first):
        return False
    starts = (first.cell, model[0].cell), (first.beside.cells[0], model[0].beside.cells[0])
    if any(abs(ours.x0 - theirs.x0) > 2 * letter for ours, theirs in starts):
        return False
    if len(heading) == 1 and first.beside.text[0] == "=":
        return False  # a term of a formula
    if len(heading) == 1:
        return not first.beside_text or len(model) > 1
    ends = last.closes or _ends_in(last, "heading_topic", vocabulary)
    return ends and not _repeats_labels(heading)


def _lifted(heading: _Heading) -> dict[int, list[Line]]:
    """What takes the place of each of its lines. Margin symbols stay with the body."""
    first = heading[0]
    lines = {
        piece.index: [replace(piece.line, cells=piece.beside.cells)] if piece.beside else []
        for piece in heading
    }
    symbols = tuple(s for piece in heading if not piece.beside for s in piece.line.symbols)
    whole = _joined([piece.cell for piece in heading])
    title = replace(first.line, cells=[whole], spaced=True, symbols=symbols, barred=False)
    lines[first.index] = [title, replace(lines[first.index][0], spaced=True, ruled=False)]
    return lines


def _joined(cells: Sequence[Cell]) -> Cell:
    text = reduce(rejoined, (cell.text for cell in cells))
    first = next((cell for cell in cells if _WORD.search(cell.text)), cells[0])
    return Cell(
        text,
        cells[0].x0,
        max(cell.x1 for cell in cells),
        bold=len(text) * bool(first.bold),
        underlined=len(text) * bool(first.underlined),
    )
