"""What a page says of itself in its frame, and how its numbers and revisions are printed."""

import re
from dataclasses import dataclass
from datetime import date

from tariffbook.extract.files.layout import Line
from tariffbook.schema.page_numbers import TITLE

_CARDINALS = (
    "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen"
    " sixteen seventeen eighteen nineteen"
)
_ORDINALS = (
    "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth"
    " fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth"
)
_TENS = "twent thirt fort fift sixt sevent eight ninet"
NUMBER_WORDS = {word: n for n, word in enumerate(_CARDINALS.split(), 1)} | {
    f"{stem}y": 10 * n for n, stem in enumerate(_TENS.split(), 2)
}
_ORDINAL_WORDS = {word: n for n, word in enumerate(_ORDINALS.split(), 1)} | {
    f"{stem}ieth": 10 * n for n, stem in enumerate(_TENS.split(), 2)
}
_ORDINAL_WORDS |= {"nineth": 9, "eigth": 8, "forth": 4, "twelth": 12, "ninteenth": 19}  # as filed
_VALUES = NUMBER_WORDS | _ORDINAL_WORDS | {"fourty": 40, "ninty": 90}
_WORD = "|".join(sorted([*_VALUES, "hundredth", "hundred"], key=len, reverse=True))

# 3rd | 3 rd | 3d | Twenty-First | One Hundred and Forty Fourth
ORDINAL = (
    rf"(?:\d{{1,3}} ?(?:st|nd|rd|th|d)|(?:(?:{'|'.join(NUMBER_WORDS)}"
    rf"|hundred(?: and)?)[ -]{{0,3}}){{0,3}}"
    rf"(?:{'|'.join(_ORDINAL_WORDS)}|hundredth))"
)
# Before "Revised", a cardinal will do, and so will an ending that OCR mangled: Ninety Nine | 3"
LOOSE_ORDINAL = rf"\d{{1,3}}[^\s\d]{{0,3}}|(?:(?:{_WORD})(?: and)?[ -]{{0,3}}){{1,4}}"
REVISED = r"Rev(?:ised|ision|\.|\b)"
# 9 | 39.1 | 6-12 | 44A | C-12.00 | 101-1D | iv
PAGE_NUMBER = (
    r"(?:(?-i:[A-Z]{1,4})[-.]?)?\d{1,4}(?-i:[A-Za-z]{0,2})(?:(?:\.|-"
    r"| - )\d{1,4}(?-i:[A-Za-z]{0,2})){0,3}(?:[-.](?-i:[A-Z])\b)?|(?-i:[ivx]{1,5})\b"
)
# A number that a sheet takes anew with each filing: 50604-E
SERIAL_NUMBER = re.compile(r"\d{4,}(?:-[A-Z]{1,2})?")
_CODE = r"(?:[A-Z]{0,6}\d{1,6}[A-Za-z]{0,4}\d{0,2}|[A-Z]{1,6}|[a-z])(?![A-Za-z\d])"
# After a label, more will do: 50604-E | 27GGG | 1-GS-TOU2-3 | 14 A | 7(a) | iv
LABELLED_NUMBER = (
    r"(?!\d+(?:st|nd|rd|th)\b)(?-i:(?=[A-Z.-]{0,14}(?: - )?\d)"
    rf"{_CODE}(?:(?:[-.]| ?- ?(?=\d)){_CODE}){{0,4}}(?: ?-? [A-Z](?=\t|$)|\([a-z]\))?"
    r"|[ivx]{1,5}|(?:[IVX]{1,5}|[A-Z])(?=\t|$))(?![\w/]|,\d)"
)


def words_to_number(text: str) -> int:
    """ "One Hundred and Forty Fourth" is 144, and so are "144th" and "144"."""
    if digits := re.match(r"\d+", text):
        return int(digits[0])
    total = 0
    for word in re.findall(_WORD, text.lower()):
        total = max(total, 1) * 100 if word.startswith("hundred") else total + _VALUES[word]
    return total


def page_number(printed: str) -> str:
    return TITLE if printed.lower().startswith("title") else printed.replace(" ", "")


@dataclass(frozen=True, slots=True)
class Stamp:
    """The printed identity of a page. Any part may be missing."""

    number: str | None = None
    revision: int | None = None
    part: str | None = None
    """The section, by its number."""
    annex: str | None = None
    """A part with a name, such as "Price List", or a schedule that counts its own pages."""
    schedule: str | None = None
    """The rate schedule that the top of the page names, such as "Schedule GS-2"."""
    counted: bool = False
    """Whether the number only counts the pages of a schedule, as "Page 2 of 3" does."""
    cancels: int | None = None
    cancels_pages: tuple[str, ...] = ()
    issued: date | None = None
    effective: date | None = None
    transmittal: str | None = None
    blurred_date: bool = False
    """Whether OCR was unsure of its effective date, or of what may have been that date."""
    doubtful: tuple[str, ...] = ()
    """The fields above that the frame suggests but does not plainly print."""
    line: Line | None = None
    """The line that names the page."""
