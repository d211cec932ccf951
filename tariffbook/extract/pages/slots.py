"""The slots of a frame: figures with a label beside, above or below them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from tariffbook.extract.files.layout import Cell, Line, overlap
from tariffbook.extract.notation.dates import find_dates, stamped_dates
from tariffbook.extract.pages.labels import (
    POSSIBLE,
    Labelled,
    Role,
    ends_sentence,
    label_reader,
    role_of,
)
from tariffbook.extract.pages.stamps import LABELLED_NUMBER, ORDINAL, page_number, words_to_number
from tariffbook.schema.vocabulary import Vocabulary

Place = tuple[int, int]
"""A line's position among those given, and a cell's position in the line."""
ELSEWHERE = -1
"""Where a figure starts that is not in its label's line."""
_WRAP_LINES = 3
"""How many lines below its label a figure may be."""
_NEAR = 18
"""Points. Lines with more space between them are not one phrase."""
_LINE_HEIGHT = 12
_WRAPPED = 0.5
"""What a label's weight loses when its figure is on another line."""
_STAMPED = 1.25
"""What it loses in a rubber stamp, whose date may not be the issuer's."""
_LEADS_ON = re.compile(r"(?i)(?:with|for|on|upon|beginning|bills?|service|usage|meter)\b")
_LONE_NUMBER = re.compile(LABELLED_NUMBER)
_LONE_REVISION = re.compile(rf"Original|{ORDINAL}", re.I)


@dataclass(frozen=True, slots=True)
class Slot:
    """A labelled figure, and the cells that hold it and its label."""

    figure: Labelled
    places: tuple[Place, ...]

    @property
    def row(self) -> int:
        return self.places[0][0]


def phrase(line: Line) -> str:
    return "\t".join(cell.text for cell in line.cells)


