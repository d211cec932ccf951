"""What else is in doubt where OCR was unsure: dates, bounds, and prices that were not read."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from tariffbook.extract.body import Body
from tariffbook.extract.files.layout import Cell, Line, overlap
from tariffbook.extract.files.markup import ILLEGIBLE
from tariffbook.extract.files.words import MISSPELT
from tariffbook.extract.pages.sheets import Sheet
from tariffbook.extract.printed import Doubt, PrintedRate
from tariffbook.schema.records import Finding, Rate

_DATE_LIKE = re.compile(r"\d{4}|\d/\d")
# $4.10 per month | 4.71¢ | 0.0042 | 1350 (R), but not "4.1 Access" or "PO Box 25211"
_PRICE_LIKE = re.compile(
    r"[$¢]|\d?\.\d\d(?![\d.]* [A-Z][a-z])|^[^A-Za-z/]*\d\W?\d(?![\d/]*/)\S*(?: \(?\w\)?)?$"
)
_SWITCH_CODE = re.compile(r"\b[A-Z]{4}[A-Z\d]{6}\d\b")  # ALBYNYXADS0
_LONGEST_PRICE = 3
"""Words in a cell, as in "$4.10 per month"."""
_MOST_LISTED = 3
"""A page with more such cells gets one finding for them all."""


def blurred_dates(rates: Sequence[Rate], sheets: Sequence[Sheet]) -> Iterator[tuple[int, Doubt]]:
    for index, rate in enumerate(rates):
        if sheets[rate.page_index].stamp.blurred_date and not rate.dated:
            yield index, Doubt("doubtful_date", "OCR was unsure of its page's effective date")


def blurred_limits(rates: Sequence[Rate], sheets: Sequence[Sheet]) -> Iterator[tuple[int, Doubt]]:
    """A date, a tier's bound, a code or a label, in the words around a price, that is in doubt."""
    doubted = [[c for line in sheet.body for c in line.cells if c.doubt] for sheet in sheets]
    for index, rate in enumerate(rates):
        context = rate.context
        words = (*context.headings[-1:], *context.rows, *context.columns, context.qualifier)
        labels = (*context.rows, *context.columns)
        for cell in doubted[rate.page_index]:
            if _is_misread(cell) and any(cell.text in text for text in labels):
                yield index, Doubt("ambiguous_label", f'OCR was unsure of "{cell.text}"')
                continue
            if not any(text in cell.text and re.search(r"\d{2}", text) for text in words):
                continue
            if _DATE_LIKE.search(cell.text):
                yield index, Doubt("doubtful_date", f'OCR was unsure of "{cell.text}"')
            elif not context.sentence:
                yield index, Doubt("ambiguous_label", f'OCR was unsure of "{cell.text}"')


def _is_misread(cell: Cell) -> bool:
    return cell.doubt == MISSPELT or ILLEGIBLE in cell.text


def lost_prices(body: Body, rates: Sequence[PrintedRate]) -> Iterator[Finding]:
    """Whatever OCR was unsure of, in a price's place, and did not become a rate."""
    taken: dict[Line, list[tuple[float, float]]] = defaultdict(list)
    for rate in rates:
        if box := rate.source.bbox:
            taken[rate.line].append((box[0], box[2]))
    reported = {cell.line for cell in body.unread}
    pages: dict[int, list[tuple[Cell, Line]]] = defaultdict(list)
    for passage in body.passages:
        for line in (line for line in passage.block.lines if line not in reported):
            lost = [
                (cell, line)
                for cell in line.cells
                if _may_be_price(cell, line)
                and not any(overlap((cell.x0, cell.x1), place) > 0 for place in taken[line])
            ]
            pages[passage.page_index] += lost[:1]
    for page_index, lost in pages.items():
        if len(lost) > _MOST_LISTED:
            yield _finding(*lost[0], page_index, others=len(lost) - 1)
        else:
            yield from (_finding(cell, line, page_index) for cell, line in lost)


def blurred_codes(body: Body) -> Iterator[Finding]:
    """A switch's code is stored with no rate to carry its doubt."""
    for passage in body.passages:
        for line in passage.block.lines:
            for cell in (c for c in line.cells if c.doubt and _SWITCH_CODE.search(c.text)):
                yield Finding(
                    code="doubtful_digit",
                    severity="warning",
                    message=f'"{cell.text}" may be misread: {cell.doubt}. Check the page.',
                    page_index=passage.page_index,
                    source=line.source(cell),
                )


def _may_be_price(cell: Cell, line: Line) -> bool:
    is_label = cell is line.cells[0] and len(line.cells) > 1
    if not cell.doubt or is_label:
        return False
    is_short = len(cell.text.split()) <= _LONGEST_PRICE
    return cell.text.endswith(ILLEGIBLE) or (is_short and bool(_PRICE_LIKE.search(cell.text)))


def _finding(cell: Cell, line: Line, page_index: int, others: int = 0) -> Finding:
    more = f" So may {others} more on this page." if others else ""
    message = (
        f'"{cell.text}" may be a price that was misread: {cell.doubt}.{more} Read it on the page;'
        " if it is a price, add it with `tariffbook correct add`."
    )
    return Finding(
        code="unread_amount",
        severity="warning",
        message=message,
        page_index=page_index,
        source=line.source(cell),
    )
