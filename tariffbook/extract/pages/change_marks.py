"""The margin is a column of its own: change symbols, bare letters and bars."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile, zip_longest

from tariffbook.extract.files.layout import Cell, Document, Line, by_page, overlap
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.notation.symbols import ONLY_SYMBOLS, SYMBOL, letters
from tariffbook.extract.pages.line_numbers import without_line_numbers

_TRAILING = re.compile(rf"(?<=[.:;)] )(?:{SYMBOL}\s?){{1,4}}$")
_LAST_SYMBOL = re.compile(rf" {SYMBOL}$")
_BAR = re.compile(r"[|│┃¦]+")
# OCR text leaves one space before the margin: "$4.10 |" | "$0.01 per mile R"
_RUN_ON = re.compile(r"(?: [|│┃¦]|(?i:per (?:access )?\w+(?: of use)?) ([CINRT]))$")
_MISREAD_BAR = re.compile(r"[- ]*[1li|!ĺĬı][ .Il]*")
_SPECKS = frozenset("-–—.,·")
_LETTER = r"(?:[CDILMNRST]|[ACDMNR][RT])"
_BARE = re.compile(rf"{_LETTER}(?: ?[,/ ] ?{_LETTER}){{0,5}}")  # R | CR | I/R
_LEFT_MARK = re.compile(rf"(?:\({_LETTER}\) ?)+|\*")
_BARS_EXPLAINED = re.compile(r"(?i)vertical (?:line|bar)")
_PRICE = re.compile(r"\d?\.\d\d|\$ ?\d|¢")
_MARGIN_SHARE = 0.8
"""A bare letter is in the margin only if it is this far across the page's text."""


def with_margin_lifted(document: Document) -> Document:
    """The document with each margin symbol out of the cells, and on the lines that it marks."""
    lines: list[Line] = []
    for page in by_page(document.lines):
        lines += _page_lifted(without_line_numbers(page))
    if lines[0].scale != "points":
        lines = _with_lost_bars(lines)
    return replace(document, lines=[line for page in by_page(lines) for line in _along_bars(page)])


def _page_lifted(lines: list[Line]) -> list[Line]:
    lines = _left_margin_moved([_without_star(line) for line in lines])
    lines = [_without_speck(*pair) for pair in zip_longest(lines, lines[1:])]
    bare = _bare_letters(lines)
    by_cell = [c for line in lines for c in line.cells[1:-2] if ONLY_SYMBOLS.fullmatch(c.text)]
    if any(line.scale == "chars" and line.text.endswith(" |") for line in lines):
        lines = [_with_symbol_parted(line) for line in lines]
    lifted = [_lifted(line, line in bare, bool(by_cell)) for line in lines]
    return _onto_nearest(lifted) if lines[0].top is not None else lifted


def _without_speck(line: Line, below: Line | None) -> Line:
    """OCR may leave a dash or a dot in the margin of a parent's line, right of its rows' prices."""
    if line.scale != "grid" or len(line.cells) != 2 or line.cells[1].text not in _SPECKS:
        return line
    if not below or below.scale != "grid" or not _PRICE.search(below.text):
        return line
    filled = (cell for cell in below.cells if not _is_margin(cell))
    in_margin = all(cell.x0 < line.cells[1].x0 for cell in filled)
    return replace(line, cells=line.cells[:1]) if in_margin else line


def _is_margin(cell: Cell) -> bool:
    marks = ONLY_SYMBOLS, _BARE, _BAR, _MISREAD_BAR
    return any(mark.fullmatch(cell.text) for mark in marks) or cell.text in _SPECKS


def _with_symbol_parted(line: Line) -> Line:
    """Where bars run on from their lines, so do the symbols at their ends."""
    *cells, last = line.cells or [Cell("", 0, 0)]
    if line.scale != "chars" or not (symbol := _LAST_SYMBOL.search(last.text)):
        return line
    parts = last.part(0, symbol.start()), last.part(symbol.start() + 1, len(last.text))
    return replace(line, cells=[*cells, *parts])


