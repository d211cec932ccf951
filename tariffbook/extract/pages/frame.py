"""Part a page's frame from its body.

From each edge, the frame reaches inwards to the last anchor: a line that gives one of the page's
own fields, or that only a frame would hold. It then takes in the lines that recur with it. Titles
and prices within its reach stay in the body, cell by cell.
"""

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile

from tariffbook.extract.files.layout import Line
from tariffbook.extract.notation.markers import CONTINUED, read_marker
from tariffbook.extract.pages.edges import Edges
from tariffbook.extract.pages.labels import LIKELY, PLAIN, POSSIBLE
from tariffbook.extract.pages.names import COMMISSION
from tariffbook.extract.pages.recurrence import EDGE_LINES, Side
from tariffbook.extract.pages.rubber_stamps import rubber_stamps
from tariffbook.extract.pages.sheets import is_title
from tariffbook.extract.pages.slots import Place, Slot
from tariffbook.extract.pages.stamps import SERIAL_NUMBER
from tariffbook.extract.pages.wording import Wording
from tariffbook.schema.vocabulary import Vocabulary

_UNKNOWN_LINES = 4
"""How many lines in a row, such as a signature's, may lie between two anchors."""
_TITLE_BLOCK = 8
"""How many lines from the top a date under a schedule's title may be."""
_SIGNATURE_BLOCK = 8
"""How many lines from the end of the body the date over a signature may be."""
_LONG_FILE = 8
"""Pages. In a shorter file, a title may be on every page and still be no running head."""
_FOOTER_CELLS = 3
"""A footer has a left, a middle and a right. More cells make a table."""
_LARGEST_GAP = 110
"""Points. No header has a gap so large within it."""
_TITLES = (Wording.HEADING, Wording.TITLE)
NEVER_FRAME = (Wording.PRICE, Wording.NOTE)
# (Change of name), as the reason for a revision
_ASIDE = re.compile(r"\([^()]{3,90}\)")


def find_frame(page: Edges, margins: list[Line], vocabulary: Vocabulary) -> set[Place]:
    """The cells of the frame. `margins` are the lines that the file itself sets apart."""
    return _Framer(page, margins, vocabulary).frame()


