"""From a document to its pages and their listings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from tariffbook.extract.files.layout import Document
from tariffbook.extract.pages.body_dates import with_body_dates
from tariffbook.extract.pages.broken import split_at_breaks
from tariffbook.extract.pages.check_sheet import CheckSheet, read_check_sheet
from tariffbook.extract.pages.contents import contents_sheets, read_contents
from tariffbook.extract.pages.readings import read_stamps
from tariffbook.extract.pages.restarts import name_restarts
from tariffbook.extract.pages.sheets import Sheet
from tariffbook.extract.pages.unbroken import split_unbroken
from tariffbook.schema.page_numbers import page_key
from tariffbook.schema.vocabulary import Vocabulary

_FULL_LISTING = 0.9
"""The share of a file's pages that a check sheet must list to show how many there are."""


@dataclass(frozen=True, slots=True)
class Pagination:
    sheets: tuple[Sheet, ...]
    check_sheet: CheckSheet
    contents: Mapping[str, str]
    """The page on which the table of contents says that each heading starts."""
    listings: frozenset[int]
    """The pages that list other pages: the check sheet and the table of contents."""


def paginate(document: Document, vocabulary: Vocabulary) -> Pagination:
    sheets = [] if document.sheets else split_unbroken(document, vocabulary)
    if len(sheets) <= 1 and not any(sheet.furniture for sheet in sheets):
        sheets = split_at_breaks(document, vocabulary)
    check_sheet = read_check_sheet(sheets, vocabulary)
    sheets = read_stamps(sheets, {e.page: e.revision for e in check_sheet.entries}, vocabulary)
    if check_sheet.by_section:
        sheets = [_numbered_by_section(sheet) for sheet in sheets]
    if surplus := _surplus(sheets, check_sheet):
        sheets = _rejoined(sheets, surplus)
        check_sheet = read_check_sheet(sheets, vocabulary)
    sheets = with_body_dates(name_restarts(sheets), vocabulary)
    contents = contents_sheets(sheets, vocabulary)
    entries = read_contents([sheets[index] for index in contents])
    listings = frozenset({*check_sheet.sheets, *contents})
    return Pagination(tuple(sheets), check_sheet, entries, listings)


def _numbered_by_section(sheet: Sheet) -> Sheet:
    stamp = sheet.stamp
    if not (stamp.part and stamp.number):
        return sheet
    cancels = tuple(f"{stamp.part}-{number}" for number in stamp.cancels_pages)
    stamp = replace(stamp, number=f"{stamp.part}-{stamp.number}", part=None, cancels_pages=cancels)
    return replace(sheet, stamp=stamp)


def _surplus(sheets: Sequence[Sheet], check_sheet: CheckSheet) -> set[int]:
    """Doubtful pages are none, where a full check sheet leaves just their count without numbers."""
    listed = sorted((e.page for e in check_sheet.entries if not e.cancelled), key=page_key)
    if len(listed) < _FULL_LISTING * len(sheets):
        return set()
    place = {number: index for index, number in enumerate(listed)}
    pins = [(i, place[s.stamp.number]) for i, s in enumerate(sheets) if s.stamp.number in place]
    surplus: set[int] = set()
    for (low, low_place), (high, high_place) in pairwise(pins):
        doubtful = [index for index in range(low + 1, high) if sheets[index].doubtful]
        if len(doubtful) == (high - low) - (high_place - low_place):
            surplus.update(doubtful)
    return surplus


def _rejoined(sheets: Sequence[Sheet], surplus: set[int]) -> list[Sheet]:
    kept: list[Sheet] = []
    for index, sheet in enumerate(sheets):
        kept.append(kept.pop().joined(sheet) if index in surplus else sheet)
    return kept
