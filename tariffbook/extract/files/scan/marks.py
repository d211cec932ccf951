"""Tell specks, points, dashes, stars and bars by their shape and place, with no OCR.

Tesseract confuses these with one another and with digits, and drops them at the start of a word.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import groupby, pairwise, takewhile
from statistics import median

import numpy as np
from scipy import ndimage

from tariffbook.extract.files.scan.glyphs import STACKED, Box, Glyph, Ink, around
from tariffbook.extract.files.scan.picture import Mask
from tariffbook.extract.files.scan.rows import Row, is_letter

# Shares of the height of a capital.
_SMALLEST_POINT = 0.085
"""The side of a square with as much ink as the lightest full stop. Less is a speck."""
_HEAVIEST_POINT = 0.18
"""The same for a typewriter's, which is heavier than any other plain type's."""
_FAINT = 0.75
"""The share of the page's usual point, by that side, under which a point may be a speck."""
_ROOM_FOR_POINT = 0.25
_WIDEST_POINT, _HIGHEST_POINT, _WIDEST_COLON = 0.42, 0.4, 0.4
_OFF_THE_LINE, _POINT_OFF_THE_LINE = 0.1, 0.12
_SHORTEST_TAIL = 0.07
"""A comma hangs at least this far below the baseline."""
_SMALL = 0.22
"""No dash is so short, no comma so low, and no change bar so wide."""
_SHORTEST_BAR = 1.15
_THICKEST_DASH, _FLAT = 0.25, 1.7
"""The second is its least length, in thicknesses."""
_DASH_FEET = (0.15, 0.6)
"""Anything lower is an underscore, and anything higher the top of a broken letter."""
_STAR_HEIGHTS = (0.3, 0.8)
_LOWEST_RAISED_HEAD = 0.75
_RAISED_DIGIT, _RAISED_LETTER, _NARROWEST_RAISED, _BROAD = 0.54, 0.36, 0.3, 0.65
"""The least height of each, and a raised letter's least width: in capitals, and in heights."""
_ORDINAL_WIDTH = 0.5
_TALL = 0.83
"""Small letters end below this, and digits above it."""
_BEFORE_DIGIT, _IN_ONE_WORD = 0.6, 0.2
"""The most paper after a figure's point, and between the letters of a raised "th"."""
_RAISED = 0.22
"""A superscript ends at least this far above the baseline."""
_QUOTE = 0.48
"""A quotation mark is shorter than this, and farther above the baseline."""
_BEFORE_QUOTE = 0.28
"""There is more paper before an opening quotation mark, and less before a closing one."""
_CRACK = 0.12
"""The widest gap in a broken letter."""
_NEARBY = 5
"""The letters within this distance show where the baseline is."""


class Kind(Enum):
    TALL = auto()
    """A digit, a capital, or anything else as tall."""
    SHORT = auto()
    POINT = auto()
    COMMA = auto()
    DASH = auto()
    STAR = auto()
    RAISED = auto()
    BAR = auto()
    SPECK = auto()
    OTHER = auto()
    """A colon, a quotation mark or a fragment of a letter."""


LETTERS = (Kind.TALL, Kind.SHORT)


@dataclass(frozen=True, slots=True)
class Mark(Box):
    """The glyphs in one character's place, such as the stem and the dot of an i."""

    glyphs: tuple[Glyph, ...]
    kind: Kind
    base: float
    faint: bool = False
    """Whether it is a point so much smaller than the page's others that it may be a speck."""


def find_marks(rows: Sequence[Row], ink: Ink) -> list[list[Mark]]:
    """Each row's marks, left to right."""
    marks = [_marks_of(row, ink) for row in rows]
    sizes = {
        mark: _size(mark, ink) / row.capital
        for row, each in zip(rows, marks, strict=True)
        for mark in each
        if mark.kind is Kind.POINT
    }
    usual = min(median(sizes.values()), _HEAVIEST_POINT) if sizes else 0
    faint = {mark for mark, size in sizes.items() if size < _FAINT * usual}
    return [
        list(_without_false_points(each, faint, row.capital))
        for row, each in zip(rows, marks, strict=True)
    ]


def _size(mark: Mark, ink: Ink) -> float:
    """The side of a black square with as much ink."""
    return float(np.sqrt((1 - ink.grey[mark.grown(1, 1).area] / 255).sum()))


