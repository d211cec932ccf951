"""Read plain text and Markdown, including OCR output, into the layout model."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace

from tariffbook.extract.files.kinds import is_compound
from tariffbook.extract.files.layout import Cell, Document, Line, Scale
from tariffbook.extract.files.limits import (
    LINE_CHARACTERS,
    LINES,
    TEXT_BYTES,
    check_pages,
    refuse_past,
)
from tariffbook.extract.files.markup import (
    BREAK,
    plain_characters,
    split_headings,
    strip_markup,
    superscript,
)
from tariffbook.schema.encoding import decode
from tariffbook.schema.errors import InputError

LEADER = re.compile(
    r"(?!(?<=[A-Za-z])\. \.\.)"  # the point of "Term. ......" is the word's
    r"(?:\. ?){3,}\.(?!(?<= \.)\d)|(?<= )\.{2,3}(?=\s|$)|…+\.*|_{4,}|-{5,}|(?:· ?){3,}"
)
"""Dots or dashes that lead the eye from a label to its price."""
_LEADER_TO_FRACTION = re.compile(r"(?<=\.\.|\. |.…)\.(?=0\d{2,}(?![\d.,/-]))")
"""The last dot of "......008015" is the figure's point, since no whole number starts with 0."""
BULLET = re.compile(r"[-–•·▪●\uf0b7]\s+(?=\S)|[•▪●\uf0b7]")
_RULE = re.compile(r"[-_=:|+\s]*")
_BLOCK_PREFIX = re.compile(r"^\s*(?:#{1,6} +|> ?)")
_PIPE_ROW = re.compile(r"\s*(?:- )?\|")
_PIPE = re.compile(r"(?<!\\)\|")
_RUN = re.compile(r"\S+(?: \S+)*")
_RAISED = re.compile(r"\^\{[^{} ]+\}")
_PRICE = re.compile(r"\s*(?:\\?\$|\d*\.\d\d|ICB|N/A|None)")
_HTML_TABLE = re.compile(r"(?i)</table>")
_IMAGE = re.compile(r"\s*!\[[^\]]*\]\([^)]*\)\s*")


def as_text(content: bytes) -> str:
    if is_compound(content):
        raise InputError(
            "it is password-protected, or an Office file that is not Word's."
            " Save it as .docx with no password."
        )
    refuse_past(len(content), TEXT_BYTES, "bytes of text")
    text = decode(content)
    sample = text[:20_000]
    if sum(c < "\t" or "\r" < c < " " or c == "\ufffd" for c in sample) > 0.02 * len(sample):
        raise InputError("it is not text, PDF, Word or a picture. Save it as one of those.")
    return text


def read_text(text: str) -> Document:
    paged = "\f" in text.strip()
    if "\n" not in text:
        text = text.replace("\r", "\n")
    check_pages(text.rstrip().count("\f") + 1)
    refuse_past(text.count("\n") + (not text.endswith("\n")), LINES, "lines")
    lines: list[Line] = []
    sheet, spaced, ruled = 1, False, False
    text, tables = _without_tables(text)
    for number, physical in enumerate(text.split("\n"), 1):
        refuse_past(len(physical), LINE_CHARACTERS, f"characters in line {number}")
        for index, raw in enumerate(physical.split("\f")):
            sheet += index > 0
            raw = raw.replace("\0", "")
            tidy = plain_characters(raw)
            if index == physical.count("\f") and number in tables:
                lines += (replace(row, sheet=sheet if paged else None) for row in tables[number])
                if not tidy.strip():
                    spaced = False
                    continue
            if _RULE.fullmatch(tidy) and tidy.strip() != "|":
                ruled |= ("___" in tidy or "---" in tidy) and "|" not in tidy
                spaced |= "|" not in tidy and "\t" not in tidy
                continue
            for cells, scale in _rows(tidy):
                line = Line(
                    cells,
                    raw.replace("\\$", "$"),
                    scale,
                    number=number,
                    sheet=sheet if paged else None,
                    spaced=spaced,
                    ruled=ruled,
                )
                lines.append(without_bullet(line))
                spaced = ruled = False
    lines = _rejoin_superscripts(lines)
    return Document(lines, (lines[-1].sheet or 0) if lines else 0)


def _without_tables(text: str) -> tuple[str, dict[int, list[Line]]]:
    if not _HTML_TABLE.search(text):
        return text, {}
    from tariffbook.extract.files.html.in_text import without_tables

    return without_tables(text)