class _Framer:
    """Finds the frame of one page."""

    def __init__(self, page: Edges, margins: list[Line], vocabulary: Vocabulary) -> None:
        self._page, self._vocabulary = page, vocabulary
        self._rows = range(len(page.lines))
        self._has_margins = any(line.top is None for line in margins)
        in_margins = page.slots_of(margins)
        named = any(slot.figure.role == "number" for slot in in_margins)
        self._named_in_header = named and self._has_margins
        self._given = in_margins if named or self._has_margins else []
        """The slots in the frame so far."""
        self._anchors: list[int] = []
        self._outside: set[int] = set()
        """The rows between an edge and its frame that are no part of it."""

    def frame(self) -> set[Place]:
        page, rows = self._page, self._rows
        stamps = rubber_stamps(page, self._vocabulary)
        head = self._reach(rows[:EDGE_LINES], "head", stamps)
        foot = self._reach(rows[head:][::-1][:EDGE_LINES], "foot", stamps)
        if head + foot == len(rows):
            head, foot = self._parted(head, foot)
        head, foot, dated = self._reach_date(head, foot)
        body = rows[head : len(rows) - foot]
        foot += self._recurring_foot(body[::-1][: EDGE_LINES - foot], stamps, len(body))
        body = rows[head : len(rows) - foot]
        frame = (
            stamps | dated | self._strays(body, bool(dated)) | set(self._head_cells(head, stamps))
        )
        if all(frame.issuperset(page.places(row)) for row in rows[:head]):
            frame |= self._running_heads(body[:EDGE_LINES], frame)
        for row in rows[len(rows) - foot :]:
            frame |= {p for p in page.places(row) if not page.says(row, *NEVER_FRAME)}
        headers = (row for row in {row for row, _ in frame} if page.heads_prices(row))
        notices = (row for row in self._outside if not page.is_familiar(row, page.side(row)))
        return frame - {place for row in (*headers, *notices) for place in page.places(row)}

    def _parted(self, head: int, foot: int) -> tuple[int, int]:
        """On a short page the header reaches the footer. The body is the widest gap in the two."""
        page = self._page

        def width(pair: tuple[int, int]) -> int:
            between = range(pair[0] + 1, pair[1])
            return sum(not page.says(row, Wording.NAME, Wording.IMPRINT) for row in between)

        gap = max(pairwise(sorted(self._anchors)), key=width, default=None)
        return (gap[0] + 1, len(self._rows) - gap[1]) if gap else (head, foot)

    def _reach(self, rows: range, side: Side, stamps: set[Place]) -> int:
        """How many of these rows, given from the edge inwards, lie up to the last anchor."""
        known = len(self._given)
        reach = self._reach_from(0, rows, side, stamps)
        start = self._first_field(rows, reach, side) if len(self._given) == known else None
        if start is None:
            return reach
        self._outside.update(rows[reach:start])
        return self._reach_from(start, rows, side, stamps)

    def _reach_from(self, start: int, rows: range, side: Side, stamps: set[Place]) -> int:
        reach, unknown = start, 0
        for depth, row in enumerate(rows[start:], start):
            if self._is_anchor(row, side, depth - start, close=depth == reach):
                self._given += self._slots_within(rows[: depth + 1], reach)
                reach, unknown = depth + 1, 0
                self._anchors.append(row)
            elif not stamps.issuperset(self._page.places(row)):
                unknown += not self._page.is_familiar(row, side)
                if unknown > _UNKNOWN_LINES or self._opens_body(row, side):
                    break
            if side == "head" and self._page.gap_below(row) > _LARGEST_GAP:
                break
        return reach

    def _first_field(self, rows: range, known: int, side: Side) -> int | None:
        """The depth at which the frame starts, where a notice or a letterhead lies outside it."""
        page, priced = self._page, 0
        for depth, row in enumerate(rows[known:], known):
            priced += page.says(row, Wording.PRICE)
            if priced > 1 or self._titles_listing(row) or page.side(row) != side:
                break
            firm = (slot for slot in self._slots(row) if slot.figure.weight >= LIKELY)
            signs = side == "foot" and page.says(row, Wording.IMPRINT) and not page.runs_on(row)
            dated = signs and any(map(self._slots, rows[depth : depth + _UNKNOWN_LINES]))
            if dated or any(self._is_new_field(slot, side, close=False) for slot in firm):
                return None if page.says(row, Wording.PRICE) else depth
        return None

    def _slots(self, row: int) -> list[Slot]:
        return self._page.slots.get(row, [])

    def _slots_within(self, rows: range, known: int) -> list[Slot]:
        """The slots that the rows after the `known` ones complete. A label may lie further in."""
        slots = (slot for row in rows[known:] for slot in self._slots(row))
        return [slot for slot in slots if all(row in rows for row, _ in slot.places)]

    def _is_anchor(self, row: int, side: Side, depth: int, close: bool) -> bool:
        page = self._page
        if page.says(row, Wording.PRICE):
            return False
        if any(self._is_new_field(slot, side, close) for slot in self._slots(row)):
            return True
        if side == "head" and not self._slots(row) and self._is_nameplate(row):
            return True
        if page.says(row, Wording.IMPRINT):
            return close or page.is_steady(row, side) or not page.runs_on(row)
        if side == "foot" and CONTINUED.fullmatch(page.lines[row].text.strip("- ")):
            return True
        outermost = close or (side == "foot" and page.is_familiar(self._rows[-1], side))
        return depth < 2 and outermost and page.has_folio(row, side)

    def _is_nameplate(self, row: int) -> bool:
        """Whether the row names the issuer or the book, in the same place through the file."""
        page = self._page
        names = [place for place in page.places(row) if page.wording(place) is Wording.NAME]
        if not names or page.says(row, Wording.SENTENCE) or self._titles_listing(row):
            return False
        if self._named_in_header or any(map(page.is_numbered, range(row))):
            return False  # under a numbered heading, a name is a label: "Over Company Lines"
        joined = not page.starts_block(row) or COMMISSION.match(page.lines[row].text)
        return bool(joined) and any(page.is_steady_cell(place, "head") for place in names)

    def _titles_listing(self, row: int) -> bool:
        line = self._page.lines[row]
        titled = len(line.cells) < 3 and any(
            is_title(line, self._vocabulary, words) for words in ("check_sheet", "contents")
        )
        return titled and not (row == 0 and self._page.is_in_corner(row))  # a form's "Index ___"

    def _is_new_field(self, slot: Slot, side: Side, close: bool) -> bool:
        """Whether a slot gives the page a field that it lacks, unlike an entry in a list."""
        figure = slot.figure
        in_prose = figure.role == "issued" and figure.weight <= POSSIBLE and figure.form != "adrift"
        given = [s.figure for s in self._given if s.figure.role == figure.role]
        rivals = [each for each in given if each.cancelled == figure.cancelled]
        if figure.role == "effective":  # a row or a column of prices can start so
            return close and not rivals and self._pairs_with_issue(slot)
        if in_prose:
            return False
        if figure.form == "title" and figure.weight <= POSSIBLE:
            return False
        if not rivals:
            return True
        if figure.role == "issued":  # a commission's "Filed" stamp may lie outside the page's own
            return figure.weight == PLAIN and all(each.weight < PLAIN for each in rivals)
        if figure.role != "number":
            return False
        if any(each.form == figure.form for each in rivals):
            repeats = close or self._page.recurs(slot.places[0], side)
            return repeats and rivals[0].value == figure.value
        serial = all(SERIAL_NUMBER.fullmatch(each.value) for each in rivals)
        counts = figure.form.endswith(" of")
        names_counted = close and all(each.form.endswith(" of") for each in rivals)
        return serial or counts or names_counted or self._page.is_wide(slot.places[0], side)

    def _pairs_with_issue(self, slot: Slot) -> bool:
        """Whether a date stands right under or over the day of issue, in a column of fields."""
        return any(
            each.figure.role == "issued" and self._page.are_stacked(each.places[0], slot.places[0])
            for each in self._given
        )

    def _opens_body(self, row: int, side: Side) -> bool:
        page = self._page
        if page.says(row, Wording.PRICE):
            return True
        if side == "foot":
            opens = page.says(row, Wording.SENTENCE, Wording.NOTE) and page.starts_block(row)
            return opens and not page.is_wide((row, 0), side) and not self._slots(row)
        if self._titles_listing(row):
            return True
        return page.says(row, Wording.SENTENCE) and not page.is_familiar(row, side)

    def _reach_date(self, head: int, foot: int) -> tuple[int, int, set[Place]]:
        """Take in a line that gives only an effective date, if it is the page's and not a row's."""
        page, body = self._page, self._rows[head : len(self._rows) - foot]
        dated = any(s.figure.role == "effective" and not s.figure.cancelled for s in self._given)
        if not dated and not foot and (block := self._dated_last_block(body)):
            return head, block, set()
        for depth, row in enumerate(body[::-1][: _UNKNOWN_LINES + 1]):
            if slot := page.lone_date(row):
                joined = depth == 0 and foot and not page.starts_block(row + 1)
                alone = self._only_date(body) or self._closes_page(slot, body)
                own = page.is_steady(row, "foot") or joined or alone
                # Under this date and "Supersedes", the footer's date may be the old page's.
                if (own and not dated) or (joined and page.opens_cancellation(row + 1)):
                    top = min(place[0] for place in slot.places)
                    return head, len(self._rows) - top, set()
            if self._opens_body(row, "foot"):
                break
        cancels = any(slot.figure.cancelled for slot in self._given)
        for depth, row in enumerate(body[:_TITLE_BLOCK]):
            joined = depth == 0 and head and not page.starts_block(row)
            # The cancelled page's date may stand beside this page's.
            if slot := page.lone_date(row, 2 if joined and cancels else 1):
                restates = any(self._is_restated(each, slot) for each in self._slots(row - 1))
                if joined and (not dated or restates or page.is_wide(slot.places[0], "head")):
                    return self._end_of_dates(slot), foot, set()
                topmost = (row == 0 or self._heads_prose(row)) and not page.is_step(slot, body)
                if not dated and (
                    topmost or self._only_date(body) or page.is_everywhere(slot.places[0], "head")
                ):
                    return head, foot, set(slot.places)
            if self._opens_body(row, "head"):
                break
        return head, foot, set()

    def _heads_prose(self, row: int) -> bool:
        """Whether a sentence comes between the row and any price, so that it heads no table."""
        page = self._page
        unpriced = takewhile(lambda r: not page.says(r, Wording.PRICE), self._rows[row + 1 :])
        return any(page.says(r, Wording.SENTENCE) for r in unpriced)

    def _is_restated(self, slot: Slot, below: Slot) -> bool:
        """Whether one effective date is set right under another: the first, and the present one."""
        stacked = self._page.are_stacked(slot.places[0], below.places[0])
        return slot.figure.role == "effective" and stacked and self._is_labelled(below)

    def _end_of_dates(self, slot: Slot) -> int:
        """The row after this date, and after any that restates it."""
        end = max(row for row, _ in slot.places) + 1
        below = self._page.lone_date(end) if end in self._rows else None
        return self._end_of_dates(below) if below and self._is_restated(slot, below) else end

    def _dated_last_block(self, body: range) -> int:
        """How many rows the page's last block has, if it opens with an effective date alone."""
        page = self._page
        for count, row in enumerate(body[::-1][: _UNKNOWN_LINES + 1], 1):
            if page.says(row, *NEVER_FRAME):
                break
            if page.starts_block(row):
                alone = page.lone_date(row, 2) and len(page.lone_days(body[:-count])) == 0
                return count if alone and count < len(body) else 0
        return 0

    def _strays(self, body: range, dated: bool) -> set[Place]:
        """The fields that the page lacks, where body text cuts them off from their edge."""
        if any(map(self._titles_listing, body[:_TITLE_BLOCK])):
            return set()
        slots = {slot for row in body for slot in self._slots(row) if not slot.figure.cancelled}
        edges = [row for row in self._rows if row not in body]
        given = {s.figure.role for s in (*self._given, *(s for r in edges for s in self._slots(r)))}
        rows: set[int] = set()
        for role in {"number", "revision", "issued", "effective"} - given:
            own = [slot for slot in slots if slot.figure.role == role]
            if role == "number" and len(own) > 1:  # no list of other pages counts them so
                own = [slot for slot in own if slot.figure.form.endswith(" of")]
            if role == "effective":
                closing = [slot for slot in own if self._closes_page(slot, body)]
                own = [] if dated else closing or own
            if len(own) == 1 and self._is_stray(own[0], body):
                rows.add(own[0].row)
        return {place for row in rows for slot in self._slots(row) for place in slot.places}

    def _is_stray(self, slot: Slot, body: range) -> bool:
        page, figure = self._page, slot.figure
        recurs = page.is_wide(slot.places[0], page.side(slot.row))
        roles = {each.figure.role for each in self._slots(slot.row)}
        if len(roles) > 1 and not page.says(slot.row, Wording.PRICE):
            return True  # fields side by side bear each other out
        if figure.role == "effective":
            if self._closes_page(slot, body):
                return True
            signs = recurs + self._is_labelled(slot) + self._only_date(body)
            return signs > 1 and bool(page.lone_date(slot.row))
        return recurs or figure.weight == PLAIN or figure.form.endswith(" of")

    def _is_labelled(self, slot: Slot) -> bool:
        """Whether a date is set out as a field of a form, as that of a row seldom is."""
        label = self._page.text(slot.places[0])
        return ":" in label or "date" in label.lower()

    def _closes_page(self, slot: Slot, body: range) -> bool:
        """Whether a date stands near the foot with no price under it, and so heads none."""
        page = self._page
        below = range(slot.row, body.stop)
        unpriced = not any(page.says(row, *NEVER_FRAME) for row in below)
        own = self._is_labelled(slot) or not page.is_step(slot, body)
        firm = slot.figure.weight > POSSIBLE or page.opens_date(slot)
        opens = firm and page.text(slot.places[0])[0].isupper() and not page.is_numbered(slot.row)
        introduces = page.text(slot.places[-1]).endswith(":")
        return len(below) <= _SIGNATURE_BLOCK and unpriced and own and opens and not introduces

    def _only_date(self, body: range) -> bool:
        """Whether one date stands alone in the body. Several are the steps of its prices."""
        return len(self._page.lone_days(body)) == 1

    def _recurring_foot(self, rows: range, stamps: set[Place], body_lines: int) -> int:
        """How many more rows the footer takes. It ends at a gap, so it takes no part of a table."""
        page, taken = self._page, 0
        for depth, row in enumerate(rows, 1):
            stamped = stamps.issuperset(page.places(row))
            if not stamped and not self._runs_at_foot(row):
                break
            if depth == body_lines:
                return 0  # the pages are alike throughout
            if stamped or page.starts_block(row):
                taken = depth
        return taken

    def _runs_at_foot(self, row: int) -> bool:
        page = self._page
        if page.says(row, *NEVER_FRAME) or page.is_numbered(row) or self._slots(row):
            return False
        if page.says(row, Wording.SENTENCE):
            return page.is_everywhere((row, 0), "foot")
        if page.says(row, Wording.NAME):
            return page.is_steady(row, "foot")
        several = page.file_pages > 2 and len(page.places(row)) <= _FOOTER_CELLS
        return several and all(page.is_wide(place, "foot") for place in page.places(row))

    def _head_cells(self, head: int, stamps: set[Place]) -> Iterator[Place]:
        """The cells up to the last anchor, but for the titles among them."""
        page, titled = self._page, -2
        for row in range(head):
            for place in page.places(row):
                wording = page.wording(place)
                if place in stamps or wording in (Wording.NAME, Wording.IMPRINT):
                    yield place
                elif page.says(row, *NEVER_FRAME):
                    continue
                elif page.completes_name(place):
                    yield place
                elif wording in _TITLES and not self._is_running_head(place, titled >= 0):
                    titled = row
                elif row == titled and page.wording((row, place[1] - 1)) in _TITLES:
                    # The schedule's name stands beside its label, and so may the page's number.
                    yield from [place] if page.counts_pages(place) else []
                elif page.continues_title(place, titled):
                    continue
                elif page.is_steady_cell(place, "head") or page.in_frame_block(row, head):
                    yield place

    def _is_running_head(self, place: Place, under_title: bool) -> bool:
        """Whether a title runs through a long file, and so tells no page from another."""
        page = self._page
        if under_title or page.wording(place) is Wording.HEADING:
            return False
        if page.file_pages < _LONG_FILE or not page.is_everywhere(place, "head"):
            return False
        # Any schedule may repeat its own title, but not above the heading of a tariff's section.
        below = page.lines[place[0] + 1 :][:1]
        marker = read_marker(below[0].text) if below else None
        plain = page.wording(place) is Wording.OTHER and page.starts_block(place[0] + 1)
        return plain or bool(marker and marker.absolute)

    def _running_heads(self, rows: range, frame: set[Place]) -> set[Place]:
        """The names and running heads between the last anchor and the body's first title."""
        page, found = self._page, set[Place]()
        for row in rows:
            places = [place for place in page.places(row) if place not in frame]
            tight = row > 0 and not page.starts_block(row)
            labelled = page.wording((row, 0)) is Wording.NAME and len(places) == 2
            running = [
                place
                for place in places
                if self._runs_at_head(place, tight)
                or (
                    labelled
                    and page.wording(place) is Wording.OTHER
                    and page.is_wide(place, "head")
                )
            ]
            listed = self._slots(row) or (self._titles_listing(row) and not tight)
            if listed or page.says(row, *NEVER_FRAME) or (len(places) > 2 and running != places):
                break
            found.update(running)
            if running != places:
                break
        return found if len({row for row, _ in found}) < len(rows) else set()

    def _runs_at_head(self, place: Place, tight: bool) -> bool:
        page, (row, _) = self._page, place
        wording = page.wording(place)
        if wording in (Wording.NAME, Wording.IMPRINT):
            lone = page.file_pages == 1 and not page.is_division(place)
            if page.names_tariff(place):
                return lone or page.is_wide(place, "head") or (tight and page.recurs(place, "head"))
            outermost = row == 0 and not self._has_margins
            return lone or tight or outermost or page.recurs(place, "head")
        if tight and _ASIDE.fullmatch(page.lines[row].text) and wording is not Wording.HEADING:
            return page.starts_block(row + 1) and not page.says(row - 1, *_TITLES)
        if wording is Wording.OTHER and row == 0:
            return page.is_wide(place, "head") and len(page.lines[row].cells) < 3
        return wording in (Wording.OTHER, Wording.TITLE) and self._is_running_head(place, False)
