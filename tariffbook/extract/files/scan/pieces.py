"""Part a row's marks into words, superscripts, stars and change bars, and drop its leaders."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from statistics import median

from tariffbook.extract.files.scan.glyphs import Box, Glyph, around
from tariffbook.extract.files.scan.marks import LETTERS, Kind, Mark
from tariffbook.extract.files.scan.rows import Row

# Shares of the height of a capital.
_SPACE = 0.3
"""A gap that is a space, unless a letter has faded from it."""
_WIDE_SPACE = 0.7
"""A gap that parts two phrases. The spaces of justified text may be as wide, at no loss."""
_DIGIT_WIDTH = 0.62
"""A 1 is set as wide as the other digits, so the paper beside it is no space."""
_HIGHEST_DOT, _SHORTEST_WORD, _IN_ONE_LETTER = 0.35, 0.5, 0.15
_LONGEST_STEP = 1.3
"""From one character to the next, even on a typewriter. Anything wider is two that touch."""
_FUSED = 2
_NARROWEST_PITCH = 0.75
# Steps.
_SOME_STEPS, _MANY_STEPS = 4, 10
_WIDEST_TYPED = 1.4
"""A wider mark is two typed letters that touch, and puts its neighbours out of step."""
_TYPED_SPACE = 0.55
_OUT_OF_STEP = 0.3
"""A leader's last dot that is so far from its place is the point of the figure after it."""
_EVEN = 0.12
"""How far a typewriter's step may seem to be from its pitch."""
_EVEN_PAGE, _EVEN_ROW = 0.8, 0.95
"""The share of even steps that shows a page to be typewritten, or one row of a printed page.
Typewritten pages have 0.97 or more, and printed ones about 0.5."""
_UNEVEN_ROW = 0.65
"""Under this share, a long row of a typewritten page is printed."""
_LEADER = 4
"""Dots or dashes. Fewer may be an ellipsis, or stand for no price."""


@dataclass(frozen=True, slots=True)
class Type:
    """The size of a row's type."""

    base: float
    capital: float
    pitch: float | None
    """The width of every character, if it is typewritten."""

    def gap(self, one: Mark, other: Mark) -> float:
        """The paper between two characters' own widths, in capitals."""
        return (self.extent(other)[0] - self.extent(one)[1]) / self.capital

    def extent(self, mark: Mark) -> tuple[float, float]:
        """The width that a character is set in, which is more than its ink."""
        if self.pitch:
            width = self.pitch * max(1, round(mark.width / self.pitch + 0.2))
        elif mark.kind is Kind.TALL:
            width = max(mark.width, _DIGIT_WIDTH * self.capital)
        else:
            width = mark.width + 0.1 * self.capital * (mark.kind not in LETTERS)
        return mark.x - width / 2, mark.x + width / 2

    def parts(self, one: Mark, other: Mark) -> bool:
        """Whether there is surely a space between them."""
        return self.gap(one, other) >= (
            _TYPED_SPACE * self.pitch / self.capital if self.pitch else _SPACE
        )


@dataclass(frozen=True, slots=True, eq=False)
class Piece:
    """A word or a phrase."""

    marks: tuple[Mark, ...]
    type: Type
    spaced: bool = True
    led: bool = False

    @property
    def box(self) -> Box:
        return around(self.marks)

    def part(self, marks: Sequence[Mark]) -> "Piece":
        first = marks[0] is self.marks[0]
        return Piece(tuple(marks), self.type, self.spaced or not first, self.led and first)

    def is_fused(self, mark: Mark) -> bool:
        """Whether a mark is several letters that an underline or heavy ink has joined."""
        return mark.width > _FUSED * self.type.capital

    @property
    def glyphs(self) -> list[Glyph]:
        return [glyph for mark in self.marks for glyph in mark.glyphs]

    @property
    def raised(self) -> bool:
        return all(mark.kind is Kind.RAISED for mark in self.marks)

    @property
    def evident(self) -> str | None:
        """Its text, if its shape alone tells."""
        for kind, sign in ((Kind.STAR, "*"), (Kind.BAR, "|"), (Kind.DASH, "-")):
            if all(mark.kind is kind for mark in self.marks):
                return sign * len(self.marks)
        return None


