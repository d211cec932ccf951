"""Headings, titles and row labels, each with what its look says of its rank."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Literal, cast, get_args

from tariffbook.extract.blocks import Block, Measure
from tariffbook.extract.files.layout import Cell, Line, Scale
from tariffbook.extract.notation.facets import facets
from tariffbook.extract.notation.markers import (
    CONTINUED,
    Marker,
    read_marker,
    without_continued,
)
from tariffbook.extract.notation.sentences import has_verb
from tariffbook.extract.tables.header_stacks import numbers_columns
from tariffbook.extract.tables.units import names_charge
from tariffbook.schema.vocabulary import Vocabulary

# "Late Payment: A charge ..." | "Scope - This section ..."
_RUN_IN_TITLE = re.compile(r"([A-Z][^.:]{2,70}?)(?::| [-–—]|\.) +(?=[A-Z$])")
# "Late Payment: See Rule 4." | "Surcharges as approved. See Section 8."
_POINTS_ELSEWHERE = re.compile(r"(?:: |[a-z]\. )(?:See|Refer to) [^:]{3,60}$")
# "Term: One year." | "Hours of Service: 24 hours"
_SELF_CONTAINED = re.compile(r": .*[a-z\d]\.$|: \d+ [Hh]ours$")
# "Summer: The following charges apply in June." | "Winter: The rates below apply."
_LEADS_TO_PRICES = re.compile(
    r"(?i)\b(?:following (?:charges|rates|prices)|(?:charges|rates|prices) below)\b[^.$]*\.?$"
)
_RATES_TITLE = re.compile(r"(?i)[^:]{0,30}\brates?\b[^:]{0,20}: (?!See |Refer )")
_LONG_WORD = re.compile(r"[A-Z]{4}")
"""Unlike a code such as "R-TOU" or "GS", which has no small letters to be set in."""
_LONGEST_TITLE = 8
"""Words, for a title that shares its line with a paragraph."""
_LARGE = 1.15
"""Type this much taller than the page's usual is a title's."""


Reach = Literal["all", "indented", "nothing"]
"""What a title may stand over. One that runs into words of its own has had most of its content."""
Clause = Literal["opening", "rate", "other"]
"""Which of a rate schedule's usual clauses a heading starts, as "Availability" starts the first."""


@dataclass(frozen=True, slots=True)
class Look:
    bold: bool = False
    underlined: bool = False
    capitals: bool = False
    large: bool = False
    centred: bool = False

    @property
    def weight(self) -> int:
        """How much it stands out. Zero is plain."""
        return self.underlined + 2 * (self.bold + self.capitals) + 3 * (self.large + self.centred)


@dataclass(frozen=True, slots=True)
class Entry:
    """Something that may stand over a price."""

    text: str
    marker: Marker | None
    x0: float
    scale: Scale
    letter: float
    placed: bool
    """Whether its indent is as printed."""
    page: int
    look: Look = Look()
    kinds: frozenset[str] = frozenset()
    """What sorts of thing it names: a state, a period, an element."""
    continued: bool = False
    priced: bool = False
    """Whether its own line has a price."""
    table: int | None = None
    """The table whose header it is printed under."""
    opens_page: bool = False
    """Whether only other titles come before it on its page."""
    heads_rows: bool = False
    """Whether prices come under it with no paragraph between."""
    schedule: str | None = None
    """For a line of the page's masthead, the rate schedule that the masthead names."""
    presides: bool = False
    """Whether it is a line of a rate schedule's title."""
    clause: Clause | None = None
    is_charge: bool = False
    """Whether it is the name of a charge, as "Demand Charge per kW" is."""
    spaced: bool = False
    over_indent: bool = False
    """Whether the next entry on its page is indented more."""
    stands_alone: bool = False
    """Whether it is a line of its own, with no paragraph between it and the next entry."""
    reach: Reach = "all"
    size: float = 0
    """The height of its type, where the file gives one."""

    def shift(self, other: "Entry") -> int:
        """1 if it is indented more than `other`, -1 if less, and 0 if level or unknown."""
        if self.scale != other.scale:
            return 0
        gap, slack = self.x0 - other.x0, self.letter * (0.9 if self.scale != "points" else 0.75)
        if abs(gap) <= slack:
            return 0
        return 1 if gap > 0 else -1


def entry(
    cells: Sequence[Cell],
    line: Line,
    marker: Marker | None,
    page: int,
    measure: Measure,
    vocabulary: Vocabulary,
    *,
    priced: bool = False,
) -> Entry:
    printed = " ".join(cell.text for cell in cells)
    own = read_marker(printed) if marker else None
    text = own.title if own else without_continued(printed).strip()
    return Entry(
        text,
        marker,
        cells[0].x0 - line.inset + (line.bullet and line.scale == "grid") / 2,
        line.scale,
        line.letter,
        measure.placed and line.scale != "grid",
        page,
        _look(cells, text, line, measure, priced),
        _kinds(text, vocabulary),
        bool(CONTINUED.search(printed)),
        priced,
        clause=None if priced else _clause(text, vocabulary),
        is_charge=names_charge(text, vocabulary),
        spaced=line.spaced,
        size=line.size if len(line.cells) < 3 else 0,
    )


def _look(cells: Sequence[Cell], text: str, line: Line, measure: Measure, priced: bool) -> Look:
    first = cells[1] if len(cells) > 1 and len(cells[0].text) < 6 else cells[0]
    start = re.split(r"[(:]| [-–] ", text)[0]
    alone = len(line.cells) == len(cells)
    return Look(
        bold=first.bold > 0,
        underlined=first.underlined > 0,
        capitals=start.isupper() and (priced or bool(_LONG_WORD.search(start))),
        large=not priced and line.size > _LARGE * measure.size > 0,
        centred=not priced and alone and _is_centred(cells, line, measure),
    )


