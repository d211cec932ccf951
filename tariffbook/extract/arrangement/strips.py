"""What stands at one height of a page, and what sort of thing each of its cells is."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from tariffbook.extract.files.layout import Cell, Line, overlap
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.notation.sentences import has_verb
from tariffbook.extract.notation.symbols import ONLY_SYMBOLS
from tariffbook.extract.tables.figures import BASIS, figure_reader
from tariffbook.extract.tables.tiers import read_tier
from tariffbook.schema.vocabulary import Vocabulary

FIGURE, PHRASE, WORDS, UNIT, MARK = "fpwum"
"""The sorts of cell: "$4 per kW", "Demand: $4", "Demand", "per kW", and "(I)" or a lone "$"."""
MAY_BE_PRICE = re.compile(r"\$ ?\(?[\d.]|\d\)? ?(?:¢|cents)|\.\d\d")
_DASH = re.compile(r"\$? ?[-–—]+")
# "$0.0O487" | "0.007?~": a price that OCR spoilt, and no label of the next one
_SPOILT = re.compile(r"\$? ?[\dO]*\.(?=.*[Ool?~])(?=.*\d)[\dOol?~]{3,}(?: \([A-Z]\))?")
# "$10.00 Customer Charge": one panel's price, within a space of the next one's label
_PRICE_THEN_LABEL = re.compile(r"(\(?\$? ?[\d,]*\.\d{2,}\)?¢?) (?=[A-Z][a-z]{2})")


@dataclass(frozen=True, slots=True)
class Side:
    """Cells next to each other, with a letter in `shape` for the sort of each."""

    cells: tuple[Cell, ...]
    shape: str

    def __bool__(self) -> bool:
        return bool(self.cells)

    def cut(self, index: int) -> tuple["Side", "Side"]:
        cells, shape = self.cells, self.shape
        return Side(cells[:index], shape[:index]), Side(cells[index:], shape[index:])

    @property
    def text(self) -> str:
        return " ".join(cell.text for cell in self.cells)

    @property
    def prices(self) -> list[Cell]:
        pairs = zip(self.cells, self.shape, strict=True)
        return [cell for cell, sort in pairs if sort in (FIGURE, PHRASE)]

    @property
    def labels(self) -> list[Cell]:
        """The cells that name its first price, the one that holds it included."""
        end = len(self.shape.split(FIGURE)[0].split(PHRASE)[0])
        end += self.shape[end : end + 1] == PHRASE
        pairs = zip(self.cells[:end], self.shape, strict=False)
        return [cell for cell, sort in pairs if sort != MARK]

    @property
    def is_words(self) -> bool:
        """Whether it says something and has no price, as a title or a header does."""
        return bool(self.labels) and not self.prices

    @property
    def look(self) -> tuple[bool, bool]:
        return bool(self.cells[0].bold), bool(self.cells[0].underlined)


@dataclass(frozen=True, slots=True)
class Strip:
    """One line; or several that are level, as the rows of two ruled tables are."""

    lines: tuple[Line, ...]
    whole: Side

    @property
    def line(self) -> Line:
        return self.lines[0]


def read_strips(lines: Sequence[Line], vocabulary: Vocabulary) -> list[Strip]:
    groups: list[list[Line]] = []
    for line in lines:
        if groups and all(_is_beside(line, other) for other in groups[-1]):
            groups[-1].append(line)
        else:
            groups.append([line])
    return [Strip(tuple(group), side_of(_cells(group), vocabulary)) for group in groups]


def side_of(cells: Sequence[Cell], vocabulary: Vocabulary) -> Side:
    return Side(tuple(cells), "".join(_sort(cell.text, vocabulary) for cell in cells))


def _is_beside(line: Line, other: Line) -> bool:
    if line.top is None or other.top is None or line.spaced or line.inset != other.inset:
        return False
    level = overlap((line.top, line.bottom or 0), (other.top, other.bottom or 0)) > 0.2 * line.size
    ours, theirs = ((each.cells[0].x0, each.cells[-1].x1) for each in (line, other))
    return level and overlap(ours, theirs) < 0


def _cells(lines: Sequence[Line]) -> list[Cell]:
    ordered = sorted(lines, key=lambda line: line.cells[0].x0)
    return [cell for line in ordered for cell in uncrowded(line)]


def uncrowded(line: Line) -> list[Cell]:
    """A line's cells, with a price parted from a label after it that has a price of its own."""
    cells: list[Cell] = []
    for cell, following in zip(line.cells, [*line.cells[1:], None], strict=True):
        crowded = cells and following and not cell.box and _PRICE_THEN_LABEL.match(cell.text)
        if crowded and not BASIS.match(cell.text, crowded.end()):
            cells += cell.part(0, crowded.end(1)), cell.part(crowded.end(), len(cell.text))
        else:
            cells.append(cell)
    return cells


@lru_cache(maxsize=4096)
def _sort(text: str, vocabulary: Vocabulary) -> str:
    if _DASH.fullmatch(text) or _SPOILT.fullmatch(text):
        return FIGURE
    if ONLY_SYMBOLS.fullmatch(text) or len(text) == 1 or not any(map(str.isalnum, text)):
        return WORDS if text.isdigit() else MARK
    figures = [f for f in figure_reader(vocabulary).read(Cell(text, 0, 1)) if not f.whole]
    numbered = (marker := read_marker(text)) and marker.title and not marker.title[0].islower()
    if figures and not read_tier(text) and not has_verb(text):
        if figures[0].start:
            return PHRASE
        if figures[0].currency or not numbered:
            return FIGURE
    return UNIT if not text[0].isupper() and is_unit(text, vocabulary) else WORDS


def is_unit(text: str, vocabulary: Vocabulary) -> bool:
    """Whether it only says what a price is for: "per kWh", "Month"."""
    return bool(BASIS.match(text)) or not vocabulary.words["priced_per"].without(text).strip(" .")


def moved(line: Line, cells: Sequence[Cell], shift: float) -> Line:
    """The line with only these cells, set `shift` further left. Its source stays where it is."""

    def left(cell: Cell) -> Cell:
        box = cell.box and (cell.box[0] - shift, cell.box[1] - shift)
        words = tuple((a, b, x0 - shift, x1 - shift) for a, b, x0, x1 in cell.words)
        return replace(cell, x0=cell.x0 - shift, x1=cell.x1 - shift, box=box, words=words)

    return replace(line, cells=[left(cell) for cell in cells], offset=line.offset + shift)
