"""What can be known of the lines at a page's top and foot: their wording, slots and recurrence."""

import re
from collections import defaultdict
from collections.abc import Sequence

from tariffbook.extract.files.layout import Line, overlap
from tariffbook.extract.notation.dates import DATE, find_dates
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.pages.labels import label_reader, without_figures
from tariffbook.extract.pages.mentions import mentions
from tariffbook.extract.pages.names import COMPANY
from tariffbook.extract.pages.recurrence import EDGE_LINES, Recurrence, Side, shape
from tariffbook.extract.pages.slots import Place, Slot, phrase, slot_finder
from tariffbook.extract.pages.stamps import PAGE_NUMBER
from tariffbook.extract.pages.wording import (
    BARE_PRICE,
    PRICE,
    Wording,
    lower_case_words,
    wording_reader,
)
from tariffbook.schema.vocabulary import Vocabulary

# 12 | - 12 - | A-3 | iv, with no label
FOLIO = re.compile(rf"[-–—\[]? ?(?!(?:19|20)\d\d\b)({PAGE_NUMBER}) ?[-–—\]]?")
# "Effective # orders are" | "Effective for bills after #, the charge"; # stands for the date.
_DATED_CLAUSE = re.compile(r"(?i)eff\w+ (?:# \w|[^:#]*[#\d], \w)")
_FRAME = (Wording.NAME, Wording.IMPRINT)
_MOST_PAGES, _FEWEST_PAGES = 0.6, 4
"""The share and the count of pages on which a cell must recur to be on nearly all."""
_HEADER_DEPTH = 8
"""How many lines above its first prices a table's header may start."""
_WIDE_HEADER = 4
"""Cells. A line with so many is a table's even if one of them is worded as a name."""
_OUTERMOST = 4
_CORNER = 0.75
"""The share of a page's width past which a line is neither centred nor flush left."""
_STRAY_WORDS = 2
"""How many words in lower case may share a cell with a slot. More make it a sentence."""


