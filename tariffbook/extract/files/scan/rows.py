"""Gather glyphs into the rows of type that they stand in."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

import numpy as np

from tariffbook.extract.files.scan.glyphs import Glyph, around

_LETTER_INCHES = (0.035, 0.35)
"""The heights of letters, from the small ones of 5 point type to the capitals of 36 point."""
# The rest are shares of the height of a capital.
_SMALLEST_LETTER = 0.42
_TALLEST_LETTER = 1.65
"""A bracket or a bar in the page's own type is under this; two lines that touch are over it."""
_TALLEST_TYPE = 5
"""Anything taller is a drawing or a signature."""
_WORD_GAP = 1.6
"""Letters are no farther apart than this in one phrase, even on a typewriter."""
_ON_THE_LINE = 0.13
"""How far from the baseline a letter may end and still stand on it."""
_LONGEST_TAIL = 0.45
_ASCENDER = (1.24, 1.65)
"""The height of a capital, in small letters. A dollar sign rises less above the digits."""
_ABOVE, _BELOW = 1.15, 0.2
"""How far from its baseline the middle of a row's dot or comma may be."""
_LEVEL = 0.104
"""The baselines of two phrases in one row differ by no more than this."""
_SAME_SIZE, _ALIKE, _SMALL_TYPE = 0.07, 1.15, 0.85
"""A difference that is only error, a ratio that may share a row, and one that is smaller type."""
_SMALL_LETTER = (0.62, 0.8)
_SQUAT, _THIN = 0.8, 6
"""A small letter's least width, in heights, and a change bar's least height, in widths."""
_TAIL = 0.4
"""The most that a p or a g hangs below the line, as a share of its own height."""
_PHRASE = 4
"""Letters. Fewer do not show where their own baseline is."""
_DISPLAYED = 3
"""Glyphs. Fewer that are very tall may be brackets."""


@dataclass(slots=True)
class Row:
    glyphs: list[Glyph]
    base: float
    """The baseline."""
    capital: float
    """The height of its capitals and digits."""

    def base_under(self, glyphs: Iterable[Glyph]) -> float:
        """The baseline at one place, since paper is never quite flat."""
        standing = [
            glyph.bottom
            for glyph in glyphs
            if is_letter(glyph, self.capital)
            and abs(glyph.bottom - self.base) <= _ON_THE_LINE * self.capital
        ]
        return median(standing) if standing else self.base

    def holds(self, y: float) -> bool:
        return self.base - _ABOVE * self.capital <= y <= self.base + _BELOW * self.capital

    def distance(self, glyph: Glyph) -> float:
        """How far a glyph is from the row's nearest. Height counts for more than width."""
        across = min(
            max(each.left - glyph.right, glyph.left - each.right, 0) for each in self.glyphs
        )
        return across + 4 * abs(glyph.y - (self.base - self.capital / 2))


def is_letter(glyph: Glyph, capital: float) -> bool:
    return glyph.height >= _SMALLEST_LETTER * capital


def find_rows(glyphs: Sequence[Glyph], dpi: float) -> list[Row]:
    """Top down. Specks and drawings that are in no row are left out."""
    usual = _usual_capital(glyphs, dpi)
    if not usual:
        return []
    display = _display_rows(glyphs, usual)
    in_display = {glyph for row in display for glyph in row.glyphs}
    glyphs = [glyph for glyph in glyphs if glyph not in in_display]
    letters = [glyph for glyph in glyphs if is_letter(glyph, usual)]
    ordinary = [glyph for glyph in letters if glyph.height <= _TALLEST_LETTER * usual]
    rows = _rows_of(_phrases(ordinary, usual), usual)
    large = [glyph for glyph in _tall(letters, usual) if not _share_out(glyph, rows)]
    rows += _rows_of(_phrases(large, usual), usual)
    for row in rows:
        _measure(row, usual)
    rows += display
    _add_small((glyph for glyph in glyphs if not is_letter(glyph, usual)), rows)
    for row in rows:
        row.glyphs.sort(key=lambda glyph: glyph.left)
    return sorted(rows, key=lambda row: row.base)


