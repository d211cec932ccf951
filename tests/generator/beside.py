"""Blocks that a house sets beside each other: two tables abreast, or a heading that hangs."""

from dataclasses import replace
from itertools import takewhile
from typing import TYPE_CHECKING

from tests.generator.blocks import Block, Grid, Heading, entries

if TYPE_CHECKING:
    from tests.generator.typeset import Galley

_HEADING_COLUMN = 14
"""Ems."""
_GUTTER = 4
"""Ems."""


def set_beside(galley: "Galley", blocks: tuple[Block, ...]) -> int:
    """Set the first few blocks beside each other, if the style and the room allow. How many?"""
    abreast = galley.style.abreast and _set_abreast(galley, blocks)
    return abreast or (galley.style.hanging and _set_hanging(galley, blocks))


def _set_abreast(galley: "Galley", blocks: tuple[Block, ...]) -> int:
    kinds = [type(block) for block in blocks[:5]]
    if kinds not in ([Heading, Grid] * 2, [Heading, Grid] * 2 + [Heading]):
        return 0
    split = blocks[1].elsewhere or blocks[3].elsewhere
    # A symbol in the margin would not say which table it is for.
    marked = blocks[0].symbol or blocks[2].symbol
    marked = marked or any(entry.price.symbol for entry in entries(blocks[:4]))
    if split or marked or blocks[0].depth != blocks[2].depth or not blocks[0].depth:
        return 0
    half = (galley.width - _GUTTER * galley.em) // 2
    left, right = (_column(galley, half, pair) for pair in (blocks[:2], blocks[2:4]))
    if left.overflows or right.overflows:
        return 0
    _paste(galley, left, 0)
    _paste(galley, right, galley.width - half)
    galley.lines += max(left.lines, right.lines)
    return 4


def _set_hanging(galley: "Galley", blocks: tuple[Block, ...]) -> int:
    heading, *rest = blocks
    under = tuple(takewhile(lambda b: not (isinstance(b, Heading) or _is_note(b)), rest))
    if not isinstance(heading, Heading) or heading.depth != 1 or heading.symbol or not under:
        return 0
    edge = (_HEADING_COLUMN + _GUTTER) * galley.em
    body = _column(galley, galley.width - edge, tuple(replace(b, depth=0) for b in under))
    words = list(galley.wrap(f"{heading.printed.upper()}:", _HEADING_COLUMN * galley.em))
    if body.overflows or max(galley.measure(each, True) for each in words) > edge - 2 * galley.em:
        return 0
    for line, text in enumerate(words, galley.lines):
        galley.put(line, 0, text, bold=True)
    _paste(galley, body, edge)
    galley.lines += max(body.lines, len(words))
    return 1 + len(under)


def _is_note(block: Block) -> bool:
    return getattr(block, "footnote", False)


def _column(galley: "Galley", width: float, blocks: tuple[Block, ...]) -> "Galley":
    style = replace(galley.style, abreast=False, hanging=False)
    column = replace(galley, width=width, style=style, lines=0, pieces=[], tables=[], crowded=False)
    column.set_body(blocks)
    return column


def _paste(galley: "Galley", column: "Galley", x: float) -> None:
    down = galley.lines
    galley.pieces += (replace(p, line=p.line + down, x=p.x + x) for p in column.pieces)
    galley.tables += (
        [
            replace(b, left=b.left + x, right=b.right + x, top=b.top + down, bottom=b.bottom + down)
            for b in boxes
        ]
        for boxes in column.tables
    )
