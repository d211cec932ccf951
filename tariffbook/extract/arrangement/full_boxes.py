"""Ruled cells that each hold several prices, with the words for each: a small list in a box."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from tariffbook.extract.files.layout import Cell, Line
from tariffbook.extract.notation.money import Amount, amounts
from tariffbook.extract.notation.sentences import has_verb

_LONGEST_LABEL = 10
"""Words."""
# Between two prices, the first one's basis and then the second one's label:
# " per kWh; all additional kWh at " | " per therm Commodity " | " Outside City "
_BASIS = re.compile(
    r"\s*(?P<basis>(?:per |/ ?)[\w-]+(?: (?!plus |and )[a-z]\w*)*)?"
    r"(?:[;,.]|,? plus|,? and)*(?:\s+|$)"
)
_LEADS_TO_PRICE = re.compile(r"(?:\s+(?:at|@|=|[-–—])|:)?\s*$")

_Item = tuple[str, Cell]
"""A label, and its price with any basis."""


def open_boxes(lines: Sequence[Line]) -> list[Line]:
    """The lines, with each item of such a cell as a row of its own under the row's label."""
    return [each for line in lines for each in _opened(line)]


def _opened(line: Line) -> list[Line]:
    stubs = list(takewhile(lambda cell: not _prices(cell), line.cells))
    cells = line.cells[len(stubs) :]
    if not (stubs and cells and all(cell.box for cell in line.cells)):
        return [line]
    stub = replace(stubs[0], text=" ".join(cell.text for cell in stubs), words=())
    if not any(cell.text[0].isalpha() and len(_prices(cell)) > 1 for cell in cells):
        return [line]
    lists = [_items(cell) for cell in cells]
    if not all(lists):
        return [line]
    own = [price for items in lists for label, price in items if not label]
    rows: dict[str, list[Cell]] = {}
    for label, price in (item for items in lists for item in items if item[0]):
        rows.setdefault(label, []).append(price)
    parent = [stub] if own else []  # a priced row is no parent, so each row names it again
    start = stub.x1 + line.letter if own else stub.x0 + 2 * line.letter
    end = max(stub.x1, start + 1)
    under = (
        replace(line, cells=[*parent, Cell(label, start, end, box=stub.box), *prices], spaced=False)
        for label, prices in rows.items()
    )
    return [replace(line, cells=[stub, *own]), *under]


def _prices(cell: Cell) -> list[Amount]:
    signed = "$" in cell.text or "¢" in cell.text
    return [each for each in amounts(cell.text) if each.currency] if signed else []


def _items(cell: Cell) -> list[_Item]:
    """A cell's labelled prices; none if it is anything else than such a list or a lone price."""
    prices = _prices(cell)
    if len(prices) < 2 and not (prices and prices[0].start):
        return [("", cell)]
    items = list(_split(cell, prices))
    labels = [label for label, _ in items]
    sound = all(0 < len(label.split()) <= _LONGEST_LABEL for label in labels)
    return items if sound and len(set(labels)) == len(labels) and not has_verb(cell.text) else []


def _split(cell: Cell, prices: Sequence[Amount]) -> Iterator[_Item]:
    text, start = cell.text, 0
    for price, following in pairwise([*prices, None]):
        assert price
        label = _LEADS_TO_PRICE.sub("", text[start : price.start])
        between = following and _BASIS.match(text, price.end, following.start)
        if between:
            end, start = max(price.end, between.end("basis")), between.end()
        else:
            end = start = following.start if following else len(text)
        yield label[:1].upper() + label[1:], replace(cell, text=text[price.start : end], words=())