def _without_star(line: Line) -> Line:
    """A star before a paragraph's number marks a change. No footnote starts so."""
    if line.scale != "points" or not line.text.startswith("* ") or not read_marker(line.text[2:]):
        return line
    first, *rest = line.cells
    return replace(
        line, cells=rest if first.text == "*" else [first.part(2, len(first.text)), *rest]
    )


def _left_margin_moved(lines: list[Line]) -> list[Line]:
    """Some tariffs mark changes left of all their text, with a symbol or with a star."""
    marked = {line for line in lines if line.scale == "points" and _starts_with_mark(line)}
    if not marked:
        return lines
    starts = (line.cells[line in marked].x0 for line in lines if len(line.cells) > (line in marked))
    left = min(starts, default=0)

    def moved(line: Line) -> Line:
        first, *rest = line.cells
        if first.x1 > left - line.letter:
            return line
        if first.text != "*":
            return replace(line, cells=rest, symbols=letters(first.text))
        is_footnote = rest and not (rest[0].bold or len(rest) > 1)
        return line if is_footnote else replace(line, cells=rest)

    return [moved(line) if line in marked else line for line in lines]


def _starts_with_mark(line: Line) -> bool:
    return any(_LEFT_MARK.fullmatch(cell.text) for cell in line.cells[:1])


def _bare_letters(lines: list[Line]) -> set[Line]:
    """The lines that end in a symbol with no brackets. A column of letters has a header."""
    ends = [
        i for i, line in enumerate(lines) if line.cells and _BARE.fullmatch(line.cells[-1].text)
    ]
    if not ends:
        return set()
    width = max(line.cells[-1].x1 for line in lines if line.cells)
    found, headed = set(), list[Cell]()
    for index in ends:
        line, last = lines[index], lines[index].cells[-1]
        near = takewhile(lambda e: not _is_section(e), reversed(lines[max(0, index - 3) : index]))
        unpriced = (each for each in near if not (each.margin or _PRICE.search(each.text)))
        above = (cell for each in unpriced for cell in each.cells[1:])
        if any(_heads(cell, last) for cell in (*above, *headed)):
            headed = [replace(last, text="header")]
        elif _PRICE.search(line.text) or _is_far_right(last, line, width):
            found.add(line)
    return found


def _is_section(line: Line) -> bool:
    return bool(len(line.cells) < 3 and (marker := read_marker(line.text)) and marker.absolute)


def _is_far_right(cell: Cell, line: Line, width: float) -> bool:
    return line.scale != "grid" and not cell.box and cell.x0 > _MARGIN_SHARE * width


def _heads(cell: Cell, letter: Cell) -> bool:
    worded = len(cell.text) < 25 and re.fullmatch(r"[A-Za-z /&.]+", cell.text)
    return bool(worded) and overlap(cell.span, letter.span) > 0 and not _BARE.fullmatch(cell.text)


def _lifted(line: Line, bare: bool, marks_cells: bool) -> Line:
    cells, symbols, barred = list(line.cells), list(line.symbols), line.barred
    if bare:
        symbols += re.findall("[A-Z]+", cells.pop().text)
    while cells:
        if _BAR.fullmatch(cells[-1].text):
            barred = True
        elif ONLY_SYMBOLS.fullmatch(cells[-1].text) and not _hugs(cells, line, marks_cells):
            symbols[:0] = letters(cells[-1].text)
        elif not _is_misread_bar(cells, line):
            break
        cells.pop()
    if cells and (trailing := _TRAILING.search(cells[-1].text[-40:])):
        symbols[:0] = letters(trailing[0])
        cells[-1] = replace(cells[-1], text=cells[-1].text.removesuffix(trailing[0]).rstrip())
    priced_text = line.scale != "points" and _PRICE.search(line.text)
    if cells and priced_text and (run_on := _RUN_ON.search(cells[-1].text)):
        barred |= run_on[1] is None
        symbols[:0] = run_on[1] or ""
        cells[-1] = cells[-1].part(0, len(cells[-1].text) - len(" |"))
    if tuple(symbols) == line.symbols and cells == list(line.cells):
        return line
    return replace(line, cells=cells, symbols=tuple(dict.fromkeys(symbols)), barred=barred)


