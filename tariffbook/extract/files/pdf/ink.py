"""Which of a page's text can be seen.

The page is drawn with some text and without it. Where the two drawings are the same, that text
leaves no ink: it is white, covered, clipped, on a layer that is off, or outside the page.
"""

import ctypes
import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

from tariffbook.extract.files.pdf.document import POINTS_PER_INCH, draw, finest_dpi
from tariffbook.extract.files.pdf.drawing import Drawing, Drawn
from tariffbook.extract.files.pdf.places import Upright
from tariffbook.extract.files.words import Rule, Word

_FAINT = 12
"""Of 255. Text that changes its background by no more than this cannot be read."""
_FAR_AWAY = 20_000  # points
_SIDE, _ABOVE, _BELOW = 0.25, 0.2, 0.1
"""The parts of a letter's box that its neighbours' ink may reach."""


@contextmanager
def without(texts: Iterable[Drawn]) -> Iterator[None]:
    """Leave these texts out of whatever is drawn or read meanwhile."""
    handles = [text.handle for text in texts]
    for handle in handles:
        raw.FPDFPageObj_SetIsActive(handle, False)
    try:
        yield
    finally:
        for handle in handles:
            raw.FPDFPageObj_SetIsActive(handle, True)


@contextmanager
def set_aside(texts: Iterable[Drawn]) -> Iterator[None]:
    """PDFium reads no text that repeats another in its place, even one that is left out."""
    places = {text: raw.FS_MATRIX() for text in texts}
    for text, matrix in places.items():
        raw.FPDFPageObj_GetMatrix(text.handle, matrix)
        raw.FPDFPageObj_Transform(text.handle, 1, 0, 0, 1, _FAR_AWAY, _FAR_AWAY)
    try:
        with without(places):
            yield
    finally:
        for text, matrix in places.items():
            raw.FPDFPageObj_SetMatrix(text.handle, matrix)


class Ink:
    """Where some text changes the page."""

    def __init__(self, changed: NDArray[np.bool_], scale: float) -> None:
        self._changed, self._scale = changed, scale
        self._strips: dict[tuple[int, float, float], bytes] = {}

    def within(self, box: Rule, turns: int = 0) -> bool:
        return self._between(box.x0, box.x1, box.top, box.bottom, turns)

    def under(self, word: Word, turns: int) -> bool:
        side = _SIDE * (word.x1 - word.x0) / len(word.text)
        top, bottom = word.top + _ABOVE * word.height, word.bottom - _BELOW * word.height
        return self._between(word.x0 + side, word.x1 - side, top, bottom, turns)

    def _between(self, x0: float, x1: float, top: float, bottom: float, turns: int) -> bool:
        key = (turns, top, bottom)
        if key not in self._strips:
            upright = np.rot90(self._changed, turns) if turns else self._changed
            self._strips[key] = upright[self._pixels(top, bottom)].any(axis=0).tobytes()
        return 1 in self._strips[key][self._pixels(x0, x1)]

    def _pixels(self, start: float, end: float) -> slice:
        first = math.floor(start * self._scale)
        return slice(max(first, 0), max(math.ceil(end * self._scale), first + 1, 0))


class Sight:
    """The ink of each of a page's texts."""

    def __init__(self, page: Any, drawing: Drawing, dpi: float) -> None:
        self._page = page
        self._dpi = min(dpi, finest_dpi(page))
        self._whole = self._drawn() if drawing.texts else np.zeros((1, 1), np.uint8)
        self._all = self._ink_of(drawing.texts)
        self._doubted: dict[int, Ink] = {}
        self.hidden = list(drawing.invisible)
        """The texts of which nothing shows."""
        upright = Upright(page, 0)
        for texts in drawing.doubted:
            # Other text may be typed in the same place, so only their own ink tells.
            ink = self._ink_of(texts)
            for text in texts:
                if ink.within(Rule(*upright(text.edges))):
                    self._doubted[address(text.handle)] = ink
                else:
                    self.hidden.append(text)

    def ink_at(self, textpage: Any, index: int) -> Ink:
        """The ink of the text that a character belongs to."""
        if not self._doubted:
            return self._all
        return self._doubted.get(address(raw.FPDFText_GetTextObject(textpage, index)), self._all)

    def _drawn(self) -> NDArray[np.uint8]:
        return np.asarray(draw(self._page, self._dpi, 0))

    def _ink_of(self, texts: list[Drawn]) -> Ink:
        with without(texts):
            rest = self._drawn() if texts else self._whole
        change = np.maximum(self._whole, rest) - np.minimum(self._whole, rest)
        return Ink(change > _FAINT, self._dpi / POINTS_PER_INCH)


def address(handle: Any) -> int:
    """What tells one of PDFium's objects from another."""
    return ctypes.cast(handle, ctypes.c_void_p).value or 0
