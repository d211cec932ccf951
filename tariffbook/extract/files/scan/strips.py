"""Set pieces side by side in a strip of one size, and have Tesseract read the strip.

Tesseract never sees the page itself, so it cannot skip a row or misplace a word.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from statistics import median

from PIL import Image, ImageDraw, ImageFont

from tariffbook.extract.files.scan import tesseract
from tariffbook.extract.files.scan.glyphs import Ink
from tariffbook.extract.files.scan.marks import Mark
from tariffbook.extract.files.scan.pieces import Piece
from tariffbook.extract.files.scan.slant import upright
from tariffbook.extract.files.scan.tesseract import Seen

_HEIGHT = 48
"""Pixels."""
_OPENING, _CLOSING = "at", "to"
"""Tesseract invents signs at the ends of a line, so every strip starts and ends with our words."""
_MARGIN = 2
"""Pixels of grey around the ink that are copied with it."""
_NO_SPACE = 0.2
"""Capitals. Tesseract imagined a space that is narrower."""
_SPACE_IN_FIGURES = 0.28
_SPACE_IN_WORDS = 0.36
"""Capitals, from ink to ink. The stems of "ll" are never so far apart."""
_MID_FIGURE = re.compile(r"[\dIl|.$][\d.,/]|\d[Il|]")
"""The characters on both sides of a gap."""
_TYPEWRITTEN = 0.85
"""Typewritten letters are narrowed by this much, or Tesseract takes the small ones for capitals."""
_TYPED_DIGIT, _TYPED_STEP = 0.58, 1.05
"""A typed digit's least width and its longest step, in its own height. Across a space, the
digits of printed type are 1.1 or more apart."""
_SURE_SPACE = 0.42
"""Capitals. A gap so wide is a space even where the letters cannot be counted."""
_WIDEST = 8000
"""Pixels. No word is so long, and Tesseract refuses a picture of over 32,767."""


@dataclass(frozen=True, slots=True)
class Setting:
    """A way to set type. Tesseract makes different mistakes in each."""

    capital: float
    """Pixels."""
    base: int
    """Pixels from the top of the strip to the baseline."""
    stretch: float = 1
    space: float = 0.7
    """Between pieces, in capitals."""
    upright: bool = False
    """Whether italics are set upright."""


@dataclass(frozen=True, slots=True)
class _Placed:
    piece: Piece
    left: int
    right: int

    def x(self, on_page: int) -> float:
        """Where a place on the page is in the strip."""
        start, end = self.piece.marks[0].left - _MARGIN, self.piece.marks[-1].right + _MARGIN
        return self.left + (on_page - start) * (self.right - self.left) / (end - start)


@dataclass(frozen=True, slots=True)
class _Place:
    """A mark in a strip."""

    piece: Piece
    mark: Mark
    left: float
    right: float


@dataclass(frozen=True, slots=True)
class Reading:
    """What Tesseract saw in some marks."""

    piece: Piece
    text: str
    confidence: float


def read_pieces(lines: Sequence[tuple[Sequence[Piece], Setting]], ink: Ink) -> list[list[Reading]]:
    """Each line's words. Every mark is in one of them, even if nothing was read there."""
    strips = [_strip(pieces, setting, ink) for pieces, setting in lines]
    seen = tesseract.read_lines([image for image, _ in strips])
    return [_matched(words, placed) for words, (_, placed) in zip(seen, strips, strict=True)]


def _strip(
    pieces: Sequence[Piece], setting: Setting, ink: Ink
) -> tuple[Image.Image, list[_Placed]]:
    space = round(setting.space * setting.capital)
    pictures = [_scaled(piece, setting, ink) for piece in pieces]
    opening, closing = _typeset(_OPENING), _typeset(_CLOSING)
    x = opening.width + space
    width = x + sum(picture.width + space for picture, _ in pictures) + closing.width
    strip, placed = Image.new("L", (width, _HEIGHT), 255), []
    strip.paste(opening)
    strip.paste(closing, (width - closing.width, 0))
    for piece, (picture, top) in zip(pieces, pictures, strict=True):
        strip.paste(picture, (x, top))
        placed.append(_Placed(piece, x, x + picture.width))
        x += picture.width + space
    return strip, placed


@cache
def _typeset(word: str) -> Image.Image:
    font = ImageFont.load_default(39)
    picture = Image.new("L", (round(font.getlength(word)) + 6, _HEIGHT), 255)
    ImageDraw.Draw(picture).text((3, 36), word, 0, font, anchor="ls")
    return picture


def _scaled(piece: Piece, setting: Setting, ink: Ink) -> tuple[Image.Image, int]:
    """A piece's picture, and where its top goes. A superscript is set like any other word."""
    box = piece.box.grown(_MARGIN, _MARGIN)
    base, capital = median(mark.base for mark in piece.marks), piece.type.capital
    if piece.raised:
        base = min(mark.bottom for mark in piece.marks)
        capital = max(base - piece.box.top, 0.55 * capital)
    scale = setting.capital / capital
    picture = Image.fromarray(ink.picture(piece.glyphs, box))
    picture = upright(picture) if setting.upright else picture
    stretch = setting.stretch * (_TYPEWRITTEN if piece.type.pitch else 1)
    width = min(max(1, round(picture.width * scale * stretch)), _WIDEST)
    size = width, max(1, round(picture.height * scale))
    top = round(setting.base - (base - box.top) * scale)
    return picture.resize(size, Image.Resampling.BICUBIC), top


