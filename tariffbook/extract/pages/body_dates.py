"""The effective date of a page whose frame has none, from its title or its enacting sentence.

Neither is a stamp, so the date is named in `inferred`.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import takewhile

from tariffbook.extract.files.layout import Line
from tariffbook.extract.notation.dates import PrintedDate, find_month, labelled_dates
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.pages.sheets import Sheet
from tariffbook.extract.pages.wording import BARE_PRICE, PRICE, Wording, wording_reader
from tariffbook.schema.vocabulary import Vocabulary

_TITLE_LINES = 6
"""How many lines a title may have, with the issuer's name above it."""
_MOST_WORDS = 30
"""The most words from a sentence's subject to its date."""
# Between a title and its date: "Gas Rates for" | "Prices (as of" | "Rate Summary -"
_LEADS_TO_DATE = re.compile(r"(?i)(?:^|[-–—(:,]|\b(?:for|as of|beginning|starting|from|period)) ?$")
_SENTENCE_END = re.compile(r"(?<=[a-z\d]{4}[.;]) (?=[A-Z(])|\n")


def with_body_dates(sheets: Sequence[Sheet], vocabulary: Vocabulary) -> list[Sheet]:
    """The sheets, dated from their bodies if no frame in the file gives an effective date."""
    if any(sheet.stamp.effective for sheet in sheets):
        return list(sheets)
    return [_dated(sheet, vocabulary) for sheet in sheets]


def _dated(sheet: Sheet, vocabulary: Vocabulary) -> Sheet:
    sources = (set(source(sheet.body, vocabulary)) for source in (_enacted, _titled, _announced))
    days = next(filter(None, sources), set[date]())
    if len(days) != 1:
        return sheet
    stamp = replace(sheet.stamp, effective=min(days), doubtful=(*sheet.stamp.doubtful, "effective"))
    return replace(sheet, stamp=stamp)


def _enacted(body: Sequence[Line], vocabulary: Vocabulary) -> Iterator[date]:
    """The days in sentences such as "This ordinance shall take effect on June 1, 2021"."""
    words = vocabulary.words
    opening = re.compile(
        rf"\b{words['enacted'].pattern}(?: [^\s,]+){{0,6}}? {words['enacts'].pattern}\b"
        rf"|^\W?{words['priced_title'].pattern}s (?:are )?{words['effective'].pattern} ",
        re.I,
    )
    for sentence in _outer_sentences(body):
        if match := opening.search(sentence):
            rest = " ".join(sentence[match.end() :].split()[:_MOST_WORDS])
            printed = _first_date(rest)
            lead = rest[: printed.start] if printed else ""
            if printed and not any(words[name].within(lead) for name in ("cited", "ending")):
                yield printed.day


def _outer_sentences(body: Sequence[Line]) -> list[str]:
    """Those before or after all of the prices. One between prices dates only some of them."""
    priced = [row for row, line in enumerate(body) if _is_priced(line)]
    outer = [*body[: priced[0]], *body[priced[-1] + 1 :]] if priced else body
    text = "".join(("\n" if line.spaced else " ") + line.text for line in outer)
    return _SENTENCE_END.split(text.strip())


def _titled(body: Sequence[Line], vocabulary: Vocabulary) -> Iterator[date]:
    """The days in or under a title of prices: "Gas Rates for June 2021"."""
    words, wording = vocabulary.words, wording_reader(vocabulary)
    title = takewhile(
        lambda line: len(line.cells) <= 1 + (line is body[0]) and not _is_priced(line), body
    )
    names_prices = False
    for line in list(title)[:_TITLE_LINES] if any(map(_is_priced, body)) else ():
        printed = _first_date(line.text)
        lead = line.text[: printed.start] if printed else line.text
        if wording.of(lead) is Wording.SENTENCE:
            return
        names_prices = names_prices or words["priced_title"].within(line.text)
        joined = _LEADS_TO_DATE.search(lead) or words["priced_title"].within(_last_word(lead))
        joined = joined or lead.strip() == line.cells[0].text
        other = any(words[name].within(lead) for name in ("not_a_period", "ending"))
        if printed and names_prices and joined and not other:
            yield printed.day


def _announced(body: Sequence[Line], vocabulary: Vocabulary) -> Iterator[date]:
    """The page's only "Effective July 1, 2021", if it is over all the prices or beside them."""
    words = vocabulary.words
    phrase = re.compile(
        rf"(?:^|[.•|] )(?:{words['priced_title'].pattern}s )?{words['effective'].pattern}:? $", re.I
    )
    priced = [line for line in body if _is_priced(line)]
    dated = [
        (line, cell, printed)
        for line in body
        for cell in line.cells
        for printed in labelled_dates(cell.text)
        if words["effective"].within(cell.text)
    ]
    if not priced or len(dated) != 1:
        return
    line, cell, printed = dated[0]
    below = body[body.index(line) :]
    over_all = priced[0] in below[1:] and not any(read_marker(each.text) for each in below)
    prices = (each for row in priced for each in row.cells if PRICE.search(each.text))
    beside = line.scale == "points" and all(price.x1 < cell.x0 for price in prices)
    if phrase.search(cell.text[: printed.start]) and (over_all or beside):
        yield printed.day


def _first_date(text: str) -> PrintedDate | None:
    dates = labelled_dates(text)
    return dates[0] if dates else find_month(text, 0, len(text))


def _last_word(text: str) -> str:
    return "".join(text.split()[-1:])


def _is_priced(line: Line) -> bool:
    return bool(PRICE.search(line.text)) or any(BARE_PRICE.fullmatch(c.text) for c in line.cells)
