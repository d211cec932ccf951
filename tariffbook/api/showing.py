"""Show what was seen on one page of a file."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Protocol

from tariffbook.api.arguments import FilePath
from tariffbook.api.reading import filing_content
from tariffbook.extract.files.layout import Cell, Line
from tariffbook.extract.tables.money_columns import PricedTable
from tariffbook.pipeline import Stages, read_stages
from tariffbook.reports.seen_page import Mark, Part, draw_marks, typed, typed_box
from tariffbook.schema.errors import InputError
from tariffbook.schema.page_numbers import cite_page
from tariffbook.schema.records import Box, Rate, Source
from tariffbook.schema.vocabulary import load_vocabulary

_DPI = 110
_TYPED_WIDTH = 130
"""Characters. A longer line of a text is wrapped."""
_MOST_TYPED = 400
"""Lines. A longer page is cut, since its picture would be too large to look at."""


def draw_page(file: FilePath, page: int, *, vocabulary: FilePath | None = None) -> bytes:
    """A PNG of what is read on a page: its frame, tables, labels, prices and unread figures.

    `page` counts the file's pages from 1, as a PDF viewer does.
    """
    content = filing_content(Path(file))
    stages = read_stages(content, str(file), load_vocabulary(vocabulary))
    sheets = stages.pagination.sheets
    if not 1 <= page <= len(sheets):
        raise InputError(f"{file} has no page {page}. Give one from 1 to {len(sheets)}.")
    sheet, read = sheets[page - 1], stages.filing.pages[page - 1]
    places: _Places
    if sheet.pdf_page:
        from tariffbook.extract.files.pdf.reader import page_picture

        image, dpi = page_picture(content, sheet.pdf_page, _DPI)
        places = _Printed(dpi / 72, sheet.pdf_page)
    else:
        places = typing = _Typed(sheet.lines)
        image = typed(typing.text)
    title = f"{cite_page(read.number, read.revision)}, effective {read.effective or 'unread'}"
    marks = [Mark(part, box, text) for part, box, text in _seen(stages, page - 1, places) if box]
    return draw_marks(image, marks, title)


class _Places(Protocol):
    def of_cells(self, line: Line, cells: Sequence[Cell]) -> Box | None: ...

    def of_figure(self, source: Source, printed: str) -> Box | None: ...


class _Printed:
    """Places on a PDF page."""

    def __init__(self, scale: float, page: int) -> None:
        self._scale, self._page = scale, page

    def of_cells(self, line: Line, cells: Sequence[Cell]) -> Box | None:
        if line.sheet != self._page:  # a header that holds from the page before
            return None
        left, right = line.offset + cells[0].x0, line.offset + cells[-1].x1
        return self._scaled((left, line.top or 0, right, line.bottom or 0))

    def of_figure(self, source: Source, printed: str) -> Box | None:
        return source.bbox and self._scaled(source.bbox)

    def _scaled(self, box: Box) -> Box:
        left, top, right, bottom = (edge * self._scale for edge in box)
        return left, top, right, bottom


class _Typed:
    """A page of text or Word, typed out again, and the places in it."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.text: list[str] = []
        self._rows: dict[int | None, int] = {}
        self._typed: dict[int | None, str] = {}
        self._found: dict[int | None, int] = {}
        for line in (line for line in lines if line.cells and len(self.text) < _MOST_TYPED):
            self.text += [""] * line.spaced
            text = _as_typed(line)
            self._rows.setdefault(line.number, len(self.text))
            self._typed.setdefault(line.number, text)
            self.text += [text[at : at + _TYPED_WIDTH] for at in range(0, len(text), _TYPED_WIDTH)]

    def of_cells(self, line: Line, cells: Sequence[Cell]) -> Box | None:
        text = self._typed.get(line.number, "")
        start = max(0, text.find(cells[0].text[:12], _column(line, line.offset + cells[0].x0)))
        last = text.find(cells[-1].text, start)
        return self._box(line.number, start, last + len(cells[-1].text) if last >= 0 else len(text))

    def of_figure(self, source: Source, printed: str) -> Box | None:
        """A line's figures are asked for from left to right."""
        text = self._typed.get(source.line, "")
        start = text.find(printed, self._found.get(source.line, 0)) if printed else -1
        if start < 0:
            return self._box(source.line, len(text) - len(text.lstrip()), len(text))
        self._found[source.line] = start + len(printed)
        return self._box(source.line, start, start + len(printed))

    def _box(self, number: int | None, start: int, end: int) -> Box | None:
        if number not in self._rows:
            return None
        down, across = divmod(start, _TYPED_WIDTH)
        return typed_box(self._rows[number] + down, across, min(_TYPED_WIDTH, across + end - start))