def _without_false_points(marks: list[Mark], faint: set[Mark], capital: float) -> Iterator[Mark]:
    """A faint point is kept only in a leader, or where it could be a figure's."""
    for index, mark in enumerate(marks):
        if mark not in faint:
            yield mark
            continue
        after = marks[index + 1] if index + 1 < len(marks) else None
        before = marks[index - 1] if index else None
        if (
            not after
            or after.left - mark.right > _BEFORE_DIGIT * capital
            or after.kind is Kind.SHORT
        ):
            continue
        if not before or after.left - before.right > _ROOM_FOR_POINT * capital:
            yield replace(mark, faint=True)


def _marks_of(row: Row, ink: Ink) -> list[Mark]:
    solid = [glyph for glyph in row.glyphs if not _is_speck(glyph, row, ink)]
    marks = []
    for stack in _stacks(solid):
        box = around(stack)
        base = row.base_under(g for g in solid if abs(g.x - box.x) < _NEARBY * row.capital)
        kind = _kind(stack, base, row.capital, ink)
        marks.append(Mark(box.left, box.right, box.top, box.bottom, tuple(stack), kind, base))
    marks = _raised_together(_with_quotes(marks, row.capital), row.capital)
    return [mark for mark in _mended(marks, row.capital) if mark.kind is not Kind.SPECK]


def _with_quotes(marks: list[Mark], capital: float) -> list[Mark]:
    """Heavy quotation marks look like a raised 66 and 99, but come on both sides of their words."""

    def is_high(mark: Mark) -> bool:
        return mark.base - mark.bottom > _QUOTE * capital > mark.height

    runs = [list(run) for _, run in groupby(marks, is_high)]
    quotes: list[Mark] = []
    opening: list[Mark] = []
    for before, run, after in zip(runs, runs[1:], [*runs[2:], []], strict=False):
        if not is_high(run[0]):
            continue
        space = run[0].left - before[-1].right
        if opening and space < _BEFORE_QUOTE * capital:
            quotes, opening = [*quotes, *opening, *run], []
        elif after and after[0].left - run[-1].right < _BEFORE_QUOTE * capital <= space:
            opening = run
    return [replace(mark, kind=Kind.OTHER) if mark in quotes else mark for mark in marks]


def _raised_together(marks: list[Mark], capital: float) -> list[Mark]:
    """The narrow letter of a raised "rd" or "th" looks like a quotation mark."""
    joined = list(marks)
    for index, (one, other) in enumerate(pairwise(marks)):
        level = (
            abs(one.bottom - other.bottom) <= 2 and other.left - one.right < _IN_ONE_WORD * capital
        )
        kinds = {one.kind, other.kind}
        if other.kind is Kind.STAR and _ends_ordinal(joined[: index + 1], capital):
            continue
        if level and Kind.RAISED in kinds and kinds <= {Kind.RAISED, Kind.OTHER, Kind.STAR}:
            joined[index : index + 2] = [replace(each, kind=Kind.RAISED) for each in (one, other)]
    return joined


def _ends_ordinal(marks: list[Mark], capital: float) -> bool:
    """Whether the last of them are as wide as two raised letters, so that a star may follow."""
    raised = list(takewhile(lambda mark: mark.kind is Kind.RAISED, reversed(marks)))
    return bool(raised) and around(raised).width > _ORDINAL_WIDTH * capital


def _mended(marks: list[Mark], capital: float) -> list[Mark]:
    """Join the crumbs of a broken letter, such as the ear of an r, to the letter."""
    mended: list[Mark] = []
    for mark in marks:
        last = mended[-1] if mended else None
        if last and _is_crumb(mark, last, capital):
            mended[-1] = _joined(last, mark)
        elif last and _is_crumb(last, mark, capital):
            mended[-1] = _joined(mark, last)
        else:
            mended.append(mark)
    return mended


def _is_crumb(mark: Mark, letter: Mark, capital: float) -> bool:
    if letter.kind not in LETTERS:
        return False
    gap = max(mark.left - letter.right, letter.left - mark.right)
    within = letter.top - 2 <= mark.top and mark.bottom <= letter.bottom + 2
    if mark.kind in (Kind.SPECK, Kind.OTHER):
        return within and gap <= _CRACK * capital
    return mark.kind in (Kind.RAISED, Kind.STAR) and within and gap <= 0


def _joined(letter: Mark, crumb: Mark) -> Mark:
    box = around([letter, crumb])
    glyphs = letter.glyphs + crumb.glyphs
    return Mark(box.left, box.right, box.top, box.bottom, glyphs, letter.kind, letter.base)


