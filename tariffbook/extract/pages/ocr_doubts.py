"""Carry OCR's doubts about a frame's digits over to the page's stamp."""

from collections.abc import Iterable
from dataclasses import replace

from tariffbook.extract.pages.numbering import Frame, Numbered
from tariffbook.extract.pages.slots import Slot
from tariffbook.extract.pages.stamps import Stamp


def with_ocr_doubts(stamp: Stamp, frame: Frame, number: Numbered | None) -> Stamp:
    if not any(cell.doubt for line in frame.lines for cell in line.cells):
        return stamp

    def printing(role: str) -> list[Slot]:
        return [s for s in frame.figures(role) if s.figure.value == str(getattr(stamp, role))]

    sources = {"number": list(number.slots) if number else []}
    sources |= {role: printing(role) for role in ("revision", "issued", "effective", "transmittal")}
    unsure = [field for field, slots in sources.items() if _in_doubt(slots, frame)]
    return replace(
        stamp,
        doubtful=tuple(dict.fromkeys((*stamp.doubtful, *unsure))),
        blurred_date="effective" in unsure or (stamp.effective is None and _may_hide_date(frame)),
    )


def _may_hide_date(frame: Frame) -> bool:
    """The lines that a browser adds hold only the day of printing."""
    return any(cell.doubt for line in frame.lines if not line.margin for cell in line.cells)


def _in_doubt(slots: Iterable[Slot], frame: Frame) -> bool:
    places = (place for slot in slots for place in slot.places)
    return any(frame.lines[row].cells[column].doubt for row, column in places)
