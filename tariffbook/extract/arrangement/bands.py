"""Find a stretch of a page that a gutter parts, with prices on both sides of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from tariffbook.extract.arrangement.strips import FIGURE, MARK, PHRASE, WORDS, Side, Strip
from tariffbook.extract.files.layout import Cell, Extent, middle, overlap
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.notation.sentences import breaks_off

_FLUSH = 6
"""Letters. A panel's titles and labels start within so many of each other."""
_HIGHER_BY = 8
"""How many lines before the right panel the left one may start."""

_MOST_UNLABELLED = 12
"""Prices on the right with no label there. Past so many it is one table, and the search stops."""


@dataclass(frozen=True, slots=True)
class Parted:
    strip: Strip
    left: Side
    right: Side

    @property
    def spaced(self) -> bool:
        return self.strip.line.spaced

    @property
    def both_priced(self) -> bool:
        return bool(self.left.prices and self.right.prices)

    @property
    def opens_both(self) -> bool:
        """Whether each side has a title or a header here, and they look alike."""
        return _alike(self.left, self.right)


@dataclass(frozen=True, slots=True)
class Band:
    start: int
    """Its first strip's position."""
    rows: tuple[Parted, ...]
    seed: Parted
    """The first row with a price on both sides."""
    in_table: bool
    """Whether the rows next to it run across the gutter, as one table's do."""

    @property
    def end(self) -> int:
        return self.start + len(self.rows)

    @property
    def head(self) -> list[Parted]:
        """Its lines above the right side's first price."""
        first = next(index for index, row in enumerate(self.rows) if row.right.prices)
        return list(self.rows[:first])


def band_around(strips: Sequence[Strip], index: int, floor: int) -> Band | None:
    """The band around a strip that holds two rows. It starts at `floor` or later."""
    strip = strips[index]
    if (cut := _second_row(strip.whole)) is None:
        return None
    seed = Parted(strip, *strip.whole.cut(cut))
    below = list(_clear(strips[index + 1 :], seed))
    above = list(_clear(strips[floor:index][::-1], seed))[::-1]
    rows = [*above, seed, *below]
    start, end = _between_breaks(rows, len(above))
    in_table = _is_part_of_table(rows, start, end, seed)
    start, end = _top(rows, start, len(above)), _bottom(rows, start, end, seed)
    return Band(index - len(above) + start, tuple(rows[start:end]), seed, in_table)


def _second_row(whole: Side) -> int | None:
    """Where a line's second row starts: at a label after a price, or with a price of its own."""
    shape = whole.shape
    priced = [index for index, sort in enumerate(shape) if sort in (FIGURE, PHRASE)]
    if len(priced) < 2:
        return None
    if shape.lstrip(MARK)[0] == FIGURE:
        return priced[1]
    # As many words as follow the last price are each price's code or date, and no label.
    trailing = shape[priced[-1] :].count(WORDS)
    for last, following in pairwise(priced):
        labels = [index for index in range(last, following) if shape[index] == WORDS][trailing:]
        if labels:
            return labels[0]
        if shape[following] == PHRASE and not whole.cells[following].text[0].islower():
            return following
    return None


def _clear(strips: Sequence[Strip], seed: Parted) -> Iterator[Parted]:
    """The strips, up to the first that crosses the gutter. Each may narrow it."""
    gutter = seed.left.cells[-1].x1, seed.right.cells[0].x0
    unlabelled = 0
    for strip in strips:
        line, model = strip.line, seed.strip.line
        cut = _cut(strip.whole, gutter)
        if cut is None or (line.scale, line.inset) != (model.scale, model.inset):
            return
        left, right = strip.whole.cut(cut)
        unlabelled += bool(seed.right.labels and right.prices and not right.labels)
        if unlabelled > _MOST_UNLABELLED:
            return
        if left and right:
            gutter = max(gutter[0], left.cells[-1].x1), min(gutter[1], right.cells[0].x0)
        yield Parted(strip, left, right)


