"""How much detail a picture really has, however finely it was drawn for us."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from tariffbook.extract.files.scan.picture import Grey, skew

Tiles = NDArray[np.float64]

_TILE, _TILES = 128, 40
"""The side in pixels, and the number, of the squares that are sampled."""
_BLURRED, _SHARP = 0.29, 0.33
"""Bandwidths at 300 dpi. A scan at 110 dpi has about 0.26, and one at 200 about 0.37."""
_CLEAR_LATTICE = 0.15
"""Type and grain alone give up to 0.06, and an enlarged fax 0.25 or more."""
_LARGEST_DOT = 5.2
"""Pixels, for a scan at 60 dpi."""
_REPEATED = 0.25
"""The share of changes that follow another at once. It is over 0.8 in a true scan."""
_BLACK = 0.22
"""The share of ink that is fully black is about 0.1 in a grey fax, and 0.3 or more in one bit."""
_GREY_CORES = 0.018
"""The share of strokes' darkest points that are grey: up to 0.01 in one bit, and more in bold type
whose edges were smoothed."""
_EVEN = 0.3
"""The share of light pixels that equal their neighbours. A scanner's grain leaves far fewer."""

# The height of a digit, in the scanner's own dots.
_FINE = 17
"""Nine point type at 200 dpi. Below this, digits run together and their strokes break."""
_LEGIBLE_IF_DRAWN = 7
_LEGIBLE_IN_GREY = 8.5
_LEGIBLE_IN_ONE_BIT = 14
"""Below these, a 3, 5, 6, 8 or 9 may come out as another, and be read so every time."""


@dataclass(frozen=True, slots=True)
class Sharpness:
    dot: float
    """The size of the scanner's dot, in our pixels."""
    one_bit: bool
    blurred: bool
    drawn: bool = False
    """Whether a program drew it, as it does a screenshot, so that it has no grain and no skew."""

    def is_coarse(self, capital: float) -> bool:
        return self.blurred or capital / self.dot < _FINE

    def is_illegible(self, capital: float) -> bool:
        in_grey = _LEGIBLE_IF_DRAWN if self.drawn else _LEGIBLE_IN_GREY
        return capital / self.dot < (_LEGIBLE_IN_ONE_BIT if self.one_bit else in_grey)

    @property
    def smoothing(self) -> float:
        """The radius of a blur that rounds off the dots' corners."""
        return 0.4 * self.dot if self.one_bit and self.dot > 1.4 else 0


def measure(image: Image.Image, dpi: float, native_dpi: float | None) -> Sharpness:
    """The coarser of what the file says and what the pixels show, since a fax may be enlarged."""
    grey = np.array(image)
    stated = max(dpi / (native_dpi or dpi), 1)
    tiles = _busiest_tiles(grey)
    if not len(tiles):
        return Sharpness(stated, one_bit=False, blurred=False)
    bandwidth = _bandwidth(tiles)
    # On a sharp picture, a lattice is only the beat between two fine resolutions.
    lattice = max(_lattice(grey), _lattice(grey.T)) if bandwidth < _SHARP else 1
    block = _block(tiles) if bandwidth >= _SHARP else 1
    one_bit = _is_one_bit(tiles)
    drawn = not one_bit and _is_grainless(tiles) and not skew(image)
    return Sharpness(max(stated, lattice, block), one_bit, bandwidth < _BLURRED, drawn)


def _busiest_tiles(grey: Grey) -> Tiles:
    """Squares of the picture that have the most print, with the paper's brightness as 1."""
    side = min(_TILE, *grey.shape)
    if side < _TILE // 4:
        return np.zeros((0, side, side))
    down, across = (length // side for length in grey.shape)
    grid = grey[: down * side, : across * side].reshape(down, side, across, side)
    tiles = grid.swapaxes(1, 2).reshape(-1, side, side)
    spread = tiles[:, ::4, ::4].std(axis=(1, 2))
    busiest = tiles[[index for index in np.argsort(-spread)[:_TILES] if spread[index] > 15]]
    return busiest / max(float(np.percentile(busiest, 80)), 1) if len(busiest) else busiest / 1


def _bandwidth(tiles: Tiles) -> float:
    """The frequency, in cycles a pixel, below which nearly all the edges' energy lies."""
    edges = np.diff(tiles, axis=2)
    length = edges.shape[2]
    energy = (np.abs(np.fft.rfft(edges * np.hanning(length))) ** 2).sum(axis=(0, 1)).cumsum()
    return float(np.searchsorted(energy, 0.95 * energy[-1]) / length)


def _lattice(grey: Grey) -> float:
    """A picture that was enlarged smoothly bends only at the old dots, which are evenly spaced."""
    bends = np.minimum(np.abs(np.diff(grey[::4].astype(np.int16), 2)), 60).sum(axis=0).astype(float)
    if len(bends) < _TILE:
        return 1
    bends /= ndimage.uniform_filter1d(bends, 9) + 0.1 * bends.mean() + 1
    bends -= ndimage.uniform_filter1d(bends, 9)
    frequencies = np.fft.rfftfreq(4 * len(bends))
    strength = np.abs(np.fft.rfft(bends, 4 * len(bends))) / len(bends)
    of_jpeg = np.abs(frequencies * 8 - np.rint(frequencies * 8)) < 0.02  # its blocks are 8 wide
    strength[of_jpeg | (frequencies < 1 / _LARGEST_DOT)] = 0
    return float(1 / frequencies[strength.argmax()]) if strength.max() > _CLEAR_LATTICE else 1


def _block(tiles: Tiles) -> float:
    """A picture that was enlarged by repeating its dots never changes in two columns running."""
    sizes = [1.0]
    for view in (tiles, tiles.swapaxes(1, 2)):
        changes = (np.abs(np.diff(view, axis=2)) > 0.15).any(axis=1)
        gaps = np.diff(np.flatnonzero(changes))
        gaps = gaps[gaps <= _LARGEST_DOT]
        if len(gaps) > _TILE and (gaps == 1).mean() < _REPEATED:
            sizes.append(float(np.percentile(gaps, [10, 30, 50, 70, 90]).mean()))
    return max(sizes)


def _is_one_bit(tiles: Tiles) -> bool:
    """Strokes one dot wide come out grey in a coarse grey scan, and black in a one-bit scan."""
    cores = tiles[(ndimage.minimum_filter(tiles, (1, 3, 3)) == tiles) & (tiles < 0.75)]
    is_black = (tiles < 0.12).sum() > _BLACK * (tiles < 0.5).sum()
    return bool(is_black and (cores > 0.25).sum() <= _GREY_CORES * len(cores))


def _is_grainless(tiles: Tiles) -> bool:
    light = tiles[:, :, 1:] > 0.5
    return bool((np.diff(tiles, axis=2)[light] == 0).sum() > _EVEN * light.sum())
