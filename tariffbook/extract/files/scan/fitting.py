"""Lay a reading over the ink that it was read from, to mend it or to find it false.

The ink has the last word on points, commas and minus signs, and on how many digits there are.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from statistics import median

from tariffbook.extract.files.scan.glyphs import around
from tariffbook.extract.files.scan.marks import LETTERS, Kind, Mark
from tariffbook.extract.files.scan.pieces import Piece
from tariffbook.extract.files.scan.strips import Reading

_SIGNS = {Kind.POINT: ".", Kind.COMMA: ",", Kind.DASH: "-"}
_SLIGHT = ".,-—–_~‘’“”'\"°:;=«»*"
"""What Tesseract reads into specks and blank paper, and mistakes for one another."""
_FRACTION = re.compile(r"\.[\dOoIl]+(?![\dOoIl]|[-./,]\d)")  # .0045, but not .12.50 or .6/23/15
_AROUND_POINT = re.compile(r"[\d$]\.\d")
_PRICE = re.compile(r"(?:\$[\d,]*|0)\.\d+")  # $34.83 | 0.0042, but not a section's 4.11
_WORDS = re.compile(r"[^\d$]+ [^\d$]+")
_STRAY_LEAD = re.compile(r"^[-—_.‘“]+(?=[A-Za-z]{2})")
_WORD_BOUNDARY = re.compile(r"[A-Za-z,:][A-Za-z($]|[A-Za-z]\d|\d[A-Za-z(]")
_NARROW_SPACE = 0.24
"""Capitals. Between a small letter and a capital or digit, this much paper is a space."""
_LIKE_DOLLAR = "S5§8s3£4&%"
_STEMS = "1Il|!]i"
# In widths of a digit, as most proportional type has them.
_WIDTHS = {
    **dict.fromkeys(".,:;'’‘/|!ijl", 0.5),
    **dict.fromkeys('()[]-Iftr*"', 0.62),
    **dict.fromkeys("%mwMW—", 1.6),
}
_CAPITAL_WIDTH = 1.3
_PAPER = 0.14
"""The share of a digit's width that is not inked."""
_USUAL_DIGIT = 0.76
"""A digit's width, in capitals, on a page with too few figures to measure it."""
_MISFIT = 0.55
"""Digits. Ink that is this much too wide or narrow for its reading holds one more or one less."""
_DOLLAR_ABOVE, _DOLLAR_BELOW, _DOLLAR_OVERHANG = 0.01, 0.05, 0.13
"""Capitals. A dollar sign reaches so far past the digits: above, below, and in all."""
_TALL_DOLLAR = 1.08
"""Capitals."""
_LEVEL = 0.05
"""Capitals. A 3, a 5 or an 8 may seem to overhang by this much."""
_FEWEST_SIGNED, _MOSTLY_SIGNED = 6, 0.8
"""Where so many prices are read with a dollar sign, it need not overhang, as in Times."""
_ROOM_FOR_POINT = 0.3
"""Digits. Two digits that are so much farther apart than usual have lost the point between them."""
_BRACKET_SHAPE = 2.5
"""Its height, in widths."""
_WAIST = (0.2, 0.65)
"""Capitals above the baseline, between which a minus sign lies."""
_LOST_SIGN, _LOST_LETTER, _JOIN, _POINT_AS_CRUMB = 0.5, 1.5, 0.15, 0.4
"""What it costs, as digits of misfit, to suppose that a sign or a letter has no counterpart, that
letters touch or are broken, and that a point is part of one."""
_BESIDE_STEM = 0.25
"""Digits. A 1 may leave this much more of its width bare."""
_WIDEST_BREAK, _OFF_THE_LINE, _SHORTEST_DIGIT = 0.2, 0.16, 0.78
"""Capitals."""
_MOST_TOUCHING = 12
_MOST_BROKEN = 3
_LONGEST = 40
"""Characters. Anything longer is no figure."""


@dataclass(frozen=True, slots=True)
class Fitted:
    text: str
    fits: bool
    """Whether each digit has ink of its own size, and all the ink is accounted for."""


@dataclass(frozen=True, slots=True)
class _Step:
    """Some characters and the marks that they stand for. Either may be empty."""

    text: str
    marks: tuple[Mark, ...]
    cost: float