def _cut(whole: Side, gutter: Extent) -> int | None:
    """How many cells are left of the gutter; None if one lies across it, or alone within it."""
    start, end = gutter
    for index, (cell, sort) in enumerate(zip(whole.cells, whole.shape, strict=True)):
        if cell.box and cell.box[0] < start and cell.box[1] > end + 1:
            return None
        if cell.x0 >= end:
            return index
        if cell.x0 < start:
            if cell.x1 > end:
                return None
        elif cell.x1 > end:
            return index
        elif sort == WORDS:
            return index if index else None
    return len(whole.cells)


def _between_breaks(rows: Sequence[Parted], seed: int) -> tuple[int, int]:
    """The rows around the seed, short of any that runs across or heads both sides."""
    breaks = [
        index
        for index in range(len(rows))
        if _runs_across(rows, index, rows[seed]) or _heads_both(rows, index)
    ]
    start = max((index + 1 for index in breaks if index < seed), default=0)
    breaks += [i for i in range(seed + 1, len(rows)) if _changes_ruling(rows[i - 1], rows[i])]
    breaks += [i for i in range(seed + 1, len(rows)) if _opens_section(rows[i : i + 2], rows[seed])]
    return start, min((index for index in breaks if index > seed), default=len(rows))


def _runs_across(rows: Sequence[Parted], index: int, seed: Parted) -> bool:
    """Whether a price on the right has no label but the words on the left."""
    row = rows[index]
    if not row.right.prices or row.right.labels or _starts_panel(row.right.cells[0], seed):
        return False
    above = rows[index - 1] if index else None
    if above and above.right.is_words and len(above.right.cells) == 1 and not row.spaced:
        labelled = breaks_off(above.right.text) or not above.opens_both
        return not (labelled and _starts_panel(above.right.cells[0], seed))
    return bool(row.left)


def _starts_panel(cell: Cell, seed: Parted) -> bool:
    first, price = seed.right.cells[0], seed.right.prices[0]
    if first is price:
        return cell.x0 < price.x1
    return cell.x0 < min(first.x0 + _FLUSH * seed.strip.line.letter, middle((first.x0, price.x0)))


def _heads_both(rows: Sequence[Parted], index: int) -> bool:
    """Whether a line on the left alone stands over the titles or headers of both sides."""
    row = rows[index]
    if row.right or not row.left.is_words or index + 1 == len(rows):
        return False
    below = rows[index + 1]
    set_apart = row.spaced and below.spaced and below.left.is_words and below.right.is_words
    return set_apart or below.opens_both


def _opens_section(rows: Sequence[Parted], seed: Parted) -> bool:
    """Whether the first row is a section's heading, outside the left side and beside nothing."""
    row = rows[0]
    marker = read_marker(row.left.text) if row.left.is_words else None
    if not (marker and marker.absolute) or row.right or any(r.right.prices for r in rows[1:2]):
        return False
    return row.left.cells[0].x0 < seed.left.cells[0].x0 - _FLUSH / 2 * row.strip.line.letter


def _changes_ruling(above: Parted, row: Parted) -> bool:
    """Whether ruled tables start under tabbed ones, or the reverse."""
    was, now = (any(cell.box for cell in each.strip.whole.cells) for each in (above, row))
    return was != now and row.spaced and row.opens_both and bool(above.strip.whole.prices)


def _is_part_of_table(rows: Sequence[Parted], start: int, end: int, seed: Parted) -> bool:
    """Whether a row next to the band has one label for prices in the band's own columns."""
    inside = rows[start:end]
    has_head = any(row.right.is_words for row in inside[: inside.index(seed)])
    if start and not has_head and _fills_columns(rows[start - 1], seed):
        return True
    last_on_right = next(row.right for row in reversed(inside) if row.right)
    if end == len(rows) or last_on_right.is_words:
        return False  # the next table has a header of its own
    after = rows[end + 1 : end + 2]
    goes_on = any(row.both_priced and row.right.labels and not row.spaced for row in after)
    return _fills_columns(rows[end], seed) or (goes_on and bool(rows[end].right.prices))