def _is_speck(glyph: Glyph, row: Row, ink: Ink) -> bool:
    """Too little ink for a full stop, and no crumb of a broken letter."""
    if is_letter(glyph, row.capital):
        return False
    if ink.shape(glyph).sum() >= (_SMALLEST_POINT * row.capital) ** 2:
        return False
    return not any(
        is_letter(each, row.capital)
        and each.left - 2 <= glyph.x <= each.right + 2
        and each.top <= glyph.y <= each.bottom
        for each in row.glyphs
    )


def _stacks(glyphs: list[Glyph]) -> list[list[Glyph]]:
    stacks: list[list[Glyph]] = []
    for glyph in glyphs:
        last = around(stacks[-1]) if stacks else None
        shared = min(last.right, glyph.right) - glyph.left if last else 0
        if last and shared > STACKED * min(last.width, glyph.width):
            stacks[-1].append(glyph)
        else:
            stacks.append([glyph])
    return stacks


@dataclass(frozen=True, slots=True)
class _Shape:
    """A mark's size and place, in capitals."""

    width: float
    height: float
    foot: float
    """Above the baseline."""

    @property
    def head(self) -> float:
        return self.foot + self.height

    @property
    def is_tall_and_thin(self) -> bool:
        return self.width < _SMALL and self.height > _SHORTEST_BAR and self.foot < -_OFF_THE_LINE

    @property
    def is_flat(self) -> bool:
        return self.height < _THICKEST_DASH and self.width > max(_FLAT * self.height, _SMALL)

    @property
    def is_low_dot(self) -> bool:
        return self.head < _HIGHEST_POINT and self.width <= _WIDEST_POINT

    @property
    def has_tail(self) -> bool:
        return self.foot < -_SHORTEST_TAIL and self.height > max(_SMALL, self.width)

    @property
    def may_be_star(self) -> bool:
        return self.foot > _OFF_THE_LINE and _STAR_HEIGHTS[0] < self.height < _STAR_HEIGHTS[1]

    @property
    def is_raised(self) -> bool:
        return self.foot > _RAISED and self.head > _LOWEST_RAISED_HEAD

    @property
    def is_small_letter(self) -> bool:
        """Unlike a quotation mark, it is tall or broad."""
        broad = self.width > max(_NARROWEST_RAISED, _BROAD * self.height)
        return self.height > _RAISED_DIGIT or (self.height > _RAISED_LETTER and broad)


def _kind(stack: list[Glyph], base: float, capital: float, ink: Ink) -> Kind:
    box = around(stack)
    shape = _Shape(box.width / capital, box.height / capital, (base - box.bottom) / capital)
    if shape.is_tall_and_thin and _is_straight(stack, ink):
        return Kind.BAR
    if shape.is_flat:
        return Kind.DASH if _DASH_FEET[0] < shape.foot < _DASH_FEET[1] else Kind.OTHER
    if shape.is_low_dot and shape.has_tail:
        return Kind.COMMA
    if shape.is_low_dot:
        return Kind.POINT if abs(shape.foot) <= _POINT_OFF_THE_LINE else Kind.SPECK
    if max(shape.width, shape.height) < _SMALL:
        return Kind.SPECK
    if shape.may_be_star and len(stack) == 1 and _is_star(ink.shape(stack[0])):
        return Kind.STAR
    if shape.is_raised:
        return Kind.RAISED if shape.is_small_letter else Kind.OTHER
    if not any(is_letter(glyph, capital) for glyph in stack) and shape.width < _WIDEST_COLON:
        return Kind.OTHER
    return Kind.TALL if shape.head > _TALL else Kind.SHORT


def _is_straight(stack: list[Glyph], ink: Ink) -> bool:
    """Unlike a bracket, it has a column that is inked from end to end."""
    return all(ink.shape(glyph).mean(axis=0).max() > 0.9 for glyph in stack)


def _is_star(shape: Mask) -> bool:
    """As wide as it is tall, and every part of it is joined straight to its middle."""
    height, width = shape.shape
    if not 0.75 < width / height < 1.3 or shape.mean() > 0.72:
        return False
    ys, xs = np.nonzero(shape)
    y, x = ys.mean(), xs.mean()
    near = ndimage.binary_dilation(shape)
    inward = [
        near[np.rint(y + (ys - y) * share).astype(int), np.rint(x + (xs - x) * share).astype(int)]
        for share in (0.25, 0.5, 0.75)
    ]
    return bool(shape[round(y), round(x)] and np.mean(inward) > 0.97)