def digit_width(readings: Iterable[Reading]) -> float:
    """In capitals, from the page's longer figures."""
    widths = [
        each.piece.box.width / each.piece.type.capital / (sum(map(_width, each.text)) - _PAPER)
        for each in readings
        if sum(map(str.isdigit, each.text)) >= 4 and not any(map(str.isalpha, each.text))
    ]
    return median(widths) if len(widths) >= 3 else _USUAL_DIGIT


def are_signed(readings: Iterable[Reading]) -> bool:
    """Whether the page gives each of its prices a dollar sign."""
    signed = ["$" in each.text for each in readings if _AROUND_POINT.search(each.text)]
    return sum(signed) >= max(_FEWEST_SIGNED, _MOSTLY_SIGNED * len(signed))


def fit(text: str, piece: Piece, digit: float, signed: bool = False) -> Fitted:
    """`digit` is the width of a digit, in capitals. `signed` is what `are_signed` says."""
    if _WORDS.fullmatch(text) and any(map(piece.is_fused, piece.marks)):
        return Fitted(text, True)  # the ink cannot show where their spaces are
    text = text.replace(" ", "")
    if not text or max(len(text), len(piece.marks)) > _LONGEST:
        return Fitted(text, bool(text))
    steps = _aligned(text, piece, digit)
    mended = _with_one_point(text, steps, [_mended(step, piece) for step in steps])
    whole = _spaced(steps, mended, piece)
    fits = all(
        _is_sound(step, text, whole, piece) or (signed and text == step.text == "$" and step.marks)
        for step, text in zip(steps, mended, strict=True)
    )
    fits = fits and not _has_lost_point(steps, mended, piece, digit)
    first = piece.marks[0]
    if first.kind is Kind.POINT and not _FRACTION.match(whole):
        return Fitted(whole.removeprefix("."), fits)  # a speck, or the last dot of a leader
    if first.kind in LETTERS:
        whole = _STRAY_LEAD.sub("", whole)
    return Fitted(whole, fits and not first.faint)


def _with_one_point(text: str, steps: Sequence[_Step], texts: list[str]) -> list[str]:
    """A price's point is kept though it touches a digit, and a crumb is not made a second."""
    if "." in "".join(texts):
        crumbs = [
            step for step, own in zip(steps, texts, strict=True) if own == "." and not step.text
        ]
        has_own = _PRICE.fullmatch(text) and "".join(texts).count(".") > len(crumbs)
        return ["" if has_own and s in crumbs else own for s, own in zip(steps, texts, strict=True)]
    kept = list(texts)
    for index, step in enumerate(steps):
        before, after = "".join(texts[:index]), "".join(texts[index + 1 :])
        if step.text == "." and not step.marks and _AROUND_POINT.search(f"{before}.{after}"):
            kept[index] = "."
    return kept


def _has_lost_point(
    steps: Sequence[_Step], texts: Sequence[str], piece: Piece, digit: float
) -> bool:
    """Whether a figure with no point has the room for one, as where it has faded."""
    if "." in "".join(texts) or piece.raised:
        return False
    width = piece.type.pitch or digit * piece.type.capital

    def set_in(step: _Step, text: str) -> tuple[float, float]:
        box = around(step.marks)
        half = max(box.width + _PAPER * width, len(text) * width) / 2
        return box.x - half, box.x + half

    read = [(step, text) for step, text in zip(steps, texts, strict=True) if step.marks and text]
    return any(
        set_in(*other)[0] - set_in(*one)[1] > _ROOM_FOR_POINT * width
        for one, other in pairwise(read)
        if (one[1] + other[1]).removeprefix("$").isdigit()
    )


def _spaced(steps: Sequence[_Step], texts: Sequence[str], piece: Piece) -> str:
    """The texts, with the spaces that Tesseract left out between words. No figure is parted."""
    whole, last = "", None
    for step, text in zip(steps, texts, strict=True):
        if last and step.marks and text and _WORD_BOUNDARY.fullmatch(whole[-1] + text[0]):
            paper = (step.marks[0].left - last.right) / piece.type.capital
            case_changes = whole[-1].islower() and not text[0].islower()
            narrow = case_changes and paper > _NARROW_SPACE and not piece.type.pitch
            whole += " " if narrow or piece.type.parts(last, step.marks[0]) else ""
        whole += text
        last = step.marks[-1] if step.marks and whole else last
    return whole


