"""Remarks that are set in a column of their own, left of a table's labels."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from tariffbook.extract.arrangement.strips import MAY_BE_PRICE, WORDS, side_of
from tariffbook.extract.files.layout import Line
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.notation.sentences import has_verb
from tariffbook.schema.vocabulary import Vocabulary

_FEWEST_WORDS = 6


def lift_remarks(lines: Sequence[Line], vocabulary: Vocabulary) -> list[Line]:
    """The lines, with a title and the sentences under it ahead of the rows beside them."""
    done: list[Line] = []
    index = 0
    while index < len(lines):
        line = lines[index]
        remarks = _remarks(line, lines[index + 1 :], vocabulary) if len(line.cells) > 2 else []
        if remarks:
            done += _parted(line, remarks)
        else:
            done.append(line)
        index += 1 + len(remarks)
    return done


def _remarks(first: Line, below: Sequence[Line], vocabulary: Vocabulary) -> list[Line]:
    """The lines whose first cells are sentences about the title that `first` starts with."""
    title, label = first.cells[:2]
    if not (title.text.endswith(":") or title.emphasised) or first.scale == "grid":
        return []
    if read_marker(title.text) and len(title.text.split()) < 2:
        return []

    def is_under_title(line: Line) -> bool:
        cell = line.cells[0]
        return not line.spaced and cell.x1 < label.x0 and not cell.emphasised

    under = list(takewhile(is_under_title, below))
    while under and not under[-1].cells[0].text.endswith("."):
        under.pop()
    text = " ".join(line.cells[0].text for line in under)
    if len(text.split()) < _FEWEST_WORDS or not (has_verb(text) or " see " in text):
        return []
    rows = [line for line in (first, *under) if len(line.cells) > 1]
    labels = {line.cells[1].text for line in rows}
    labelled = all(_is_whole_row(line, vocabulary) for line in rows)
    return under if labelled and len(labels) == len(rows) else []


def _is_whole_row(line: Line, vocabulary: Vocabulary) -> bool:
    """Whether it is a row with a label and a price even without its first cell."""
    rest = side_of(line.cells[1:], vocabulary)
    return rest.shape[0] == WORDS and any(MAY_BE_PRICE.search(c.text) for c in rest.prices)


def _parted(first: Line, remarks: Sequence[Line]) -> list[Line]:
    lines = [first, *remarks]
    left = [
        replace(line, cells=[replace(line.cells[0], box=None)], symbols=(), spaced=index < 2)
        for index, line in enumerate(lines)
    ]
    rows = [replace(line, cells=line.cells[1:]) for line in lines if len(line.cells) > 1]
    return [*left, replace(rows[0], spaced=True), *rows[1:]]
