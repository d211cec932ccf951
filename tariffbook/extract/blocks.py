"""A page's body as rows of figures, paragraphs, footnotes and other lines."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import Literal

from tariffbook.extract.files.layout import Cell, Line, middle
from tariffbook.extract.notation.footnotes import read_note
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.notation.sentences import breaks_off, has_verb, is_closed
from tariffbook.extract.tables.figures import FigureReader
from tariffbook.extract.tables.header_stacks import hangs_under, shift
from tariffbook.extract.tables.rows import Row, read_rows

_FOOTNOTE_REACH = 15
"""Lines from the foot of the page within which a rule may open the footnotes."""
_UNIT_PRICE = re.compile(r"(?:\$ ?[\d,]*\.\d+|\d ?¢) per ")
_LAST_FIGURE = re.compile(r" ([\d,]*\.\d{2,}(?: \([A-Z]\))?)$")
_ENDS_IN_UNIT = re.compile(r"[-–,(] ?per(?: [a-z]+){1,5}\)?$")
_CLAUSE = re.compile(r" (?:where|when|that|which|whose) ")
# "ENERGY CHARGE - (To be added ..." | "FUEL CHARGE (all ..."
_NAME_IN_CAPITALS = re.compile(r"[A-Z][A-Z-]+(?: [A-Z-]+)+ \(")
_UNWRAPPED = 200
"""Characters. A longer line is a whole paragraph, as OCR and Word give them."""
_LONGEST_LEAD = 14
"""Words. A line this short that ends in a colon is a label, even if it has a verb."""
_SHORT_BY = 15
"""Letters. A line with so much room left is the last of its paragraph."""
_LONGEST_HEADER = 7
"""Words on one line."""
_LONGEST_TITLE = 2
"""Lines."""
_LETTER = 612
"""Points across a sheet of US letter paper."""


@dataclass(frozen=True, slots=True, eq=False)
class Block:
    kind: Literal["rows", "prose", "note", "other"]
    lines: tuple[Line, ...]
    cells: tuple[Cell, ...] = ()
    """For a heading, label or header: its cells, with any wrapped words."""
    rows: tuple[Row, ...] = ()
    mark: str = ""
    """A footnote's mark."""

    @property
    def line(self) -> Line:
        return self.lines[0]

    @property
    def text(self) -> str:
        return " ".join([line.text for line in self.lines])

    def line_at(self, offset: int) -> Line:
        """The line that holds this offset of `text`."""
        ends = list(accumulate(len(line.text) + 1 for line in self.lines))
        return self.lines[min(bisect_right(ends, offset), len(ends) - 1)]


@dataclass(frozen=True, slots=True)
class Measure:
    """The width that a page's text is set in."""

    left: float
    right: float
    placed: bool
    """Whether indents are as printed. OCR text has lost them."""
    size: float
    """The usual height of its type."""
    centre: float
    paper_centre: float | None = None
    """Short lines put the centre of the text left of the paper's, which titles are centred on."""

    def centres(self, cell: Cell, letter: float, room: float | None = None) -> bool:
        """Whether a cell is centred on the page, with more than `room` letters on its left."""
        own = middle((cell.x0, cell.x1))
        on_paper = self.paper_centre is not None and abs(own - self.paper_centre) < 2 * letter
        inset = (cell.x0 - self.left) / letter
        centred = on_paper or abs(own - self.centre) < 4 * letter
        return self.placed and centred and inset > (8 if room is None else room)


