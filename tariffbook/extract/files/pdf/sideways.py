"""Text that runs up or down a page: a turned table, a stamp in the margin, or a turned label."""

import re
from dataclasses import dataclass, replace
from statistics import median

from tariffbook.extract.files.layout import Line
from tariffbook.extract.files.pdf.places import around, holds, joined, turned
from tariffbook.extract.files.ruled import lay_out
from tariffbook.extract.files.words import Rule, Word, joined_words, row_cells, text_rows

_FRAME_WORDS = re.compile(r"(?i)\b(?:page|sheet|leaf|issued?|effective|filed|received)\b")
_PRICE = re.compile(r"\$ ?\.?\d|\d?\.\d\d|\d ?¢")
_BETWEEN_LINES = 0.25
"""The most paper between two lines of one label, as a share of a line's height."""
_REACH = 5
"""Lines, from a label to the nearest price that it may head."""


@dataclass(frozen=True, slots=True)
class Sideways:
    labels: list[Word]
    """Turned headers and row labels, each as one upright word in its place."""
    lines: list[Line]


def read_sideways(
    directions: dict[int, list[Word]], upright: list[Word], page: Rule, number: int
) -> Sideways:
    """`directions` are in quarter turns from the page's main text, which is `upright`."""
    found = Sideways([], [])
    for turns, words in directions.items():
        lines = lay_out(words, (), number)
        if _may_be_table(lines):
            found.lines.extend(lines)
            continue
        labels, rest = _labels(words, turns, upright, page)
        found.labels.extend(labels)
        lines = lay_out(rest, (), number) if labels else lines
        # A stamp up the margin, or the upright header of a page whose table is sideways.
        if any(_FRAME_WORDS.search(line.text) for line in lines):
            found.lines.extend(replace(line, margin=True) for line in lines)
    return found


def _may_be_table(lines: list[Line]) -> bool:
    """Its dollar sign may be in its header, and its figures bare."""
    text = " ".join(line.text for line in lines)
    return "$" in text and any(map(str.isdigit, text))


def _labels(
    words: list[Word], turns: int, upright: list[Word], page: Rule
) -> tuple[list[Word], list[Word]]:
    """The blocks of text that stand over or beside upright prices, and the other words."""
    prices = [word for word in joined_words(upright) if _PRICE.search(word.text)]
    if not prices or turns == 2:
        return [], words
    height, labels = median(price.height for price in prices), []
    for block in _blocks(words):
        own = [word for word in words if holds(block, word)]
        text = " ".join(cell.text for row in text_rows(own) for cell in row_cells(row))
        box = turned(block, turns, page)
        stamp = bool(_FRAME_WORDS.search(text)) or _is_in_margin(box, upright)
        if place := _place(box, prices, height, stamp):
            labels.append(Word(text, place.x0, place.x1, place.top, place.bottom, spaced=True))
            words = [word for word in words if not holds(block, word)]
    return labels, words


def _blocks(words: list[Word]) -> list[Rule]:
    phrases = [
        Rule(cell.x0, cell.x1, row.top, row.bottom)
        for row in text_rows(words)
        for cell in row_cells(row)
    ]
    return joined(phrases, _BETWEEN_LINES * median(word.height for word in words))


def _is_in_margin(box: Rule, upright: list[Word]) -> bool:
    """Whether it stands clear of all the page's text, by more than its own width."""
    return min(word.x0 for word in upright) - box.x1 > box.x1 - box.x0


def _place(box: Rule, prices: list[Word], height: float, stamp: bool) -> Rule | None:
    """A header stands on the line over its prices, and a row label on the line of its first."""
    under = [p for p in prices if p.x0 < box.x1 and box.x0 < p.x1 and p.top > box.bottom - 1]
    if under and min(price.top for price in under) < box.bottom + _REACH * height:
        return replace(box, top=box.bottom - height)
    beside = [p for p in prices if p.x0 > box.x1 and p.top < box.bottom and box.top < p.bottom]
    if not beside or stamp:
        return None
    top = around(beside).top
    return Rule(box.x0, box.x0 + 1, top, top + height)  # narrow, so that it is a cell of its own