def _width(character: str) -> float:
    return _WIDTHS.get(character, _CAPITAL_WIDTH if character.isupper() else 1)


def _aligned(text: str, piece: Piece, digit: float) -> tuple[_Step, ...]:
    """The cheapest way to share the characters among the marks."""

    paired = [
        _Step(
            character, (mark,), 0 if _is_slight(mark) else _misfit(character, [mark], piece, digit)
        )
        for character, mark in zip(text, piece.marks, strict=False)
        if (character in _SLIGHT) == _is_slight(mark)
    ]
    if len(paired) == len(text) == len(piece.marks) and max(s.cost for s in paired) < _MISFIT / 2:
        return tuple(paired)

    @cache
    def best(done: int, used: int) -> tuple[float, tuple[_Step, ...]]:
        options = []
        for step in _steps(text[done:], piece.marks[used:], piece, digit):
            cost, rest = best(done + len(step.text), used + len(step.marks))
            options.append((step.cost + cost, (step, *rest)))
        return min(options, key=lambda option: option[0], default=(0, ()))

    steps = best(0, 0)[1]
    best.cache_clear()  # it refers to itself, and the collector is off while a file is read
    return steps


def _steps(text: str, marks: tuple[Mark, ...], piece: Piece, digit: float) -> Iterator[_Step]:
    if text:
        yield _Step(text[0], (), _LOST_SIGN if text[0] in _SLIGHT else _LOST_LETTER)
    if marks:
        yield _Step("", marks[:1], _LOST_SIGN if _is_slight(marks[0]) else _LOST_LETTER)
    if not text or not marks:
        return
    if _is_slight(marks[0]):
        if text[0] in _SLIGHT:
            yield _Step(text[0], marks[:1], 0)
    else:
        room = marks[0].width / (digit * piece.type.capital)
        for count in range(1, min(len(text), _MOST_TOUCHING, int(2 * room) + 2) + 1):
            if text[:count].strip(_SLIGHT) or marks[0].kind is not Kind.TALL:
                cost = _misfit(text[:count], marks[:1], piece, digit)
                yield _Step(text[:count], marks[:1], cost + _JOIN * (count > 1))
    for count in range(2, min(len(marks), _MOST_BROKEN) + 1) if text[0] not in _SLIGHT else ():
        broken = marks[:count]
        if broken[-1].left - broken[-2].right > _WIDEST_BREAK * piece.type.capital:
            break
        points = sum(mark.kind in _SIGNS for mark in broken)
        cost = _misfit(text[0], broken, piece, digit)
        yield _Step(text[0], broken, cost + _JOIN * (count - 1) + _POINT_AS_CRUMB * points)
        if all(mark.kind is Kind.TALL for mark in broken):
            yield from _broken_zeros(text, broken, piece, digit)


def _broken_zeros(
    text: str, marks: tuple[Mark, ...], piece: Piece, digit: float
) -> Iterator[_Step]:
    """A zero whose thin top and foot have faded is two halves, and each may touch the next zero."""
    for count in range(2, len(text) - len(text.lstrip("0")) + 1):
        cost = _misfit(text[:count], marks, piece, digit)
        yield _Step(text[:count], marks, cost + _JOIN * len(marks))


def _is_slight(mark: Mark) -> bool:
    return mark.kind in _SIGNS or mark.kind is Kind.OTHER


def _misfit(text: str, marks: Sequence[Mark], piece: Piece, digit: float) -> float:
    """How much too wide or narrow the ink is for the text, in digits."""
    pitch = piece.type.pitch
    inked = (marks[-1].right - marks[0].left) / (pitch or digit * piece.type.capital)
    widest = (len(text) if pitch else sum(map(_width, text))) - _PAPER
    narrow = _STEMS + (_SLIGHT + "()[]" if pitch else "")
    narrowest = widest - _BESIDE_STEM * ((text[0] in narrow) + (text[-1] in narrow))
    return max(inked - widest, narrowest - inked, 0)


