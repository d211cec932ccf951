"""The menu down the left side of a printed web page, whose items would pass for row labels."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from tariffbook.extract.files.layout import Line
from tariffbook.extract.pages.wording import PRICE

_FEWEST_ITEMS = 3
_WIDEST = 0.35
"""The share of the page's width that a menu may take."""


def with_menu_set_apart(lines: Sequence[Line]) -> list[Line]:
    """One page's lines, with each item of its menu as a line of the margin."""
    body = [line for line in lines if line.cells and not line.margin]
    priced = [line for line in body if PRICE.search(line.text)]
    if not priced:
        return list(lines)
    left = min(line.cells[0].x0 for line in body)
    right = max(line.cells[-1].x1 for line in body)
    # Where the page's own text starts: the deepest indent that no price list reaches left of.
    starts = {cell.x0 for line in priced for cell in line.cells[:2] if not PRICE.search(cell.text)}
    margins = sorted(x for x in starts if x - left < _WIDEST * (right - left))
    items = next(filter(None, (_items(body, margin) for margin in margins)), [])
    done: list[Line] = []
    for line in lines:
        if line in items:
            done.append(replace(line, cells=line.cells[:1], margin=True))
            done += [replace(line, cells=line.cells[1:])] if len(line.cells) > 1 else []
        else:
            done.append(line)
    return done


def _items(body: Sequence[Line], margin: float) -> list[Line]:
    """The lines that start with an item. Unlike labels, most are level with nothing else."""

    def leaves_gutter(line: Line) -> bool:
        return not any(c.x0 < margin - 3 * line.letter < c.x1 for c in line.cells)

    for clear, band in groupby(body, leaves_gutter):
        lines = list(band)
        items = [line for line in lines if line.cells[0].x1 < margin - 3 * line.letter]
        alone = sum(len(line.cells) == 1 for line in items)
        beside_prices = any(PRICE.search(line.text) for line in lines)
        if clear and beside_prices and _is_list(items, lines) and 2 * alone > len(items):
            return items
    return []


def _is_list(items: Sequence[Line], band: Sequence[Line]) -> bool:
    """A menu's items follow one another closely. Headings have their prices between them."""
    tops = [line.top or 0 for line in items]
    steps = [lower - upper for upper, lower in pairwise(tops)]
    close = all(step < 3 * items[0].size for step in steps)
    unpriced = not any(PRICE.search(line.cells[0].text) for line in items)
    return _FEWEST_ITEMS <= len(items) < len(band) and close and unpriced