def _tall(glyphs: Sequence[Glyph], usual: float) -> list[Glyph]:
    return [glyph for glyph in glyphs if _TALLEST_LETTER < glyph.height / usual <= _TALLEST_TYPE]


def _display_rows(glyphs: Sequence[Glyph], usual: float) -> list[Row]:
    """Rows of very large type, whose points and small letters are as tall as the page's text."""
    large = (g for g in glyphs if _ASCENDER[0] < g.height / usual <= _TALLEST_TYPE)
    chains = _phrases([glyph for glyph in large if glyph.height < _THIN * glyph.width], usual)
    phrases = [each for each in chains if _tall(each, usual) and _is_display_type(each)]
    free, rows = set(glyphs).difference(*phrases), _rows_of([*map(list, phrases)], usual)
    for phrase in phrases:
        box, row = around(phrase), next(row for row in rows if phrase[0] in row.glyphs)
        inside = [g for g in free if box.left < g.x < box.right and box.top < g.y < box.bottom]
        free.difference_update(inside)
        row.glyphs += sorted(inside, key=lambda glyph: (glyph.left, glyph.top))
    return rows


def _is_display_type(phrase: list[Glyph]) -> bool:
    """Several glyphs that stand on one line, unlike a signature or letters that touch."""
    base, height = median(g.bottom for g in phrase), median(g.height for g in phrase)
    return sum(abs(glyph.bottom - base) < _LEVEL * height / 2 for glyph in phrase) >= _DISPLAYED


def _usual_capital(glyphs: Sequence[Glyph], dpi: float) -> float:
    low, high = (inches * dpi for inches in _LETTER_INCHES)
    heights = [glyph.height for glyph in glyphs if low <= glyph.height <= high]
    return float(np.percentile(heights, 75)) if heights else 0


def _phrases(letters: Sequence[Glyph], usual: float) -> list[list[Glyph]]:
    """Chains of letters, each beside the one before."""
    ended: list[list[Glyph]] = []
    growing: list[list[Glyph]] = []
    for letter in sorted(letters, key=lambda glyph: glyph.left):
        reach = letter.left - _WORD_GAP * max(usual, letter.height)
        ended += [phrase for phrase in growing if phrase[-1].right < reach]
        growing = [phrase for phrase in growing if phrase[-1].right >= reach]
        best = max(growing, key=lambda phrase: _level(phrase[-1], letter), default=None)
        if best and _level(best[-1], letter) >= 0.5:
            best.append(letter)
        else:
            growing.append([letter])
    return ended + growing


def _level(one: Glyph, other: Glyph) -> float:
    """The share of the shorter one's height that two glyphs have in common."""
    shared = min(one.bottom, other.bottom) - max(one.top, other.top)
    return shared / min(one.height, other.height)


def _rows_of(phrases: list[list[Glyph]], usual: float) -> list[Row]:
    """Long phrases set the rows, and the short ones join them."""
    rows: list[Row] = []
    for phrase in sorted(phrases, key=lambda each: (-min(len(each), 8), -around(each).height)):
        own = Row(phrase, 0, 0)
        _measure(own, usual)
        middle = around(phrase).y
        fitting = [row for row in rows if row.holds(middle) and _belongs(own, row)]
        if fitting:
            min(fitting, key=lambda row: row.distance(phrase[0])).glyphs += phrase
        else:
            rows.append(own)
    return rows