def _mended(step: _Step, piece: Piece) -> str:
    if not step.marks:
        return "" if step.text in _SLIGHT else step.text
    mark = step.marks[0]
    if len(step.marks) == 1 and mark.kind in _SIGNS:
        if step.text == "," and mark.kind is Kind.POINT and mark.bottom > mark.base:
            return ","  # its tail has faded
        return _SIGNS[mark.kind]
    if len(step.text) != 1:
        return step.text.replace("§", "$")
    if step.text in "COSUVWXZ" and mark.kind is Kind.SHORT and not piece.raised:
        return step.text.lower()
    is_symbol = [each for each in piece.marks if not _is_bracket(each, piece)] == [mark]
    if step.text in "cosuvwxz" and mark.kind is Kind.TALL and is_symbol:
        return step.text.upper()
    return _by_height(step, piece)


def _is_bracket(mark: Mark, piece: Piece) -> bool:
    return mark.height > _BRACKET_SHAPE * mark.width and mark.bottom > piece.type.base + 1


def _by_height(step: _Step, piece: Piece) -> str:
    """A dollar sign reaches past the digits at both ends, which S and 5 do not."""
    if len(piece.marks) == 1 and step.text in _LIKE_DOLLAR and _is_lone_dollar(piece):
        return "$"
    if step.text not in "$S5§8s3£":
        return step.text
    if _overhangs(step, piece):
        return "$"
    return "5" if step.text == "§" else step.text


def _is_lone_dollar(piece: Piece) -> bool:
    """A spreadsheet sets it at the far side of the cell, with no digit to compare it with."""
    mark, capital = piece.marks[0], piece.type.capital
    hangs = mark.bottom - piece.type.base > _DOLLAR_BELOW * capital
    return hangs and mark.height > _TALL_DOLLAR * capital


def _overhang(step: _Step, piece: Piece) -> tuple[float, float] | None:
    """How far it reaches above and below the digits beside it, in capitals."""
    box, capital = around(step.marks), piece.type.capital
    others = [m for m in piece.marks if m.kind is Kind.TALL and m not in step.marks]
    if not others:
        return None
    top, bottom = median(m.top for m in others), median(m.bottom for m in others)
    return (top - box.top) / capital, (box.bottom - bottom) / capital


def _overhangs(step: _Step, piece: Piece) -> bool:
    if around(step.marks).height <= _TALL_DOLLAR * piece.type.capital:
        return False  # the digits beside it may only have lost their ends
    above, below = _overhang(step, piece) or (0, 0)
    return above > _DOLLAR_ABOVE and below > _DOLLAR_BELOW and above + below > _DOLLAR_OVERHANG


def _is_level_with_digits(step: _Step, piece: Piece) -> bool:
    """Whether what was read as a price's dollar sign may be its first digit."""
    overhang = _overhang(step, piece)
    return step.marks[0] is piece.marks[0] and overhang is not None and sum(overhang) < _LEVEL


def _may_be_minus(mark: Mark, piece: Piece) -> bool:
    height = (mark.base - mark.y) / piece.type.capital
    return mark is piece.marks[0] and mark.width > mark.height and _WAIST[0] < height < _WAIST[1]


def _is_sound(step: _Step, text: str, whole: str, piece: Piece) -> bool:
    if not step.marks:
        return not text
    if not text:
        return _is_slight(step.marks[0]) and not _may_be_minus(step.marks[0], piece)
    box, capital, base = around(step.marks), piece.type.capital, step.marks[0].base
    if text == "$":
        if "." not in whole and re.search(r"\$\d", whole):  # nothing else says that it is a price
            return box.height > _TALL_DOLLAR * capital
        return not _is_level_with_digits(step, piece)
    if not any(map(str.isdigit, text)):
        return True
    if len(text) == 1 and not piece.raised:
        stands = (
            abs(box.bottom - base) < _OFF_THE_LINE * capital
            and box.height > _SHORTEST_DIGIT * capital
        )
        if not stands:
            return False
    return step.cost < _MISFIT + _JOIN * (len(text) > 1 or len(step.marks) > 1)
