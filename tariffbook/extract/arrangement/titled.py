"""Paragraphs that stand side by side: "(1) Originating" beside "(2) Terminating".

Their titles show the gutter, so their rows need not be level, nor have digits for prices.
"""

import re
from collections.abc import Sequence

from tariffbook.extract.arrangement.bands import Parted
from tariffbook.extract.arrangement.strips import MARK, MAY_BE_PRICE, WORDS, Side, Strip
from tariffbook.extract.files.layout import Cell
from tariffbook.extract.notation.facets import facets
from tariffbook.extract.notation.footnotes import SIGNS
from tariffbook.extract.notation.markers import Marker, read_marker
from tariffbook.schema.vocabulary import Vocabulary

_OUTDENT = 3
"""Letters by which a paragraph's table may start left of its number."""
_POINTER = re.compile(SIGNS)


def second_title(cells: Sequence[Cell], vocabulary: Vocabulary) -> int | None:
    """Which cell opens the second paragraph, on a line that is only the titles of two or more."""
    if len(cells) < 2:
        return None
    if not read_marker(cells[0].text):
        return 1 if _are_two_cases(cells, vocabulary) else None
    for index in (1, 2):
        ours, theirs = _title(cells[:index]), _title(cells[index:])
        if ours and theirs and _is_next(ours, theirs):
            return index
    return None


def under_titles(strips: Sequence[Strip], index: int, vocabulary: Vocabulary) -> list[Parted]:
    """Such a line and the rows under it, if each side has prices with labels of their own."""
    top = strips[index]
    if (cut := second_title(top.whole.cells, vocabulary)) is None:
        return []
    rows = [Parted(top, *top.whole.cut(cut))]
    for strip in strips[index + 1 :]:
        if _opens_next(strip, top):
            break
        if row := _parted(strip, rows[0]):
            rows.append(row)
        elif strip.line.spaced or len(strip.whole.cells) == 1:
            break
        else:
            return []  # the titles head the columns of one table
    while rows and not (rows[-1].right or _is_row(rows[-1].left) or _wraps(rows)):
        rows.pop()
    left, right = [row.left for row in rows[1:]], [row.right for row in rows[1:]]
    return rows if _stands_alone(left) and _stands_alone(right) else []


def _are_two_cases(cells: Sequence[Cell], vocabulary: Vocabulary) -> bool:
    """Titles with no numbers must be of one kind, as two directions or two elements are."""
    if len(cells) != 2 or any(cell.box or MAY_BE_PRICE.search(cell.text) for cell in cells):
        return False
    ours, theirs = (facets(cell.text, vocabulary).kinds for cell in cells)
    elements = all(vocabulary.element.find(cell.text) for cell in cells)
    return bool(ours & theirs or elements) and cells[0].text != cells[1].text


def _title(cells: Sequence[Cell]) -> Marker | None:
    text = " ".join(cell.text for cell in cells)
    marker = read_marker(text)
    worded = marker and marker.title[:1].isalnum() and not read_marker(marker.title)
    return marker if marker and worded and not MAY_BE_PRICE.search(marker.title[:60]) else None


def _is_next(ours: Marker, theirs: Marker) -> bool:
    if ours.style != theirs.style:
        return False
    if ours.style != "dotted":
        return theirs.ordinal > ours.ordinal
    return ours.label != theirs.label and ours.label.split(".")[:-1] == theirs.label.split(".")[:-1]


def _opens_next(strip: Strip, top: Strip) -> bool:
    """Whether a line opens a paragraph that is not within the left one."""
    own, title = read_marker(strip.whole.text), read_marker(top.whole.text)
    indent = (strip.whole.cells[0].x0 - top.whole.cells[0].x0) / top.line.letter
    if not title:
        return indent < 1 and not _is_row(strip.whole)
    if not own or own.label.startswith(f"{title.label}."):
        return False
    return indent < -1 or (indent < 1 and (own.absolute or own.style == title.style))


def _parted(strip: Strip, top: Parted) -> Parted | None:
    """The strip's two sides, unless it crosses the gutter or starts outside the left title."""
    line, model = strip.line, top.strip.line
    if (line.scale, line.inset) != (model.scale, model.inset):
        return None
    edges = [side.cells[0].x0 - _OUTDENT * model.letter for side in (top.left, top.right)]
    cells = strip.whole.cells
    if cells[0].x0 < edges[0] or any(cell.x0 < edges[1] < cell.x1 for cell in cells):
        return None
    return Parted(strip, *strip.whole.cut(sum(cell.x0 < edges[1] for cell in cells)))


def _wraps(rows: Sequence[Parted]) -> bool:
    """Whether the last line is set close under a row on the left, as the end of its label is."""
    return len(rows) > 1 and not rows[-1].spaced and _is_row(rows[-2].left)


def _is_row(side: Side) -> bool:
    points = side.shape.endswith(WORDS + MARK) and _POINTER.fullmatch(side.cells[-1].text)
    return bool(side.prices or points)


def _stands_alone(sides: Sequence[Side]) -> bool:
    rows = [side for side in sides if _is_row(side)]
    return 2 * sum(bool(row.labels) for row in rows) > len(rows)
