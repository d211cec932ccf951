"""Even out a picture of a page: white paper, black ink, level lines."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter
from scipy import ndimage

from tariffbook.extract.files.scan.gridlines import Place, find_gridlines, without_pale_lines
from tariffbook.extract.files.scan.panels import without_panels

Grey = NDArray[np.uint8]
Mask = NDArray[np.bool_]

INK = 172
"""In an evened picture, what is darker than this is ink."""
MOST_GLYPHS = 30_000
"""A page of the smallest type has under half as many pieces of ink."""
_SCREEN = 0.005
"""Inches. A blur of this radius merges a scanner's dots, and leaves letters legible."""
_BLOCK = 4
"""Pixels a side. Light and shade change slowly, so they are measured in blocks."""
_FAINTEST = 0.5
"""Ink is darkened as if it were at least this dark, so that show-through stays paper."""
_FAINTEST_COLOUR = 0.35
"""The same where there is no show-through, and type may be orange or light blue."""
_SOFTENED, _SHARPENING = 1.7, 80
"""The size of dot from which a screenshot is sharpened, and by how many per cent."""
_GRAIN = 0.1
"""Anything less dark than this is the paper's own grain."""
_STEEPEST = 4
"""Degrees of skew that are looked for."""
_LONGEST_WORDS = 0.4
"""The share of a picture's length past which a piece of ink is no type."""
_LEVEL = 0.05
"""Degrees. Less moves a line's end by two pixels, and is not worth the blur of turning."""


@dataclass(frozen=True, slots=True)
class Picture:
    grey: Grey
    dpi: float
    gridlines: tuple[Place, ...] = ()

    def pixels(self, inches: float) -> int:
        return max(1, round(inches * self.dpi))


def evened_scan(image: Image.Image, dpi: float, smoothing: float) -> Picture:
    """`smoothing` is the radius of a blur that rounds off the steps of a coarse scan."""
    image = without_panels(_without_halftone(image, dpi), dpi)
    if smoothing:
        image = image.filter(ImageFilter.GaussianBlur(smoothing))
    return Picture(np.array(_straightened(_black_on_white(image, dpi, _FAINTEST))), dpi)


def evened_screenshot(image: Image.Image, dpi: float, dot: float) -> Picture:
    """`dot` is the size of its own pixels, whose enlarging has softened them."""
    lines = find_gridlines(image, dpi)
    image = without_pale_lines(without_panels(_without_halftone(image, dpi), dpi), lines)
    if dot > _SOFTENED:
        image = image.filter(ImageFilter.UnsharpMask(dot / 2, _SHARPENING, 0))
    return Picture(np.array(_black_on_white(image, dpi, _FAINTEST_COLOUR)), dpi, tuple(lines))


def _without_halftone(image: Image.Image, dpi: float) -> Image.Image:
    """A black and white scan shows shading as dots. Blurred, they are a grey again."""
    if ndimage.label(np.array(image) < INK)[1] <= MOST_GLYPHS:
        return image
    return image.filter(ImageFilter.GaussianBlur(_SCREEN * dpi))


def _black_on_white(image: Image.Image, dpi: float, faintest: float) -> Image.Image:
    """Stretch each neighbourhood, so that shaded paper is white and faded ink is black."""
    small = np.array(image.reduce(_BLOCK))
    reach = max(3, round(0.2 * dpi / _BLOCK))  # wider than any stroke
    paper = ndimage.grey_closing(small, reach).astype(np.float32)
    paper = np.maximum(paper, max(0.5 * float(np.percentile(small, 90)), 1))  # a blot is no paper
    darkest = ndimage.minimum_filter(_block_minima(np.array(image.reduce(2))), reach // 2 + 1)
    white = paper * (1 - _GRAIN)
    black = np.minimum(darkest, paper * (1 - faintest))
    height, width = image.height, image.width

    def enlarged(blocks: NDArray[np.float32]) -> NDArray[np.float32]:
        return blocks.repeat(_BLOCK, 1)[:, :width].repeat(_BLOCK, 0)[:height]

    stretched = np.array(image, np.float32)
    stretched -= enlarged(black)
    stretched *= enlarged(255 / (white - black))
    return Image.fromarray(np.clip(stretched, 0, 255, out=stretched).astype(np.uint8))


def _block_minima(half: Grey) -> Grey:
    even = np.pad(half, [(0, side % 2) for side in half.shape], mode="edge")
    corners = [even[row::2, column::2] for row in (0, 1) for column in (0, 1)]
    return np.asarray(np.minimum.reduce(corners), np.uint8)


def _straightened(image: Image.Image) -> Image.Image:
    angle = skew(image)
    return image.rotate(angle, Image.Resampling.BILINEAR, fillcolor=255) if angle else image


def skew(image: Image.Image) -> float:
    """The small angle, in degrees, at which the page's lines of text stand out most sharply."""
    ys, xs = np.nonzero(_without_frames(np.array(image.reduce(3)) < INK))
    if len(xs) < 100:
        return 0
    every = len(xs) // 40_000 + 1  # a sample does as well
    ys, xs = ys[::every], xs[::every]

    def sharpness(degrees: float) -> float:
        rows = np.rint(ys - xs * np.tan(np.radians(degrees))).astype(int)
        return float((np.bincount(rows - rows.min()).astype(float) ** 2).sum())

    rough = max(
        sorted(np.arange(-_STEEPEST, _STEEPEST + 0.1, 0.25).tolist(), key=abs), key=sharpness
    )
    angle = max((rough + step / 40 for step in sorted(range(-7, 8), key=abs)), key=sharpness)
    return float(angle) if abs(angle) >= _LEVEL else 0


def _without_frames(ink: Mask) -> Mask:
    """A scanner's black border and its streaks are level, however the paper lay."""
    labels, _ = ndimage.label(ink)
    longest = _LONGEST_WORDS * max(ink.shape)
    small = (max(labels[place].shape) < longest for place in ndimage.find_objects(labels))
    return np.asarray(np.array([False, *small])[labels])
