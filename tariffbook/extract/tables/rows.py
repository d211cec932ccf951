"""Tell a row of figures from other lines, and part its label from its figures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from tariffbook.extract.files.layout import Cell, Extent, Line
from tariffbook.extract.notation.dates import DATE
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.notation.money import decimals
from tariffbook.extract.notation.sentences import DANGLING, has_verb
from tariffbook.extract.notation.symbols import ONLY_SYMBOLS, SYMBOL, letters
from tariffbook.extract.tables.figures import BASIS, Figure, FigureReader
from tariffbook.extract.tables.tiers import BLOCK, read_tier

_SIGNED_DIGITS = re.compile(r"\$ ?[OlI]?[.,]? ?[Oo]*\d|\d ?¢")
_GARBLED = re.compile(r"(?=.*\d.*\d)(?=0[^\s]|.*\..{2})[\dOoIlSB,\s]*\.?[\dOoIlSB,\s]*")
_GARBLED_FRACTION = re.compile(r"[0O]?\.[\dOoIl]{4,}")
# "0.007?~": what OCR prints for digits that it could not make out
_SPOILT = re.compile(r"[\d,]*\.\d*[?~!\ufffd□■][\d?~!\ufffd□■]*")
_TRAILING_MARKS = re.compile(r"(?: ?(?:\([A-Z\d]\)|\[\d\]|\^\{\w+\}|\*|cents)){1,3}$")
_THOUSANDS = re.compile(r"\(\$000'?s?\)")
_LEFT_SIGN = re.compile(r"[-(]?\$ ?\(?$")
_RIGHT_SIGN = re.compile(r"(?i)\)?[¢₵ȼ](?!\d)|cents?\b|%$|\)$")
# "per kW Winter:" is one price's basis, then the next one's label.
_NEXT_LABEL = re.compile(r"(?:(?:per |/ ?)\S+(?: [a-z]\S*){0,3}[,;.]? )?(?=[A-Z][A-Za-z-]{2})")
_SENTENCE_BREAK = re.compile(r"[a-z]{4}\. +[A-Z]\w* [a-z]")
_ENDS_IN_SYMBOL = re.compile(r" \([CDINRT]\)$")
# "First 500 kWh per month at" or "Pipeline surcharge of", before "9.1¢ per kWh"
_PRICED_AT = re.compile(r"(?!(?:An?|The) )[A-Z][^.]*(?:[a-zA-Z,] at|(?i:charge|credit) of)")
# "(1)" | "[2]" | "(3)=(1)+(2)" | "(5=SUM 1 to 4)"
_COLUMN_NUMBER = re.compile(r"[(\[](\d{1,2})(?:[)\]]|[)\]]? ?(=).*)")
# "plus a daily fee of" leads into the next price, and says nothing of the last.
_LEADS_ON = re.compile(r"(?i)(?:^|(?<= ))(?:plus|and|or) [^$]* (?:of|at)$")
# "Energy Charge: Summer" | "Demand Charge: First 20 kW"
_CHARGE_AND_CASE = re.compile(r"([^:]+ (?i:charges?):) (?=[A-Z]\w)")
_SHORTEST_CLAUSE = 6
"""Words between two prices that make them parts of a sentence."""
_FINE = 4
"""Decimals. A number with so many is no part of a label."""
_LONGEST_LABEL = 22
"""Words before a price in the same cell. More make a sentence."""


@dataclass(frozen=True, slots=True)
class Slot:
    """A place for one figure in a row."""

    cell: Cell
    """The cell that holds it."""
    figure: Figure | None = None
    """None for a dash, or where the digits are garbled."""
    garbled: bool = False
    before: str = ""
    """Its cell's words before it, where those are not the row's label."""
    after: str = ""
    """Its cell's words after it, such as "per order"."""
    others: tuple[Cell, ...] = ()
    """The cells of words between it and the next slot."""
    apart: bool = True
    """Whether clear space, a border or another figure comes before it, as in a column."""

    @property
    def extent(self) -> Extent:
        if not self.figure or self.cell.box:
            return self.cell.span
        own = self.figure.cell
        short_basis = self.after and len(self.after) <= _SHORT_BASIS
        return own.x0, self.cell.x1 if short_basis and self.figure.start == 0 else own.x1


_SHORT_BASIS = 12
"""Characters. "$0.05 per kWh" stands under its header as a whole."""


@dataclass(frozen=True, slots=True, eq=False)
class Row:
    line: Line
    label: tuple[Cell, ...]
    slots: tuple[Slot, ...]
    tier: tuple[Decimal | None, Decimal | None] | None = None

    @property
    def figures(self) -> list[Figure]:
        return [slot.figure for slot in self.slots if slot.figure]

    @property
    def counts_only(self) -> bool:
        """Whether it holds nothing that could be a price without help from its column."""
        garbled = any(slot.garbled for slot in self.slots)
        return not garbled and all(figure.whole for figure in self.figures)