def _is_misread_bar(cells: list[Cell], line: Line) -> bool:
    """OCR takes a change bar beside a priced row for a 1 or an l."""
    if line.scale != "grid" or len(cells) < 2 or not _MISREAD_BAR.fullmatch(cells[-1].text):
        return False
    return "1" not in cells[-1].text or (len(cells) > 2 and bool(_PRICE.search(cells[-2].text)))


def _hugs(cells: list[Cell], line: Line, marks_cells: bool) -> bool:
    """Where prices are marked one by one, the last price's symbol is no margin symbol."""
    if len(cells) <= 3:
        return False
    near = line.scale == "points" and cells[-1].x0 - cells[-2].x1 < 6 * line.letter
    return any(ONLY_SYMBOLS.fullmatch(cell.text) for cell in cells[2:-2]) or (marks_cells and near)


def _onto_nearest(lines: list[Line]) -> list[Line]:
    """A symbol that is printed a little off its line goes to the line that it is most beside."""
    placed = list(lines)
    for index, line in enumerate(lines):
        if line.cells or not line.symbols:
            continue
        near = [i for i in (index - 1, index + 1) if 0 <= i < len(lines) and lines[i].cells]
        beside = [i for i in near if _shared_height(line, lines[i]) > 0]
        if beside:
            best = max(
                beside, key=lambda i: (not placed[i].symbols, _shared_height(line, lines[i]))
            )
            symbols = tuple(dict.fromkeys((*placed[best].symbols, *line.symbols)))
            placed[best] = replace(placed[best], symbols=symbols)
            placed[index] = replace(line, symbols=())
    return [line for line, old in zip(placed, lines, strict=True) if line.cells or line is old]


def _shared_height(a: Line, b: Line) -> float:
    return overlap((a.top or 0, a.bottom or 0), (b.top or 0, b.bottom or 0))


def _with_lost_bars(lines: list[Line]) -> list[Line]:
    """A filing that explains its change bars but shows none has lost them in conversion to text.

    They are put back only between two like symbols with nothing but priced rows between them.
    """
    explained = any(_BARS_EXPLAINED.search(line.raw) for line in lines[:600])
    if not explained or any(line.barred for line in lines):
        return lines
    restored, start = list(lines), None
    for index, line in enumerate(lines):
        if start is not None and line.symbols == lines[start].symbols:
            restored[start + 1 : index] = [
                replace(b, barred=True) for b in lines[start + 1 : index]
            ]
        if line.symbols:
            start = index
        elif len(line.cells) < 2 or not re.search(r"\d\.\d\d", line.text):
            start = None
    return restored


def _along_bars(lines: Sequence[Line]) -> list[Line]:
    """Give the lines beside a change bar the symbols at the bar's ends."""
    given: dict[Line, tuple[str, ...]] = {}
    above: tuple[str, ...] = ()
    beside: list[Line] = []
    for line in lines:
        if line.symbols:
            both = tuple(symbol for symbol in above if symbol in line.symbols)
            given |= dict.fromkeys(beside, both or above or line.symbols)
            above, beside = line.symbols, []
        elif line.barred:
            beside.append(line)
        elif not beside or line.spaced:
            given |= dict.fromkeys(beside, above)
            above, beside = above if line.scale == "points" and not beside else (), []
    given |= dict.fromkeys(beside, above)
    return [replace(line, symbols=given[line]) if line in given else line for line in lines]
