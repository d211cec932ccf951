"""Hand each price its path through the headers, the row labels and the outline."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from itertools import pairwise, takewhile

from tariffbook.extract.notation.dates import find_dates
from tariffbook.extract.notation.footnotes import marks_in, without_marks
from tariffbook.extract.notation.markers import without_continued
from tariffbook.extract.notation.money import in_dollars
from tariffbook.extract.outline.numbering import full_number
from tariffbook.extract.outline.stack import Node, Stack, introduction, markers
from tariffbook.extract.printed import Doubt, PrintedRate, Unread
from tariffbook.extract.tables.grid import GridCell
from tariffbook.extract.tables.money_columns import Price, PricedRow, PricedTable
from tariffbook.extract.tables.scale import PageMoney, Scale, cents_notes, said_just_above, scale_of
from tariffbook.schema.records import Context
from tariffbook.schema.vocabulary import Vocabulary

Notes = Mapping[str, str]
"""A page's footnotes, by their marks."""


def row_rates(
    row: PricedRow,
    table: PricedTable,
    number: int,
    path: Stack,
    corner: Sequence[str],
    notes: Notes,
    money: PageMoney,
    vocabulary: Vocabulary,
) -> Iterator[PrintedRate]:
    """`number` is the table's position in the filing."""
    labels = list(takewhile(lambda node: _is_label(node, row), reversed(path)))[::-1]
    headings = [node.entry.text for node in path[: len(path) - len(labels)]]
    rows = [node.entry.text for node in labels]
    corner = [*corner, *table.label_headers]
    header = " ".join(cell.text for line in table.table.header for cell in line.block.cells)
    prose = tuple(text for node in reversed(path) for text in reversed(node.prose))
    leads = introduction(path, "".join(table.table.above[:1]))
    symbols = tuple(symbol for line in row.block.lines for symbol in line.symbols)
    just_above = said_just_above(table)
    noted = cents_notes(prose)
    for position, price in enumerate(row.prices):
        figure, columns = price.figure, price.cell.headers
        around = (*corner, *columns, *reversed(rows), *reversed(headings))
        cited = _cited(price, around, notes)
        context = Context(
            headings=tidy(headings),
            rows=tidy(rows),
            corner=" ".join(tidy(corner)),
            columns=tidy(columns),
            qualifier=without_marks(price.qualifier) or _pointer(price),
            notes=cited,
            position=position,
        )
        amount, scale = figure.amount, Scale(None)
        if amount is not None and figure.kind == "amount":
            wider = (*corner, *cited, *reversed(headings), *just_above, *leads, *noted)
            scale = scale_of(row, table, position, rows, wider, money, vocabulary)
            amount = in_dollars(amount, scale.currency)
        yield PrintedRate(
            figure.kind,
            amount,
            row.row.line,
            row.row.line.source(figure.cell),
            context,
            full_number(markers(path)),
            row.piece.page,
            figure=figure.cell.text,
            digits=figure.amount,
            currency=scale.currency,
            symbols=tuple(dict.fromkeys((*figure.symbols, *symbols))),
            usoc=row.code,
            tier=row.row.tier,
            table=number,
            header=header,
            prose=prose,
            introduction=leads,
            borrowed_columns=row.piece.borrowed,
            inferred=("effective_from",) if price.cell.inferred_date else (),
            doubts=tuple(_doubts(price, row, scale, notes)),
        )


def _is_label(node: Node, row: PricedRow) -> bool:
    """Titles, numbered headings and anything from another page are headings, not row labels."""
    entry = node.entry
    if entry.marker:
        return entry.priced and not entry.marker.absolute and entry.page == row.piece.page
    plain = not entry.look.weight or not entry.placed
    return entry.page == row.piece.page and (entry.table is not None or (plain and not node.prose))


def tidy(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(
        filter(
            None,
            (
                without_marks(without_continued(text)).rstrip(" @").strip(" :,-–=*")
                for text in texts
            ),
        )
    )


def cited_marks(price: Price) -> tuple[str, ...]:
    """The footnotes that price a cell. "See Note" may mean the page's one unnumbered note."""
    figure = price.figure
    return figure.marks or (("",) if "note" in figure.cell.text.lower() else ())


def _cited(price: Price, around: Iterable[str], notes: Notes) -> tuple[str, ...]:
    if not notes:
        return ()
    own = cited_marks(price)
    if price.figure.kind == "reference" and own and not any(mark in notes for mark in own):
        return ()  # its label's note would pass for the one that prices it
    marks = [
        *own,
        *(m for text in (price.qualifier, *around) for m in marks_in(text)),
    ]
    return tuple(dict.fromkeys(notes[mark] for mark in marks if mark in notes))


def _pointer(price: Price) -> str:
    text = price.figure.cell.text
    return text if text.lower().startswith("see ") and "note" not in text.lower() else ""


def _doubts(price: Price, row: PricedRow, scale: Scale, notes: Notes) -> Iterator[Doubt]:
    if scale.doubt:
        yield Doubt("doubtful_scale", scale.doubt)
    if _may_be_a_credit(price, row, notes):
        yield Doubt("doubtful_digit", "it was read as a footnote's mark, but may be a credit")
    if price.figure.cell.doubt and price.figure.amount is not None:
        yield Doubt("doubtful_digit", price.figure.cell.doubt)
    if reason := price.cell.doubt or (price.cell.headers and row.piece.doubt):
        yield Doubt("doubtful_column", reason)
    unread_below = any(cell.column == price.cell.column for cell in row.unread_steps)
    if unread_below or (row.unread and _next_step_is_unread(price, row)):
        yield Doubt("doubtful_date", "the step after it was not read, so its end is not known")


def _may_be_a_credit(price: Price, row: PricedRow, notes: Notes) -> bool:
    """A "(2)" among whole numbers, on a page that has no note 2."""
    figure = price.figure
    bracketed = figure.kind == "reference" and figure.cell.text.strip("()").isdigit()
    unexplained = bracketed and not any(mark in notes for mark in figure.marks)
    return unexplained and any(each.figure.whole for each in row.prices)


def _next_step_is_unread(price: Price, row: PricedRow) -> bool:
    def day(cell: GridCell) -> date:
        return next((each.day for each in find_dates(" ".join(cell.headers))), date.min)

    own = day(price.cell)
    ends = [day(each.cell) for each in row.prices if day(each.cell) > own]
    # Further right, another case's step may have the date of the one that was not read.
    following = next((b for a, b in pairwise(row.row.slots) if a is price.cell.slot), None)
    return any(
        own < day(cell) and (cell.slot is following or day(cell) < min(ends, default=date.max))
        for cell in row.unread
    )


def row_unread(row: PricedRow) -> Iterator[Unread]:
    for cell in row.unread:
        if cell.slot.garbled:
            reason = "its digits are garbled"
        elif cell.lost:
            reason = "its row or column cannot be told"
        else:
            reason = "nothing near it says that it is money"
        place = cell.slot.figure.cell if cell.slot.figure else cell.slot.cell
        line = row.row.line
        yield Unread(
            line,
            line.source(place),
            place.text,
            reason,
            row.piece.page,
            cell.slot.garbled or cell.lost,
        )
