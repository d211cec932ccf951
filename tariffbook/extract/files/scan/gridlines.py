"""Find a screenshot's grid, whose lines may be too pale to be ink, or only the edges of shading.

A grid that is found in part is worse than none, since it would merge cells.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

Place = tuple[slice, slice]
"""Rows and columns of pixels."""

_STEP = 12
"""Of 255, from one side of an edge to the other. Along it, the shade changes by less."""
_REACH = 2
"""Pixels to each side of an edge."""
_FADED = 0.6
"""The share of its contrast that a line may lose, as it does to a JPEG's ripples."""
_PALE = 110
"""Of 255. A darker line is ink, and is lifted out with the page's other rules."""
_RIPPLE = 45
"""Of 255, by which a line may be darker than usual."""
# Inches.
_STRETCH = 0.09
"""A line runs evenly for so long between the letters and lines that touch it."""
_BREAK = 0.045
"""The longest break in a line. The stems of letters in two rows are farther apart."""
_SHORTEST = 0.35
_THICKEST = 0.06


def find_gridlines(image: Image.Image, dpi: float) -> list[Place]:
    grey = np.array(image, np.int16)
    down = [(rows, columns) for columns, rows in _lines_across(grey.T.copy(), dpi)]
    return [*_lines_across(grey, dpi), *down]


def _lines_across(grey: NDArray[np.int16], dpi: float) -> Iterator[Place]:
    step = np.abs(np.roll(grey, _REACH, 0) - np.roll(grey, -_REACH, 0))
    step[:_REACH] = step[-_REACH:] = 0
    even = np.abs(np.roll(grey, 1, 1) - np.roll(grey, -1, 1)) < np.maximum(step // 4, _STEP)
    edges = _opened((step > _STEP) & even, _STRETCH * dpi)
    edges = ndimage.maximum_filter1d(edges, 2 * _REACH + 1, axis=0)  # both sides of one line
    lines = _opened(~_opened(~edges, _BREAK * dpi), _SHORTEST * dpi)
    covered = np.zeros_like(lines)
    places = ndimage.find_objects(ndimage.label(lines)[0])
    for rows, columns in sorted(places, key=lambda place: place[1].start - place[1].stop):
        is_new = not covered[(rows.start + rows.stop) // 2, columns].all()
        if is_new and rows.stop - rows.start <= _THICKEST * dpi:
            whole = rows, _followed(grey[rows], columns, dpi)
            covered[whole] = True
            yield whole


def _followed(band: NDArray[np.int16], seen: slice, dpi: float) -> slice:
    """Type close beside a line hides its edges, but the line's own shade goes on."""
    usual = np.median(band[:, seen], axis=1)
    off = ndimage.uniform_filter1d(band[usual.argmin()] - usual.min(), 2 * _REACH + 1)
    same = np.abs(off) < max(np.ptp(usual) * _FADED, _STEP)
    same &= np.ptp(band, axis=0) > _STEP  # a merged cell may be filled with the same shade
    same[seen] = True
    runs, _ = ndimage.label(~_opened(~same, _STRETCH * dpi))
    own = np.flatnonzero(runs == runs[seen.start])
    return slice(int(own[0]), int(own[-1]) + 1)


def _opened(mask: NDArray[np.bool_], length: float) -> NDArray[np.bool_]:
    """Without its runs along the rows that are shorter than `length`."""
    window = round(length) | 1
    cores = ndimage.minimum_filter1d(mask, window)
    return np.asarray(ndimage.maximum_filter1d(cores, window))


def without_pale_lines(image: Image.Image, lines: list[Place]) -> Image.Image:
    """What is darker than the line is a letter that touches it, and is left."""
    grey = np.array(image)
    for place in lines:
        line = grey[place] if grey[place].shape[1] > grey[place].shape[0] else grey[place].T
        usual = np.median(line, axis=1, keepdims=True)
        if usual.min() > _PALE:
            line[line > usual - _RIPPLE] = usual.max()
    return Image.fromarray(grey)
