"""Leave out what a scanned page's margins gather: shadows, punched holes and sideways print."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from tariffbook.extract.files.scan.glyphs import Glyph, Ink

# Inches.
_SHORTEST_PAPER = 7.5
"""A picture with a shorter side is a part of a page, and has no margins."""
_EDGE = 0.2
"""The paper's edge casts its shadow within this distance of the picture's."""
_MARGIN = 1.25
_SPECK = 0.02
_SMALLEST_HOLE = 0.15
_BESIDE = 0.06
"""The next letter of a word is no farther away."""
_SOLID = 0.65
"""The share of its box that a hole fills. A disc fills 0.79, and no letter of its size half."""
_STACKED = 0.35
"""Widths. Sideways letters are closer than this, and the rows of a column are farther apart."""
_SPACED = 2
"""Widths, between the words of a sideways line."""
_SIDEWAYS_WORD = 4
"""Letters."""
_SAME_SIZE = 2
"""Pixels by which two prints of one letter may differ."""


def without_litter(ink: Ink, dpi: float) -> list[Glyph]:
    height, width = ink.grey.shape
    if min(height, width) < _SHORTEST_PAPER * dpi:
        return ink.glyphs

    def depth(glyph: Glyph) -> float:
        return min(glyph.right, width - glyph.left) / dpi

    solid = (glyph for glyph in ink.glyphs if max(glyph.width, glyph.height) > _SPECK * dpi)
    marginal = [glyph for glyph in solid if depth(glyph) < _MARGIN]
    inner = [glyph for glyph in marginal if depth(glyph) >= _EDGE]
    shadows = _alone([glyph for glyph in marginal if depth(glyph) < _EDGE], inner, _EDGE * dpi)
    holes = [glyph for glyph in inner if _is_hole(glyph, ink, dpi)]
    litter = {*shadows, *holes, *_sideways(_alone(inner, inner, _BESIDE * dpi))}
    return [glyph for glyph in ink.glyphs if glyph not in litter]


def _alone(glyphs: Sequence[Glyph], others: Sequence[Glyph], reach: float) -> list[Glyph]:
    """The glyphs that have none of the others beside them."""
    level: dict[int, list[Glyph]] = defaultdict(list)
    for other in others:
        for y in range(other.top, other.bottom):
            level[y].append(other)
    return [
        glyph
        for glyph in glyphs
        if not any(
            -1 <= max(other.left - glyph.right, glyph.left - other.right) < reach
            for other in level[int(glyph.y)]
        )
    ]


def _is_hole(glyph: Glyph, ink: Ink, dpi: float) -> bool:
    short, long = sorted((glyph.width, glyph.height))
    is_round = short > _SMALLEST_HOLE * dpi and long < 1.2 * short
    return is_round and bool(ink.shape(glyph).mean() > _SOLID)


def _sideways(alone: Sequence[Glyph]) -> Iterator[Glyph]:
    """A form's number up the margin: words whose letters lie on their sides, one above another."""
    stacks: list[list[Glyph]] = []
    for glyph in sorted(alone, key=lambda each: each.top):
        stack = next((each for each in stacks if _is_under(glyph, each[-1], _STACKED)), None)
        if stack:
            stack.append(glyph)
        else:
            stacks.append([glyph])
    for stack in stacks:
        lying = [glyph for glyph in stack if glyph.width > glyph.height]
        if len(lying) >= _SIDEWAYS_WORD and not _are_alike(lying):
            line = list(stack)
            column = (g for g in alone if g.left < stack[0].right and stack[0].left < g.right)
            for glyph in sorted(column, key=lambda each: abs(each.y - stack[0].y)):
                if any(_is_under(glyph, g, _SPACED) or _is_under(g, glyph, _SPACED) for g in line):
                    line.append(glyph)
            yield from line


def _are_alike(glyphs: Sequence[Glyph]) -> bool:
    """As the broad R or N is, that marks each row of a table as changed."""
    sizes = ([glyph.width for glyph in glyphs], [glyph.height for glyph in glyphs])
    return all(max(each) - min(each) <= _SAME_SIZE for each in sizes)


def _is_under(lower: Glyph, upper: Glyph, widths: float) -> bool:
    in_line = lower.left < upper.right and upper.left < lower.right
    return in_line and 0 <= lower.top - upper.bottom < widths * max(lower.width, upper.width)
