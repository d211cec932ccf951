"""Paragraph numbers at the start of a line: SECTION 6, 6.1.2, A., (1), a."""

import re
from dataclasses import dataclass
from functools import lru_cache

from tariffbook.schema.places import starts_with_state

# (Cont'd.) | (Continued) | , cont. | (cont=d), as some word processors export it
CONTINUED = re.compile(
    r",?\s?(?:[-–—] )?\(?\b(?:cont(?:['=]?d|inued|\.)|con't)\b\.?\)?\.?|\(cont\.?\)", re.I
)
# "48ECTION 2": OCR may spoil the first letter.
_SECTION = re.compile(
    r"(?:\w{0,2}ECTION|Section|PART|Part)\s+(?:No\.\s?)?(\d{1,3})(?:\.0)?(?!\.?\d| ?\(\d)"
    r"\s*(?:[-–—:.]+\s*|(?=[A-Z\[(])|$)"
)
# "6.1.2 Transport" | "7.5.9 1.544 Mbps Service" | "4.2 800 Service"
_DOTTED = re.compile(
    r"([A-Z]?\d{1,3}(?:\.\d{1,3}){1,5})((?:\.[A-Z](?:\.\d{1,2})?)?)\.?(?:\s+(?=[A-Z\[(\"“]"
    r"|\d[\w/.,-]* ?[A-Za-z]{2}|8[XY]|[-–] )|$)"
)
_ITEM = re.compile(
    r"(?:\((\d{1,2}|[A-Za-z]|[ivx]{2,4})\)|(\d{1,2}|[A-Za-z]|[IVX]{2,4}|[ivx]{2,4})[.)])(?:\s+|$)"
)
_ROMAN = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"]
_UNIT = re.compile(
    r"(?i)(?:[MKG]bps|[kM]?Hz|cents|mills|per kwh|per therm|kWh?|kVA?)\b|\([CDIMNRT]\)"
)
"""What follows a measure or a price with one point in it, and never a paragraph number."""


@dataclass(frozen=True, slots=True)
class Marker:
    label: str
    """"6", "6.1.2", "A" or "1"."""
    style: str
    """"section", "dotted", or the first of its kind of item: "A.", "(a)", "1."."""
    title: str
    """The rest of the line, without any "(Cont'd)"."""
    continued: bool
    bare: bool = False
    """Whether it is a "6." that was taken for a section, though the word is not printed."""

    @property
    def ordinal(self) -> int:
        if self.style.strip("().") in ("i", "I"):
            return _ROMAN.index(self.label.lower()) + 1 if self.label.lower() in _ROMAN else 0
        return int(self.label) if self.label.isdigit() else ord(self.label[0].lower()) - 96

    @property
    def absolute(self) -> bool:
        """Whether it gives its full number, and so needs no paragraph above it."""
        return self.style in ("section", "dotted")


def _is_measure(dotted: re.Match[str]) -> bool:
    return dotted[1].count(".") == 1 and bool(_UNIT.match(dotted.string, dotted.end()))


@lru_cache(maxsize=2048)
def read_marker(text: str) -> Marker | None:
    if match := _SECTION.match(text):
        label, style = match[1], "section"
        if len(text) > 140 or (text.endswith(".") and len(text.split()) > 9 and not text.isupper()):
            return None
    elif (match := _DOTTED.match(text)) and not _is_measure(match):
        label, style = match[1] + match[2], "dotted"
        if label.startswith("0") or re.fullmatch(r"\d+\.0\d+", label):
            return None
        if re.fullmatch(r"\d+\.0", label):
            label, style = label[:-2], "section"
    elif (match := _ITEM.match(text)) and not starts_with_state(text):
        label = match[1] or match[2]
        first = "1" if label.isdigit() else "a" if len(label) == 1 else "i"
        first = first.upper() if label.isupper() else first
        style = f"({first})" if match[1] else f"{first}."
    else:
        return None
    title, continued = CONTINUED.subn("", text[match.end() :])
    return Marker(label, style, title.strip(" ,-–—"), bool(continued))


def without_continued(text: str) -> str:
    """ "Rates (Cont'd)" is "Rates", but in "Usage Continued Over 400%" the word is the label's."""

    def kept(match: re.Match[str]) -> str:
        mid_phrase = match[0].strip().isalpha() and text[match.end() :].strip(" .:")
        return match[0] if mid_phrase else ""

    return CONTINUED.sub(kept, text)
