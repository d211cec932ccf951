"""A phrase that gives a page's date reads the same wherever its lines happen to break."""

import re
from collections.abc import Sequence
from dataclasses import replace

from tariffbook.extract.files.layout import Cell, overlap
from tariffbook.extract.notation.dates import find_dates
from tariffbook.extract.pages.labels import LabelReader, ends_sentence, label_reader
from tariffbook.extract.pages.recurrence import EDGE_LINES
from tariffbook.extract.pages.rows import Origins, Row
from tariffbook.extract.pages.slots import Place, are_near
from tariffbook.extract.pages.wording import PRICE
from tariffbook.schema.vocabulary import Vocabulary

_MOST_LINES = 4
"""How many lines below its label a date may end."""
# These lead on to the old page's date: "Superseding Filing" | "Replaces the rates that became"
_LEADS_TO_OLD_DATE = re.compile(r"(?i)\b(?:filing|schedule|rates?|the|that|which|became|was)$")
# "ISSUED BY:" starts a field of its own.
_FIELD = re.compile(r"[A-Z][\w .]{1,24}:")


def with_dates_unwrapped(rows: Sequence[Row], vocabulary: Vocabulary) -> list[Row]:
    """The rows, with each such phrase near an edge joined into the cell in which it starts."""
    labels, joined = label_reader(vocabulary), list(rows)
    edges = (i for i in range(len(rows)) if min(i, len(rows) - 1 - i) < EDGE_LINES)
    for row in edges:
        for column in range(len(joined[row].line.cells)):
            while rest := _rest_of_phrase(joined, (row, column), labels):
                _join(joined, (row, column), rest)
    return [row for row in joined if row.line.cells]


def _rest_of_phrase(rows: list[Row], start: Place, labels: LabelReader) -> list[Place]:
    """The cells below that complete the date which this one leaves open."""
    cell = rows[start[0]].line.cells[start[1]]
    if not _is_open(cell.text, labels):
        return []
    text, dates, rest = cell.text, len(find_dates(cell.text)), list[Place]()
    month: list[Place] = []
    for row in range(start[0] + 1, min(len(rows), start[0] + 2 * _MOST_LINES)):
        line, above = rows[row].line, rows[row - 1].line
        if line.spaced or not are_near(above, line) or len(rest) == _MOST_LINES:
            break
        under = [i for i, each in enumerate(line.cells) if overlap(each.span, cell.span) > 0]
        if not under:
            continue
        below = line.cells[under[0]].text
        afresh = _FIELD.match(below) or (labels.opens_date(below) and cell.text[0].islower())
        opens_field = afresh and not _LEADS_TO_OLD_DATE.search(text)
        opens_field = opens_field or labels.names_page(below)
        if len(under) > 1 or opens_field or ends_sentence(text) or PRICE.search(line.text):
            break
        text, rest = f"{text} {below}", [*rest, (row, under[0])]
        if len(found := find_dates(text)) > dates:
            labelled = any(figure.at == found[dates].start for figure in labels.read(text))
            return rest if labelled else month
        if not month and any(f.doubtful and f.end > len(cell.text) for f in labels.read(text)):
            month = rest  # a billing month will do, unless a day follows
    return month


def _is_open(text: str, labels: LabelReader) -> bool:
    """Whether words lead on to a date. A label alone heads its date, as a stamp's does."""
    if not (labels.may_label(text) or _LEADS_TO_OLD_DATE.search(text)) or PRICE.search(text):
        return False
    if ends_sentence(text):
        return False
    dates = find_dates(text)
    tail = text[dates[-1].end :] if dates else text
    if labels.date_label.search(tail):
        return not labels.date_label.fullmatch(text.strip("(): "))
    return bool(labels.cancels.search(tail) and (dates or _LEADS_TO_OLD_DATE.search(tail)))


def _join(rows: list[Row], start: Place, rest: list[Place]) -> None:
    cells = [rows[row].line.cells[column] for row, column in (start, *rest)]
    whole = Cell(
        " ".join(cell.text for cell in cells),
        min(cell.x0 for cell in cells),
        max(cell.x1 for cell in cells),
        next((cell.doubt for cell in cells if cell.doubt), None),
    )
    origins = tuple(each for row, column in (start, *rest) for each in rows[row].origins[column])
    rows[start[0]] = _spliced(rows[start[0]], start[1], [whole], [origins])
    for row, column in rest:
        rows[row] = _spliced(rows[row], column, [], [])
    if not rows[rest[-1][0]].line.cells:  # what follows is as close to it as to its last line
        first, last = rows[start[0]], rows[rest[-1][0]].line
        rows[start[0]] = replace(first, line=replace(first.line, bottom=last.bottom))


def _spliced(row: Row, column: int, cells: list[Cell], origins: list[Origins]) -> Row:
    every = [*row.line.cells[:column], *cells, *row.line.cells[column + 1 :]]
    line = replace(row.line, cells=every, raw="  ".join(cell.text for cell in every))
    return Row(line, (*row.origins[:column], *origins, *row.origins[column + 1 :]))
