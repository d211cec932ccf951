"""Tables that stand side by side, each as lines of its own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tariffbook.extract.arrangement.bands import Band, Parted, band_around
from tariffbook.extract.arrangement.parts import Part
from tariffbook.extract.arrangement.strips import (
    MAY_BE_PRICE,
    Side,
    Strip,
    moved,
    read_strips,
    uncrowded,
)
from tariffbook.extract.arrangement.titled import second_title, under_titles
from tariffbook.extract.arrangement.verdict import is_two_tables
from tariffbook.extract.files.layout import Line
from tariffbook.extract.panel import Panel
from tariffbook.schema.vocabulary import Vocabulary

_MOST_GUTTERS = 7
"""No page has room for more."""
_BLANK = 0.6
"""A gap of so many times the type's height is a blank line."""


def part_panels(lines: Sequence[Line], vocabulary: Vocabulary, within: Panel = ()) -> list[Part]:
    """The lines in reading order: each band's left panel, then its right, set as far left."""
    if len(within) >= _MOST_GUTTERS or not _may_hold_band(lines, vocabulary):
        return [Part(tuple(lines), within)] if lines else []
    strips, parts, done = read_strips(lines, vocabulary), list[Part](), 0
    for start, rows, shift in _bands(strips, vocabulary):
        parts.append(Part(tuple(line for s in strips[done:start] for line in s.lines), within))
        for side, panel in enumerate(_panels(rows, shift)):
            parts += part_panels(panel, vocabulary, (*within, (start, side)))
        done = start + len(rows)
    parts.append(Part(tuple(line for strip in strips[done:] for line in strip.lines), within))
    return [part for part in parts if part.lines]


def _may_hold_band(lines: Sequence[Line], vocabulary: Vocabulary) -> bool:
    several = [line for line in lines if len(line.cells) > 1]
    prices = sum(bool(MAY_BE_PRICE.search(c.text)) for line in several for c in line.cells)
    return prices > 1 or any(second_title(line.cells, vocabulary) for line in several)


def _bands(
    strips: Sequence[Strip], vocabulary: Vocabulary
) -> Iterator[tuple[int, Sequence[Parted], float]]:
    """Where each band starts, its rows, and how far its right side is set from its left."""
    done = refused = 0
    for index in range(len(strips)):
        if index < done:
            continue
        if rows := under_titles(strips, index, vocabulary):
            yield index, rows, rows[0].right.cells[0].x0 - rows[0].left.cells[0].x0
            done = index + len(rows)
        elif index >= refused and (band := band_around(strips, index, done)):
            if is_two_tables(band, vocabulary):
                yield band.start, band.rows, _between_rows(band)
                done = band.end
            else:
                refused = band.end


def _between_rows(band: Band) -> float:
    left, right = (
        min(side.cells[0].span[0] for side in sides if side.prices)
        for sides in ([row.left for row in band.rows], [row.right for row in band.rows])
    )
    return right - left


def _panels(rows: Sequence[Parted], shift: float) -> tuple[list[Line], list[Line]]:
    shared = [_is_shared_label(row, rows[index + 1 :]) for index, row in enumerate(rows)]
    on_left = [_lines(row, row.left, 0) for row in rows]
    on_right = [
        _lines(row, row.left, 0) if both else _lines(row, row.right, shift)
        for row, both in zip(rows, shared, strict=True)
    ]
    return list(_respaced(rows, on_left)), list(_respaced(rows, on_right))


def _is_shared_label(row: Parted, below: Sequence[Parted]) -> bool:
    """Whether a label on the left alone stands over a row of both sides."""
    if row.right or not row.left.is_words or not (below and below[0].both_priced):
        return False
    label, under = row.left.cells[0], below[0].left.cells[0]
    outdented = label.x0 < under.x0 - row.strip.line.letter
    stands_out = outdented or label.text.endswith(":") or row.left.look > below[0].left.look
    return stands_out and not label.text[0].islower()


def _lines(row: Parted, side: Side, shift: float) -> list[Line]:
    """The side's share of each of the row's lines."""
    shares = ((line, [c for c in uncrowded(line) if c in side.cells]) for line in row.strip.lines)
    return [
        replace(moved(line, cells, shift), bullet=line.bullet and cells[0].x0 == line.cells[0].x0)
        for line, cells in shares
        if cells
    ]


def _respaced(rows: Sequence[Parted], shares: Sequence[list[Line]]) -> Iterator[Line]:
    """A panel has a gap wherever only the other one has a line."""
    above: Line | None = None
    gap = skipped = False
    for row, lines in zip(rows, shares, strict=True):
        gap = gap or row.spaced
        for line in lines:
            if above and line.top is not None and above.bottom is not None:
                skipped = skipped and line.top - above.bottom > _BLANK * line.size
            yield replace(line, spaced=gap or skipped or not above)
            above, gap, skipped = line, False, False
        skipped = not lines