def _matched(seen: list[Seen], placed: list[_Placed]) -> list[Reading]:
    """Tesseract's boxes are rough, so each of its spaces is moved to the best gap near it."""
    places = [
        _Place(each.piece, mark, each.x(mark.left), each.x(mark.right))
        for each in placed
        for mark in each.piece.marks
    ]
    seen = _without_ends(seen, placed[0].left, placed[-1].right)
    words, cuts = seen[:1] or [Seen("", 0, 0)], [0]
    for word in seen[1:]:
        cut = _best_gap(places, cuts[-1] + 1, word.left)
        if cut is None or not _may_part(words[-1], word, places[cut - 1], places[cut]):
            confidence = min(words[-1].confidence, word.confidence)
            joint = " " if _hides_space(words[-1], word, places) else ""
            words[-1] = Seen(words[-1].text + joint + word.text, words[-1].left, confidence)
        else:
            words.append(word)
            cuts.append(cut)
    spans = pairwise([*cuts, len(places)])
    return [
        reading
        for word, (start, end) in zip(words, spans, strict=True)
        for reading in _parted(word, places[start:end])
    ]


def _hides_space(one: Seen, other: Seen, places: list[_Place]) -> bool:
    """Whether two words are in one mark, as they are where an underline touches both."""
    worded = one.text[-2:].isalpha() and other.text[:2].isalpha()
    return worded and any(
        place.left < other.left < place.right and place.piece.is_fused(place.mark)
        for place in places
    )


def _without_ends(seen: list[Seen], left: int, right: int) -> list[Seen]:
    words = [word for word in seen if word.left < right]
    if words and len(words) == len(seen):
        words[-1] = replace(words[-1], text=words[-1].text.removesuffix(_CLOSING))
    if words and words[0].left < left / 2:
        words[0] = replace(words[0], text=words[0].text[len(_OPENING) :], left=left)
    return [word for word in words if word.text]


def _best_gap(places: list[_Place], first: int, left: float) -> int | None:
    """The index of the mark that starts the word which Tesseract saw at `left`."""

    def merit(index: int) -> float:
        before, after = places[index - 1], places[index]
        away = max(before.right - left, left - after.left - _HEIGHT / 5, 0)
        return min(_paper(before, after), 0.5) - away / _HEIGHT

    best = max(range(first, len(places)), key=merit, default=None)
    return best if best and merit(best) >= 0 else None


def _may_part(one: Seen, other: Seen, before: _Place, after: _Place) -> bool:
    """Whether there is room for a space that Tesseract saw. It often splits a figure at a 1."""
    if _is_typed_word(before, after):
        return False
    if _MID_FIGURE.fullmatch(one.text[-1] + other.text[0]):
        return _gap(before, after) >= _SPACE_IN_FIGURES and not _are_typed_digits(before, after)
    return _paper(before, after) >= _NO_SPACE


def _paper(before: _Place, after: _Place) -> float:
    """From ink to ink, in capitals."""
    if before.piece is not after.piece:
        return 1
    return (after.mark.left - before.mark.right) / before.piece.type.capital


def _is_typed_word(before: _Place, after: _Place) -> bool:
    return before.piece is after.piece and before.piece.type.pitch is not None


def _are_typed_digits(before: _Place, after: _Place) -> bool:
    """A number that is typed on a printed form is set wider than the form's own small type."""
    one, other = before.mark, after.mark
    height = min(one.height, other.height)
    broad = max(one.width, other.width) >= _TYPED_DIGIT * height
    return before.piece is after.piece and broad and other.x - one.x < _TYPED_STEP * height


def _gap(before: _Place, after: _Place) -> float:
    return before.piece.type.gap(before.mark, after.mark) if before.piece is after.piece else 1


def _parted(word: Seen, places: list[_Place]) -> Iterator[Reading]:
    """Restore the spaces that Tesseract left out, as it does between single digits."""
    counted = len(word.text) == len(places) and " " not in word.text
    cuts = [
        index
        for index, (before, after) in enumerate(pairwise(places), 1)
        if _is_space(before, after, word.text[index - 1 : index + 1] if counted else "")
    ]
    for start, end in pairwise([0, *cuts, len(places)]):
        piece = places[start].piece.part([place.mark for place in places[start:end]])
        if counted or not cuts:
            yield Reading(piece, word.text[start:end] if cuts else word.text, word.confidence)
        else:
            yield Reading(piece, "", 0)  # to be read again, alone


def _is_space(before: _Place, after: _Place, characters: str) -> bool:
    """`characters` are those on both sides of the gap, if they are known."""
    if characters.isdigit() and _are_typed_digits(before, after):
        return False
    if characters and before.piece.type.parts(before.mark, after.mark):
        return True
    if _is_typed_word(before, after):
        return False
    is_lettered = characters.isalpha() and characters.islower()
    return _gap(before, after) > _SURE_SPACE or (
        is_lettered and _paper(before, after) > _SPACE_IN_WORDS
    )