def _belongs(phrase: Row, row: Row) -> bool:
    """A phrase in another size of type, or a little out of line, makes a row of its own."""
    size = around(phrase.glyphs).height / row.capital
    if len(phrase.glyphs) < _PHRASE and size < _SMALL_TYPE:
        return True  # stars, a footnote's mark or a short word in small letters
    if len(phrase.glyphs) == 1:
        return abs(phrase.base - row.base) <= _LONGEST_TAIL * row.capital and size < _TALLEST_LETTER
    alike = 1 / _ALIKE < phrase.capital / row.capital < _ALIKE
    return alike and abs(phrase.base - row.base) <= _LEVEL * row.capital


def _measure(row: Row, usual: float) -> None:
    """Find the baseline, which tails hang below and footnote marks do not reach."""
    tallest = max(glyph.height for glyph in row.glyphs)
    tall = [glyph for glyph in row.glyphs if glyph.height >= 0.8 * tallest]
    top, bottom = median(g.top for g in tall), median(g.bottom for g in tall)
    mostly_tails = any(glyph.top < top - tallest / 6 for glyph in tall)  # "Dropping"
    tail = _TAIL if mostly_tails else 1 / 3
    unraised = [
        glyph
        for glyph in row.glyphs
        if glyph.bottom > bottom - tail * tallest or glyph.top > top + tallest / 6
    ] or row.glyphs
    rough = sorted(glyph.bottom for glyph in unraised)[len(unraised) * 3 // 10]
    standing = [glyph for glyph in unraised if abs(glyph.bottom - rough) <= _ON_THE_LINE * usual]
    row.base = median(glyph.bottom for glyph in standing)
    row.capital = _capital(standing, row.base, usual)


def _capital(standing: list[Glyph], base: float, usual: float) -> float:
    """A row may have few tall letters, or none. What hangs below the line does not count."""
    heights = sorted(min(glyph.height, base - glyph.top + 1) for glyph in standing)
    capital = heights[len(heights) * 17 // 20]
    if _ASCENDER[0] * capital < heights[-1] < _ASCENDER[1] * capital:
        capital = heights[-1]
    squat = median(glyph.width / glyph.height for glyph in standing) > _SQUAT
    of_one_height = heights[0] > _SMALL_TYPE * capital
    all_small = squat and of_one_height and _SMALL_LETTER[0] < capital / usual < _SMALL_LETTER[1]
    return usual if all_small or abs(capital / usual - 1) < _SAME_SIZE else capital


def _share_out(glyph: Glyph, rows: list[Row]) -> bool:
    """Give a tall glyph to the row beside it, or cut it where letters of two rows touch."""
    thin = glyph.height > _THIN * glyph.width  # a change bar, which stands far from its row's words
    beside = [
        row
        for row in rows
        if glyph.top < row.base - row.capital / 2 < glyph.bottom
        and (thin or row.distance(glyph) < 2 * row.capital + 2 * glyph.height)
    ]
    crossed: list[Row] = []
    for row in sorted(beside, key=lambda row: row.distance(glyph)):
        if all(abs(row.base - other.base) > row.capital / 2 for other in crossed):
            crossed.append(row)  # the nearest of those that are level with one another
    crossed.sort(key=lambda row: row.base)
    cuts = [
        round((upper.base + lower.base - lower.capital) / 2 + 0.1 * lower.capital)
        for upper, lower in pairwise(crossed)
    ]
    edges = [glyph.top, *cuts, glyph.bottom]
    for row, top, bottom in zip(crossed, edges, edges[1:], strict=False):
        if glyph.top <= top < bottom <= glyph.bottom:
            row.glyphs.append(replace(glyph, top=top, bottom=bottom))
    return bool(crossed)


def _add_small(glyphs: Iterable[Glyph], rows: list[Row]) -> None:
    """Points, dashes and the dots of letters join the row that they lie in."""
    homes = []
    for glyph in glyphs:
        holding = [row for row in rows if row.holds(glyph.y)]
        if len(holding) > 1:
            holding.sort(key=lambda row: row.distance(glyph))
        homes += [(row, glyph) for row in holding[:1]]
    for row, glyph in homes:
        row.glyphs.append(glyph)
