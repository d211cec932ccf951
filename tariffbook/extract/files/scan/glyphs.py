"""The connected pieces of ink on a page, with its ruled lines taken out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from tariffbook.extract.files.scan.picture import INK, Grey, Mask, Picture

CORNERS_TOUCH = np.ones((3, 3), bool)
STACKED = 0.6
"""Two glyphs are in one place if this share of the narrower lies over or under the other."""
_FAINT_INK = 200
"""A hairline may be this light, most of all beside dark type."""
# Inches.
_LONE_RULE = 0.18
"""A thin stroke that touches nothing is a rule from this length, which no dash or letter has."""
_JOINED_RULE = 0.3
"""A stroke that touches other ink is a rule from this length; serifs may run together for less."""
_TAIL = 0.05
"""The width of the hook of a g, which an underline hides."""
_LONGEST_WORD = 1.0
_CELL_WALL = 0.15
"""The side of a table's cell may be this short."""
_THICKEST_RULE = 0.04
_THICKEST_BAND = 0.055
"""A rule across the page may be heavier, but a line of type is taller still."""
_THICKEST_WALL = 0.02
"""A letter as tall as a cell has thicker stems."""
_SLENDER_RULE, _SLENDER_BAND = 9, 60
"""The least length of each, in thicknesses."""
_STRUCK, _LETTERED = 0.15, 0.3
"""The share of a stroke's length that has ink on both sides if it strikes words out, and on one
side if it is their own serifs."""
_FRINGE = 2
"""Pixels of grey around ink, which go with it when it is erased."""
_STRAIGHT = 121
"""Pixels along which a rule is taken to be straight."""


@dataclass(frozen=True, slots=True)
class Box:
    """In pixels, y downwards."""

    left: int
    right: int
    top: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def area(self) -> tuple[slice, slice]:
        return slice(max(self.top, 0), self.bottom), slice(max(self.left, 0), self.right)

    def grown(self, across: int, down: int) -> "Box":
        left, top = max(self.left - across, 0), max(self.top - down, 0)
        return Box(left, self.right + across, top, self.bottom + down)


@dataclass(frozen=True, slots=True)
class Glyph(Box):
    """A connected piece of ink: a letter, a part of one, or several that touch."""

    number: int
    """What its pixels hold in `Ink.owners`."""


@dataclass(frozen=True, slots=True)
class Ink:
    grey: Grey
    owners: NDArray[np.int32]
    """The number of the glyph that each pixel belongs to; 0 for paper."""
    glyphs: list[Glyph]
    rules: list[Box]

    def shape(self, glyph: Glyph) -> Mask:
        return np.asarray(self.owners[glyph.area] == glyph.number)

    def picture(self, glyphs: Sequence[Glyph], box: Box) -> Grey:
        """What is in the box, without the ink of other glyphs."""
        grey, owners = self.grey[box.area], self.owners[box.area]
        own = np.isin(owners, [glyph.number for glyph in glyphs])
        foreign = (owners > 0) & ~own
        if not foreign.any():
            return grey
        foreign = ndimage.binary_dilation(foreign, iterations=_FRINGE)
        foreign &= ~ndimage.binary_dilation(own, iterations=_FRINGE)
        return np.where(foreign, np.uint8(255), grey)


def around(boxes: Sequence[Box]) -> Box:
    return Box(
        min(box.left for box in boxes),
        max(box.right for box in boxes),
        min(box.top for box in boxes),
        max(box.bottom for box in boxes),
    )


def find_ink(picture: Picture) -> Ink:
    grey = picture.grey.copy()
    ink = _connected(grey, _FAINT_INK, [])
    rules = [_along_the_middle(*place) for place in picture.gridlines]
    for glyph in ink.glyphs:
        if max(glyph.width, glyph.height) >= picture.pixels(_LONE_RULE):
            rules += _lift_rules(ink, glyph, picture)
    return _connected(grey, INK, rules)


def _along_the_middle(rows: slice, columns: slice) -> Box:
    box = Box(columns.start, columns.stop, rows.start, rows.stop)
    if box.width > box.height:
        return Box(box.left, box.right, int(box.y), int(box.y) + 1)
    return Box(int(box.x), int(box.x) + 1, box.top, box.bottom)


def _connected(grey: Grey, threshold: int, rules: list[Box]) -> Ink:
    owners, _ = ndimage.label(grey < threshold, CORNERS_TOUCH)
    glyphs = [
        Glyph(columns.start, columns.stop, rows.start, rows.stop, number)
        for number, (rows, columns) in enumerate(ndimage.find_objects(owners), 1)
    ]
    return Ink(grey, owners, glyphs, rules)


