"""Slots that only mention another page or another day, though their words could be a frame's."""

import re
from collections.abc import Sequence

from tariffbook.extract.files.layout import Line
from tariffbook.extract.pages.labels import PLAIN
from tariffbook.extract.pages.slots import ELSEWHERE, Slot, phrase
from tariffbook.extract.pages.wording import Wording, WordingReader

_SHORTEST_LIST = 3
"""Two names, one under the other, may be a page's own and the one that it cancels."""
_ENTRY_LINES = 2
"""How many lines one entry of a list may take."""
# What comes before the label in "Delivery Charge (Updated in Supplement 6, Issued May 1, 2013)"
_IN_REMARK = re.compile(r"\w \((?:[^\s()]+ ){3,}$")
# "Page Nos. 6-7" | "Sheets 4"
_SEVERAL_PAGES = re.compile(r"(?i)\w+(?: Nos\b|s )")


def mentions(slots: Sequence[Slot], lines: Sequence[Line], words: WordingReader) -> set[Slot]:
    """Those of a page's slots that belong to its body."""
    names = [slot for slot in slots if _names_page(slot) and slot.figure.weight < PLAIN]
    return {
        *_listed(slots, lines),
        *(slot for slot in names if _ends_sentence(slot, lines, words) or _is_plural(slot, lines)),
        *(slot for slot in slots if _is_remark(slot, lines) or _opens_sentence(slot, lines, words)),
    }


def _names_page(slot: Slot) -> bool:
    """Whether it names a page as a reference may, with no count of pages."""
    figure = slot.figure
    counts = figure.form.endswith(" of")
    return figure.role == "number" and figure.at != ELSEWHERE and not (counts or figure.cancelled)


def _listed(slots: Sequence[Slot], lines: Sequence[Line]) -> list[Slot]:
    """The entries of a list, such as that of a schedule's riders and their sheets."""
    runs: list[list[Slot]] = []
    for slot in (each for each in slots if _names_page(each)):
        last = runs[-1][-1] if runs else None
        near = last and 0 < slot.row - last.row <= _ENTRY_LINES and not lines[slot.row].spaced
        if not (last and near and slot.figure.form == last.figure.form):
            runs.append([])
        runs[-1].append(slot)
    lists = (run for run in runs if len({slot.figure.value for slot in run}) >= _SHORTEST_LIST)
    rows = {slot.row for run in lists for slot in run}
    return [slot for slot in slots if slot.row in rows]


def _ends_sentence(slot: Slot, lines: Sequence[Line], words: WordingReader) -> bool:
    """ "Tariff Sheet 75.", under a line that leads up to it."""
    line = lines[slot.row]
    if not slot.row or line.spaced or line.ruled or len(line.cells) > 1:
        return False
    above = lines[slot.row - 1].text
    punctuated = line.text[slot.figure.end :].startswith((".", ",", ";"))
    return punctuated and words.of(above) is not Wording.NAME and not above.endswith(".")


def _is_plural(slot: Slot, lines: Sequence[Line]) -> bool:
    return bool(_SEVERAL_PAGES.match(phrase(lines[slot.row]), slot.figure.start))


def _is_remark(slot: Slot, lines: Sequence[Line]) -> bool:
    beside = slot.figure.at != ELSEWHERE
    return beside and bool(_IN_REMARK.search(phrase(lines[slot.row]), 0, slot.figure.start))


def _opens_sentence(slot: Slot, lines: Sequence[Line], words: WordingReader) -> bool:
    """ "Effective June 1, 2007, Rider DS", over the rest of its sentence."""
    line, below = lines[slot.row], lines[slot.row + 1 :][:1]
    if slot.figure.role != "effective" or len(line.cells) > 1 or not below or below[0].spaced:
        return False
    goes_on = line.text[slot.figure.end :].startswith(", ") and slot.figure.at != ELSEWHERE
    return goes_on and words.of(below[0].text) is Wording.SENTENCE
