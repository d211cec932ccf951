"""Set italic type upright. Tesseract takes an italic 1 for a 7 or a stroke, and a 0 for a 6."""

import numpy as np
from PIL import Image

_SLANTS = (0.16, 0.21, 0.26, 0.31)
"""How far the stems of italic faces lean, as a share of their height."""
_DIAGONALS = (0.37, 0.44, 0.52, 0.6)
"""How far the strokes of an upright 7, 2 or 4 lean. Stood up, a 7 would pass for a 1."""
_PLAINLY = 1.05
"""How much better the stems must line up when sheared."""
_SHORTEST = 2
"""Heights. A shorter word has too few stems to tell by."""


def upright(word: Image.Image) -> Image.Image:
    """The picture of a word, sheared if that stands its stems up."""
    if word.width < _SHORTEST * word.height:
        return word
    sheared = {slant: _sheared(word, slant) for slant in (*_SLANTS, *_DIAGONALS)}
    best = max(sheared, key=lambda slant: _stems(sheared[slant]))
    is_italic = best in _SLANTS and _stems(sheared[best]) > _PLAINLY * _stems(word)
    return sheared[best] if is_italic else word


def _sheared(word: Image.Image, slant: float) -> Image.Image:
    lean = slant * word.height
    size = word.width + round(lean), word.height
    shear = (1, -slant, 0, 0, 1, 0)
    return word.transform(
        size, Image.Transform.AFFINE, shear, Image.Resampling.BICUBIC, fillcolor=255
    )


def _stems(word: Image.Image) -> float:
    """The more the ink gathers in a few columns, the higher this is."""
    columns = (255 - np.asarray(word, np.float64)).sum(axis=0)
    return float((columns**2).sum())