def find_types(rows: Sequence[Row], marks: Sequence[list[Mark]]) -> list[Type]:
    """Type is typewritten if nearly every letter is one step from the next.

    A long row speaks for itself, since a form may be printed and then typed on. A short one
    follows its page.
    """
    spacings = [_Spacing.of(each, row.capital) for row, each in zip(rows, marks, strict=True)]
    measured = [each for each in spacings if len(each.steps) >= _SOME_STEPS]
    even, steps = sum(each.even for each in measured), sum(len(each.steps) for each in measured)
    typed = [each for each in measured if each.is_typed(_EVEN_PAGE, _NARROWEST_PITCH)]
    if steps < _MANY_STEPS or even < _EVEN_PAGE * steps:
        typed = []
    return [
        Type(row.base, row.capital, _pitch(own, typed))
        for row, own in zip(rows, spacings, strict=True)
    ]


@dataclass(frozen=True, slots=True)
class _Spacing:
    """The steps, in pixels, from each character of a row's words to the next."""

    steps: list[float]
    strides: list[float]
    """The steps from one word to the next."""
    capital: float

    @classmethod
    def of(cls, marks: list[Mark], capital: float) -> "_Spacing":
        longest = _LONGEST_STEP * capital
        steps, strides = [], []
        for one, other in pairwise(marks):
            kinds = {one.kind, other.kind}
            if kinds <= {*LETTERS, Kind.POINT} and kinds != {Kind.POINT}:
                step = other.x - one.x
                if max(step, one.width, other.width) < longest:
                    steps.append(step)
                elif max(one.width, other.width) < longest and step < 2 * longest:
                    strides.append(step)
        return cls(steps, strides, capital)

    @property
    def has_typed_spaces(self) -> bool:
        """Bold capitals are evenly spaced too, but their spaces are narrower than they are."""
        spaces = [stride / self.usual - 1 for stride in self.strides]
        return bool(spaces) and all(abs(space - 1) < 2 * _EVEN for space in spaces)

    @property
    def usual(self) -> float:
        return median(self.steps)

    @property
    def even(self) -> int:
        usual = self.usual
        return sum(abs(step / usual - 1) < _EVEN for step in self.steps)

    def is_typed(self, share: float, narrowest: float) -> bool:
        return self.even >= share * len(self.steps) and self.usual > narrowest * self.capital


def _pitch(own: _Spacing, typed: list[_Spacing]) -> float | None:
    """`typed` are the typewritten rows of a typewritten page."""
    long = len(own.steps) >= _MANY_STEPS
    if not typed:
        is_typed = long and own.is_typed(_EVEN_ROW, _NARROWEST_PITCH) and own.has_typed_spaces
        return own.usual if is_typed else None
    if own in typed:
        return own.usual
    if long and not own.is_typed(_UNEVEN_ROW, _NARROWEST_PITCH):
        return None
    alike = min(abs(each.capital - own.capital) for each in typed) + 1
    return median(each.usual for each in typed if abs(each.capital - own.capital) <= alike)


def find_pieces(marks: list[Mark], type_: Type) -> list[Piece]:
    leaders = _leaders(marks, type_)
    pieces: list[Piece] = []
    led = False
    for in_leader, group in groupby(marks, leaders.__contains__):
        if not in_leader:
            for word in _words(list(group), type_):
                found = _parted(word, _own_type(word, type_), led)
                pieces += found
                led = led and not found
        led = in_leader
    return pieces


