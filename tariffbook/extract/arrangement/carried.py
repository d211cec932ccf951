"""Tables side by side that go on over the page without their titles and headers."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from tariffbook.extract.arrangement.parts import Part, is_priced
from tariffbook.extract.files.layout import Line

_MOST_BETWEEN = 3
"""Lines, such as "(Continued)", before and after the page break."""
_DRIFT = 2
"""Letters."""


def carry_heads(before: Sequence[Part], parts: Sequence[Part]) -> list[Part]:
    """A page's parts. Panels that open it take the heads of those that ended the page before."""
    ended, opening = _outermost(before[::-1])[::-1], _outermost(parts)
    if len(ended) != len(opening) or not all(map(_goes_on, ended, opening)):
        return list(parts)
    heads = {id(new): _head(old) for old, new in zip(ended, opening, strict=True)}
    return [replace(part, carried=heads.get(id(part), ())) for part in parts]


def _outermost(parts: Sequence[Part]) -> list[Part]:
    """The panels of the first band, if nothing of weight comes before it."""
    plain = [line for part in takewhile(lambda part: not part.panel, parts) for line in part.lines]
    if len(plain) > _MOST_BETWEEN or any(map(is_priced, plain)):
        return []
    panels = [part for part in parts if part.panel]
    return [part for part in panels if part.panel[0][0] == panels[0].panel[0][0]]


def _goes_on(old: Part, new: Part) -> bool:
    """Whether a panel opens with a price, in the column where the other ended with one."""
    last = next((line for line in reversed(old.lines) if is_priced(line)), None)
    first = new.lines[0]
    if not last or not is_priced(first) or last.scale != first.scale:
        return False
    ends = (line.offset + line.cells[-1].x1 for line in (last, first))
    starts = (line.offset + line.cells[-1].x0 for line in (last, first))
    return any(abs(ours - theirs) <= _DRIFT * first.letter for ours, theirs in (ends, starts))


def _head(part: Part) -> tuple[Line, ...]:
    """The lines over its first price. A later title takes the place of one that looks like it."""
    lines = (*part.carried, *part.lines)
    head = list(takewhile(lambda line: not is_priced(line), lines))
    for line, below in pairwise(lines[len(head) :]):
        if line.spaced and not is_priced(line) and is_priced(below):
            twins = [index for index, each in enumerate(head) if _look(each) == _look(line)]
            head = [line if [index] == twins[-1:] else each for index, each in enumerate(head)]
    return tuple(replace(line, symbols=()) for line in head)


def _look(line: Line) -> tuple[int, bool, bool]:
    return len(line.cells), bool(line.cells[0].bold), bool(line.cells[0].underlined)