class Edges:
    """One page's lines with text. A row is a position among them."""

    def __init__(
        self, lines: Sequence[Line], recurrence: Recurrence, vocabulary: Vocabulary
    ) -> None:
        self.lines, self.file_pages = lines, recurrence.pages
        self._recurrence, self._vocabulary = recurrence, vocabulary
        self._words = wording_reader(vocabulary)
        self._worded: dict[int, list[Wording]] = {}
        self.slots: dict[int, list[Slot]] = defaultdict(list)
        """The slots that stand clear of any sentence, under each row that they touch."""
        foot = max(0, len(lines) - EDGE_LINES)
        windows = [(0, len(lines))] if foot <= EDGE_LINES else [(0, EDGE_LINES), (foot, len(lines))]
        for first, end in windows:
            slots = slot_finder(vocabulary).find(lines[first:end])
            mentioned = mentions(slots, lines[first:end], self._words)
            for found in (each for each in slots if each not in mentioned):
                slot = Slot(found.figure, tuple((first + r, c) for r, c in found.places))
                worded = self._is_outermost_refrain(slot) or self._is_closing_formula(slot)
                if worded or self._stands_clear(slot, lines):
                    for row in {place[0] for place in slot.places}:
                        self.slots[row].append(slot)
        self._slotted = {p for slots in self.slots.values() for slot in slots for p in slot.places}

    def slots_of(self, lines: Sequence[Line]) -> list[Slot]:
        slots = slot_finder(self._vocabulary).find(lines)
        return [slot for slot in slots if self._stands_clear(slot, lines)]

    def _is_outermost_refrain(self, slot: Slot) -> bool:
        """Whether the slot is in a sentence that opens or closes most pages."""
        side = self.side(slot.row)
        depth = slot.row if side == "head" else len(self.lines) - 1 - slot.row
        priced = any(PRICE.search(self.text(place)) for place in slot.places)
        return depth < _OUTERMOST and not priced and self.is_wide(slot.places[0], side)

    def _is_closing_formula(self, slot: Slot) -> bool:
        """Whether the slot is in last words such as "Effective for energy sold after May 1, 2020
        as metered". A rule that starts "Effective May 1, 2020, orders are" goes on otherwise."""
        text = " ".join(map(self.text, slot.places))
        if len(self.lines) - slot.row > _OUTERMOST or not self.starts_block(slot.row):
            return False
        dated = slot.figure.role in ("issued", "effective") and self.opens_date(slot)
        return dated and not PRICE.search(text) and not _DATED_CLAUSE.match(DATE.sub("#", text))

    def opens_date(self, slot: Slot) -> bool:
        """Whether the slot's cell starts with a date's label."""
        return label_reader(self._vocabulary).opens_date(self.text(slot.places[0]))

    def opens_cancellation(self, row: int) -> bool:
        return bool(label_reader(self._vocabulary).cancels.match(self.lines[row].text))

    def side(self, row: int) -> Side:
        return "head" if 2 * row < len(self.lines) else "foot"

    def _stands_clear(self, slot: Slot, lines: Sequence[Line]) -> bool:
        text = " ".join(lines[row].cells[column].text for row, column in slot.places)
        if self._words.of(text) is Wording.IMPRINT:
            return True
        text = without_figures(text, label_reader(self._vocabulary).read(text))
        return lower_case_words(text) <= _STRAY_WORDS and not PRICE.search(text)

    def places(self, row: int) -> list[Place]:
        return [(row, column) for column in range(len(self.lines[row].cells))]

    def text(self, place: Place) -> str:
        return self.lines[place[0]].cells[place[1]].text

    def wording(self, place: Place) -> Wording:
        return self._wordings(place[0])[place[1]]

    def _wordings(self, row: int) -> list[Wording]:
        if row not in self._worded:
            self._worded[row] = [self._wording(place) for place in self.places(row)]
        return self._worded[row]

    def _wording(self, place: Place) -> Wording:
        text = self.text(place)
        wording = self._words.of(text)
        if wording is Wording.NOTE and place[1]:
            return Wording.OTHER  # a footnote starts its line
        if wording is Wording.NAME and self._follows_marker(place):
            return Wording.HEADING
        if place in self._slotted:
            return Wording.NAME
        if BARE_PRICE.fullmatch(text) and not self._follows_label(place):
            return Wording.PRICE
        return wording

    def _follows_marker(self, place: Place) -> bool:
        """Whether the cell is the title beside a paragraph's number."""
        marker = read_marker(self.text((place[0], 0))) if place[1] == 1 else None
        return bool(marker and not marker.title) and place not in self._slotted

    def _follows_label(self, place: Place) -> bool:
        """Whether a figure such as 12.06 is the number of something."""
        row, column = place
        return column > 0 and self.text((row, column - 1)).lower().endswith(("no.", "no", "number"))

    def says(self, row: int, *wordings: Wording) -> bool:
        """Whether any cell of the row has one of these wordings."""
        return any(wording in wordings for wording in self._wordings(row))

    def heads_prices(self, row: int) -> bool:
        """Whether the row is a table's header, however often it recurs."""
        cells = self.lines[row].cells
        named = self.says(row, *_FRAME) and len(cells) < _WIDE_HEADER
        if self.slots.get(row) or (named and self.says(row, Wording.IMPRINT)):
            return False
        for below in range(row + 1, min(len(self.lines), row + _HEADER_DEPTH)):
            places = self.places(below)
            prices = [
                self.lines[r].cells[c] for r, c in places if self.wording((r, c)) is Wording.PRICE
            ]
            if prices:
                over = [c for c in cells if any(overlap(c.span, p.span) > 0 for p in prices)]
                aligned = len(over) == len(cells) > 1 if named else bool(over)
                return len(prices) > 1 and aligned
            if self.says(below, Wording.SENTENCE, Wording.HEADING) or self.starts_block(below):
                break
        return False

    def is_numbered(self, row: int) -> bool:
        return bool(read_marker(self.lines[row].text)) and not self.says(row, Wording.NAME)

    def is_division(self, place: Place) -> bool:
        return self._words.is_division(self.text(place))

    def names_tariff(self, place: Place) -> bool:
        """Whether it is worded as a running head, which a section's title can be too."""
        return self._words.is_running_head(self.text(place))

    def completes_name(self, place: Place) -> bool:
        """Whether it is part of the name in the cell beside it: "P.S.C. No." and "6"."""
        text = self.text(place)
        short = len(text.split()) == 1 and self.wording(place) is Wording.OTHER
        label = (place[0], place[1] - 1)
        numbered = self._follows_label(place) and self.wording(label) in _FRAME
        answers = place[1] and self.text(label).endswith(":") and self.wording(label) in _FRAME
        if answers and self.wording(place) is Wording.OTHER:
            return True
        return numbered or (short and text.lower().startswith(("revis", "original")))

    def continues_title(self, place: Place, title_row: int) -> bool:
        """Whether a cell stands directly under a title."""
        row, column = place
        cell = self.lines[row].cells[column]
        return row == title_row + 1 > 0 and any(
            above.x0 < cell.x1
            and cell.x0 < above.x1
            and self.wording((title_row, index)) in (Wording.HEADING, Wording.TITLE)
            for index, above in enumerate(self.lines[title_row].cells)
        )

    def starts_block(self, row: int) -> bool:
        """Whether a gap or a rule comes before the row, or the page ends there."""
        return not 0 < row < len(self.lines) or self.lines[row].spaced or self.lines[row].ruled

    def runs_on(self, row: int) -> bool:
        """Whether the row carries on a sentence from the line above."""
        if self.starts_block(row) or self.lines[row - 1].text.endswith("."):
            return False
        return self.says(row - 1, Wording.SENTENCE)

    def in_frame_block(self, row: int, head: int) -> bool:
        """Whether the row is set close with a line of the header."""
        first, last = row, row
        while not self.starts_block(first):
            first -= 1
        while last + 1 < head and not self.starts_block(last + 1):
            last += 1
        numbered = row == 0 and self.has_folio(row, "head")
        return numbered or any(self.says(r, *_FRAME) for r in range(first, last + 1))

    def are_stacked(self, place: Place, other: Place) -> bool:
        """Whether two cells start at one margin, on neighbouring lines with no gap between."""
        (upper, a), (lower, b) = sorted((place, other))
        shift = abs(self.lines[upper].cells[a].x0 - self.lines[lower].cells[b].x0)
        adjacent = lower == upper + 1 and not self.starts_block(lower)
        return adjacent and shift <= self.lines[upper].letter

    def is_in_corner(self, row: int) -> bool:
        """Whether the row lies far to the right, where no title does."""
        left = min(line.cells[0].x0 for line in self.lines)
        right = max(line.cells[-1].x1 for line in self.lines)
        return self.lines[row].cells[0].x0 - left > _CORNER * (right - left)

    def gap_below(self, row: int) -> float:
        below = self.lines[min(row + 1, len(self.lines) - 1)]
        return (below.top or 0) - (self.lines[row].bottom or 0)

    def recurs(self, place: Place, side: Side) -> bool:
        return self._recurrence.count(self.lines, *place, side) > 1

    def is_wide(self, place: Place, side: Side) -> bool:
        """Whether the cell's words recur through the file. Bare figures recur in any table."""
        worded = any(map(str.isalpha, shape(self.text(place))))
        return worded and self._recurrence.is_wide(self.lines, *place, side)

    def is_everywhere(self, place: Place, side: Side) -> bool:
        count = self._recurrence.count(self.lines, *place, side)
        return count >= max(_FEWEST_PAGES, _MOST_PAGES * self.file_pages)

    def is_steady_cell(self, place: Place, side: Side) -> bool:
        return self._recurrence.is_steady(self.lines, *place, side)

    def is_steady(self, row: int, side: Side) -> bool:
        return all(self.is_steady_cell(place, side) for place in self.places(row))

    def is_familiar(self, row: int, side: Side) -> bool:
        """Whether the row could be frame, though it is no anchor."""
        wide = all(self.is_wide(place, side) for place in self.places(row))
        named = self.says(row, Wording.NAME)
        return named or wide

    def counts_pages(self, place: Place) -> bool:
        """Whether the cell is a figure alone that goes up by one a page."""
        counting = self._recurrence.counts_pages(self.lines[place[0]])
        return counting and self.text(place).isdecimal()

    def has_folio(self, row: int, side: Side) -> bool:
        """Whether the row has a page number with no label, at one end or alone."""
        places = self.places(row)
        if self._recurrence.counts_pages(self.lines[row]):
            return not self.is_numbered(row)
        if len(places) == 1:
            apart = self.starts_block(row + (side == "head")) or self.is_steady(row, side)
            coded = side == "head" and self.text(places[0])[0].isupper()  # a schedule's code
            return apart and not coded and bool(FOLIO.fullmatch(self.text(places[0])))
        folios = [place for place in places if FOLIO.fullmatch(self.text(place))]
        outermost = row in (0, len(self.lines) - 1) and not self.is_numbered(row)
        worded = self.says(row, Wording.SENTENCE)
        issuer = outermost and not worded and COMPANY.search(self.lines[row].text)
        apart = self.starts_block(row + (side == "head"))
        named = apart and (self.says(row, Wording.NAME) or bool(issuer))
        running = self.file_pages > 2 and all(
            self.is_wide(place, side) for place in places if place not in folios
        )
        return len(folios) == 1 and len(places) <= 3 and (named or running)

    def lone_date(self, row: int, most: int = 1) -> Slot | None:
        """The row's effective date, if it is no header of a table and no part of a sentence."""
        slots = [s for s in self.slots.get(row, []) if s.figure.role == "effective"]
        own = [slot for slot in slots if not slot.figure.cancelled]
        others = [place for place in self.places(row) if place not in self._slotted]
        cells = {slot.places[0] for slot in own}
        if not 0 < len(cells) <= most or len(others) > 2 or self.says(row, Wording.PRICE):
            return None
        first = own[0].row
        runs_on = self.runs_on(first)
        capital = not self.text(own[0].places[0])[0].islower()
        introduces = self.text(own[0].places[-1]).endswith((":", ","))
        return own[0] if (capital or not runs_on) and not introduces else None

    def is_step(self, slot: Slot, rows: range) -> bool:
        """Whether another day starts at this one's margin, as the steps of a price do."""
        row, column = slot.places[0]
        left, letter = self.lines[row].cells[column].x0, self.lines[row].letter
        level = [r for r in rows if any(abs(c.x0 - left) <= letter for c in self.lines[r].cells)]
        return bool(self.lone_days(level) - {slot.figure.value})

    def lone_days(self, rows: Sequence[int]) -> set[str]:
        """The effective dates that start a cell in these rows."""
        reader = label_reader(self._vocabulary)
        return {
            figure.value
            for row in rows
            if find_dates(text := phrase(self.lines[row]))
            for figure in reader.read(text)
            if figure.role == "effective" and not figure.cancelled
            if lower_case_words(text[: figure.start] + text[figure.end :]) <= _STRAY_WORDS
        } | {slot.figure.value for row in rows if (slot := self.lone_date(row))}