def read_rows(line: Line, reader: FigureReader) -> tuple[Row, ...]:
    """The rows on a line: none, one, or several that stand side by side."""
    cells = _signs_rejoined(line.cells)
    found = _figures_outside_label(line, cells, reader)
    first = next((i for i, figures in enumerate(found) if figures), None)
    if first is None:
        first = next((i for i, cell in enumerate(cells) if i and _is_garbled_price(cell)), None)
    if first is None or _is_sentence(cells, found, first) or _names_columns(cells, found):
        return ()
    while first > 1 and (reader.is_blank(cells[first - 1]) or _is_garbled(cells[first - 1])):
        first -= 1
    label, slots = list(cells[:first]), _slots(cells[first:], found[first:], reader)
    if slots[0].before and not _is_merged_header(label, line):
        label += _charge_and_case(_lead(slots[0], line))
        slots[0] = replace(slots[0], before="")
    tier = next(filter(None, (read_tier(cell.text) for cell in label)), None)
    return _side_by_side(Row(line, tuple(label), tuple(slots), tier))


def _names_columns(cells: list[Cell], found: list[list[Figure]]) -> bool:
    """Whether the figures are headers: "(1)  (2)  (3)=(1)+(2)", or "Plan 50%  Plan 75%"."""
    if len(cells) < 2:
        return False
    stems = {
        cell.text[: figures[0].start] if figures and figures[0].kind == "percent" else ""
        for cell, figures in zip(cells, found, strict=True)
        if figures
    }
    if len(stems) == 1 and "" not in stems and sum(map(bool, found)) > 1:
        return not any(each.currency for figures in found for each in figures)
    marks = [mark for cell in cells if (mark := _COLUMN_NUMBER.fullmatch(cell.text))]
    numbers = [int(mark[1]) for mark in marks]
    if len(marks) < 2 or numbers != list(range(numbers[0], numbers[0] + len(numbers))):
        return False
    labels = len(cells) - len(marks)
    return labels == 0 or (labels == 1 and any(mark[2] for mark in marks))


def _signs_rejoined(cells: Sequence[Cell]) -> list[Cell]:
    """A "$" or "¢" that is set apart from its digits goes back to them."""
    joined: list[Cell] = []
    for cell in cells:
        last = joined[-1] if joined else None
        sign = _LEFT_SIGN.search(last.text[-4:]) if last else None
        if last and sign and re.match(r"[-(]?[\d.]|ICB|-+$", cell.text):
            rest = joined.pop().part(0, len(last.text.removesuffix(sign[0]).rstrip()))
            joined += [rest] if rest.text else []
            joined.append(_prefixed(sign[0], cell))
        elif last and last.text[-1] in "0123456789)" and _RIGHT_SIGN.match(cell.text):
            if re.fullmatch(r"[-($ ]*[\d,]*\.?\d+\)?", last.text):
                joined[-1] = _suffixed(last, cell)
            else:
                joined.append(cell)
        else:
            joined.append(cell)
    return joined


def _prefixed(sign: str, cell: Cell) -> Cell:
    words = tuple((a + len(sign), b + len(sign), x0, x1) for a, b, x0, x1 in cell.words)
    return replace(cell, text=sign + cell.text, words=words)


def _suffixed(digits: Cell, sign: Cell) -> Cell:
    """It keeps the place of its digits, which is what lines up in a column."""
    return replace(digits, text=f"{digits.text} {sign.text}", words=())


def _figures_outside_label(
    line: Line, cells: list[Cell], reader: FigureReader
) -> list[list[Figure]]:
    """Each cell's figures, without those that number, bound or footnote the row's label."""
    found = [reader.read(cell) for cell in cells]
    if not any(found):
        return found
    # "29.664 [1]  per therm" starts with its price.
    has_basis = len(cells) > 1 and cells[1].text.lower().startswith("per ")
    marker = read_marker(line.text) and not has_basis
    for index, (cell, figures) in enumerate(zip(cells, found, strict=True)):
        if not figures:
            continue
        later = any(each[0].start == 0 for each in found[index + 1 :] if each)
        numbers_row = index == 0 and marker and figures[0].start == 0 and not figures[0].currency
        if numbers_row and len(cells) == 1:
            found[index] = figures[1:]
        elif (
            numbers_row
            or _is_label(cell, figures, index, later)
            or _is_label_mark(cells, index, line)
        ):
            found[index] = []
        elif not later or not figures[0].whole:
            break
    return found


