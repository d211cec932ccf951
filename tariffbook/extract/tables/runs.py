"""Find a page's runs of priced rows, and the header over each. This needs no other page."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from tariffbook.extract.blocks import Block, Measure
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.tables.mid_table import MidTable
from tariffbook.extract.tables.regions import (
    Run,
    Zone,
    find_header,
    is_in_another_grid,
    is_wide_prose,
)
from tariffbook.schema.vocabulary import Vocabulary


def find_runs(blocks: Sequence[Block], page: Measure, vocabulary: Vocabulary) -> list[Run]:
    runs: list[Run] = []
    start = 0
    for index, block in enumerate(blocks):
        if block.kind != "rows":
            continue
        gap, start = blocks[start:index], index + 1
        zone = Zone.of(blocks[index:], page)
        header = find_header(gap, zone, vocabulary)
        unbroken = bool(runs) and not any(_cuts(each, zone) for each in gap)
        within = MidTable.of(runs, gap, zone, vocabulary) if runs and header else None
        if within and unbroken:
            header = within.header_among(header)
        if header:
            run = Run(header, (*gap[gap.index(header[-1].block) + 1 :], block))
            runs.append(within.with_earlier_header(run, unbroken) if within else run)
        elif unbroken and not _cuts(block, zone) and not _changes_shape(runs[-1], gap, zone):
            runs[-1] = replace(runs[-1], blocks=(*runs[-1].blocks, *gap, block))
        else:
            labels = takewhile(lambda each: each.kind == "other", reversed(gap))
            runs.append(Run((), (*reversed(list(labels)), block)))
    return runs


def _cuts(block: Block, zone: Zone) -> bool:
    return bool(read_marker(block.text)) or block.kind == "note" or is_wide_prose(block, zone)


def _changes_shape(run: Run, gap: Sequence[Block], zone: Zone) -> bool:
    """Whether a title or a space comes, and then rows with another number of figures."""
    if is_in_another_grid(zone.row, run.rows):
        return True
    parted = bool(gap) or zone.row.line.spaced
    width = max(len(row.slots) for row in run.rows)
    return parted and width not in (zone.columns, len(zone.row.slots))