def _is_centred(cells: Sequence[Cell], line: Line, measure: Measure) -> bool:
    """A title in capitals may be so long that it has little room on either side."""
    whole = replace(cells[0], x1=cells[-1].x1)
    if len(cells) > 1 and not whole.emphasised:
        return False  # two columns of a list
    wide = len(cells) == 1 and whole.text.isupper() and not read_marker(whole.text)
    return measure.centres(whole, line.letter, room=0 if wide else None)


def _clause(text: str, vocabulary: Vocabulary) -> Clause | None:
    name = re.split(r"[(:]", text)[0]
    for clause in get_args(Clause):
        words = vocabulary.words[f"{clause}_clause"]
        if len(words.starts(name)) == 1 and not words.without(name):
            return cast(Clause, clause)
    return None


def _kinds(text: str, vocabulary: Vocabulary) -> frozenset[str]:
    kinds = set(facets(text, vocabulary).kinds)
    if vocabulary.words["money"].within(text):
        kinds.add("charge")
    if vocabulary.element.find(text):
        kinds.add("element")
    if " per " in f" {text.lower()}":
        kinds.add("basis")
    return frozenset(kinds)


def reach_of(title: Entry, block: Block) -> Reach:
    """What may stand under a title, given the line or the paragraph that it starts."""
    text = block.text
    if title.marker or title.priced or text.endswith(":"):
        return "all"
    if _POINTS_ELSEWHERE.search(text):
        return "nothing"
    if _LEADS_TO_PRICES.search(text):
        return "all"
    complete = block.kind == "prose" or _SELF_CONTAINED.search(text)
    return "indented" if complete and "charge" not in title.kinds else "all"


def run_in_title(block: Block, marker: Marker | None) -> Cell | None:
    """The title that opens a paragraph, as in "Minimum Charge: The bill is at least ..."."""
    cells = block.line.cells
    numbered = marker and len(cells) > 1 and not (read_marker(cells[0].text) or marker).title
    first = cells[1] if numbered else cells[0]
    text = marker.title if marker else block.text[:200]
    emphasised = first.text[: max(first.bold, first.underlined)]
    if not numbered and marker:
        emphasised = own.title if (own := read_marker(emphasised)) else ""
    match = _RUN_IN_TITLE.match(text)
    if emphasised and not marker and _only_names_rates(block):
        return replace(first, text=block.text.rstrip("."))
    if emphasised and len(emphasised) < len(text) - 3 and not _all_emphasised(block):
        title = emphasised
    elif match and (marker or text[match.end(1)] == ":" or match[1].isupper()):
        title = match[1]
    elif len(cells) > 1 and not marker and (first.text.isupper() or first.text.istitle()):
        title = first.text
    else:
        return None
    title = title.rstrip(" .:-–—")
    if not title[:1].isupper() or len(title.split()) > _LONGEST_TITLE or has_verb(title):
        return None
    return replace(first, text=title, x0=cells[0].x0)


def _only_names_rates(block: Block) -> bool:
    """Such a paragraph is all title, as "RATES: Underground lighting, all night." is."""
    text = block.text
    says_more = has_verb(text) or ". " in text or "$" in text or "¢" in text
    return len(block.lines) <= 2 and bool(_RATES_TITLE.match(text)) and not says_more


def _all_emphasised(block: Block) -> bool:
    last = block.lines[-1].cells[-1]
    return max(last.bold, last.underlined) >= len(last.text) - 1


def page_markers(blocks: Sequence[Block], worded_sections: bool) -> dict[Block, Marker]:
    """The paragraph number of each block that has one.

    `worded_sections` says that sections are headed "SECTION 6", so that a bare "6." is seldom one.
    """
    found = {block: marker for block in blocks if (marker := _own_marker(block))}
    section = ""
    for index, block in enumerate(blocks):
        marker = found.get(block)
        if marker and marker.style == "1." and block.kind == "other":
            near = blocks[index + 1 : index + (4 if index else 13)]
            if worded_sections and not (marker.continued or marker.title.isupper()):
                near = list(takewhile(lambda each: each.kind != "rows", near))  # an item's prices
            below = [found.get(each) for each in near]
            if _opens_section(marker, below, section, not index, worded_sections):
                marker = found[block] = replace(marker, style="section", bare=True)
        if marker and marker.absolute:
            section = marker.label.split(".")[0]
    return found


def _own_marker(block: Block) -> Marker | None:
    if block.kind == "note" or numbers_columns(block.cells):
        return None
    if block.kind == "rows":
        marker = read_marker(" ".join(cell.text for cell in block.rows[0].label))
        # In a row of prices, "D6.2" is the code of a rate schedule.
        code = marker and marker.absolute and (not marker.title or marker.label[0].isalpha())
        return None if code else marker
    return read_marker(" ".join(cell.text for cell in block.cells) or block.text[:400])


def _opens_section(
    marker: Marker, below: list[Marker | None], section: str, first: bool, worded: bool
) -> bool:
    """A bare "6." is a section if 6.1 follows it, or if it heads its page in capitals."""
    if (worded and not first) or not marker.title[:1].isupper():
        return False
    dotted = next((each.label for each in below if each and each.absolute), "")
    if dotted.startswith(f"{marker.label}."):
        return marker.label != section
    return first and not worded and marker.title.isupper()
