"""The titles at the top of a page. They stand over all of it, and head no column."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from tariffbook.extract.blocks import Block, Measure
from tariffbook.extract.files.layout import Cell, Line, middle
from tariffbook.extract.notation.facets import facets
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.pages.wording import Wording, wording_reader
from tariffbook.schema.vocabulary import Vocabulary

_MOST_LINES = 6
_SHORT_HEADER = 2
"""Words."""
_SAME_SIZE = 0.3
"""Points."""


@dataclass(frozen=True, slots=True)
class Masthead:
    blocks: tuple[Block, ...] = ()
    schedule: str | None = None
    """The rate schedule that it names."""


def framed_title(frame: Sequence[Line], vocabulary: Vocabulary) -> tuple[Line, Cell] | None:
    """The cell of a page's frame that names its schedule, as a footer's may: "Rate LP-4"."""
    reader = wording_reader(vocabulary)
    named = (
        (line, cell)
        for line in frame
        for cell in line.cells
        if reader.of(cell.text) is Wording.HEADING and reader.schedule(cell.text)
        if vocabulary.words["schedule"].opens(cell.text)
        and reader.of(line.text) is not Wording.IMPRINT
    )
    return next(named, None)


def read_masthead(blocks: Sequence[Block], page: Measure, vocabulary: Vocabulary) -> Masthead:
    """A page's first lines, down to the last that names its schedule or is a centred title."""
    first = blocks[:_MOST_LINES] if page.placed else ()
    opening = list(takewhile(lambda block: _may_be_title(block, blocks), first))
    end, schedule = 0, None
    for index, block in enumerate(opening):
        below = blocks[index + 1 : index + 2]
        named = _schedule_named(block, below, vocabulary)
        leads_to_name = named or _is_centred_over_name(opening[index:], vocabulary)
        if index and block.line.spaced and (schedule or not leads_to_name):
            break
        if not named and _tops_header(block, blocks[index + 1 : index + 4], vocabulary):
            break
        subtitle = end == index > 0 and _is_subtitle(block, opening[index - 1], below)
        subtitle = subtitle or (end == index > 0 and _names_class(block, below, vocabulary))
        if named or subtitle or _is_centred_title(block, page, under_title=bool(end)):
            end, schedule = index + 1, schedule or named
    return Masthead(tuple(opening[:end]), schedule)


def _may_be_title(block: Block, blocks: Sequence[Block]) -> bool:
    """A title may have a left, a middle and a right part. So may a header, but not over a text."""
    if block.kind != "other" or block.cells[0].box:
        return False
    return len(block.cells) < 3 or (len(block.cells) == 3 and _is_over_text(block, blocks))


def _is_over_text(block: Block, blocks: Sequence[Block]) -> bool:
    below = blocks[blocks.index(block) + 1 :]
    before_rows = list(takewhile(lambda each: each.kind != "rows", below))
    return any(each.kind == "prose" for each in before_rows) and below[0].line.spaced


def _schedule_named(block: Block, below: Sequence[Block], vocabulary: Vocabulary) -> str | None:
    """ "Rate GS   Rate LP" heads two columns, and so does "Rate GS   Monthly" over a row."""
    reader = wording_reader(vocabulary)
    named = [name for cell in block.cells if (name := reader.schedule(cell.text))]
    set_apart = not named and reader.schedule(block.text)  # the code from its label
    named = [set_apart] if set_apart else named
    heads_row = any(each.kind == "rows" and not each.line.spaced for each in below)
    if len(named) != 1 or (heads_row and len(block.cells) > 1):
        return None
    titles = [block.cells[0], *(cell for cell in block.cells if reader.schedule(cell.text))]
    stands_out = set_apart or any(cell.emphasised for cell in titles)
    return named[0] if stands_out or len(block.cells) == 1 else None


def _tops_header(block: Block, below: Sequence[Block], vocabulary: Vocabulary) -> bool:
    """Whether a line is worded as a header, and is set as the headers close under it are."""
    limits = facets(block.text, vocabulary).kinds or vocabulary.is_priced_per(block.text)
    if not (limits or len(block.text.split()) <= _SHORT_HEADER):
        return False
    close = takewhile(lambda each: each.kind == "other" and not each.line.spaced, below)
    headers = next((each for each in close if len(each.cells) > 1), None)
    if not headers or read_marker(headers.text) or read_marker(block.text):
        return False
    own, first, last = block.cells[0], headers.cells[0], headers.cells[-1]
    looks = {(bool(cell.bold), cell.text.isupper()) for cell in (first, last)}
    alike = (bool(own.bold), own.text.isupper()) in looks
    within = first.x0 < own.x0 and middle(own.span) < last.x1
    return alike and within and block.line.size <= headers.line.size + _SAME_SIZE


def _is_subtitle(block: Block, title: Block, below: Sequence[Block]) -> bool:
    """A typist centres a title's lines on each other, and not always on the page."""
    if len(block.cells) > 1 or len(title.cells) > 1 or not all(b.line.spaced for b in below):
        return False
    return block.cells[0].emphasised and _share_centre(block, title)


def _names_class(block: Block, below: Sequence[Block], vocabulary: Vocabulary) -> bool:
    """A line such as "Large Power" that closes a title is part of it, wherever it starts."""
    closes = all(each.line.spaced for each in below) and not block.text.endswith(":")
    named = vocabulary.words["service_class"].within(block.text)
    return closes and named and block.cells[0].emphasised


def _is_centred_over_name(lines: Sequence[Block], vocabulary: Vocabulary) -> bool:
    """Whether the first line is a title, centred on the schedule's code that is under it."""
    return any(
        _share_centre(lines[0], each) and _schedule_named(each, (), vocabulary)
        for each in lines[1:2]
    )


def _share_centre(a: Block, b: Block) -> bool:
    return abs(middle(a.cells[0].span) - middle(b.cells[0].span)) < 2 * a.line.letter


def _is_centred_title(block: Block, page: Measure, under_title: bool) -> bool:
    cell = block.cells[0]
    centred = len(block.cells) == 1 and page.centres(cell, block.line.letter)
    return centred and (cell.emphasised or under_title)
