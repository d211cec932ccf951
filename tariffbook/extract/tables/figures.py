"""The figures in a cell: amounts, percentages, ICB, N/A, and pointers to a price elsewhere."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache

from tariffbook.extract.files.layout import Cell
from tariffbook.extract.notation.footnotes import SIGNS, marks_in
from tariffbook.extract.notation.money import Amount, Currency, amounts, decimals
from tariffbook.extract.notation.sentences import DANGLING
from tariffbook.extract.notation.symbols import SYMBOL, letters
from tariffbook.schema.records import Kind
from tariffbook.schema.vocabulary import Vocabulary

# What may cling to a price: change symbols and footnote marks.
_TRIMMINGS = re.compile(
    rf"(?:\s?(?:{SYMBOL}|\^\{{[^{{}}]*\}}|{SIGNS}|[(\[]\d[)\]]|\((?i:(?:See )?Note) \w+\)"
    r"|\d/(?= |$)|[CINRT](?:,[CINRT])*$)){0,6}"
)
# ", per order" | "/month" | "each additional"
BASIS = re.compile(
    r"[\s,]*\(?(?:(?:per|each|a month|monthly|one.time|non.?recurring|NRC|MRC|minimum"
    r"|maximum|first|initial|plus|for (?:each|all|the (?:first|next)))\b|/)",
    re.I,
)
_POINTER_CELL = re.compile(rf"(?:(?:{SIGNS}|\^\{{[^{{}}]*\}}|[(\[]\d[)\]])\s?){{1,3}}(?:{SYMBOL})?")
_HEADER_AND_POINTER = re.compile(rf"(\S+) ({SIGNS})")  # "8YY *", a header merged into its cell
# Words that number a thing: "Schedule 12.10", "Rate 6.22"
_NUMBERS_A_THING = re.compile(
    r"(?i)\b(?:schedule|rule|rider|paragraph|para\.|leaf|version|article|chapter|§|sheets|pages"
    r"|sections|see|par\.|sec\.|x)\W*$"
)
_IN_WORDS = re.compile(r"(?i)\b(?:dollars?|cents?|percent|five|ten|\w+teen|\w{3,5}ty|hundred) $")
# "0.031 (c)": only a cell's one figure, since in running words the letter starts the next item.
_NOTE_LETTER = re.compile(rf"(?: ?(?:\([a-z]\)|\[[a-z]\]|[a-z]/)){{1,3}}{_TRIMMINGS.pattern}")
# What makes a percentage a bound: "≥30%" | "<= 5%" | "0 -3%" | "10 to 20%" | "Over 5%"
_BOUNDS = re.compile(
    r"(?i)(?:[<>≤≥±]=?|\+/-|(?<![\w.])(?<![a-z] )[\d.]+ ?%? ?(?:[-–]|to)|\b(?:over|above|below)) ?$"
)
# "per $100" | "nearest $0.00001" | "nearest one-hundredth cent ($0.0001)"
YARDSTICK = re.compile(
    r"(?i)(?:\b(?:per|each|every)(?: additional| full)?|\b(?:increment|multiple)s? of"
    r"|\bnearest(?: [\w-]+){0,6}) \(?$"
)
"""Before an amount that a price is counted by or rounded to."""
DIVIDED = re.compile(r" ?[/÷] ?\d[\d,.]*[^=$]{0,20}=")
"""After a sum that a price is worked out from: "$14.016 / 19,906,396 MWH = $0.000704"."""
_DIGIT = re.compile(r"\d")
_SIGN = re.compile(r"[$¢%]\S* per $")
_LONGEST_CELL = 400


@dataclass(frozen=True, slots=True)
class Figure:
    kind: Kind
    amount: Decimal | None
    """The printed digits, not yet in dollars. A credit is below zero."""
    start: int
    end: int
    """With `start`, its place in its cell's text, trimmings included."""
    cell: Cell
    """Its own share of the cell."""
    currency: Currency | None = None
    """What a sign on the figure itself says."""
    symbols: tuple[str, ...] = ()
    marks: tuple[str, ...] = ()

    @property
    def certain(self) -> bool:
        """Whether it is a price wherever it stands, unlike 31.40, 12% or None."""
        worded = self.kind == "reference" and self.cell.text[0].isalpha()
        return bool(self.currency) or self.kind == "icb" or worded

    @property
    def whole(self) -> bool:
        """Whether it is a bare count, such as 150 or 7.5, that only its column can make a price."""
        bare = self.kind == "amount" and not self.currency
        return bare and self.amount is not None and decimals(self.amount) < 2