def measure(lines: Sequence[Line]) -> Measure:
    """`lines` are all of a page's lines, since its frame shows its width best."""
    lines = [line for line in lines if line.cells]
    spread = [line for line in lines if line.scale != "grid"]
    if not spread:
        return Measure(0, 0, False, 0, 0)
    lefts = sorted(line.cells[0].x0 for line in spread)
    rights = sorted(line.cells[-1].x1 for line in spread)
    # The widest line may be a stray mark in the margin.
    stray = int(len(spread) > 12)
    left, right = lefts[stray], rights[-1 - stray]
    tabbed = sum(len(line.cells) > 1 or line.cells[0].x0 > 6 for line in spread)
    placed = spread[0].scale == "points" or (
        tabbed >= 2 and len(spread) == len(lines) and rights[-1] < _UNWRAPPED
    )
    sizes = sorted(line.size for line in spread)
    on_letter_paper = spread[0].scale == "points" and _LETTER / 2 < rights[-1] < _LETTER
    paper_centre = _LETTER / 2 if on_letter_paper else None
    return Measure(left, right, placed, sizes[len(sizes) // 2], (left + right) / 2, paper_centre)


def read_blocks(lines: Sequence[Line], page: Measure, reader: FigureReader) -> list[Block]:
    blocks: list[Block] = []
    below_rule = False
    for index, line in enumerate(lines):
        near_foot = index > 1 and len(lines) - index < _FOOTNOTE_REACH
        around = lines[max(0, index - 1) : index + 2]
        rows = read_rows(line, reader) or _crowded_row(line, around, reader)
        priced = any(not row.counts_only for row in rows)
        below_rule = (below_rule or line.ruled) and near_foot
        below_rule = below_rule and not priced and not line.text.istitle()
        if blocks and _continues(blocks[-1], line, rows if priced else (), page):
            last = blocks.pop()
            kind: Literal["note", "prose"] = "note" if last.kind == "note" else "prose"
            blocks.append(Block(kind, (*last.lines, line), mark=last.mark))
        elif not _is_set_out(rows) and (note := read_note(line.text, below_rule)):
            blocks.append(_note_or_title(line, note[0]))
        elif priced:
            blocks.append(Block("rows", (line,), rows=rows))
        elif _ends_charge(line) or (
            _is_prose(line) and not _heads(line, lines[index + 1 : index + 2])
        ):
            blocks.append(Block("prose", (line,)))
        else:
            blocks.append(Block("other", (line,), tuple(line.cells), rows))
    return [_as_lead(block) for block in blocks]


def _crowded_row(line: Line, around: Sequence[Line], reader: FigureReader) -> tuple[Row, ...]:
    """A long label may come within a space of its figure, which still lines up with the next."""
    cell = line.cells[0]
    if line.scale != "points" or len(line.cells) > 1 or not (end := _LAST_FIGURE.search(cell.text)):
        return ()
    label, figure = cell.part(0, end.start()), cell.part(end.start(1), len(cell.text))
    if has_verb(label.text) or breaks_off(label.text):
        return ()
    rows = (row for other in around if other is not line for row in read_rows(other, reader))
    ends = (row.slots[-1].cell.x1 for row in rows if row.slots[-1].apart)
    if not any(abs(x - figure.x1) < line.letter / 3 for x in ends):
        return ()
    parted = read_rows(replace(line, cells=[label, figure]), reader)
    return tuple(replace(row, line=line) for row in parted)


def _note_or_title(line: Line, mark: str) -> Block:
    """Some tariffs put a star before a title to show that it has changed."""
    if mark == "*" and line.text.isupper() and not has_verb(line.text):
        return Block("other", (line,), tuple(line.cells))
    return Block("note", (line,), mark=mark)


def _as_lead(block: Block) -> Block:
    """A paragraph that only names what follows stands over its rows, as any label does."""
    if block.kind != "prose" or len(block.line.cells) > 2:
        return block
    if not (_is_short_lead(block) or _is_long_title(block) or _is_clause_heading(block)):
        return block
    *start, last = block.line.cells
    rest = (line.text for line in block.lines[1:])
    return replace(
        block, kind="other", cells=(*start, replace(last, text=" ".join([last.text, *rest])))
    )


def _is_short_lead(block: Block) -> bool:
    """As "Where the Company owns the pole:" is."""
    text = block.text
    short = len(block.lines) == 1 and len(text.split()) <= _LONGEST_LEAD
    return short and text.endswith(":") and ". " not in text[6:]


def _is_clause_heading(block: Block) -> bool:
    """ "4.2 Areas where Verizon is the incumbent" has a verb only in a clause of its title."""
    marker = read_marker(block.text) if len(block.lines) == 1 else None
    if not marker or is_closed(marker.title) or len(marker.title.split()) > _LONGEST_LEAD:
        return False
    name, *clause = _CLAUSE.split(marker.title, maxsplit=1)
    return bool(clause) and not (has_verb(name) or breaks_off(marker.title) or "$" in block.text)


def _is_long_title(block: Block) -> bool:
    """A title has no verb and no price. It ends in a colon, or is bold or starts in capitals."""
    text, last = block.text, block.lines[-1].cells[-1]
    if len(block.lines) > _LONGEST_TITLE or has_verb(text) or re.search("[$¢]", text):
        return False
    if text.endswith(":"):
        return len(block.lines) > 1 and ". " not in text[6:]
    if _NAME_IN_CAPITALS.match(text) and not is_closed(text) and ". " not in text:
        return True
    return all(line.cells[0].bold for line in block.lines) and last.bold >= len(last.text) - 1


def _is_set_out(rows: Sequence[Row]) -> bool:
    """Whether a figure stands apart from a label, as it does not in running text."""
    labelled = (row for row in rows if any(len(cell.text) > 3 for cell in row.label))
    return any(not row.counts_only and row.slots[-1].apart for row in labelled)


def _is_prose(line: Line) -> bool:
    text = line.text
    longest = max(len(cell.text.split()) for cell in line.cells)
    if line.scale == "grid" and len(line.cells) > 2:
        chopped = len(text.split()) > 9 and has_verb(text) and longest < 5
        return longest > 20 or chopped
    if longest > 18 or (longest > 11 and " the " in f" {text.lower()}" and not _is_title(line)):
        return True
    # Words after a run-in title count double: "TERRITORY: All areas served."
    plain_words = sum(word.islower() for word in text.split()) * (1 + (": " in text))
    ends_sentence = text.endswith(".") and (longest > 7 or plain_words > 3) and not text.isupper()
    return len(text.split()) > 3 and (has_verb(text) or ends_sentence)


def _heads(line: Line, below: Sequence[Line]) -> bool:
    """Whether a line's cells head those of the next, whatever verbs they have."""
    if line.scale != "points" or len(line.cells) < 2 or not below or len(below[0].cells) < 2:
        return False
    if read_marker(line.text) or re.search("[$¢]", line.text):
        return False
    longest = max(len(cell.text.split()) for cell in line.cells)
    if all(cell.box for cell in (*line.cells, *below[0].cells)):
        return longest <= _LONGEST_LEAD
    return (
        longest <= _LONGEST_HEADER
        and not below[0].spaced
        and all(
            any(shift(cell.span, each.span) < line.letter / 3 for each in line.cells)
            for cell in below[0].cells
        )
    )


def _ends_charge(line: Line) -> bool:
    """A line that holds a price and is no row is part of a sentence, and never a title."""
    return len(line.cells) == 1 and line.scale != "grid" and bool(_UNIT_PRICE.search(line.text))


def _continues(block: Block, line: Line, rows: Sequence[Row], page: Measure) -> bool:
    """Whether `line` is the next line of a wrapped paragraph."""
    last = block.lines[-1]
    if block.kind == "rows" or not _may_wrap(last, line):
        return False
    text, above = line.text, last.text
    open_ended = not is_closed(above)
    full = len(above) > 45 and len(last.cells[-1].text.split()) > 4
    if len(above) > _UNWRAPPED or not (full or (open_ended and block.kind != "other")):
        return False
    if rows and not _is_mid_sentence(block, line, rows):
        return False
    if read_note(text) or (len(line.cells) > 1 and not _is_prose(line) and len(text.split()) < 8):
        return False
    if marker := read_marker(text):
        mid_sentence = open_ended and block.kind != "other" and above[-1].islower()
        return mid_sentence and len(line.cells) == 1 and not marker.title[:1].isupper()
    if block.kind != "other":
        titled = _is_new_title(last, line) or _is_short_title(last, line)
        return (open_ended or not _ends_paragraph(last, line, page)) and not titled
    if _is_wrapped_heading(last, line) or _is_wrapped_header(last, line):
        return False
    if read_marker(above) and not breaks_off(above) and _starts_sentence(last, line):
        return False
    runs_on = text[0].islower() and not text.startswith("per ")
    return runs_on or (len(above) > 60 and _is_prose(line) and not _is_title(last))


def _starts_sentence(heading: Line, line: Line) -> bool:
    """Whether a capital follows a line that names a unit at its end, as a rate's heading does."""
    return line.text[0].isupper() and bool(_ENDS_IN_UNIT.search(heading.text))


def _is_wrapped_heading(last: Line, line: Line) -> bool:
    """A numbered title that is bold to the end of its second line is no paragraph."""
    bold = all(cell.bold >= len(cell.text) - 1 for cell in (*last.cells, *line.cells))
    says = has_verb(f"{last.text} {line.text}") or _is_prose(line)
    return bold and not says and bool(read_marker(last.text))


def _is_wrapped_header(last: Line, line: Line) -> bool:
    several = line.scale == "points" and len(line.cells) > 1
    return several and hangs_under(line.cells, last.cells, line.letter)


def _may_wrap(last: Line, line: Line) -> bool:
    if line.spaced or line.bullet or "grid" in (line.scale, last.scale):
        return False
    if (line.number is not None and line.number == last.number) or line.cells[0].box:
        return False
    heads_a_column = line.cells[0].x0 > middle((last.cells[0].x0, last.cells[-1].x1))
    return not heads_a_column or line.text[0].islower()


def _is_mid_sentence(block: Block, line: Line, rows: Sequence[Row]) -> bool:
    """Whether a line that could be a row only carries on the sentence above it."""
    above = block.lines[-1].text
    if _is_set_out(rows) and not line.cells[0].text.endswith((".", ",")):
        return False
    if block.kind == "other":
        return breaks_off(above) and len(line.cells) == 1
    return not is_closed(above) or (above.endswith(".") and _SENTENCES in line.text)


_SENTENCES = ". "


def _ends_paragraph(last: Line, line: Line, page: Measure) -> bool:
    """A closed line with room left on it is the last of its paragraph."""
    room = page.right - last.cells[-1].x1
    short = page.placed and room > 0.2 * (page.right - page.left)
    return short or (last.text.endswith(":") and not _is_prose(line))


def _is_new_title(last: Line, line: Line) -> bool:
    """Whether a line turns bold or underlined where the one above is plain."""
    first, above = line.cells[0], last.cells[-1]
    turns = (first.bold and not above.bold) or (first.underlined and not above.underlined)
    return bool(turns) and first.text[0].isupper() and not breaks_off(last.text)


def _is_short_title(last: Line, line: Line) -> bool:
    """Under a full stop, a line in title case that stops well short and ends no sentence."""
    short = line.cells[-1].x1 < last.cells[-1].x1 - _SHORT_BY * line.letter
    unended = not (is_closed(line.text) or breaks_off(line.text))
    return last.text.endswith(".") and short and unended and line.text.istitle()


def _is_title(line: Line) -> bool:
    last = line.cells[-1]
    whole_emphasis = max(last.bold, last.underlined) >= len(last.text) - 1
    return line.text.istitle() or line.text.isupper() or whole_emphasis
