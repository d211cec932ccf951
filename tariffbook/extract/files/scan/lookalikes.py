"""Tell look-alikes apart by their shapes: 1 from I or a stroke, and 0 from O or 6."""

import re
from itertools import takewhile

import numpy as np
from scipy import ndimage

from tariffbook.extract.files.scan.glyphs import Ink
from tariffbook.extract.files.scan.marks import Kind, Mark
from tariffbook.extract.files.scan.picture import INK
from tariffbook.extract.files.scan.pieces import Piece

_LONE = re.compile(r"([(\[]?)(?:(?P<stem>[1Il|!])|[0Oo])([)\]]?[.,:]?)")  # (I) | 1. | l, | O
_CODE = re.compile(r"([A-Z\d]{1,9}[A-HJ-Z])(?:I1|1I|[I1l])([.,]?)")  # a USOC such as MFMH1
_SMALLEST_FLAG = 0.0008
"""The area of a 1's flag, as a share of its height squared. A plain I has none."""
_WIDEST_ZERO = 0.78
"""A share of its height. An O is wider in any type."""
_FEWEST_ROWS = 15
_LEADING_LOOP = re.compile(r"\$?([689])\.\d")
_MAY_HOLD_STROKE = re.compile(r"\d[17/]|[$.7/][7/]|[7/][\d.]")  # 112, for 1/2 | $4.2/, for $4.21
_WIDEST_HEAD, _FOOT = 0.45, 1.6
"""The head of a 1, as a share of its height, and its foot, in the widths of its stem."""
_NARROW = 0.68
"""A share of the width of the other digits. Only a 1 is so narrow."""
_STROKE_LEAN, _STROKE_WIDTH = 0.27, 1.4
"""A stroke's least lean, as a share of its height, and its widest row of ink, in usual rows."""
_ZEROS_HOLE = 0.6
"""The least share of its height that a zero's hole takes. That of a 6, 8 or 9 takes under half."""


def by_shape(text: str, piece: Piece, ink: Ink) -> str:
    if code := _CODE.fullmatch(text):
        return _code_by_shape(code, piece, ink)
    if _MAY_HOLD_STROKE.search(text) and (marks := _last_marks(text, piece)):
        shaped = (_leaning(each, mark, ink) if each in "17/" else each for each, mark in marks)
        return text[: -len(marks)] + "".join(shaped)
    lone = _LONE.fullmatch(text)
    if not lone:
        return text
    tall = [mark for mark in piece.marks if mark.kind in (Kind.TALL, Kind.RAISED)]
    if len(tall) != len(text.rstrip(".,:")):
        return text.replace("|", "1")
    mark = tall[len(lone[1])]
    if lone["stem"]:
        return lone[1] + ("1" if _has_flag(mark, ink) else "I") + lone[3]
    return lone[1] + "0" + lone[3] if mark.width < _WIDEST_ZERO * mark.height else text


def is_belied(text: str, piece: Piece, ink: Ink) -> bool:
    """Whether a digit's ink is shaped like another's. Faded strokes do that too, so none is
    mended for it."""
    return _has_narrow_digit(text, piece) or _may_lead_with_zero(text, piece, ink)


def _has_narrow_digit(text: str, piece: Piece) -> bool:
    """In heavy type, the flag of a 1 may make a 4 or a 7 of it."""
    marks = list(zip(text, piece.marks, strict=True)) if len(text) == len(piece.marks) else []
    widest = max((mark.width for each, mark in marks if each.isdigit()), default=0)
    return any(each in "47" and mark.width < _NARROW * widest for each, mark in marks)


def _last_marks(text: str, piece: Piece) -> list[tuple[str, Mark]]:
    """Each character with its mark; or only its decimals, if some marks before them touch."""
    if len(text) == len(piece.marks):
        return list(zip(text, piece.marks, strict=True))
    _, point, decimals = text.rpartition(".")
    marks = list(takewhile(lambda mark: mark.kind is not Kind.POINT, reversed(piece.marks)))
    if not point or len(decimals) != len(marks):
        return []
    return list(zip(decimals, reversed(marks), strict=True))


def _leaning(character: str, mark: Mark, ink: Ink) -> str:
    """Tesseract takes an italic 1, a 7 and the stroke of "1/2" or "$170/kW" for one another."""
    if _stands_on_a_serif(mark, ink):
        return "1"
    return "/" if _is_stroke(mark, ink) else character


def _stands_on_a_serif(mark: Mark, ink: Ink) -> bool:
    """With no wider a head, as a 7 has."""
    widths = (ink.picture(mark.glyphs, mark) < INK).sum(axis=1)
    if mark.kind is not Kind.TALL or len(widths) < _FEWEST_ROWS:
        return False
    head, *middle, foot = np.array_split(widths, 5)
    stem = np.median(np.concatenate(middle))
    is_footed = foot.max() >= max(_FOOT * stem, head.max())
    return bool(is_footed and stem and head.max() < _WIDEST_HEAD * len(widths))


def _is_stroke(mark: Mark, ink: Ink) -> bool:
    darkness = 1 - ink.picture(mark.glyphs, mark) / 255
    widths = darkness.sum(axis=1)
    if len(widths) < 2 or not widths.all():
        return False
    centres = darkness @ np.arange(mark.width) / widths
    lean = -np.polyfit(np.arange(len(centres)), centres, 1)[0]
    return bool(lean > _STROKE_LEAN and widths.max() < _STROKE_WIDTH * np.median(widths))


def _may_lead_with_zero(text: str, piece: Piece, ink: Ink) -> bool:
    """Beside a dollar sign's stroke, Tesseract may take a 0 for a 6 in every reading."""
    price = _LEADING_LOOP.match(text)
    before = list(takewhile(lambda mark: mark.kind is not Kind.POINT, piece.marks))
    return bool(price and len(before) == price.end(1) and _has_tall_hole(before[-1], ink))


def _has_tall_hole(mark: Mark, ink: Ink) -> bool:
    inked = ink.picture(mark.glyphs, mark) < INK
    holes = ndimage.find_objects(ndimage.label(ndimage.binary_fill_holes(inked) & ~inked)[0])
    return any(rows.stop - rows.start >= _ZEROS_HOLE * mark.height for rows, _ in holes)


def _code_by_shape(code: re.Match[str], piece: Piece, ink: Ink) -> str:
    last = next((mark for mark in reversed(piece.marks) if mark.kind is Kind.TALL), None)
    if not last or last.width > _WIDEST_ZERO * last.height:
        return code[0]
    return code[1] + ("1" if _has_flag(last, ink) else "I") + code[2]


def _has_flag(mark: Mark, ink: Ink) -> bool:
    """Whether its head sticks out on the left alone. An I has a serif on both sides or neither."""
    darkness = 1 - ink.picture(mark.glyphs, mark) / 255
    height, width = darkness.shape
    head = darkness[: round(0.3 * height) + 1]
    stem = darkness[int(0.45 * height) : int(0.7 * height) + 1].mean(axis=0)
    on_the_left = np.arange(width) < (stem * np.arange(width)).sum() / max(stem.sum(), 1e-6)
    beyond = np.maximum(head.sum(axis=0) - stem * len(head), 0) / height**2
    left, right = beyond[on_the_left].sum(), beyond[~on_the_left].sum()
    return bool(left > _SMALLEST_FLAG and right < 0.35 * left)
