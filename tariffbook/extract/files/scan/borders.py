"""Mend a table's borders where copying has broken them. With gaps, two rows would read as one."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean

from tariffbook.extract.files.words import Rule, Word

# Points.
_IN_LINE = 3
_TOUCH = 4
_LONGEST_GAP = 30
"""In a border, at the place where another crosses it."""
_MOSTLY = 0.45
"""The share of a cell's side that must be drawn for the side to be there."""
_ON_THE_LINE = 1.8
_MOST_RULES = 1500
_STROKES = re.compile(r"[|!1Iil;:.,\ufffd\[\]]{1,3}")


def mended_borders(rules: Sequence[Rule], words: Sequence[Word]) -> list[Rule]:
    """The whole of each cell's side that is in pieces."""
    if len(rules) > _MOST_RULES:
        return []
    across = _lines([rule for rule in rules if not rule.vertical])
    down = _lines([_turned(rule) for rule in rules if rule.vertical])
    sides = (*_sides(across, down), *map(_turned, _sides(down, across)))
    return [side for side in sides if not any(_cuts(side, word) for word in words)]


def _cuts(side: Rule, word: Word) -> bool:
    """Then its pieces were the stems of letters, in a merged cell."""
    inset = word.height / 3
    across = side.x0 < word.x1 - inset and word.x0 + inset < side.x1
    down = side.top < word.bottom - inset and word.top + inset < side.bottom
    return across and down and len(word.text) > 3


def without_border_pieces(words: Sequence[Word], rules: Sequence[Rule]) -> list[Word]:
    """A short piece of an upright border is read as a 1 or a colon."""
    walls = [rule for rule in rules if rule.vertical]

    def is_on(word: Word, wall: Rule) -> bool:
        near = abs((word.x0 + word.x1) - (wall.x0 + wall.x1)) / 2 < _ON_THE_LINE
        return (
            near and wall.top - word.height < word.top and word.bottom < wall.bottom + word.height
        )

    return [
        word
        for word in words
        if not (_STROKES.fullmatch(word.text) and any(is_on(word, wall) for wall in walls))
    ]


def _turned(rule: Rule) -> Rule:
    return Rule(rule.top, rule.bottom, rule.x0, rule.x1)


def _level(*pieces: Rule) -> float:
    return fmean((piece.top + piece.bottom) / 2 for piece in pieces)


def _lines(rules: list[Rule]) -> list[list[Rule]]:
    """Level rules, gathered into the lines that they are pieces of."""
    lines: list[list[Rule]] = []
    for rule in sorted(rules, key=_level):
        if lines and _level(rule) - _level(lines[-1][-1]) < _IN_LINE:
            lines[-1].append(rule)
        else:
            lines.append([rule])
    return lines


def _reaches(pieces: list[Rule], place: float, slack: float) -> bool:
    return any(piece.x0 - slack < place < piece.x1 + slack for piece in pieces)


def _sides(lines: list[list[Rule]], crossing: list[list[Rule]]) -> Iterator[Rule]:
    """An underline touches no border, and is no side."""
    for pieces in lines:
        level = _level(*pieces)
        walls = [_level(*each) for each in crossing if _reaches(each, level, _LONGEST_GAP)]
        met = (each for each in crossing if _reaches(each, level, _TOUCH))
        if not any(_reaches(pieces, _level(*each), _TOUCH) for each in met):
            continue
        for start, end in pairwise(walls):
            drawn = [max(min(piece.x1, end) - max(piece.x0, start), 0) for piece in pieces]
            is_whole = max(drawn) > end - start - _IN_LINE
            if sum(drawn) > _MOSTLY * (end - start) and not is_whole:
                yield Rule(start, end, level, level)