class SlotFinder:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._labels = label_reader(vocabulary)
        page = vocabulary.words["page"].pattern
        # A cell that ends in a label: "SHEET No." | "Revision:" | "Revised"
        self._open_name = re.compile(
            rf"\b(?:(?P<number>{page})|Revision|Revised)(?: No\.?| Number)?:?$", re.I
        )
        self._roles = lru_cache(maxsize=8192)(self._label_roles)

    def find(self, lines: Sequence[Line]) -> list[Slot]:
        """Every slot in these neighbouring lines, from the top."""
        slots = [slot for row, line in enumerate(lines) for slot in self._beside(line, row)]
        for place, role in self._open_labels(lines, slots):
            claimed = {each for slot in slots for each in slot.places}
            found = self._wrapped(lines, place, role, claimed)
            slots += found or self._adrift(lines, place, role, claimed)
        slots = [slot for slot in slots if not self._dates_order(lines, slot)]
        slots.sort(key=lambda slot: slot.places[0])
        return self._with_own_name(lines, self._under_cancels(lines, slots))

    def _beside(self, line: Line, row: int) -> Iterator[Slot]:
        text = phrase(line)
        for figure in self._labels.read(text):
            first, last = text.count("\t", 0, figure.start), text.count("\t", 0, figure.end - 1)
            yield Slot(figure, tuple((row, column) for column in range(first, last + 1)))

    def _dates_order(self, lines: Sequence[Line], slot: Slot) -> bool:
        """Whether it carries on the name of an order: "Final Order" over "Dated: May 1, 2020"."""
        row, column = slot.places[0]
        cell = lines[row].cells[column]
        if not row or lines[row].spaced or not cell.text.lower().startswith("dated"):
            return False
        above = (each.text for each in lines[row - 1].cells if _overlap(each, cell) > 0)
        return slot.figure.role == "issued" and any(map(self._labels.cited.search, above))

    def _open_labels(self, lines: Sequence[Line], slots: list[Slot]) -> list[tuple[Place, Role]]:
        """The labels that have no figure on their own line."""
        filled = {(s.places[0], s.figure.role) for s in slots if not s.figure.cancelled}
        filled -= {
            (s.places[0], s.figure.role)
            for s in slots
            if s.figure.role == "effective"
            and self._ends_in_label(lines[s.row].cells[s.places[0][1]].text)
        }
        found: list[tuple[Place, Role]] = []
        for row, line in enumerate(lines):
            for column, cell in enumerate(line.cells):
                labelled = (((row, column), role) for role in self._roles(cell.text))
                found += (each for each in labelled if each not in filled)
        return found

    def _label_roles(self, text: str) -> tuple[Role, ...]:
        if not self._labels.may_label(text) or ends_sentence(text):
            return ()
        roles = [role_of(label) for label in self._labels.date_label.finditer(text)]
        if name := self._open_name.search(text[-30:]):
            roles.append("number" if name["number"] else "revision")
        return tuple(dict.fromkeys(roles))

    def _ends_in_label(self, text: str) -> bool:
        """Whether another label follows a date: "after 4-1-19. This Filing Effective For"."""
        dates = find_dates(text)
        return bool(dates and self._labels.date_label.search(text, dates[-1].end))

    def _wrapped(
        self, lines: Sequence[Line], place: Place, role: Role, claimed: set[Place]
    ) -> list[Slot]:
        """Read down the label's column: "Effective for service on" over "and after May 1, 2020"."""
        label, places = self._whole_label(lines[place[0]], place, claimed)
        text = label.text
        for row in range(place[0] + 1, min(len(lines), place[0] + 1 + _WRAP_LINES)):
            if not are_near(lines[places[-1][0]], lines[row]):
                break
            under = [i for i, cell in enumerate(lines[row].cells) if _overlap(cell, label) > 0]
            if not under:
                continue
            column = max(under, key=lambda i: _overlap(lines[row].cells[i], label))
            below = lines[row].cells[column].text
            if (row, column) in claimed and (role == "revision" or self._labels.opens_date(below)):
                break
            text, places = f"{text} {below}", [*places, (row, column)]
            if below.lower().rstrip(":") == "date" and column + 1 < len(lines[row].cells):
                # The label itself wraps, and its figure is beside its second word.
                text, places = (
                    f"{text} {lines[row].cells[column + 1].text}",
                    [*places, (row, column + 1)],
                )
            for figure in self._labels.read(text):
                if figure.role == role and figure.start < len(label.text) < figure.end:
                    loss = _STAMPED if _is_stamp(label, role, places) else _WRAPPED
                    figure = replace(figure, weight=figure.weight - loss, at=ELSEWHERE)
                    return [Slot(figure, tuple(places))]
            if role in ("number", "revision") or ends_sentence(text):
                break
        return []

    def _whole_label(
        self, line: Line, place: Place, claimed: set[Place]
    ) -> tuple[Cell, list[Place]]:
        """A date's label, with the words that follow it in the next cell: "With bills on"."""
        row, column = place
        label, rest = line.cells[column], line.cells[column + 1 :]
        bare = self._labels.date_label.fullmatch(label.text.rstrip(": "))
        if bare and rest and (row, column + 1) not in claimed and _LEADS_ON.match(rest[0].text):
            return Cell(f"{label.text} {rest[0].text}", label.x0, rest[0].x1), [
                place,
                (row, column + 1),
            ]
        return label, [place]

    def _adrift(
        self, lines: Sequence[Line], place: Place, role: Role, claimed: set[Place]
    ) -> list[Slot]:
        """The nearest figure that stands alone, as when it is typed above its blank on a form."""
        row, column = place
        label = lines[row].cells[column]
        dated = role in ("issued", "effective")
        if dated and not self._labels.date_label.fullmatch(label.text.strip("():. ")):
            return []
        if not dated and self._labels.cancels.search(lines[row].text):
            return []  # an original page leaves this blank empty
        reach = _WRAP_LINES if dated else 1
        candidates = [
            (
                _distance(label, cell, lines[other].scale) + _drop(lines, row, other),
                (other, index),
                value,
            )
            for other in range(max(0, row - 1), min(len(lines), row + reach + 1))
            if other != row and are_near(lines[row], lines[other], reach)
            for index, cell in enumerate(lines[other].cells)
            if (other, index) not in claimed and (value := _lone_figure(cell.text, role))
            if role != "number" or cell.x1 > label.x0
        ]
        if not candidates or min(candidates)[0] > 3 * reach:
            return []
        _, found, value = min(candidates)
        figure = Labelled(role, value, "adrift", POSSIBLE, 0, len(label.text), ELSEWHERE)
        return [Slot(figure, (place, found))]

    def _under_cancels(self, lines: Sequence[Line], slots: list[Slot]) -> list[Slot]:
        """A line that ends in "Superseding" governs the name and the date on the next."""
        for row in sorted({slot.row - 1 for slot in slots if slot.row}):
            line = lines[row]
            words = list(self._labels.cancels.finditer(line.text))
            if words and not line.text[words[-1].end() :].strip(" :"):
                named = {s.figure.role for s in slots if s.row <= row} & {"number", "revision"}
                slots = [
                    replace(slot, figure=replace(slot.figure, cancelled=True))
                    if slot.row == row + 1
                    and (slot.figure.role in named or self._dates_old_page(lines, slot))
                    else slot
                    for slot in slots
                ]
        return slots

    def _dates_old_page(self, lines: Sequence[Line], slot: Slot) -> bool:
        """Whether a date follows a name right under "Supersedes": "Rate 5, Effective May 1"."""
        row, column = slot.places[0]
        cell, above = lines[row].cells[column], lines[row - 1].cells[-1]
        label = self._labels.date_label.search(cell.text)
        under = _overlap(cell, above) > 0 and not lines[row].spaced
        return (
            slot.figure.role in ("issued", "effective") and under and bool(label and label.start())
        )

    def _with_own_name(self, lines: Sequence[Line], slots: list[Slot]) -> list[Slot]:
        """Where every name seems cancelled, a "Cancels" in another cell is of the whole tariff."""
        for role in ("number", "revision"):
            names = [s for s in slots if s.figure.role == role and " of" not in s.figure.form]
            if not names or not all(slot.figure.cancelled for slot in names):
                continue
            row, column = names[0].places[0]
            before = [cell.text for cell in lines[row].cells[:column]]
            cancelling = [text for text in before if self._labels.cancels.search(text)]
            named_again = any(slot.row > row for slot in names)
            if cancelling and (named_again or cancelling[-1].rstrip(")")[-1].isdigit()):
                own = replace(names[0], figure=replace(names[0].figure, cancelled=False))
                slots = [own if slot is names[0] else slot for slot in slots]
        return slots


