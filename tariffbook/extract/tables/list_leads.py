"""A parent whose line goes on with the first of its children, as in

Energy Charge     Summer                           Demand - Summer    $9.30
                  $0.10 per kWh                           - Winter    $4.10
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tariffbook.extract.blocks import Block
from tariffbook.extract.notation.markers import read_marker

_SEAM = re.compile(r"(?<=[A-Za-z)])(?: [-–—]|:) (?=\w)")


def with_leads_parted(blocks: Sequence[Block]) -> Iterator[Block]:
    """The blocks, with each such parent and child apart. The child is then no header."""
    for block, below in zip(blocks, [*blocks[1:], None], strict=False):
        if below and _leads_into(block, below):
            label, title = block.cells
            yield Block("other", (replace(block.line, cells=[label]),), (label,))
            yield Block("other", (replace(block.line, cells=[title], spaced=False),), (title,))
        else:
            yield _parted_at_seam(block, below) if below else block


def _parted_at_seam(block: Block, below: Block) -> Block:
    """Where the next row's label hangs under the words after a dash or a colon."""
    if not (block.kind == below.kind == "rows" and len(block.rows) == 1):
        return block
    row, under = block.rows[0], below.rows[0].label
    if not (row.label and under) or "grid" in (block.line.scale, below.line.scale):
        return block
    label, letter = row.label[-1], block.line.letter
    for seam in _SEAM.finditer(label.text):
        parent, child = label.part(0, seam.start()), label.part(seam.end(), len(label.text))
        if abs(under[0].x0 - child.x0) < letter * (1.5 if below.line.bullet else 0.6):
            return replace(block, rows=(replace(row, label=(*row.label[:-1], parent, child)),))
    return block


def _leads_into(block: Block, below: Block) -> bool:
    if block.kind != "other" or len(block.cells) != 2 or len(block.lines) > 1:
        return False
    if below.kind != "rows" or "grid" in (block.line.scale, below.line.scale):
        return False
    row, (label, title) = below.rows[0], block.cells
    if title.box or read_marker(label.text) or not label.text[0].isalpha():
        return False
    start, slack = below.line.cells[0].x0, block.line.letter / 2
    if not row.label:
        return len(row.slots) == 1 and abs(title.x0 - start) < slack
    over_labels = title.x0 - slack < start < title.x1 < row.slots[0].extent[0] - 4 * slack
    return over_labels and label.x1 < start
