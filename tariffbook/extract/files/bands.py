"""The rows of a table that has only level rules, parted into columns where nothing is printed."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from tariffbook.extract.files.grids import Box, middle
from tariffbook.extract.files.words import Rule, Word

# Points.
_TOUCH = 3
_NARROWEST_TABLE = 120
_TALLEST_ROW = 130
_GUTTER = 8


def banded_rows(words: Sequence[Word], rules: Sequence[Rule]) -> Iterator[list[Box]]:
    """The boxes between each two rules of one length."""
    lines = [line for line in _whole_lines(rules) if line.x1 - line.x0 > _NARROWEST_TABLE]
    for upper, lower in pairwise(lines):
        alike = abs(upper.x0 - lower.x0) < _TOUCH and abs(upper.x1 - lower.x1) < _TOUCH
        if not alike or lower.top - upper.top > _TALLEST_ROW:
            continue
        inside = [
            word
            for word in words
            if upper.top < middle(word) < lower.top and upper.x0 < word.x1 and word.x0 < upper.x1
        ]
        sides = [upper.x0, *_column_starts(inside), upper.x1]
        yield [(left, upper.top, right, lower.top) for left, right in pairwise(sides)]


def _whole_lines(rules: Sequence[Rule]) -> list[Rule]:
    """Top down. A border is often drawn a cell at a time."""
    lines: list[Rule] = []
    level = (rule for rule in rules if not rule.vertical)
    for rule in sorted(level, key=lambda rule: (round(rule.top), rule.x0)):
        last = lines[-1] if lines else None
        if last and round(last.top) == round(rule.top) and rule.x0 < last.x1 + _TOUCH:
            lines[-1] = Rule(last.x0, max(last.x1, rule.x1), last.top, last.bottom)
        else:
            lines.append(rule)
    return lines


def _column_starts(words: list[Word]) -> Iterator[float]:
    reach = None
    for word in sorted(words, key=lambda word: word.x0):
        if reach is not None and word.x0 - reach > _GUTTER:
            yield word.x0 - 1
        reach = max(reach or 0, word.x1)
