"""A label whose line goes on with the first title of a list of prices, as in

Energy Charge     Summer
                  $0.10 per kWh for the first 500 kWh
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tariffbook.extract.blocks import Block
from tariffbook.extract.notation.markers import read_marker


def with_leads_parted(blocks: Sequence[Block]) -> Iterator[Block]:
    """The blocks, with the label and the title of each such line apart. The title is no header."""
    for index, block in enumerate(blocks):
        if not any(_leads_into(block, below) for below in blocks[index + 1 : index + 2]):
            yield block
            continue
        label, title = block.cells
        yield Block("other", (replace(block.line, cells=[label]),), (label,))
        yield Block("other", (replace(block.line, cells=[title], spaced=False),), (title,))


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
