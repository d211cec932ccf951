"""Where a block stands among tables that are set side by side."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from tariffbook.extract.blocks import Block

Panel = tuple[tuple[int, int], ...]
"""A band of the page and a side of it, from the left; then any band within that side.

It is empty for what has the page's whole width.
"""


def stands_over(outer: Panel, inner: Panel) -> bool:
    """Whether what is said in `outer` can hold in `inner`."""
    return inner[: len(outer)] == outer


def panel_edges(
    blocks: Sequence[Block], panels: Mapping[Block, Panel]
) -> tuple[dict[Block, Block], dict[Block, Block]]:
    """The first block of a band: by the first block of each later side, and by its last block."""
    bands: dict[tuple[Panel, int], list[tuple[int, Block]]] = {}
    for block in blocks:
        for depth, (band, side) in enumerate(panels[block]):
            bands.setdefault((panels[block][:depth], band), []).append((side, block))
    starts, ends = {}, dict[Block, Block]()
    for members in bands.values():
        first = members[0][1]
        turns = (b for (last, _), (side, b) in pairwise(members) if side != last)
        starts.update(dict.fromkeys(turns, first))
        ends.setdefault(members[-1][1], first)  # the outermost band that ends there
    return starts, ends
