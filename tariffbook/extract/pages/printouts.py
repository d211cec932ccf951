"""The lines that a browser or a word processor adds when it prints a page.

They hold an address, a title, a count of pages and the day of printing, which dates no price.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from tariffbook.extract.files.layout import Line
from tariffbook.extract.pages.labels import label_reader
from tariffbook.extract.pages.menus import with_menu_set_apart
from tariffbook.extract.pages.wording import BARE_PRICE, PRICE
from tariffbook.schema.vocabulary import Vocabulary

_DAY = r"\d\d?/\d\d?/(?:\d\d){1,2}"
# 6/14/21, 3:12 PM | https://example.com/rates | file:///C:/rates.htm
_SURE_SIGN = re.compile(rf"{_DAY},? \d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?|(?:https?|file)://\S+")
_ONLY_A_DAY = re.compile(_DAY)
_COUNT = re.compile(r"(\d{1,3})/(\d{1,3})")
_MOST_CELLS = 3


def with_printout_set_apart(lines: Sequence[Line], vocabulary: Vocabulary) -> list[Line]:
    """One page's lines, with such a first and last line marked as its margin."""
    upright = [line for line in lines if line.cells and not line.margin]
    if len(upright) < 3 or upright[0].top is None:
        return list(lines)
    edges = {upright[0]: upright[1].spaced, upright[-1]: upright[-1].spaced}
    possible = [line for line in edges if _may_be_added(line, vocabulary)]
    sure = {line for line in possible if _has(line, _SURE_SIGN) or _COUNT.fullmatch(line.text)}
    dated = (line for line in possible if _has(line, _ONLY_A_DAY))
    added = sure | {line for line in dated if sure or (edges[line] and len(line.cells) > 1)}
    lines = [_as_margin(line) if line in added else line for line in lines]
    return with_menu_set_apart(lines) if sure else lines


def _has(line: Line, pattern: re.Pattern[str]) -> bool:
    return any(pattern.fullmatch(cell.text) for cell in line.cells)


def _may_be_added(line: Line, vocabulary: Vocabulary) -> bool:
    priced = PRICE.search(line.text) or _has(line, BARE_PRICE)
    labelled = label_reader(vocabulary).date_label.search(line.text)
    days = sum(bool(_ONLY_A_DAY.fullmatch(cell.text)) for cell in line.cells)
    dated = labelled and days and not _has(line, _SURE_SIGN)
    return len(line.cells) <= _MOST_CELLS and days < 2 and not (priced or dated)


def _as_margin(line: Line) -> Line:
    cells = [
        replace(cell, text=count.expand(r"\1 of \2"), words=())
        if (count := _COUNT.fullmatch(cell.text))
        else cell
        for cell in line.cells
    ]
    return replace(line, cells=cells, margin=True)
