"""The boxes of a page's ruled tables."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from tariffbook.extract.files.words import Rule, Word

Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""
Grid = list[Box]

# $4.10 | (0.0031) | 4.2¢ per kWh
FIGURE = re.compile(
    r"[-(]?\$[ (]{0,2}[\d.,]+.{0,24}|[-(]?[\d,]*\.\d+(?:\d.{0,6}| ?¢.{0,24})|ICB|N/A"
)
LONGEST_SYMBOL = 5
"""Characters, as in "(I,R)" or "(iii)"."""
_TOUCH, _NARROWEST_CELL = 3, 15
"""Points."""
_FEWEST_ROWS = 3
"""Fewer between open sides may be a page's header."""


def find_grids(rules: Sequence[Rule]) -> list[Grid]:
    upright = {round(rule.x0 / 6) for rule in rules if rule.vertical}
    if len(upright) < 3 or all(rule.vertical for rule in rules):
        return []
    from pdfplumber import table

    edges = table.merge_edges(_edges(rules), 3, 3, 3, 3)
    if sides := _open_sides([Rule(e["x0"], e["x1"], e["top"], e["bottom"]) for e in edges]):
        edges = table.merge_edges([*edges, *_edges(sides)], 3, 3, 3, 3)
    cells = table.intersections_to_cells(table.edges_to_intersections(edges, 3, 3))
    return [list(found) for found in table.cells_to_tables(cells)]


def _open_sides(rules: Sequence[Rule]) -> list[Rule]:
    """The outer borders of a grid that has only its inner ones, where its rows end together."""
    across = sorted((rule for rule in rules if not rule.vertical), key=lambda rule: rule.top)
    walls = [rule for rule in rules if rule.vertical]
    sides: set[Rule] = set()
    for wall in walls:
        crossing = [
            rule
            for rule in across
            if wall.top - _TOUCH < rule.top < wall.bottom + _TOUCH
            and rule.x0 + _NARROWEST_CELL < wall.x0 < rule.x1 - _NARROWEST_CELL
        ]
        for upper, lower in pairwise(crossing if len(crossing) > _FEWEST_ROWS else ()):
            for one, other in ((upper.x0, lower.x0), (upper.x1, lower.x1)):
                if abs(one - other) < _TOUCH:
                    sides.add(Rule(one, one, upper.top, lower.top))
    return [
        side
        for side in sorted(sides, key=lambda rule: (rule.x0, rule.top))
        if not any(
            abs(wall.x0 - side.x0) < _NARROWEST_CELL
            and wall.top < side.bottom - _TOUCH
            and side.top + _TOUCH < wall.bottom
            for wall in walls
        )
    ]


def _edges(rules: Sequence[Rule]) -> Any:
    """As pdfplumber has them."""
    return [
        {
            "object_type": "line",
            "orientation": "v" if rule.vertical else "h",
            "x0": rule.x0,
            "x1": rule.x0 if rule.vertical else rule.x1,
            "top": rule.top,
            "doctop": rule.top,
            "bottom": rule.bottom if rule.vertical else rule.top,
            "width": 0 if rule.vertical else rule.x1 - rule.x0,
            "height": rule.bottom - rule.top if rule.vertical else 0,
        }
        for rule in rules
    ]


def middle(word: Word) -> float:
    return (word.top + word.bottom) / 2


def holds(box: Box, word: Word) -> bool:
    return box[0] <= (word.x0 + word.x1) / 2 < box[2] and box[1] <= middle(word) < box[3]


def grid_rows(grid: Grid) -> list[list[Box]]:
    """Top down, each from left to right. A tall box is in the row where it starts."""
    tops = sorted({box[1] for box in grid})
    return [sorted(box for box in grid if box[1] == top) for top in tops]


def outline(grid: Grid) -> Box:
    lefts, tops, rights, bottoms = zip(*grid, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)