def _is_label(cell: Cell, figures: list[Figure], index: int, later: bool) -> bool:
    first, last = figures[0], figures[-1]
    if read_tier(cell.text):
        return later
    if first.start == 0:
        return index == 0 and (first.whole or first.kind in ("reference", "not_applicable"))
    if first.kind == "reference":
        return index < 2 or not later
    ends_in_price = last.end == len(cell.text) and not DANGLING.search(cell.text[: last.start - 1])
    fine = last.amount is not None and decimals(last.amount) >= _FINE
    return later and not (ends_in_price and (last.certain or fine or index >= 2))


def _is_label_mark(cells: list[Cell], index: int, line: Line) -> bool:
    """A footnote mark that is set a little apart from the label that it belongs to."""
    near = (
        index and line.scale != "grid" and cells[index].x0 - cells[index - 1].x1 < 3 * line.letter
    )
    return bool(near and cells[index].text[0] == "^")


def _is_sentence(cells: list[Cell], found: list[list[Figure]], first: int) -> bool:
    """Whether the figure is one word of running text, and not an entry of its own."""
    if not found[first]:
        return False
    figure, text = found[first][0], cells[first].text
    before, after = text[: figure.start].rstrip(), text[found[first][-1].end :]
    if _joins_two_charges(cells, found[first], first):
        return True
    if not before:
        return first == 0 and not figure.currency and has_verb(text)
    if _PRICED_AT.fullmatch(before) and figure.certain and BASIS.match(after):
        return has_verb(text) or len(found[first]) > 1 or len(before.split()) > _LONGEST_LABEL
    if has_verb(before) or DANGLING.search(before) or _SENTENCE_BREAK.search(before):
        return not before.endswith(":") or len(before.split()) > _LONGEST_LABEL
    if len(found[first]) > 2 and text[figure.end : figure.end + 1] == ",":
        return True  # a list of amounts
    ends_sentence = text.endswith(".") and not before.endswith(":")
    longest = _LONGEST_LABEL if figure.certain and not ends_sentence else _LONGEST_LABEL // 2
    if len(before.split()) > longest or (figure.kind == "reference" and len(before.split()) > 8):
        return True
    introduced = before.endswith((":", "=", "@", "-", "–", "—"))
    return not introduced and bool(after.strip(" .,;")) and not _reads_as_basis(after)


def _joins_two_charges(cells: list[Cell], figures: list[Figure], first: int) -> bool:
    """With no label: "A $50 fee for each new meter and a $10 yearly fee"."""
    text = cells[first].text
    if len(figures) < 2 or text[: figures[0].start].strip() not in ("", "A", "An"):
        return False
    labelled = any(not read_marker(f"{cell.text} A") or " " in cell.text for cell in cells[:first])
    between = text[figures[0].end : figures[1].start].strip()
    joined = len(between.split()) >= _SHORTEST_CLAUSE and between.endswith((" and", " and a"))
    return joined and not labelled


def _reads_as_basis(after: str) -> bool:
    return (bool(BASIS.match(after)) or len(after.split()) <= 3) and not has_verb(after)


def _slots(cells: list[Cell], found: list[list[Figure]], reader: FigureReader) -> list[Slot]:
    slots: list[Slot] = []
    for cell, figures in zip(cells, found, strict=True):
        last = slots[-1] if slots else None
        if figures:
            slots += _cell_slots(cell, figures)
        elif reader.is_blank(cell):
            slots.append(Slot(cell))
        elif last and last.figure and ONLY_SYMBOLS.fullmatch(cell.text):
            symbols = (*last.figure.symbols, *letters(cell.text))
            slots[-1] = replace(last, figure=replace(last.figure, symbols=symbols))
        elif not last or _is_garbled(cell):
            slots.append(Slot(cell, garbled=True))
        elif last.figure and (marked := _ENDS_IN_SYMBOL.search(cell.text)):
            figure = replace(last.figure, symbols=(*last.figure.symbols, *letters(marked[0])))
            words = cell.part(0, marked.start())
            slots[-1] = replace(last, figure=figure, others=(*last.others, words))
        else:
            slots[-1] = replace(last, others=(*last.others, cell))
    return slots