def _own_type(word: list[Mark], type_: Type) -> Type:
    """The printed labels of a form share their rows with what is typed on it."""
    if not type_.pitch or any(mark.kind not in LETTERS for mark in word):
        return type_
    steps = [(other.x - one.x) / type_.pitch for one, other in pairwise(word)]
    uneven = sum(abs(step - 1) > _EVEN for step in steps)
    is_printed = len(steps) > _SOME_STEPS and uneven > max(1, (1 - _EVEN_PAGE) * len(steps))
    is_whole = all(mark.width < _WIDEST_TYPED * type_.pitch for mark in word)
    return replace(type_, pitch=None) if is_printed and is_whole else type_


def _leaders(marks: list[Mark], type_: Type) -> set[Mark]:
    found: set[Mark] = set()
    for kind, group in groupby(enumerate(marks), lambda each: _leads(each[1], type_)):
        places, run = zip(*group, strict=True)
        if not kind or len(run) < _LEADER:
            continue
        step = median(other.x - one.x for one, other in pairwise(run))
        if kind is Kind.DASH and step > 2 * type_.capital:
            continue  # a row of empty cells
        following = marks[places[-1] + 1] if places[-1] + 1 < len(marks) else None
        apart = abs(run[-1].x - run[-2].x - step) > _OUT_OF_STEP * step
        starts_figure = apart and following and not type_.parts(run[-1], following)
        found.update(run[:-1] if starts_figure else run)
    return found


def _leads(mark: Mark, type_: Type) -> Kind | None:
    if mark.kind is Kind.DASH:
        return Kind.DASH
    on_the_line = (
        mark.top > mark.base - _HIGHEST_DOT * type_.capital and mark.kind is not Kind.COMMA
    )
    return Kind.POINT if on_the_line else None


def _words(marks: list[Mark], type_: Type) -> list[list[Mark]]:
    points = {
        point
        for before, point, after in zip(marks, marks[1:], marks[2:], strict=False)
        if _is_decimal_point(before, point, after, type_.capital)
    }
    words = [[marks[0]]]
    for one, other in pairwise(marks):
        apart = type_.gap(one, other) >= _WIDE_SPACE or (type_.pitch and type_.parts(one, other))
        if apart and not {one, other} & points:
            words.append([])
        words[-1].append(other)
    return words


def _is_decimal_point(before: Mark, point: Mark, after: Mark, capital: float) -> bool:
    """It stands midway between two digits, as a full stop between two words does not."""
    if (before.kind, point.kind, after.kind) != (Kind.TALL, Kind.POINT, Kind.TALL):
        return False
    near, far = sorted((point.x - before.x, after.x - point.x))
    return far < _LONGEST_STEP * capital and far - near < _SPACE * capital


def _parted(word: list[Mark], type_: Type, led: bool) -> list[Piece]:
    """A word, with its stars and superscripts apart. Stray dots are no word."""
    if all(mark.kind in (Kind.POINT, Kind.COMMA, Kind.OTHER) for mark in word) and (
        around(word).height < _SHORTEST_WORD * type_.capital
    ):
        return []
    runs = [list(run) for _, run in groupby(word, _standing_apart)]
    joined = [runs[0]]
    for before, run, after in zip(runs, runs[1:], [*runs[2:], []], strict=False):
        if _is_inside(before, run, after, type_) or (
            not _standing_apart(run[0]) and not _standing_apart(joined[-1][0])
        ):
            joined[-1] = joined[-1] + run
        else:
            joined.append(run)
    return [
        Piece(tuple(run), type_, not before or type_.parts(before[-1], run[0]), led and not before)
        for before, run in zip([[], *joined], joined, strict=False)
    ]


def _standing_apart(mark: Mark) -> Kind | None:
    return mark.kind if mark.kind in (Kind.STAR, Kind.RAISED) else None


def _is_inside(before: list[Mark], run: list[Mark], after: list[Mark], type_: Type) -> bool:
    """What is raised in the middle of a word is the top of a broken letter."""
    if not after or run[0].kind is not Kind.RAISED or after[0].kind not in LETTERS:
        return False
    return (
        max(run[0].left - before[-1].right, after[0].left - run[-1].right)
        < _IN_ONE_LETTER * type_.capital
    )
