"""Places on a PDF page, in its own space and as a reader sees them."""

from typing import Any

from tariffbook.extract.files.words import Rule, Word

_FARTHEST = 1e6  # points

Edges = tuple[float, float, float, float]
"""Left, bottom, right and top, in the PDF's own space."""


class Upright:
    """Turns the PDF's coordinates so that text of one direction reads left to right, y down."""

    def __init__(self, page: Any, turns: int) -> None:
        self.left, self.bottom, self.right, self.top = page.get_bbox()
        self.turns = turns

    def __call__(self, edges: Edges) -> tuple[float, float, float, float]:
        left, bottom, right, top = edges
        if self.turns == 0:
            return left - self.left, right - self.left, self.top - top, self.top - bottom
        if self.turns == 1:
            return self.top - top, self.top - bottom, self.right - right, self.right - left
        if self.turns == 2:
            return self.right - right, self.right - left, bottom - self.bottom, top - self.bottom
        return bottom - self.bottom, top - self.bottom, left - self.left, right - self.left

    @property
    def page(self) -> Rule:
        return Rule(*self((self.left, self.bottom, self.right, self.top)))


def turned(box: Rule, turns: int, page: Rule) -> Rule:
    """Where a box lies on the page, if it was measured a quarter turn (1) or three (3) from it."""
    if turns == 1:
        return Rule(page.x1 - box.bottom, page.x1 - box.top, box.x0, box.x1)
    return Rule(box.top, box.bottom, page.bottom - box.x1, page.bottom - box.x0)


def is_placed(edges: Edges) -> bool:
    """Whether it could be on a page; a damaged matrix gives infinite or undefined places."""
    a, b, c, d = edges
    return abs(a) + abs(b) + abs(c) + abs(d) < _FARTHEST


def area(box: Rule) -> float:
    return max(box.x1 - box.x0, 0) * max(box.bottom - box.top, 0)


def holds(box: Rule | Word, word: Word) -> bool:
    """Whether the middle of a word is in a box."""
    x, y = (word.x0 + word.x1) / 2, (word.top + word.bottom) / 2
    return box.x0 <= x <= box.x1 and box.top <= y <= box.bottom


def around(boxes: list[Rule] | list[Word]) -> Rule:
    return Rule(
        min(box.x0 for box in boxes),
        max(box.x1 for box in boxes),
        min(box.top for box in boxes),
        max(box.bottom for box in boxes),
    )


def joined(boxes: list[Rule], gap: float) -> list[Rule]:
    """One box for each cluster of boxes that lie within `gap` of one another."""
    clusters: list[Rule] = []
    for box in sorted(boxes, key=lambda each: each.top):
        while near := [each for each in clusters if meet(each, box, gap)]:
            clusters = [each for each in clusters if each not in near]
            box = around([box, *near])
        clusters.append(box)
    return clusters


def meet(a: Rule, b: Rule, gap: float = 0) -> bool:
    across = max(a.x0, b.x0) - min(a.x1, b.x1)
    down = max(a.top, b.top) - min(a.bottom, b.bottom)
    return across <= gap and down <= gap
