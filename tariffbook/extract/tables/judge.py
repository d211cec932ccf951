"""Whether a figure is a price, going by its column, its row and the titles above them."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import islice

from tariffbook.extract.notation.money import currency_named, decimals
from tariffbook.extract.tables.figures import BASIS, Figure
from tariffbook.extract.tables.grid import Grid, GridCell, GridRow
from tariffbook.extract.tables.rows import Row
from tariffbook.extract.tables.table import Table
from tariffbook.extract.tables.units import Unit, label_unit, names_charge
from tariffbook.extract.tables.verdicts import Verdict, is_never_money, title_verdict, verdict
from tariffbook.schema.vocabulary import Vocabulary

_FINE = 4
"""Decimals. Few quantities in a table of prices have so many, and few anywhere have more."""
_SURELY_A_COUNT = 1000


@dataclass(frozen=True, slots=True)
class Column:
    verdict: Verdict
    worded: Verdict
    """What its headers alone say."""
    counts: bool
    """Whether it holds only whole numbers."""
    firm: bool
    """Whether its headers rule money out. "Delivery Voltage" and "Peak kWh" may name a case."""
    percent: bool
    """Whether its headers say that it holds a fee in percent."""


def judge_of(
    table: Table, grid: Grid, columns: Mapping[Hashable, list[GridCell]], vocabulary: Vocabulary
) -> "Judge":
    tops = Counter(text for cells in columns.values() for text in cells[0].headers[:-1])
    spanning = {text for text, count in tops.items() if count > 1}
    found = {key: _column(cells, spanning, vocabulary) for key, cells in columns.items()}
    verdicts = {key: column.verdict for key, column in found.items()}
    for row in grid.rows:
        # One row's "per minute" speaks for the bare figures above and below it.
        if vocabulary.is_priced_per(_label(row)):
            verdicts |= {
                c.column: verdicts[c.column] or "money" for c in row.cells if c.column != ()
            }
    verdicts = _between_money(verdicts)
    corner = [" ".join(cell.text for cell in line.left) for line in table.header]
    return Judge(
        vocabulary,
        {key: replace(column, verdict=verdicts[key]) for key, column in found.items()},
        "money" in verdicts.values(),
        any(figure.certain for row in grid.rows for figure in row.row.figures),
        any(_is_like_a_usage_price(figure) for row in grid.rows for figure in row.row.figures),
        [*(text for text in corner if verdict(text, vocabulary) == "money"), *table.above],
    )


def _column(cells: list[GridCell], spanning: set[str], vocabulary: Vocabulary) -> Column:
    figures = [cell.slot.figure for cell in cells if cell.slot.figure]
    headers = cells[0].headers
    whole_header = " ".join(headers)
    only_garbled = not figures and any(cell.slot.garbled for cell in cells)
    counts = all(figure.whole for figure in figures) and not only_garbled
    worded = _header_verdict(headers, vocabulary)
    unit = label_unit(headers[-1], vocabulary, own_cell=True) if headers else None
    firm = is_never_money(whole_header, vocabulary) or bool(unit and unit.kind == "measure")
    percent = unit == Unit("percent") and vocabulary.words["levy"].within(whole_header)
    said = worded
    if (any(figure.currency for figure in figures) and cells[0].column != ()) or currency_named(
        " ".join(headers[-2:])
    ):
        said = "money"
    elif counts and not currency_named(whole_header):
        named = worded == "money" and names_charge(whole_header, vocabulary)
        said = "money" if named else "quantity"
    elif worded == "quantity" and not firm:
        # A header over several columns says how they differ, and not what is in them.
        said = _header_verdict([text for text in headers if text not in spanning], vocabulary)
    return Column(said, worded, counts, firm, percent)


def _header_verdict(headers: Sequence[str], vocabulary: Vocabulary) -> Verdict:
    lower = (" ".join(headers[start:]) for start in reversed(range(len(headers))))
    found = [each for text in lower if (each := verdict(text, vocabulary))]
    if found and found[0] == "money" and vocabulary.is_priced_per(headers[-1]):
        return "money"
    return found[-1] if found else None


def _between_money(verdicts: dict[Hashable, Verdict]) -> dict[Hashable, Verdict]:
    """A column that says nothing of itself is money between two that are."""
    keys = sorted(verdicts, key=repr)
    between = [
        key
        for left, key, right in zip(keys, keys[1:], keys[2:], strict=False)
        if (verdicts[left], verdicts[key], verdicts[right]) == ("money", None, "money")
    ]
    return verdicts | dict.fromkeys(between, "money")


def _label(row: GridRow) -> str:
    return " ".join(cell.text for cell in row.row.label)


def _places(figure: Figure) -> int:
    return 0 if figure.amount is None else decimals(figure.amount)


def _is_like_a_usage_price(figure: Figure) -> bool:
    return _places(figure) >= _FINE and figure.cell.text.lstrip("(-0")[0] == "."


def _basis(cell: GridCell) -> str:
    return " ".join([cell.slot.after, *(each.text for each in cell.slot.others)])


@dataclass(frozen=True, slots=True)
class Judge:
    """The nearest and most specific words win: a row's unit, then a header, then a title."""

    vocabulary: Vocabulary
    columns: dict[Hashable, Column]
    has_money_column: bool
    has_prices: bool
    """Whether any figure of the table is surely a price."""
    has_usage_prices: bool
    """Whether any has the digits of one, though no sign."""
    above: list[str]

    def in_its_unit(self, cell: GridCell, figure: Figure, unit: Unit | None) -> Figure:
        """A bare number is a percentage where its row or its column says so."""
        if figure.kind != "amount" or figure.currency:
            return figure
        column = self.columns[cell.column]
        by_row = unit and unit.kind == "percent" and column.worded != "quantity"
        return replace(figure, kind="percent") if by_row or column.percent else figure

    def of(self, cell: GridCell, figure: Figure, row: GridRow, unit: Unit | None) -> Verdict:
        if figure.kind == "icb" and self._explains_itself(row.row):
            return "quantity"
        if figure.certain:
            return "money"
        if figure.kind != "amount":
            return self._of_other(cell, figure, row)
        basis = _basis(cell)
        if currency_named(basis) and (BASIS.match(basis) or currency_named(basis[:8])):
            return "money"
        if not cell.slot.apart and row.piece.placed:
            return self._of_run_on_number(cell, figure, row)
        if unit and self._may_be_either(cell, figure, row, unit):
            return None
        by_unit = self._by_unit(cell, figure, row, unit) if unit else None
        return by_unit or self._of_number(cell, figure, row)

    def _of_other(self, cell: GridCell, figure: Figure, row: GridRow) -> Verdict:
        """A percentage, an N/A or a footnote mark."""
        label, money = _label(row), self.vocabulary.words["money"]
        near = [*cell.headers, label, cell.slot.before, *self._parents(row)[:1], *self.above[:2]]
        near = [text for text in near if len(text) < 120]
        if any(map(self.vocabulary.words["not_money"].within, near)):
            return "quantity"
        priced = self.has_prices or self.has_money_column
        among_prices = self.has_prices or self.has_usage_prices
        around = [*near, *self.above[2:4]]
        for_usage = figure.kind != "percent" and self._is_for_usage(cell, around)
        signs = (cell.headers, label, among_prices or (label and for_usage))
        if figure.kind == "reference" and sum(map(bool, signs)) < 2:
            return "quantity"
        if self.columns[cell.column].percent:
            return "money"
        marks_a_scale = figure.kind == "percent" and not label and len(row.cells) > 1
        if marks_a_scale and not (self.has_prices or any(map(money.within, cell.headers))):
            return "quantity"
        said = priced or among_prices or for_usage or any(map(money.within, around))
        return "money" if said and (label or cell.headers or self.above) else "quantity"

    def _is_for_usage(self, cell: GridCell, around: Sequence[str]) -> bool:
        """A list of access rates may have an N/A or a footnote mark in every row, and no header."""
        named = (self.vocabulary.element, self.vocabulary.dimensions["direction"])
        is_named = any(words.find(text) for words in named for text in around)
        return is_named or self.vocabulary.is_priced_per(_basis(cell))

    def _of_run_on_number(self, cell: GridCell, figure: Figure, row: GridRow) -> Verdict:
        """A number that runs on from words, as in "Rule 460.1612", needs them to speak for it."""
        label = _label(row)
        said = (verdict(label, self.vocabulary), self.columns[cell.column].verdict)
        if "money" in said or self.vocabulary.is_priced_per(_basis(cell)):
            return "money"
        fine = _is_like_a_usage_price(figure) or _places(figure) > _FINE
        return self._of_fine_number(label) if fine else "quantity"

    def _may_be_either(self, cell: GridCell, figure: Figure, row: GridRow, unit: Unit) -> bool:
        """In a column of money, "Demand  kW  9" may be nine dollars or nine kilowatts."""
        in_unit_column = unit.kind == "billing" and (len(row.row.label) > 1 or not unit.leads)
        small = figure.whole and abs(figure.amount or Decimal(0)) < _SURELY_A_COUNT
        if not (in_unit_column and small and self.columns[cell.column].worded == "money"):
            return False
        named = any(names_charge(each.text, self.vocabulary) for each in row.row.label)
        return not (named or self.vocabulary.words["counted"].within(_label(row)))

    def _by_unit(self, cell: GridCell, figure: Figure, row: GridRow, unit: Unit) -> Verdict:
        """What a row's own unit settles, if anything."""
        column = self.columns[cell.column]
        if unit.kind == "money":
            if column.firm or (column.counts and column.worded == "quantity"):
                return None
            among_prices = not all(each.whole for each in row.row.figures)
            counts_beside = column.counts and among_prices and not unit.leads
            measured = column.verdict == "quantity" and not column.counts and self.has_prices
            return None if counts_beside or measured else "money"
        if any(each.currency for each in row.row.figures):
            return None
        if any(names_charge(each.text, self.vocabulary) for each in row.row.label):
            return "money" if column.verdict != "quantity" else None
        if unit.kind == "measure" and not currency_named(" ".join(cell.headers)):
            return "quantity"
        counted = self.vocabulary.words["counted"].within(_label(row))
        is_count = figure.whole or (counted and _places(figure) < _FINE)
        return "quantity" if unit.kind == "billing" and is_count else None

    def _of_number(self, cell: GridCell, figure: Figure, row: GridRow) -> Verdict:
        column, label = self.columns[cell.column], _label(row)
        if column.firm and figure.whole and not currency_named(" ".join(cell.headers)):
            return "quantity"  # though a later list may set its prices under that header
        if column.verdict == "money":
            in_row = any(each.currency for each in row.row.figures)
            return "quantity" if not in_row and self._measures(label, figure) else "money"
        if figure.whole:
            return self._of_whole_number(cell, figure, row)
        if column.verdict == "quantity":
            return self._under_quantity(cell, figure, row)
        return self._in_silent_column(cell, figure, row)

    def _of_whole_number(self, cell: GridCell, figure: Figure, row: GridRow) -> Verdict:
        """In a column that does not say that it is money."""
        column = self.columns[cell.column]
        if column.worded == "quantity" or self._measures(_label(row), figure):
            return "quantity"
        if not column.counts:
            named = any(names_charge(each.text, self.vocabulary) for each in row.row.label)
            said = named or self._is_under_currency(row)
            return "money" if said else self._in_silent_column(cell, figure, row)
        # A column of whole numbers beside prices describes them, unless they are nought.
        alone = not self.has_money_column and all(each.whole for each in row.row.figures)
        may_be_price = alone or figure.amount == 0
        return "money" if may_be_price and self._is_under_currency(row) else "quantity"

    def _is_under_currency(self, row: GridRow) -> bool:
        return any(map(currency_named, (*self.above[:1], *self._parents(row))))

    def _under_quantity(self, cell: GridCell, figure: Figure, row: GridRow) -> Verdict:
        """A figure with the shape of a price is passed over only for a good reason."""
        if self.vocabulary.words["never_money"].within(" ".join(cell.headers)):
            return "quantity"
        if _is_like_a_usage_price(figure) and self.has_prices:
            return None
        if self.columns[cell.column].firm:
            return None if _is_like_a_usage_price(figure) else "quantity"
        if not self.has_prices:
            # Beside a column of money, a title that names prices is about that column.
            titles = () if self.has_money_column else self._parents(row)
            if any(self._names_price(text) for text in (_label(row), *titles)):
                return "money"
        if not self.has_money_column:
            return "money" if currency_named(" ".join(self.above[:1])) else None
        # Lumens and kilowatts stand left of the prices that they describe.
        before = row.cells[: row.cells.index(cell)]
        follows_price = any(self.columns[each.column].verdict == "money" for each in before)
        return None if follows_price or _is_like_a_usage_price(figure) else "quantity"

    def _names_price(self, text: str) -> bool:
        said = currency_named(text) or self.vocabulary.is_priced_per(text)
        return bool(said) or names_charge(text, self.vocabulary)

    def _in_silent_column(self, cell: GridCell, figure: Figure, row: GridRow) -> Verdict:
        label, basis, figures = _label(row), _basis(cell), row.row.figures
        if self.vocabulary.is_priced_per(basis) or verdict(label, self.vocabulary) == "money":
            return "money"
        if first_sign := next((each for each in figures if each.currency), None):
            return "money" if figures.index(first_sign) < figures.index(figure) else None
        if self._measures(label, figure):
            return "quantity"
        around = (title_verdict(t, self.vocabulary) for t in (*self._parents(row), *self.above))
        said = next(filter(None, around), None)
        if said == "quantity" and (_is_like_a_usage_price(figure) or BASIS.match(basis)):
            return None  # a title is too far off to say so in silence
        if not said and self.columns[cell.column].worded == "quantity":
            return None
        return said or ("money" if _places(figure) >= _FINE + (not self.has_prices) else None)

    def _of_fine_number(self, label: str) -> Verdict:
        """A number with the digits of a usage rate is never passed over without a reason."""
        if self.vocabulary.words["never_money"].within(label):
            return "quantity"
        lexicons = (self.vocabulary.element, *self.vocabulary.dimensions.values())
        names_service = any(words.find(label) for words in lexicons)
        return "money" if names_service and not verdict(label, self.vocabulary) else None

    def _measures(self, label: str, figure: Figure) -> bool:
        """Whether a label names what its figures count, unlike "First 500 kWh" or "175 Watt"."""
        if verdict(label, self.vocabulary) != "quantity":
            return False
        never = self.vocabulary.words["never_money"].within(label)
        return (never and not self.vocabulary.words["money"].within(label)) or (
            figure.whole and not re.search(r"\d", label)
        )

    def _parents(self, row: GridRow) -> list[str]:
        blocks = row.piece.run.blocks
        above = blocks[: blocks.index(row.block)]
        start = row.row.label[0].x0 - row.row.line.letter if row.row.label else 0
        outdented = (b for b in reversed(above) if not b.rows or b.line.cells[0].x0 < start)
        nearest = [*islice(outdented, 2), *(b for b in above[:1] if not b.rows)]
        return [b.text if not b.rows else b.line.cells[0].text for b in nearest]

    def _explains_itself(self, row: Row) -> bool:
        """An abbreviation beside its meaning: "ICB   Individual Case Basis"."""
        words = self.vocabulary.words["icb"]
        texts = {cell.text for cell in row.line.cells}
        return len(texts) > 1 and all(words.within(t) and not words.without(t) for t in texts)
