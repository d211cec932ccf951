"""From words with boxes, as a PDF or OCR gives them, to lines of cells."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import accumulate, pairwise, takewhile

from tariffbook.extract.files.layout import Cell, Line
from tariffbook.extract.files.markup import MARK, plain_characters, raised_digits, superscript
from tariffbook.extract.files.text import without_bullet
from tariffbook.extract.notation.money import NUMBER
from tariffbook.extract.notation.symbols import SYMBOL

_PRICE = re.compile(rf"\$?(?=[\d,]*\.\d\d){NUMBER}")
_ONE_NUMBER = re.compile(rf"\$?{NUMBER}|\$?\d*\.")
_GLUED = re.compile(
    r"(?i)(?!sec|par|page|sheet|leaf|rule|rider|sched)([a-z]{4,}\)?(?:\.{2,3}(?=\d+[.,]))?)"
    r"[\d,]*\.\d{2,}"
)
"""A label that leaves little or no room for a leader, as in "group74.21", and no citation."""
_SECTION = re.compile(r"\d{1,2}(?:\.\d{1,3}){2,}")  # 12.06.225
_KERNING = 0.3  # points
_FRACTION = re.compile(r"0\d{3,}(?![\d.,/-])")
_LIKELY_FRACTION = re.compile(r"(?:\d{5,7}|0\d\d?|\d{3,4}(?=¢))(?![\w.,/-])")
"""Too long for a page or a year, and with no comma; or with a zero or a cent sign that tells."""
_SYMBOL = re.compile(rf"{SYMBOL}|[CDINRT](?:[/,][CDINRT]){{0,3}}")
_MARK_LIKE = re.compile(r"(?i)st|nd|rd|th|tm|sm|(?!.*[a-z]{2})(?![a-z]-).{1,8}")
"""What is raised on purpose. Other small words only sit high in their cell."""
_SPACE = 0.14
"""The gap, as a share of the line's height, that parts two words."""
_SMALL, _RAISED = 0.88, 0.22
"""A footnote mark's greatest height and least rise, as shares of its line's height."""
_CELL_GAP = 0.8
_COLLISION = 0.4
"""The share of a digit's width that the next must cover to be printed over it, not beside it."""
BROKEN_FIGURE = "its digits were joined from two lines of a narrow cell"
MISSPELT = "OCR read it in several ways, and as no word that it knows"
_LONGEST_BAR = 640
"""Points. A longer rule is the page's border."""


@dataclass(slots=True)
class Word:
    """A word, or a single character. Its box is in points, y downwards, as tall as its font."""

    text: str
    x0: float
    x1: float
    top: float
    bottom: float
    spaced: bool = False
    """Whether the file has a space character before it."""
    led: bool = False
    """Whether a dot leader comes before it."""
    raised: bool = False
    doubt: str | None = None
    bold: bool = False

    @property
    def height(self) -> float:
        return self.bottom - self.top


@dataclass(frozen=True, slots=True)
class Rule:
    """A horizontal or vertical line drawn on the page."""

    x0: float
    x1: float
    top: float
    bottom: float

    @property
    def vertical(self) -> bool:
        return self.bottom - self.top > self.x1 - self.x0


@dataclass(slots=True)
class TextRow:
    top: float
    bottom: float
    words: list[Word] = field(default_factory=list)


