"""Whether a price with no sign is in dollars, cents or mills. The nearest words that say win."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import takewhile

from tariffbook.extract.blocks import Block
from tariffbook.extract.notation.money import Currency, currency_named, decimals
from tariffbook.extract.tables.money_columns import Price, PricedRow, PricedTable
from tariffbook.extract.tables.units import is_flat, is_per_usage, speaks_of_usage
from tariffbook.schema.vocabulary import Vocabulary

_FRACTIONS = re.compile(r"(?i)[¢₵ȼ]|\b(?:cents|cts|mills)\b")
# "Rates are shown in ¢/therm" | "(in cents per kWh)"
_IN_CENTS = re.compile(r"(?i)\b(?:rates?|charges?|prices?)\b[^.]{0,30}\bin (?:cents|¢)")
# "Rates in the table below are stated in cents", which holds only under its own heading
_STATED_IN_CENTS = re.compile(r"(?i)\b(?:rates|charges|prices)\b[^.]{0,60}\bin (?:cents|¢)")
# "($000)" | "in thousands of dollars" | "$ Millions"
_MULTIPLIED = re.compile(
    r"(?i)\$ ?000|\(000'?s?\)|(?:\$|\bin|\bdollars) \(?(?:thousand|million)s\b"
    r"|\b(?:thousand|million)s of (?:dollars|\$)|\b(?:tenth|hundredth)s of (?:a|one) cent"
)
_CENTS_DIGITS = 2
_SHORT_TITLE = 2  # words
_STATED = re.compile(r"(?:are|stated|shown|expressed) in (?:dollars|cents),? (?:unless|except)")


@dataclass(frozen=True, slots=True)
class PageMoney:
    """What a page says of the figures that have no sign."""

    usual: Currency | None
    cents_noted: bool
    """Whether a note, above a table or below it, says that usage is priced in cents."""


def page_money(blocks: Sequence[Block], stated: Currency | None) -> PageMoney:
    """Its figures are dollars if it prints dollar signs and never speaks of cents."""
    text = " ".join(block.text for block in blocks)
    only_dollars = "$" in text and not _FRACTIONS.search(text)
    noted = any(_IN_CENTS.search(block.text) for block in blocks if block.kind != "rows")
    return PageMoney(stated or ("dollars" if only_dollars else None), noted)


@dataclass(frozen=True, slots=True)
class Scale:
    currency: Currency | None
    doubt: str | None = None


def scale_of(
    row: PricedRow,
    table: PricedTable,
    position: int,
    labels: Sequence[str],
    wider: Sequence[str],
    money: PageMoney,
    vocabulary: Vocabulary,
) -> Scale:
    """`labels` end with the row's own. `wider` is what is said around the table, nearest first."""
    price = row.prices[position]
    near = _near(price, labels)
    if multiple := _multiple(price, near, wider):
        doubt = f'it is given as printed, though "{multiple}" stands over it'
        return Scale(price.figure.currency or _named(near), doubt)
    if price.figure.currency:
        return Scale(price.figure.currency)
    if _is_flat_charge(price, labels, vocabulary):
        return _of_flat_charge(price, near, wider, vocabulary)
    if money.cents_noted and _is_left_to_note(price, row, near):
        return Scale("cents")
    if _is_between_signs(price, row, table, near, vocabulary):
        return Scale(price.column_currency, "its column has both dollars and cents")
    return Scale(
        _of_row_or_column(price, row, labels)
        or _named(wider)
        or _of_neighbours(row, position, labels)
        or money.usual
    )


def _near(price: Price, labels: Sequence[str]) -> tuple[str, ...]:
    return price.qualifier, *labels[-1:], *reversed(price.cell.headers), *reversed(labels)


def _multiple(price: Price, near: Sequence[str], wider: Sequence[str]) -> str | None:
    """Words that make it thousands of dollars. A title means the sums, and not the unit prices."""
    is_sum = decimals(price.figure.amount or Decimal(0)) < 2
    texts = (*near, *wider) if is_sum else near
    return next((match[0] for match in map(_MULTIPLIED.search, texts) if match), None)