class FigureReader:
    def __init__(self, vocabulary: Vocabulary) -> None:
        icb, nothing, elsewhere = (
            vocabulary.words[name].pattern for name in ("icb", "not_applicable", "elsewhere")
        )
        self._traffic = vocabulary.dimensions["traffic"]
        no_price = vocabulary.words["no_price"].pattern
        self._blank = re.compile(rf"[-–—_\s$¢]+|{no_price}", re.I)
        self._worded = re.compile(
            rf"(?<![\w(])(?:\$ ?)?(?:(?P<icb>{icb})|(?P<not_applicable>{nothing}))(?![\w)])"
            r"|(?<![\w(])(?P<reference>(?-i:See|SEE)\s+(?:foot)?note(?: ?\(?\d{1,2}\)?| [A-Z]\b)?"
            rf"|^Note(?: ?\(?\d{{1,2}}\)?| [A-Z]$|(?= ?[\[^*]))"
            rf"|^{elsewhere}(?={_TRIMMINGS.pattern}$)"
            r"|^(?-i:See|SEE) (?=.*(?:\d|tariff))[^$]{3,80}$)",
            re.I,
        )

    def read(self, cell: Cell) -> list[Figure]:
        """The cell's figures, left to right. Numbers that are part of its words are left out."""
        text = cell.text
        if len(text) > _LONGEST_CELL:
            return []
        if _POINTER_CELL.fullmatch(text):
            marks = marks_in(" " + text) or (text.strip("()[] "),)
            return [Figure("reference", None, 0, len(text), cell, None, letters(text), marks)]
        if (merged := _HEADER_AND_POINTER.fullmatch(text)) and self._traffic.find(merged[1]):
            start, end = merged.span(2)
            return [
                Figure("reference", None, start, end, cell.part(start, end), marks=(merged[2],))
            ]
        found = [_trimmed(each, text) for each in (*_numbers(cell), *self._words(cell))]
        kept: list[Figure] = []
        for each in sorted(found, key=lambda figure: -figure.start):
            following = kept[0].start if kept else len(text)
            if each.end <= following and _stands_as_figure(each, text, following):
                kept.insert(0, each)
            elif each.start == 0 and each.end == len(text):
                kept = [each]  # "See Section 4.25" is one pointer
        return kept

    def is_blank(self, cell: Cell) -> bool:
        """Whether it holds a figure's place and gives none, as a dash does."""
        return bool(self._blank.fullmatch(cell.text))

    def _words(self, cell: Cell) -> Iterator[Figure]:
        if len(cell.text) > 40 and not re.search(r"ICB|N/A|No|NO|See|SEE|B[aA]", cell.text):
            return
        for match in self._worded.finditer(cell.text):
            kind: Kind = (
                "icb" if match["icb"] else "reference" if match["reference"] else "not_applicable"
            )
            marks = marks_in(match["reference"] or "")
            yield Figure(kind, None, *match.span(), cell.part(*match.span()), marks=marks)


def _numbers(cell: Cell) -> Iterator[Figure]:
    for found in amounts(cell.text) if _DIGIT.search(cell.text) else ():
        bare_count = not (found.currency or found.percent) and decimals(found.value) < 2
        if (bare_count and found.start > 0) or _is_no_price(found, cell.text):
            continue
        yield Figure(
            "percent" if found.percent else "amount",
            -abs(found.value) if found.value and _is_credit(found, cell.text) else found.value,
            found.start,
            found.end,
            cell.part(found.start, found.end),
            found.currency,
        )


def _is_no_price(found: Amount, text: str) -> bool:
    """Whether the words beside a figure make it a bound, a yardstick or a step in a sum."""
    before = text[max(0, found.start - 70) : found.start]
    if found.percent:
        return bool(_BOUNDS.search(before + "-" * (found.value < 0)))
    counted_by = YARDSTICK.search(before) and text[found.end :].strip()[:2] in ("of", "in", "or")
    after_price = YARDSTICK.search(before) and ("nearest" in before or _SIGN.search(before))
    return bool(found.currency and (counted_by or after_price or DIVIDED.match(text, found.end)))


def _is_credit(found: Amount, text: str) -> bool:
    """Brackets make a credit, unless they restate words: "ten dollars ($10.00)"."""
    return found.bracketed and not _IN_WORDS.search(text[: found.start])


def _trimmed(figure: Figure, text: str) -> Figure:
    lettered = _NOTE_LETTER.fullmatch(text, figure.end) if figure.start == 0 else None
    trimmings = lettered or _TRIMMINGS.match(text, figure.end)
    if not trimmings or not trimmings[0]:
        return figure
    bare_letters = re.findall(r"(?<=[ ,])[CINRT](?=(?:,[CINRT])*$)", trimmings[0])
    return replace(
        figure,
        end=trimmings.end(),
        symbols=(*letters(trimmings[0]), *bare_letters),
        marks=(*figure.marks, *marks_in(f" x{trimmings[0]}")),
    )


def _stands_as_figure(figure: Figure, text: str, following: int) -> bool:
    """A number with no sign is part of the words around it, as in "1.544 Mbps", unless it ends
    them or only its basis follows."""
    if figure.currency:
        return True
    before, after = text[: figure.start].rstrip(), text[figure.end : following].strip()
    if figure.whole:
        return not after and following == len(text)
    if figure.kind == "amount" and (DANGLING.search(before) or _NUMBERS_A_THING.search(before)):
        return False
    if figure.kind == "amount" and before.endswith(("-", "#")) and text[figure.start - 1] != " ":
        return False  # "D-41.00"
    return not after or bool(BASIS.match(after)) or (figure.kind == "icb" and following < len(text))


@cache
def figure_reader(vocabulary: Vocabulary) -> FigureReader:
    return FigureReader(vocabulary)