def _is_stamp(label: Cell, role: Role, places: list[Place]) -> bool:
    """Whether it is one word in capitals over a date, as in a commission's rubber stamp."""
    dated = role in ("issued", "effective")
    return dated and label.text.isupper() and label.text.isalpha() and len(places) == 2


def _lone_figure(text: str, role: Role) -> str | None:
    if role == "number":
        return page_number(text) if _LONE_NUMBER.fullmatch(text) else None
    if role == "revision":
        return str(words_to_number(text)) if _LONE_REVISION.fullmatch(text) else None
    dates = find_dates(text) or stamped_dates(text)
    return (
        dates[0].day.isoformat()
        if dates and dates[0].end - dates[0].start > len(text) - 3
        else None
    )


def are_near(line: Line, other: Line, steps: int = 1) -> bool:
    if line.top is None or other.top is None:
        return True
    gap = max(other.top - (line.bottom or 0), line.top - (other.bottom or 0))
    return line.margin == other.margin and gap < _NEAR * steps


def _drop(lines: Sequence[Line], row: int, other: int) -> float:
    """The distance between two rows, in lines."""
    one, two = lines[row], lines[other]
    if one.top is None or two.top is None:
        return abs(other - row)
    return abs(two.top - one.top) / _LINE_HEIGHT


def _overlap(cell: Cell, other: Cell) -> float:
    return overlap(cell.span, other.span)


def _distance(label: Cell, cell: Cell, scale: str) -> float:
    """The gap across the page, in units about as wide as a short word."""
    unit = {"points": 30, "chars": 6}.get(scale, 1)
    return max(0, -_overlap(label, cell)) / unit


@cache
def slot_finder(vocabulary: Vocabulary) -> SlotFinder:
    return SlotFinder(vocabulary)
