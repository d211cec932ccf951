"""The columns of a table whose figures have places, and the headers over each."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf

from tariffbook.extract.files.layout import Extent, middle, overlap
from tariffbook.extract.notation.facets import facets
from tariffbook.extract.tables.fused_headers import parted
from tariffbook.extract.tables.header_stacks import mended, own_headers
from tariffbook.extract.tables.regions import HeaderLine
from tariffbook.extract.tables.rows import Row, Slot
from tariffbook.extract.tables.spans import Draft, columns_under
from tariffbook.extract.tables.top_line import TopLine
from tariffbook.schema.vocabulary import Vocabulary

_STRAY_HEADER = "one of its table's headers was matched to no column"


@dataclass(frozen=True, slots=True)
class Column:
    extent: Extent
    headers: tuple[str, ...]
    """Top first."""
    doubt: str | None = None
    """Why they may not be its own, or not all of them."""


def find_columns(rows: Sequence[Row], letter: float) -> list[Extent]:
    """Where figures line up, left to right. The fullest rows set the columns.

    Dashes are set less tidily, so they make a column only where the figures leave one wanting.
    """
    columns: list[Extent] = []
    rows = sorted(rows, key=lambda row: (-len(row.slots), -len(_amounts(row))))
    for row in rows:
        full = len(row.slots) == len(columns) > 1
        _place(_amounts(row) if full else [s for s in row.slots if s.figure], columns, letter)
    for row in rows:
        if len(columns) < len(row.slots):
            _place([slot for slot in row.slots if not slot.figure], columns, letter)
    return sorted(columns)


def _amounts(row: Row) -> list[Slot]:
    """An "ICB" may be set where the dollar signs are, clear of its column's digits."""
    return [slot for slot in row.slots if slot.figure and slot.figure.amount is not None]


def _place(slots: Sequence[Slot], columns: list[Extent], letter: float) -> None:
    """Widen the columns that one row's slots stand in, and add those that are new."""
    taken: set[int] = set()
    for slot in (slot for slot in slots if slot.apart):
        extent = slot.extent
        slack = 0 if slot.cell.box else letter / 2  # neighbouring boxes nearly touch
        touched = [i for i, c in enumerate(columns) if overlap(c, extent) > -slack]
        free = [index for index in touched if index not in taken]
        if not free and not (touched and not slot.figure):
            taken.add(len(columns))
            columns.append(extent)
        elif free:
            index = max(free, key=lambda i: overlap(columns[i], extent))
            taken.add(index)
            if len(touched) == 1:
                left, right = columns[index]
                columns[index] = min(left, extent[0]), max(right, extent[1])


def column_of(slot: Slot, columns: Sequence[Extent], letter: float) -> list[int]:
    """The columns that a figure stands in: one, or several for a merged cell."""
    extent = slot.extent
    if slot.cell.box and (inside := _within(extent, columns)):
        return inside
    shares = [overlap(column, extent) for column in columns]
    best = max(shares, default=-inf)
    return [shares.index(best)] if best > -letter / 2 else []


def straddled(row: Row, fullest: Row) -> list[int]:
    """The two columns that a row's only figure is centred between, and so is the price of."""
    if len(row.slots) > 1 or row.slots[0].cell.box:
        return []
    letter, own = fullest.line.letter, row.slots[0].extent
    for index, (left, right) in enumerate(pairwise(each.extent for each in fullest.slots)):
        inside = left[0] + letter < own[0] and left[1] + letter < own[1] < right[1] - letter
        off_centre = min(abs(middle(own) - middle(each)) for each in (left, right))
        if inside and off_centre > (middle(right) - middle(left)) / 4:
            return [index, index + 1]
    return []


def _within(box: Extent, columns: Sequence[Extent]) -> list[int]:
    return [index for index, column in enumerate(columns) if box[0] < middle(column) < box[1]]


def headed(
    extents: Sequence[Extent], header: Sequence[HeaderLine], letter: float, vocabulary: Vocabulary
) -> tuple[list[Column], list[str]]:
    """The columns with their headers, and the headers that stand over no figure."""
    typeset = all(line.block.line.scale == "points" for line in header)
    lines = [line.cells for line in header]
    anchors = own_headers(extents, lines, letter, vocabulary) if typeset else None
    drafts = [Draft(each, each, anchored=bool(anchors)) for each in anchors or extents]
    all_cells = [cell for line in header for cell in line.cells]
    for line in reversed(header):
        cells = [part for cell in line.cells for part in parted(cell, drafts, letter, vocabulary)]
        groups = columns_under(cells, drafts, all_cells, letter, vocabulary)
        if line is header[0] and not _is_centred_down(header):
            apart = [each for each in header[1:] if each.block.line.spaced] == list(header[1:2])
            groups = TopLine(cells, drafts, apart, letter, vocabulary).spread(groups)
        for cell, group in zip(cells, groups, strict=True):
            if not group:
                drafts.append(Draft(cell.span, cell.span, [cell.text], empty=True))
            for draft in group:
                draft.take(cell, alone=len(group) == 1)
        drafts.sort(key=lambda draft: draft.figures)
    spare = [" ".join(draft.headers) for draft in drafts if draft.empty]
    filled = [draft for draft in drafts if not draft.empty]
    stray = _STRAY_HEADER if _is_missed(spare, filled, vocabulary) else None
    columns = [
        Column(extent, mended(draft.headers, vocabulary), draft.doubt or stray)
        for extent, draft in zip(extents, filled, strict=True)
    ]
    return columns, spare


def _is_centred_down(header: Sequence[HeaderLine]) -> bool:
    """Whether its top line only starts the tallest of headers that are centred in their height."""
    top, *below = header
    line, centre = top.block.line, middle(top.cells[0].span)
    under = [c for each in below for c in each.cells if abs(middle(c.span) - centre) < line.letter]
    if len(top.cells) > 1 or len(under) < 2:
        return False
    return (line.bottom or 0) - (below[0].block.line.top or inf) > line.size / 3


def _is_missed(spare: list[str], filled: list[Draft], vocabulary: Vocabulary) -> bool:
    """Whether a header over no figure names a limit of a kind that some column lacks."""
    named = {kind for text in spare for kind in facets(text, vocabulary).kinds}
    return any(named - facets(" ".join(draft.headers), vocabulary).kinds for draft in filled)