def text_rows(words: Sequence[Word]) -> list[TextRow]:
    """Words grouped by the line that they sit on, top down. Superscripts join their line."""
    levels: dict[tuple[float, float, bool], list[Word]] = defaultdict(list)
    for word in words:
        levels[round(word.top, 1), round(word.bottom, 1), word.raised].append(word)
    sizes: Counter[int] = Counter()
    for level in levels.values():
        sizes[round(level[0].height)] += len(level)
    usual = max(sizes, key=lambda size: (sizes[size], size), default=0)
    rows: list[TextRow] = []
    near: dict[int, list[TextRow]] = defaultdict(list)
    # The usual size goes first, so that it sets the lines which other sizes join.
    for level in sorted(
        levels.values(),
        key=lambda ws: (abs(ws[0].height - usual) > 1, ws[0].raised, -round(ws[0].height)),
    ):
        word = max(level, key=lambda each: len(each.text))
        band = int(word.bottom // 12)
        candidates = (row for b in (band, band + 1, band - 1) for row in near.get(b, ()))
        row = min(candidates, key=partial(_misfit, word), default=None)
        if row is None or _misfit(word, row) > 1:
            row = TextRow(word.top, word.bottom)
            rows.append(row)
            near[band].append(row)
        height = row.bottom - row.top
        if word.height < _SMALL * height and word.bottom < row.bottom - _RAISED * height:
            level = [replace(each, raised=True) for each in level]
        row.words += level
    return sorted(rows, key=lambda row: row.bottom)


def _misfit(word: Word, row: TextRow) -> float:
    """Above 1, the word is not on this line."""
    height = max(row.bottom - row.top, 1)
    level = abs(word.bottom - row.bottom) / (0.42 * height)
    if word.height < _SMALL * height and len(word.text) <= 6:
        return min(level, 0.3 + abs(word.top - row.top) / (0.6 * height))
    return level


def row_cells(row: TextRow, rules: Sequence[Rule] = ()) -> list[Cell]:
    """Join a line's words into cells, parted by gaps, leaders and rules, and between prices."""
    height = row.bottom - row.top
    walls = [r.x0 for r in rules if r.vertical and r.top < row.top + height / 2 < r.bottom]
    below = [r for r in rules if -0.3 * height < r.top - row.bottom < 0.15 * height]
    runs: list[list[Word]] = []
    for word in _whole_words(row.words, height):
        word = _with_point(word) if word.led else word
        last = runs[-1][-1] if runs else None
        if last and not _starts_cell(last, word, height) and not _walled(last, word, walls):
            runs[-1].append(word)
        else:
            runs.append([word])
    cells = [_cell(run, height, below) for run in runs]
    under = [r for r in rules if not r.vertical and -0.3 < (r.top - row.bottom) / height < 0.4]
    return [_braced(cell, cells, under, height) for cell in cells] if under else cells


def _braced(cell: Cell, row: list[Cell], under: list[Rule], height: float) -> Cell:
    """With the rule that lies under this cell alone, and reaches past it equally on both sides."""
    for rule in under:
        left, right = cell.x0 - rule.x0, rule.x1 - cell.x1
        alone = sum(rule.x0 < each.x1 and each.x0 < rule.x1 for each in row) == 1
        if alone and min(left, right) > height and abs(left - right) < height:
            return replace(cell, brace=(rule.x0, rule.x1))
    return cell


def _with_point(word: Word) -> Word:
    """A figure that starts with its point loses it to the dots of a leader."""
    if _FRACTION.match(word.text):
        return replace(word, text=f".{word.text}")
    if _LIKELY_FRACTION.match(word.text):
        doubt = word.doubt or "the last dot of its leader was taken for its point"
        return replace(word, text=f".{word.text}", doubt=doubt)
    return word


def _walled(last: Word, word: Word, walls: list[float]) -> bool:
    return bool(walls) and any(last.x1 - 1 < x < word.x0 + 1 for x in walls)


def _cell(run: list[Word], height: float, below: list[Rule]) -> Cell:
    text, places = "", []
    for last, word in zip([None, *run], run, strict=False):
        if last and (word.spaced or word.x0 - last.x1 > _SPACE * height):
            text += " "
        start = len(text)
        raised = word.raised and _MARK_LIKE.fullmatch(word.text)
        text += plain_characters(superscript(word.text) if raised else raised_digits(word.text))
        places.append((start, len(text), word.x0, word.x1))
    x0, x1 = run[0].x0, run[-1].x1
    bold = len(list(takewhile(lambda word: word.bold, run)))
    # A rule that runs on past the words is a table's border, not an underline.
    ends = [
        r.x1 for r in below if abs(r.x0 - x0) < height / 2 and x0 + 4 < r.x1 < x1 + 1.5 * height
    ]
    underlined = sum(word.x0 + 2 < max(ends) for word in run) if ends else 0
    return Cell(
        text,
        x0,
        x1,
        cell_doubt(text, [word.doubt for word in run]),
        bold and places[bold - 1][1],
        underlined and places[underlined - 1][1],
        words=tuple(places),
    )


def cell_doubt(text: str, doubts: Sequence[str | None]) -> str | None:
    """The first doubt of its parts. A misspelt word casts none on a figure beside it."""
    if weighty := next((doubt for doubt in doubts if doubt and doubt != MISSPELT), None):
        return weighty
    return MISSPELT if MISSPELT in doubts and not any(map(str.isdigit, text)) else None


def _starts_cell(last: Word, word: Word, height: float) -> bool:
    if not word.led and word.x0 - last.x1 < _CELL_GAP * height and word.text[0].isalpha():
        return False
    letter = (word.x1 - word.x0 + last.x1 - last.x0) / (len(word.text) + len(last.text))
    if word.led or word.x0 - last.x1 > max(_CELL_GAP * height, 1.55 * letter):
        return True
    return bool(_PRICE.fullmatch(word.text) and _PRICE.fullmatch(last.text))


def joined_words(pieces: Sequence[Word]) -> list[Word]:
    """Whole words in reading order."""
    return [w for row in text_rows(pieces) for w in _whole_words(row.words, row.bottom - row.top)]


def _whole_words(pieces: list[Word], height: float) -> list[Word]:
    """Characters in reading order, whatever order they were drawn in, joined into words."""
    runs: list[list[Word]] = []
    for piece in sorted(pieces, key=lambda word: word.x0):
        run = runs[-1] if runs else []
        if run and piece.x0 < run[-1].x1 - 0.5 and any(_overprints(piece, p) for p in run[-2:]):
            continue
        if run and _is_raised_beside(piece, run[-1]):
            piece = replace(piece, raised=True)
        if run and _collides(piece, run[-1]):
            piece = replace(piece, doubt="two figures are printed one over the other")
        if (
            run
            and piece.raised == run[-1].raised
            and not piece.led
            and _adjoins(run, piece, height)
        ):
            run.append(piece)
        else:
            runs.append([piece])
    return [word for run in runs for word in (_part_prices(run) if len(run) > 1 else run)]


def _is_raised_beside(piece: Word, earlier: Word) -> bool:
    """A cell may sit lower than the rest of its line, and then its marks are level with that."""
    if earlier.raised:
        return piece.x0 - earlier.x1 < 1 and abs(piece.bottom - earlier.bottom) < 0.1
    height = earlier.height
    small = piece.height < _SMALL * height and piece.x0 - earlier.x1 < _SPACE * height
    return small and piece.bottom < earlier.bottom - _RAISED * height


def _overprints(piece: Word, earlier: Word) -> bool:
    """Bold is often faked by printing the text twice, a hair apart."""
    width = (earlier.x1 - earlier.x0) / len(earlier.text)
    return piece.text == earlier.text and abs(piece.x0 - earlier.x0) < 0.45 * width


def _collides(piece: Word, earlier: Word) -> bool:
    digits = piece.text[0].isdigit() and earlier.text[-1].isdigit()
    width = (earlier.x1 - earlier.x0) / len(earlier.text)
    return digits and piece.raised == earlier.raised and earlier.x1 - piece.x0 > _COLLISION * width


def _adjoins(run: list[Word], piece: Word, height: float) -> bool:
    gap = piece.x0 - run[-1].x1
    if gap < _SPACE * height:
        return not piece.spaced or (gap < 0.03 * height and not piece.text[0].isalpha())
    if piece.spaced or gap > 0.3 * height:
        return False
    # Loose kerning splits a price: "0.00" "4248".
    before = "".join(each.text for each in run)
    numeric = "." in before + piece.text and _ONE_NUMBER.fullmatch(before + piece.text)
    return bool(numeric) and not _PRICE.fullmatch(piece.text)


def _part_prices(run: list[Word]) -> list[Word]:
    """One word; or two, where a price touches a label or a price: "1,486.001,150.00"."""
    text = "".join(piece.text for piece in run)
    if text.count(".") > 1 and len(run) > 5 and re.fullmatch(r"[$\d.,]+", text):
        cuts = [
            (run[i].x0 - run[i - 1].x1, i)
            for i in range(1, len(run))
            if _PRICE.fullmatch("".join(piece.text for piece in run[:i])) and run[i].text[0] != ","
        ]
        cuts.sort(key=lambda cut: -abs(cut[0]))
        clear = len(cuts) == 1 or (cuts and abs(cuts[0][0]) > abs(cuts[1][0]) + 0.2)
        numbered = _SECTION.fullmatch(text) and all(abs(gap) < _KERNING for gap, _ in cuts)
        if clear and not numbered and text.count(".") < 12:
            return [*_part_prices(run[: cuts[0][1]]), *_part_prices(run[cuts[0][1] :])]
    if glued := _GLUED.fullmatch(text):
        lengths = list(accumulate(len(piece.text) for piece in run))
        if glued.end(1) in lengths:
            cut = lengths.index(glued.end(1)) + 1
            price = [replace(run[cut], led=True), *run[cut + 1 :]]
            return [*_part_prices(run[:cut]), *_part_prices(price)]
    first = run[0]
    doubt = next((piece.doubt for piece in run if piece.doubt), None)
    return [
        Word(
            text,
            first.x0,
            run[-1].x1,
            first.top,
            first.bottom,
            first.spaced,
            first.led,
            first.raised,
            doubt,
            first.bold,
        )
    ]


def ends_in_hyphen(text: str) -> bool:
    """As "Non-" and "07-01-" do, and unlike a dash between words."""
    return text.endswith("-") and text[-2:-1].isalnum()


def rejoined(upper: str, lower: str) -> str:
    """Two lines of one cell as they were typed. A line that ends in a hyphen took no space."""
    suspended = lower.lower().startswith(("and ", "or ", "to "))  # "Intra- and Interstate"
    return upper + lower if ends_in_hyphen(upper) and not suspended else f"{upper} {lower}"


def make_line(cells: list[Cell], top: float, bottom: float, size: float, sheet: int) -> Line:
    raw = MARK.sub(r"(\1)", "  ".join(cell.text for cell in cells))
    return without_bullet(
        Line(cells, raw, "points", sheet=sheet, top=top, bottom=bottom, size=size)
    )


def finish_page(lines: list[Line], rules: Iterable[Rule]) -> list[Line]:
    """Order a page's lines, and note the gaps, footnote rules and change bars beside them."""
    lines = sorted((line for line in lines if line.cells), key=lambda line: line.top or 0)
    margins = [line.cells[-1].x1 for line in lines if _SYMBOL.fullmatch(line.cells[-1].text)]
    left = min((line.cells[0].x0 for line in lines), default=0)
    bars, shelves = [], []
    for rule in rules:
        if rule.vertical and any(-18 < rule.x0 - x < 14 for x in margins):
            bars.append(rule)
        elif not rule.vertical and rule.x0 < left + 40 and 40 < rule.x1 - rule.x0 < 260:
            shelves.append(rule.top)
    steps = sorted((b.bottom or 0) - (a.bottom or 0) for a, b in pairwise(lines))
    pitch = steps[len(steps) // 4] if steps else 0
    finished, above = [], 0.0
    for line in lines:
        top, bottom = line.top or 0, line.bottom or 0
        height = bottom - top
        # A bar may be drawn a line at a time, beside a ruled row of several lines.
        beside = (
            max(0, min(bar.bottom, bottom) - max(bar.top, top))
            for bar in bars
            if bar.bottom - bar.top < _LONGEST_BAR
        )
        barred = sum(beside) > 0.3 * height
        finished.append(
            replace(
                line,
                spaced=bottom - above > max(1.45 * height, min(1.25 * pitch, 2 * height)),
                ruled=any(above + 4 < y < top + 1 for y in shelves),
                barred=barred,
            )
        )
        above = bottom
    return finished