def _rejoin_superscripts(lines: list[Line]) -> list[Line]:
    """Text taken from a PDF puts a raised "th" or "(1)" on a line of its own, splitting its row."""
    kept: list[Line] = []
    mark: Line | None = None
    for line in lines:
        if all(cell.text in ("st", "nd", "rd", "th") for cell in line.cells) and line.cells:
            continue
        if mark and line.cells and not line.spaced:
            raised = superscript(mark.text)
            if (
                kept
                and kept[-1].cells
                and LEADER.search(kept[-1].raw[-8:])
                and line.cells[0].x0 > mark.cells[0].x1
            ):
                label = kept.pop()
                marked = replace(label.cells[-1], text=label.cells[-1].text + raised)
                cells = [*label.cells[:-1], marked, *line.cells]
                line = replace(line, cells=cells, bullet=label.bullet, raw=label.raw + line.raw)
            elif mark.ruled or (kept and kept[-1].text.startswith("^")):
                marked = replace(line.cells[0], text=f"{raised} {line.cells[0].text}")
                line = replace(line, cells=[marked, *line.cells[1:]])
            else:
                kept.append(mark)
        elif mark:
            kept.append(mark)
        mark = line if line.scale == "chars" and re.fullmatch(r"\(\d\)", line.text) else None
        if not mark:
            kept.append(line)
    return [*kept, mark] if mark else kept


def _rows(tidy: str) -> Iterator[tuple[list[Cell], Scale]]:
    if _IMAGE.fullmatch(tidy):
        return
    if tidy.count("|") >= 2 and (_PIPE_ROW.match(tidy) or " | " in tidy.strip("| ")):
        texts = _PIPE.split(_PIPE_ROW.sub("", tidy, 1) if _PIPE_ROW.match(tidy) else tidy)
        rows = [_grid(row) for row in unstack([BREAK.split(text) for text in texts])]
        scale: Scale = "grid"
    elif "\t" in tidy:
        rows, scale = [_grid(tidy.split("\t"))], "grid"
    else:
        parts = split_headings(_BLOCK_PREFIX.sub("", tidy))
        rows, scale = [aligned_cells(strip_markup(part)) for part in parts], "chars"
    yield from ((cells, scale) for cells in rows if cells)


def unstack(cells: list[list[str]]) -> list[list[str]]:
    """A table row whose cells hold several lines, as several rows if a cell stacks prices."""
    cells = [[line for line in lines if line.strip()] for lines in cells]
    stacked = [len(lines) for lines in cells[1:] if all(map(_PRICE.match, lines))]
    height = max(map(len, cells), default=0)
    if max(stacked, default=0) < 2 or not any(
        len(lines) >= max(stacked) for lines in cells[:3] if not _PRICE.match("".join(lines))
    ):
        return [[" ".join(lines) for lines in cells]]
    # Prices line up with the last lines of their label; a lone line belongs to the top.
    padded = [
        lines + [""] * (height - len(lines))
        if len(lines) < 2
        else [""] * (height - len(lines)) + lines
        for lines in cells
    ]
    return [list(row) for row in zip(*padded, strict=True)]


def _grid(texts: list[str]) -> list[Cell]:
    tidied = (" ".join(_without_leaders(strip_markup(text)).split()) for text in texts)
    return [Cell(text, column, column + 1) for column, text in enumerate(tidied) if text]


def aligned_cells(text: str) -> list[Cell]:
    """The runs of a fixed-width line: two spaces, or a leader, part them."""
    text = _without_leaders(text)
    marks = [mark.start() for mark in _RAISED.finditer(text)]

    def column(offset: int) -> int:
        """A raised mark is printed without the signs that it is written in here."""
        return offset - len("^{}") * bisect_left(marks, offset)

    return [Cell(run[0], column(run.start()), column(run.end())) for run in _RUN.finditer(text)]


def _without_leaders(text: str) -> str:
    """The text with spaces for its leaders."""
    parts = _LEADER_TO_FRACTION.split(text) if ".0" in text else [text]
    return ".".join(LEADER.sub(lambda dots: " " * max(len(dots[0]), 2), part) for part in parts)


def without_bullet(line: Line) -> Line:
    """Take a list bullet off the line's first cell, and note that it was there."""
    first, *others = line.cells
    if others and first.text in ("-", "–", "•"):
        return replace(line, cells=others, bullet=True)
    if not (bullet := BULLET.match(first.text)):
        return line
    text = first.text[bullet.end() :]
    rest = first.part(len(first.text) - len(text.lstrip("- ") or text), len(first.text))
    if line.scale == "grid":
        rest = replace(rest, x0=first.x0)
    return replace(line, cells=[rest, *others] if rest.text else others, bullet=True)