def _column(line: Line, x: float) -> int:
    """The first character at which a cell that starts at `x` can be typed."""
    step = {"chars": 1.0, "points": 0.2, "grid": 22.0}[line.scale]
    return min(int(x * step), 2 * _TYPED_WIDTH)


def _as_typed(line: Line) -> str:
    text = ""
    for cell in line.cells:
        text = f"{text}  " if text else text
        text = text.ljust(_column(line, cell.x0)) + cell.text
    return text


def _seen(stages: Stages, index: int, places: _Places) -> Iterator[tuple[Part, Box | None, str]]:
    for line in stages.pagination.sheets[index].furniture:
        yield "frame", places.of_cells(line, line.cells), ""
    in_tables: set[Line] = set()
    for table in stages.body.tables:
        if parts := list(_table_parts(table, index)):
            in_tables.update(line for _, line, _ in parts)
            yield "table", _around([places.of_cells(line, line.cells) for _, line, _ in parts]), ""
            yield from ((part, places.of_cells(line, c), "") for part, line, c in parts if c)
    for passage in (each for each in stages.body.passages if each.page_index == index):
        line = passage.block.line
        if passage.block.kind == "other" and line not in in_tables:
            yield "heading", places.of_cells(line, line.cells), ""
    for rate, printed in zip(stages.filing.rates, stages.printed, strict=True):
        if rate.page_index == index:
            box = places.of_figure(rate.source, printed.figure)
            yield "doubtful" if rate.flags else "price", box, _caption(rate)
    for finding in stages.filing.findings:
        if finding.page_index == index and finding.source and finding.code.startswith("unread"):
            yield "unread", places.of_figure(finding.source, ""), finding.message


def _table_parts(table: PricedTable, index: int) -> Iterator[tuple[Part, Line, Sequence[Cell]]]:
    """The headers and labels that a table with prices has on this page."""
    rows = [row for row in table.rows if row.piece.page == index]
    if not any(row.prices or row.unread for row in rows):
        return
    for run in (piece.run for piece in table.table.pieces if piece.page == index):
        yield from (("header", each.block.line, each.block.cells) for each in run.header)
        labels = run.blocks if table.table.header else run.blocks[run.blocks.index(run.first) :]
        yield from (("label", each.line, each.cells) for each in labels if each.cells)
    for row in rows:
        yield "label", row.row.line, row.label
        wrapped = (line for line in row.block.lines if line is not row.row.line)
        yield from (("label", line, line.cells) for line in wrapped)


def _around(boxes: Sequence[Box | None]) -> Box | None:
    placed = [box for box in boxes if box]
    if not placed:
        return None
    lefts, tops, rights, bottoms = zip(*placed, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def _caption(rate: Rate) -> str:
    figure = rate.kind if rate.amount is None else f"{rate.amount:f}"
    symbols = "".join(f" ({symbol})" for symbol in rate.symbols)
    doubts = "".join(f" Doubtful: {reason}." for reason in rate.doubts)
    return f"{figure}{'%' * (rate.kind == 'percent')}{symbols}  {rate.label}.{doubts}"