def _cell_slots(cell: Cell, figures: list[Figure]) -> list[Slot]:
    """Words between two figures are the first one's basis, or else the second one's label."""
    text, slots = cell.text, list[Slot]()
    before = text[: figures[0].start].strip()
    if before.startswith("$") and _is_garbled_price(replace(cell, text=before)):
        before, slots = "", [Slot(cell, garbled=True)]  # OCR fused two cells, and spoilt the first
    labelled, trails = bool(before), bool(text[figures[-1].end :].strip(" .,"))
    for figure, following in zip(figures, [*figures[1:], None], strict=True):
        words = text[figure.end : following.start if following else None].strip(" ,")
        cut = len(words)
        if following and labelled and "; " in words:
            cut = words.rindex("; ") + len("; ")
        elif following and (lead := _LEADS_ON.search(words)):
            cut = lead.start()
        elif following and labelled and (label := _NEXT_LABEL.match(words)):
            cut = label.end()
        elif following and not (BASIS.match(words) or trails):
            cut = 0
        apart = not before and not (slots and slots[-1].after and len(slots[-1].after) > 12)
        # A symbol may follow the basis: "$0.09/kWh (D)".
        own = replace(figure, symbols=(*figure.symbols, *letters(words[:cut])))
        after = " ".join(re.sub(SYMBOL, "", words[:cut]).split()).strip(" ,;")
        slots.append(Slot(cell, own, False, before, after, apart=apart))
        before = words[cut:]
    if slots[-1].after.startswith("$") and _is_garbled_price(replace(cell, text=slots[-1].after)):
        slots[-1:] = replace(slots[-1], after=""), Slot(cell, garbled=True)  # or the second
    return slots


def _is_merged_header(label: list[Cell], line: Line) -> bool:
    """In a grid, words that share a price's cell, right of the row's own label, head a column."""
    return line.scale == "grid" and any(len(c.text) > 5 or DATE.search(c.text) for c in label)


def _lead(slot: Slot, line: Line) -> Cell:
    start = slot.cell.text.index(slot.before)
    lead = slot.cell.part(start, start + len(slot.before))
    return replace(lead, x0=slot.cell.x0) if line.scale == "grid" else lead


def _charge_and_case(lead: Cell) -> list[Cell]:
    """In "Energy Charge: Summer", the charge is a parent of the cases that follow as well."""
    if not (match := _CHARGE_AND_CASE.match(lead.text)):
        return [lead]
    return [lead.part(0, match.end(1)), lead.part(match.end(), len(lead.text))]


def _side_by_side(row: Row) -> tuple[Row, ...]:
    """ "Per port $4.00  Per mile $0.50" is two rows, each at the first one's depth."""
    if not row.label or len(row.slots) < 2:
        return (row,)
    rows, depth = [replace(row, slots=row.slots[:1])], row.label[-1]
    shared = () if read_marker(row.label[0].text) else row.label[:-1]
    for slot in row.slots[1:]:
        last = rows[-1].slots[-1]
        text = _own_label(last, slot, row.line)
        is_own_block = BLOCK.match(text) and not (slot.before or BLOCK.match(depth.text))
        if not text or is_own_block:
            rows[-1] = replace(rows[-1], slots=(*rows[-1].slots, slot))
            continue
        kept = replace(last, others=last.others if slot.before else last.others[:-1])
        rows[-1] = replace(rows[-1], slots=(*rows[-1].slots[:-1], kept))
        label = (*shared, replace(depth, text=text))
        rows.append(Row(row.line, label, (replace(slot, before=""),)))
    return tuple(rows)


def _own_label(last: Slot, slot: Slot, line: Line) -> str:
    if not (last.figure and last.figure.certain and slot.figure and slot.figure.certain):
        return ""
    if slot.before:
        titled = re.match(r"[A-Z]|\d{4} [A-Za-z]", slot.before) and not _LEADS_ON.match(slot.before)
        named = titled and (line.scale != "grid" or slot.cell is last.cell)
        return slot.before if named else ""
    text = last.others[-1].text if last.others else ""
    return text if re.match(r"[A-Z\d].*[a-z]{3}", text) and not BASIS.match(text) else ""


def _is_garbled_price(cell: Cell) -> bool:
    text = _TRAILING_MARKS.sub("", cell.text)
    shaped = _SIGNED_DIGITS.search(text) or _GARBLED_FRACTION.fullmatch(text)
    shaped = shaped or _SPOILT.fullmatch(text)
    return len(text) < 20 and bool(shaped) and _is_garbled(cell)


def _is_garbled(cell: Cell) -> bool:
    """Whether a cell that holds no sound figure looks as if it should."""
    text = _TRAILING_MARKS.sub("", cell.text)
    if len(text.split()) > 5 or _THOUSANDS.fullmatch(text):
        return False
    if _SPOILT.fullmatch(text):
        return True
    if _SIGNED_DIGITS.search(text):
        return not read_tier(text) and not re.search(r"[A-Za-z]{3}", text)
    return 3 <= len(text) <= 16 and bool(_GARBLED.fullmatch(text)) and not text.endswith(".")
