"""Words that no price under or beside them holds, found by their places and not their roles."""

import re
from collections.abc import Iterator, Mapping, Sequence

from tariffbook.extract.blocks import Block
from tariffbook.extract.files.layout import Cell, Extent, Line, middle, overlap
from tariffbook.extract.notation.footnotes import without_marks
from tariffbook.extract.notation.markers import without_continued
from tariffbook.extract.printed import Doubt, PrintedRate
from tariffbook.schema.vocabulary import plain

_TALLEST = 7
"""Lines of a header."""
_LONGEST = 9
"""Words. A longer cell is running text, unless it is boxed."""
_NEAR, _OVERHANG = 3, 12
"""Letters, from a header to the figures that it may head, and from its start to the first ones."""
# A price, its unit, or what stands in its place.
_OF_ANOTHER_COLUMN = re.compile(
    r"[$¢]|\.\d|^[a-z/(]|(?i:^(?:n/?a|not?|none|nil|free|icb|per|see)\b)"
)


def lost_over_figures(
    above: Sequence[Block], rates: Mapping[int, PrintedRate]
) -> Iterator[tuple[int, Doubt]]:
    """`rates` are those of one run of rows, by index, and `above` the blocks over it."""
    places = {i: (box[0], box[2]) for i, rate in rates.items() if (box := rate.source.bbox)}
    held = {word for rate in rates.values() for word in words_held(rate)}
    headed = any(rate.context.columns for rate in rates.values())
    start = min((place[0] for place in places.values()), default=0)
    in_header = False
    for line, cells in _lines_over([line for block in above for line in block.lines], start):
        lost = [cell for cell in cells if not held.issuperset(words_in(cell))]
        in_header = in_header or (headed and len(lost) < len(cells))
        may_be_row = len(cells) < len(line.cells) and not in_header
        for cell in () if may_be_row else lost:
            near = (i for i, place in places.items() if _is_near(cell.span, place, line))
            yield from ((index, stands_over(cell)) for index in near)


def lost_label(rate: PrintedRate) -> Doubt | None:
    """The words right before a price are its own, unless they belong to the column on its left."""
    box = rate.source.bbox
    before = [cell for cell in rate.line.cells if box and cell.x1 <= box[0]]
    if not before or _OF_ANOTHER_COLUMN.search(before[-1].text):
        return None
    words = words_in(before[-1])
    if words and words_held(rate).isdisjoint(words):
        return Doubt("ambiguous_label", f'"{before[-1].text}" stands beside it, and is in no label')
    return None


def stands_over(cell: Cell) -> Doubt:
    return Doubt("ambiguous_label", f'"{cell.text}" stands over it, and is in no label')


def words_held(rate: PrintedRate) -> set[str]:
    said = rate.context
    labels = (*said.headings, *said.rows, said.corner, *said.columns, said.qualifier)
    return set(plain(" ".join((*labels, *rate.introduction, rate.usoc or ""))).split())


def words_in(cell: Cell) -> list[str]:
    words = plain(without_marks(without_continued(cell.text))).split()
    return [word for word in words if word.isalpha() and len(word) > 1]


def _lines_over(lines: Sequence[Line], start: float) -> Iterator[tuple[Line, list[Cell]]]:
    """Upwards, as far as each has short cells over the figures and no gap under it."""
    for line in reversed(lines[-_TALLEST:]):
        cells = [cell for cell in line.cells if _is_over(cell, start, line)]
        if not cells or any(map(_is_running_text, cells)):
            return
        yield line, cells
        if line.spaced and not cells[-1].box:
            return


def _is_running_text(cell: Cell) -> bool:
    return not cell.box and (len(cell.text.split()) > _LONGEST or cell.text.endswith((".", ":")))


def _is_over(cell: Cell, start: float, line: Line) -> bool:
    left, right = cell.span
    return left > start - _OVERHANG * line.letter and middle((left, right)) > start - line.letter


def _is_near(header: Extent, figure: Extent, line: Line) -> bool:
    return overlap(header, figure) > -_NEAR * line.letter