def _lift_rules(ink: Ink, glyph: Glyph, picture: Picture) -> Iterator[Box]:
    """Erase the rules that are part of a glyph, and give their places."""
    box = glyph.grown(_FRINGE, _FRINGE)
    grey, shape = ink.grey[box.area], ink.owners[box.area] == glyph.number
    if _is_lone_rule(glyph, picture):
        near = ndimage.binary_dilation(shape, iterations=_FRINGE)
        grey[near & (shape | (ink.owners[box.area] == 0))] = 255
        yield Box(glyph.left, glyph.right, glyph.top, glyph.bottom)
        return
    long, thickest = picture.pixels(_JOINED_RULE), picture.pixels(_THICKEST_RULE)
    across = _strokes(shape, long, thickest)
    for place in _places(across):
        if _is_lettering(place, grey, picture):
            across[place] = False
    down = _strokes(shape.T, long, thickest).T
    if across.any():
        down |= _strokes(shape.T, picture.pixels(_CELL_WALL), picture.pixels(_THICKEST_WALL)).T
    letters = shape & ~across & ~down
    _erase(grey, across, letters, picture.pixels(_TAIL))
    _erase(grey.T, down.T, letters.T, 0)
    for strokes in (across, down):
        for rows, columns in _places(strokes):
            left, top = box.left + columns.start, box.top + rows.start
            yield Box(left, box.left + columns.stop, top, box.top + rows.stop)


def _is_lone_rule(glyph: Glyph, picture: Picture) -> bool:
    thickness, length = sorted((glyph.width, glyph.height))
    is_rule = thickness <= min(picture.pixels(_THICKEST_RULE), length / _SLENDER_RULE)
    return is_rule or thickness <= min(picture.pixels(_THICKEST_BAND), length / _SLENDER_BAND)


def _is_lettering(place: tuple[slice, slice], grey: Grey, picture: Picture) -> bool:
    """Whether a stroke is only the serifs or tops of letters that have run together."""
    rows, columns = place
    if columns.stop - columns.start > picture.pixels(_LONGEST_WORD):
        return False
    above, below = (
        float((grey[row, columns] < _FAINT_INK).mean()) if 0 <= row < len(grey) else 0
        for row in (rows.start - _FRINGE, rows.stop + _FRINGE - 1)
    )
    strikes_out = min(above, below) > _STRUCK and (grey[place] < INK).all(axis=1).any()
    return max(above, below) > _LETTERED and not strikes_out


def _places(mask: Mask) -> list[tuple[slice, slice]]:
    return ndimage.find_objects(ndimage.label(mask, CORNERS_TOUCH)[0]) if mask.any() else []


def _strokes(shape: Mask, length: int, thickest: int) -> Mask:
    """The pixels of thin strokes that run along the rows for `length` or more."""
    found = np.zeros_like(shape)
    rows = np.flatnonzero(shape.sum(axis=1) >= length)
    if not len(rows):
        return found
    window = length | 1
    cores = ndimage.minimum_filter1d(shape[rows], window, axis=1, mode="constant")
    found[rows] = ndimage.maximum_filter1d(cores, window, axis=1)
    for place in _places(found):
        if found[place].sum() > thickest * found[place].shape[1]:
            found[place] = False
    return found


def _erase(grey: Grey, strokes: Mask, letters: Mask, tail: int) -> None:
    """Erase strokes that run along the rows, except where a letter crosses or ends in them."""
    for rows, columns in _places(strokes):
        rows = slice(max(rows.start - _FRINGE, 0), rows.stop + _FRINGE)
        columns = slice(max(columns.start - _FRINGE, 0), columns.stop + _FRINGE)
        top, bottom = (edge + rows.start for edge in _edges(strokes[rows, columns]))
        xs = np.arange(len(top)) + columns.start
        above, below = (
            letters[ys.clip(0, len(letters) - 1), xs]
            for ys in (top - _FRINGE - 1, bottom + _FRINGE)
        )
        kept = ndimage.binary_closing(above, np.ones(tail, bool)) if tail else above & below
        ys = np.arange(len(grey))[rows, None]
        near = (top - _FRINGE <= ys) & (ys < bottom + _FRINGE)
        spared = np.where(ys < top, above, np.where(ys < bottom, kept, below))
        grey[rows, columns][near & ~spared] = 255


def _edges(stroke: Mask) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Where a stroke starts and ends in each column, since it may slope or sag."""
    inked, height = stroke.any(axis=0), len(stroke)
    tops = np.where(inked, stroke.argmax(axis=0), height)
    bottoms = np.where(inked, height - stroke[::-1].argmax(axis=0), 0)
    return ndimage.minimum_filter1d(tops, _STRAIGHT), ndimage.maximum_filter1d(bottoms, _STRAIGHT)