def _fills_columns(row: Parted, seed: Parted) -> bool:
    return _in_columns(row.left, seed.left) and _in_columns(row.right, seed.right)


def _in_columns(side: Side, model: Side) -> bool:
    return any(overlap(a.span, b.span) > 0 for a in side.prices for b in model.prices)


def _top(rows: Sequence[Parted], start: int, seed: int) -> int:
    """Where the band starts: with the right side, or with a title higher on the left."""
    top = seed
    for index in reversed(range(start, seed)):
        if rows[index].right:
            if not _belongs_right(rows[index], rows[index + 1], rows[seed]):
                break
            top = index
    while not rows[top].left and not _starts_higher(rows[top:]):
        top = next(index for index in range(top + 1, len(rows)) if rows[index].right)
    left = next(row.left for row in rows[top:] if row.left)
    if rows[top].right.prices or _alike(left, rows[top].right):
        return top
    for index in reversed(range(max(start, top - _HIGHER_BY), top)):
        if rows[index].right or rows[index + 1].spaced > bool(rows[index].left.prices):
            break
        if _alike(rows[index].left, rows[top].right):
            return index
    return top


def _starts_higher(rows: Sequence[Parted]) -> bool:
    """Whether the first line, which has nothing on its left, is not the page's own title."""
    first, below = rows[:2]
    level = next(index for index, row in enumerate(rows) if row.left)
    if any(row.right.prices for row in rows[:level]):
        return True
    if below.right.is_words and not below.spaced and below.right.look == first.right.look:
        return below.right.text.isupper() == first.right.text.isupper()
    return bool(rows[level].right) and not rows[level].opens_both and rows[level].left.is_words


def _belongs_right(row: Parted, below: Parted, seed: Parted) -> bool:
    """Whether words above the right side's rows are set as its title or header would be."""
    cell, model, letter = row.right.cells[0], seed.right.cells, seed.strip.line.letter
    if not row.left and cell.x0 < model[0].x0 - _FLUSH * letter:
        return False
    centred = abs(middle(cell.span) - middle((model[0].x0, model[-1].x1))) < _FLUSH * letter
    heads_columns = len(row.right.cells) > 1 or not row.left or not below.spaced
    return centred or heads_columns or _starts_panel(cell, seed)


def _alike(left: Side, right: Side) -> bool:
    """The right side may hold two panels, and so twice as many cells."""
    if not (left.is_words and right.is_words):
        return False
    return left.look == right.look and len(right.cells) % len(left.cells) == 0


def _bottom(rows: Sequence[Parted], start: int, end: int, seed: Parted) -> int:
    """Where the band ends: with the right side, or with the rows that go on down the left."""
    bottom = max(index for index in range(start, end) if rows[index].right.prices) + 1
    titles = [row.left for row in rows[start:bottom] if row.left.is_words and row.spaced][1:]
    for index in range(bottom, end):
        row = rows[index]
        if row.spaced and not any(_is_set_as(row.left, title) for title in titles):
            break
        text = row.strip.whole.text
        wraps = index == bottom and not (text.lstrip("(")[:1].isupper() or read_marker(text))
        if wraps or _in_columns(row.left, seed.left) or (index == bottom and _ends_right(row)):
            bottom = index + 1
        elif row.right or row.left.prices:
            break
    return bottom


def _is_set_as(side: Side, title: Side) -> bool:
    alike = _alike(title, side) and title.text.isupper() == side.text.isupper()
    return alike and overlap(side.cells[0].span, title.cells[0].span) > 0


def _ends_right(row: Parted) -> bool:
    """Whether a line just under the last price is the rest of its words, and no new header."""
    return len(row.right.cells) == 1 and not row.right.cells[0].emphasised
