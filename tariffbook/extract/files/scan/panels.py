"""Turn shaded bands and cells into white paper, and light type on them into black."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

Shades = NDArray[np.float32]
Labels = NDArray[np.int32]

_STEP = 2
"""Pixels a side. Grounds are found in a picture that is so much smaller."""
_EVEN = 13
"""Of 255. Neighbouring pixels of one ground differ by less, for all a scanner's grain."""
_SMALLEST = (0.05, 0.2)
"""Inches: the height and width of a ground. A rule is lower, and a letter's stem narrower."""
_BLOCK, _FILLED = (0.05, 0.12), 0.6
"""A ground has a solid block of so many inches, or else fills this share of its box."""
_SHADED, _DARK = 0.92, 0.5
"""Shares of the paper's brightness. A dark ground with no type on it may be a blot."""
_DOWNWARD = 25
"""Bands run across, so a ground above or below a pixel counts as so many times farther."""
_BLURRED_EDGE = 5
"""Steps across the edge between two grounds."""
_CONTRAST = 50
"""Of 255, between type and its ground."""
_FEWEST_INKED = 25
"""Square steps, or about one letter."""
_SAME_SHADE = 10


def without_panels(image: Image.Image, dpi: float) -> Image.Image:
    small = np.array(image.reduce(_STEP))
    grounds, shades = _grounds(small, dpi / _STEP)
    paper = max(float(shades.max()), float(np.percentile(small[::4, ::4], 90)), 1)
    shaded = shades < _SHADED * paper
    if not shaded[1:].any():
        return image
    _, nearest = ndimage.distance_transform_edt(grounds == 0, (_DOWNWARD, 1), return_indices=True)
    owners, under = grounds[*nearest], small[*nearest]
    lighter, darker = _type_on(owners, small.astype(np.int16) - under, len(shades))
    negative = shaded & (_pooled(lighter - darker, shades) > _FEWEST_INKED)
    blots = (shades < _DARK * paper) & ~negative & (darker < _FEWEST_INKED)
    if not (shaded & ~blots)[1:].any():
        return image
    under = np.where(blots[owners], np.uint8(paper), under)
    return _on_white(image, under, negative[owners], paper)


def _grounds(small: NDArray[np.uint8], dpi: float) -> tuple[Labels, Shades]:
    """The stretches of even shade, numbered from 1, and the shade of each."""
    window = (2, 3)
    even = ndimage.maximum_filter(small, window) - ndimage.minimum_filter(small, window) < _EVEN
    labels, _ = ndimage.label(even)
    places = ndimage.find_objects(labels)
    shades, numbers = [0.0], np.zeros(len(places) + 1, np.int32)
    for label, place in enumerate(places, 1):
        height, width = labels[place].shape
        if height >= _SMALLEST[0] * dpi and width >= _SMALLEST[1] * dpi:
            own = labels[place] == label
            if _has_body(own, dpi):
                numbers[label] = len(shades)
                shades.append(float(small[place][own].mean()))
    return numbers[labels], np.array(shades, np.float32)


def _has_body(ground: NDArray[np.bool_], dpi: float) -> bool:
    """Unlike a grid of thick rules, or bold letters that their underline has joined."""
    if ground.mean() > _FILLED:
        return True
    block = [round(side * dpi) for side in _BLOCK]
    return bool(ndimage.minimum_filter(ground, block, mode="constant").any())


def _type_on(
    owners: Labels, contrast: NDArray[np.int16], count: int
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """How much on each ground is lighter than it, and how much darker, but for its borders."""
    inner = ndimage.minimum_filter(owners, _BLURRED_EDGE) == ndimage.maximum_filter(
        owners, _BLURRED_EDGE
    )
    return (
        np.bincount(owners[inner & (contrast > _CONTRAST)], minlength=count),
        np.bincount(owners[inner & (contrast < -_CONTRAST)], minlength=count),
    )


def _pooled(counts: NDArray[np.intp], shades: Shades) -> NDArray[np.float64]:
    """Summed over the grounds of one shade, since some cells of a header hold little or nothing."""
    levels = shades.round().astype(int)
    totals = np.bincount(levels, counts, minlength=256)
    return np.asarray(np.convolve(totals, np.ones(2 * _SAME_SHADE + 1), "same")[levels], np.float64)


def _on_white(
    image: Image.Image, under: NDArray[np.uint8], negative: NDArray[np.bool_], paper: float
) -> Image.Image:
    """At an edge, whatever lies between the shades of the two grounds is paper."""

    def enlarged(steps: NDArray[np.float32]) -> NDArray[np.float32]:
        return steps.repeat(_STEP, 1)[:, : image.width].repeat(_STEP, 0)[: image.height]

    darkest = ndimage.minimum_filter(under, _BLURRED_EDGE).astype(np.float32)
    lightest = ndimage.maximum_filter(under, _BLURRED_EDGE).astype(np.float32)
    ground = np.where(negative, lightest, darkest)
    reach = np.where(
        negative, np.maximum(paper - ground, _CONTRAST), -np.maximum(ground, _CONTRAST)
    )
    ink = np.array(image, np.float32)
    ink -= enlarged(ground)
    ink /= enlarged(reach)
    return Image.fromarray((255 - 255 * np.clip(ink, 0, 1, out=ink)).astype(np.uint8))
