"""Account for every figure that is shaped like a price: what is no rate becomes a finding."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal, InvalidOperation

from tariffbook.extract.body import Body
from tariffbook.extract.files.layout import Cell, Line
from tariffbook.extract.files.words import BROKEN_FIGURE
from tariffbook.extract.pages.pagination import Pagination
from tariffbook.extract.printed import PrintedRate, Unread
from tariffbook.normalize.doubts.scans import blurred_codes, lost_prices
from tariffbook.schema.records import Finding, Severity, Source

_REMEDY = "Read it on the page; if it is a price, add it with `tariffbook correct add`."
# Sound or garbled: $4.10 | $ (0.49) | $0.0O25 | 4.2¢ | 3 cents
_SIGNED = re.compile(
    r"\$(?!000'?s?\)) {0,3}[(-]{0,2} ?(?P<dollars>[OlI]?[.,]? ?[Oo]*\d(?:[\dOoIl]|[.,][\dOoIl])*)"
    r"|(?<![\d.])(?<!\d[ -]\d/)(?P<cents>\d[\d,]*(?:\.\d+)?|\.\d+)\)? ?(?:¢|cents?\b|cts\b)"
)
# With no sign: a cell of its own with cents, or anywhere with the digits of a usage rate or
# with digits that OCR spoilt, or with a sign that may be a font's cent.
_BARE = re.compile(
    r"^[-(]?(?P<cell>[\d,]*\.\d{2,})\)?(?: ?\([A-Z]\)|\*+)?$"
    r"|(?<![\w.,$/-])(?P<fine>(?=[0O]?\.[OolI]*\d)[0O]?\.[\dOolI]{4,9})(?![\w.]*\d| ?[%¢])"
    r"|(?<![\w.,$/-])(?P<spoilt>(?:\d*\.\d+|\d[\d,]*\.)[?~!\ufffd□■]+\S*)"
    r"|^(?P<signed>[\d,]*\.\d{2,}) ?(?:c|[^ -~°×–—’”″]{1,2})(?=$| ?/| per )"
    r"|(?<![\w.,$/-])(?P<per>[\d,]*\.\d{2,})(?= (?i:per) (?!cent))"
)
_POINTLESS = re.compile(r"(?:0\d{2,}|\d{5,})(?![\w.,/¢-])")
_UNIT_FOLLOWS = re.compile(r"\)? ?(?:per\b|/)")
_FRACTION_OF_A_CENT = re.compile(r"\$.*\.\d{3}|¢")
_LIMIT = re.compile(r"(?i)\b(?:than|least|exceeds?|nearest|example)\b[^.]{0,40}$")
_PRECISION = re.compile(r"\$ ?0?\.000+1")
_COUNTED_BY = re.compile(r"(?i)\b(?:per|nearest|increments? of) $")
_DIVIDED = re.compile(r" ?[/÷] ?\d.*=")
_MAY_HOLD = re.compile(r"\.[\dOo?~]|[$¢]|cent|cts")


def unaccounted(
    pagination: Pagination, body: Body, rates: Sequence[PrintedRate]
) -> Iterator[Finding]:
    yield from _unread_cells(body.unread)
    yield from lost_prices(body, rates)
    yield from blurred_codes(body)
    taken: dict[Line, Counter[Decimal]] = defaultdict(Counter)
    for line, amount in (*((rate.line, rate.digits) for rate in rates), *body.quantities):
        if amount is not None:
            taken[line][abs(amount)] += 1
    for rate in rates:
        if any(doubt.reason == BROKEN_FIGURE for doubt in rate.doubts):
            taken[rate.line].update(_first_digits(rate))
    reported = {cell.line for cell in body.unread}
    tiers = {rate.line for rate in rates if rate.tier}
    kinds = {line: each.block.kind for each in body.passages for line in each.block.lines}
    for index, sheet in enumerate(pagination.sheets):
        for line in (line for line in sheet.lines if line not in reported):
            # Only the body is searched for bare figures: a frame and a listing hold page numbers.
            left = list(_leftovers(line, taken[line].copy(), bare=line in kinds))
            if left:
                yield _leftover_finding(left, line, index, kinds.get(line), line in tiers)


def _first_digits(rate: PrintedRate) -> list[Decimal]:
    """What its own line prints of a figure that goes on in the next."""
    starts = (cell.text for cell in rate.line.cells if rate.figure.startswith(cell.text))
    return [amount for text in starts if (amount := _number(text.lstrip("$ "))) is not None]


def _unread_cells(unread: Sequence[Unread]) -> Iterator[Finding]:
    rows: dict[tuple[Line, str], list[Unread]] = defaultdict(list)
    for cell in unread:
        rows[cell.line, cell.reason].append(cell)
    for (line, reason), cells in rows.items():
        printed = " | ".join(dict.fromkeys(cell.text for cell in cells))
        message = f'"{printed}" was not read as a rate, because {reason}. {_REMEDY}'
        source = cells[0].source if len(cells) == 1 else line.source()
        severity: Severity = "error" if cells[0].surely_money else "warning"
        yield _finding("unread_amount", severity, message, source, cells[0].page_index)


def _leftovers(line: Line, taken: Counter[Decimal], bare: bool) -> Iterator[tuple[Cell, bool]]:
    """Each figure that nothing has taken, and whether its digits are sound."""
    if not _MAY_HOLD.search(line.raw):
        return
    for position, cell in enumerate(line.cells):
        signed = list(_SIGNED.finditer(cell.text))
        unsigned = _BARE.finditer(cell.text) if bare and not signed else ()
        if bare and _lost_its_point(cell, line):
            yield cell, False
        for match in (*signed, *unsigned):
            if match.lastgroup == "cell" and position == 0 and _may_number_paragraph(line):
                continue
            amount = _number(match[match.lastgroup or 0])
            if amount is not None and taken[amount] > 0:
                taken[amount] -= 1
            else:
                yield cell.part(*match.span()), amount is not None


def _may_number_paragraph(line: Line) -> bool:
    """Whether the figure that a line starts with may be its number. No title starts with "per"."""
    first, *rest = line.cells
    has_basis = any(_UNIT_FOLLOWS.match(cell.text) for cell in rest[:1])
    return not (has_basis or first.text.startswith(("0.", ".")))


def _lost_its_point(cell: Cell, line: Line) -> bool:
    """The dots of a leader take the point of a figure that starts with one: "......008015"."""
    digits = _POINTLESS.match(cell.text)
    return bool(digits and f"...{digits[0]}" in line.raw)


def _number(digits: str) -> Decimal | None:
    try:
        return Decimal(digits.replace(",", ""))
    except InvalidOperation:
        return None


def _leftover_finding(
    left: list[tuple[Cell, bool]], line: Line, page_index: int, kind: str | None, tier: bool
) -> Finding:
    printed = ", ".join(cell.text for cell, _ in left)
    source = line.source(left[0][0] if len(left) == 1 else None)
    if tier:
        message = f"{printed}: read as the bounds of a tier, not as prices."
        return _finding("tier_bounds", "note", message, source, page_index)
    if all(sound and _is_working(cell, line) for cell, sound in left):
        message = f"{printed}: read as a sum that a price is counted by or made from. {_REMEDY}"
        return _finding("unread_amount", "note", message, source, page_index)
    if kind in ("prose", "note") and all(sound for _, sound in left):
        message = f"{printed}: in a sentence that does not state it as a charge. {_REMEDY}"
        priced = any(_is_unit_price(cell, line) for cell, _ in left)
        return _finding(
            "unread_amount", "warning" if priced else "note", message, source, page_index
        )
    severity: Severity = "error" if re.search("[$¢A-Za-z]", printed) else "warning"
    message = f"{printed}: not read as a rate. {_REMEDY}"
    return _finding("unread_amount", severity, message, source, page_index)


def _is_working(figure: Cell, line: Line) -> bool:
    before, _, after = line.text.partition(figure.text)
    return bool(_COUNTED_BY.search(before) or _DIVIDED.match(after))


def _is_unit_price(figure: Cell, line: Line) -> bool:
    """Unlike a deposit, a threshold or a limit of liability."""
    before, _, after = line.text.partition(figure.text)
    shaped = _UNIT_FOLLOWS.match(after) or _FRACTION_OF_A_CENT.search(figure.text)
    is_limit = _LIMIT.search(before) or _PRECISION.fullmatch(figure.text)
    return "." in figure.text and bool(shaped) and not is_limit


def _finding(code: str, severity: Severity, message: str, source: Source, index: int) -> Finding:
    return Finding(code=code, severity=severity, message=message, page_index=index, source=source)