def _named(texts: Iterable[str]) -> Currency | None:
    return next(filter(None, map(currency_named, texts)), None)


def _of_row_or_column(price: Price, row: PricedRow, labels: Sequence[str]) -> Currency | None:
    unit = row.unit.currency if row.unit else None
    leading = unit if row.unit and row.unit.leads else None
    own = price.figure.currency or currency_named(price.qualifier) or leading
    return own or _named(_near(price, labels)) or unit or price.column_currency


def _is_between_signs(
    price: Price, row: PricedRow, table: PricedTable, near: Sequence[str], vocabulary: Vocabulary
) -> bool:
    """Whether only the cents above it speak for a fee that is shaped like the column's dollars."""
    shaped = decimals(price.figure.amount or Decimal(0)) <= _CENTS_DIGITS
    if price.column_currency != "cents" or not shaped or row.unit or _named(near):
        return False
    if any(speaks_of_usage(text, vocabulary) for text in near):
        return False
    column = (p for each in table.rows for p in each.prices if p.cell.column == price.cell.column)
    return any(each.figure.currency == "dollars" for each in column)


def _is_flat_charge(price: Price, labels: Sequence[str], vocabulary: Vocabulary) -> bool:
    if decimals(price.figure.amount or Decimal(0)) > _CENTS_DIGITS:
        return False
    own = " ".join([*labels[-1:], price.qualifier])
    by_header = is_flat(" ".join(price.cell.headers), vocabulary)
    return is_flat(own, vocabulary) or (by_header and not is_per_usage(own, vocabulary))


def _of_flat_charge(
    price: Price, near: Sequence[str], wider: Sequence[str], vocabulary: Vocabulary
) -> Scale:
    """Cents per kWh are not the scale of a monthly charge, wherever they are said."""
    own, far = ([t for t in texts if not is_per_usage(t, vocabulary)] for texts in (near, wider))
    if said := _named(own):
        return Scale(said)
    has_basis = any(map(vocabulary.words["flat_basis"].within, own))
    header = None if has_basis else _named(price.cell.headers)
    if (column := price.column_currency or header) in ("cents", "mills"):
        return Scale("dollars", f"its column has {column}, but it was read as dollars")
    return Scale(price.column_currency or _named(far) or "dollars")


def cents_notes(paragraphs: Iterable[str]) -> list[str]:
    """The words with which any of these say that rates are in cents."""
    return [match[0] for match in map(_STATED_IN_CENTS.search, paragraphs) if match]


def said_just_above(table: PricedTable) -> tuple[str, ...]:
    """The two nearest lines, and a sentence that only short titles part from the table."""
    above = table.table.above[: table.table.since_rows]
    titles = sum(1 for _ in takewhile(lambda text: len(text.split()) <= _SHORT_TITLE, above))
    return above[: max(2, titles + 1)]


def _is_left_to_note(price: Price, row: PricedRow, near: Sequence[str]) -> bool:
    """41.250 under a monthly $25.00 is not in dollars for being in the same column."""
    amount = price.figure.amount
    if amount is None or _named(near) or (row.unit and row.unit.currency):
        return False
    return abs(amount) >= 1 and decimals(amount) > 2


def _of_neighbours(row: PricedRow, position: int, labels: Sequence[str]) -> Currency | None:
    """What the prices on either side are in, if they agree."""
    beside = row.prices[max(0, position - 1) : position + 2]
    said = {_of_row_or_column(price, row, labels) for price in beside} - {None}
    return said.pop() if len(said) == 1 else None


def stated_currency(blocks: Iterable[Block]) -> Currency | None:
    """What a tariff says once for all its tables: "Rates are in dollars unless marked"."""
    said = (_STATED.search(block.text) for block in blocks if block.kind == "prose")
    return next((currency_named(match[0]) for match in said if match), None)
