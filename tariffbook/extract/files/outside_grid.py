"""Labels, units and prices that have no box, though the rest of their row has."""

import re
from collections.abc import Iterator

from tariffbook.extract.files.grids import (
    FIGURE,
    Box,
    Grid,
    grid_rows,
    holds,
    middle,
    outline,
)
from tariffbook.extract.files.words import Word, joined_words

_UNIT = re.compile(r"(?i)(?:per\b|/|each\b).{0,40}")


def completed(grids: list[Grid], words: list[Word]) -> list[Grid]:
    """The grids, with a box for each."""
    done: list[Grid] = []
    outlines = list(map(outline, grids))
    free = [word for word in words if not any(holds(box, word) for box in outlines)]
    for grid in sorted(grids, key=min):
        if _lacks_labels(grid, words) and (start := _level_with(grid, done)):
            done.remove(start)  # an unruled column parts the two
            grid = [*start, *grid]
        labels = _label_boxes(grid, free) if _lacks_labels(grid, words) else ()
        done.append([*grid, *labels, *_unit_boxes(grid, free), *_holes(grid, words)])
    return done


def _text(box: Box, words: list[Word]) -> str:
    return " ".join(each.text for each in joined_words([w for w in words if holds(box, w)]))


def _lacks_labels(grid: Grid, words: list[Word]) -> bool:
    """Whether most of its priced rows have no word before their first figure."""
    left, unlabelled = min(grid)[0], []
    for row in grid_rows(grid):
        band = [word for word in words if row[0][1] <= middle(word) < row[0][3]]
        texts = list(filter(None, (_text(box, band) for box in row)))
        if row[0][0] == left and any(map(FIGURE.fullmatch, texts)):
            unlabelled.append(not re.search("[A-Za-z]", texts[0]) or FIGURE.fullmatch(texts[0]))
    return 2 * sum(map(bool, unlabelled)) > len(unlabelled)


def _level_with(grid: Grid, earlier: list[Grid]) -> Grid | None:
    """The nearest grid on its left that has most of the same rows."""
    tops, left = {box[1] for box in grid}, min(grid)[0]
    beside = [
        other
        for other in earlier
        if max(box[2] for box in other) < left
        and 2 * len(tops.intersection(box[1] for box in other)) > len(tops)
    ]
    return max(beside, key=max, default=None)


def _label_boxes(grid: Grid, free: list[Word]) -> list[Box]:
    left = min(grid)[0]
    firsts = [box for box in grid if box[0] == left]
    top, bottom = min(box[1] for box in firsts), max(box[3] for box in firsts)
    starts = [word.x0 for word in free if word.x1 <= left and top <= middle(word) < bottom]
    return [(min(starts) - 2, box[1], left, box[3]) for box in firsts] if starts else []


def _holes(grid: Grid, words: list[Word]) -> Iterator[Box]:
    """The places in priced rows where a cell lacks a border, and so made no box."""
    left, _, right, _ = outline(grid)
    for row in grid_rows(grid):
        top, bottom = row[0][1], min(box[3] for box in row)
        level = sorted(box for box in grid if box[1] < bottom and top < box[3])
        starts, ends = [left, *(box[2] for box in level)], [*(box[0] for box in level), right]
        gaps = [(a, top, b, bottom) for a, b in zip(starts, ends, strict=True) if a < b]
        filled = [gap for gap in gaps if any(holds(gap, word) for word in words)]
        if filled and any(FIGURE.fullmatch(_text(box, words)) for box in (*row, *filled)):
            yield from filled


def _unit_boxes(grid: Grid, free: list[Word]) -> Iterator[Box]:
    right = max(box[2] for box in grid)
    for last in (box for box in grid if box[2] == right):
        beside = [word for word in free if word.x0 >= right and last[1] <= middle(word) < last[3]]
        box = (right, last[1], max((word.x1 for word in beside), default=right) + 2, last[3])
        text = _text(box, beside)
        if _UNIT.fullmatch(text):
            yield box
