"""What a cell's own words suggest that it is, before its place and its recurrence are weighed."""

import re
from enum import Enum, auto
from functools import cache, lru_cache

from tariffbook.extract.notation.dates import find_dates, stamped_dates
from tariffbook.extract.notation.markers import CONTINUED, read_marker
from tariffbook.extract.pages.labels import LONGEST_PHRASE, label_reader
from tariffbook.extract.pages.names import COMMISSION, COMPANY, MUNICIPAL, TARIFF_NUMBER
from tariffbook.schema.places import STATES, without_states
from tariffbook.schema.vocabulary import Vocabulary, plain

# A header beside "RATE:" may end so, and is no schedule's code: "1, 2021" | "7/1/21"
_END_OF_DATE = re.compile(r"\d\d?(?:, (?:19|20)\d\d|/\d\d?/\d{2,4})\b")


class Wording(Enum):
    PRICE = auto()
    NOTE = auto()
    """A footnote."""
    SENTENCE = auto()
    HEADING = auto()
    """A numbered heading, or a schedule's code."""
    TITLE = auto()
    """Words that name a kind of service."""
    OTHER = auto()
    NAME = auto()
    """The issuer, the tariff, an officer or an address, which a body can mention too."""
    IMPRINT = auto()
    """A signature, an authority or a pointer to the next page, which only a frame holds."""


# $4.10 | $ .05 | 3.9¢ | 12 cents
PRICE = re.compile(r"\$\s*\(?[\d.]*\d|\d\)?\s*(?:¢|cents\b)")
# 0.0412 | (1.25) | 4.5%, with nothing else in the cell
BARE_PRICE = re.compile(r"[-(]?\$?[\d,]*\.\d{2,}\)?%?|\$|[\d.]+%")
# "Section 5" | "Section No. 5"
SECTION = r"\bSection(?: No\.?)?:?\s+(\d{1,3}|(?-i:[A-Z])\d{0,2}|(?-i:[IVX]{2,4}))\b(?![.-]\d)"
_SECTION = re.compile(SECTION, re.I)
_OPEN_SECTION = re.compile(r"(?i)Section (?:No\.?|Number):?")
# "410 Main Street, Suite 9" | "P.O. Box 17" | "Macon, GA 31201" | "www.example.com"
_ADDRESS = re.compile(
    r"(?:P\.? ?O\.? Box \d|\d{1,6} .{0,50}\b(?:Street|St|Road|Rd|Avenue|Ave|Drive|Dr|Blvd"
    r"|Boulevard|Parkway|Plaza|Lane|Way|Suite)\b).{0,60}|.{0,90}[a-zA-Z.],? \d{5}(?:-\d{4})?"
    r"|(?:https?://|www\.)\S+",
)
# "Dayton, Ohio" | "Dayton, OH"
_TOWN = re.compile(r"(?:[A-Z][\w.]+ ){0,2}[A-Z][\w.]+, (?P<state>[A-Z][A-Za-z ]{1,14})")
# (Continued on Sheet No. 5) | Continued from previous page | (Continued next page)
_POINTER = re.compile(
    r"[(\[-]? ?(?:[\w-]+ ){0,4}?cont(?:inued?|'d|\.)? (?:(?:on|to|from) .{3,40}|next \w+\W{0,2})",
    re.I,
)
_FOOTNOTE = re.compile(r"\*|\^\{|Notes?\b|†")
_SMALL_WORDS = frozenset(
    ["of", "and", "for", "the", "to", "in", "on", "or", "at", "by", "with", "a", "an", "per", "no"]
)
_SENTENCE_WORDS = 4
"""Words in lower case, small ones apart, that make a phrase a sentence."""
_LONGEST_NAME = 90


def lower_case_words(text: str) -> int:
    return sum(word[0].islower() and word not in _SMALL_WORDS for word in text.split())


class WordingReader:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._words = vocabulary.words
        words = {name: each.pattern for name, each in vocabulary.words.items()}
        self._cancels = label_reader(vocabulary).cancels
        self._banner = label_reader(vocabulary).banner
        self._imprint = re.compile(
            rf"\(?(?:{words['authority']}|{words['signed']})(?:(?<!\w)|s?\b)", re.I
        )
        self._book = re.compile(rf"\(?{words['book']}(?:(?<!\w)|\b)", re.I)
        # Schedule GS-2 | Rate No. 3B | SERVICE CLASSIFICATION "R"
        self._schedule = re.compile(
            rf"\b(?P<label>{words['schedule']})(?![a-z])(?: No\b\.?| Number| #)?:?\s*[-–]?\s*[\"“]?"
            r"(?P<code>(?-i:[A-Z\d]{1,6}[a-z]?(?:[-./][A-Za-z\d]{1,5}){0,3}(?:\([A-Z]\))?))(?![\w'])",
            re.I,
        )
        # "Price List" | "Appendix A"
        self.annex = re.compile(rf"{words['part']}(?: (?-i:[A-Z]|\d)\b)?", re.I)
        self.stamp_verb = re.compile(rf"\W{{0,2}}{words['stamp_verb']}\W{{0,2}}", re.I)
        self.of = lru_cache(maxsize=4096)(self._of)

    def _of(self, text: str) -> Wording:
        if PRICE.search(text):
            return Wording.PRICE
        if len(text) > LONGEST_PHRASE:
            return Wording.SENTENCE
        if _FOOTNOTE.match(text):
            return Wording.NOTE
        if self._is_imprint(text):
            return Wording.IMPRINT
        words = lower_case_words(text)
        if words >= _SENTENCE_WORDS or (words > 1 and text.endswith((".", ":"))):
            return Wording.SENTENCE
        if len(text) <= _LONGEST_NAME and self._is_name(text):
            return Wording.NAME
        if read_marker(text) or self.schedule(text) or CONTINUED.search(text):
            return Wording.HEADING
        return Wording.TITLE if self._words["title_word"].within(text) else Wording.OTHER

    def _is_imprint(self, text: str) -> bool:
        if _POINTER.fullmatch(text) or self._is_banner(text):
            return True
        starts = self._imprint.match(text) or self._cancels.match(text.lstrip("("))
        return bool(starts) and not text.lstrip("(")[0].islower()

    def _is_banner(self, text: str) -> bool:
        return bool(self._banner.search(text)) and lower_case_words(text) < _SENTENCE_WORDS

    def _is_name(self, text: str) -> bool:
        marker = read_marker(text)
        if marker and marker.title and marker.style != "A.":
            return False
        if self.is_division(text) or self._book.match(text) or _ADDRESS.fullmatch(text):
            return True
        if COMMISSION.match(text) or _OPEN_SECTION.fullmatch(text):
            return True
        if (town := _TOWN.fullmatch(text)) and _is_state(town["state"]):
            return True
        if (company := COMPANY.match(text)) and not self.schedule(text):
            return not self._words["title_word"].within(text[company.end() :])
        numbered = TARIFF_NUMBER.search(text)
        if numbered and not numbered[0].lower().startswith("schedule"):
            return True
        return self._words["officer"].within(text) or self.is_running_head(text)

    def is_running_head(self, text: str) -> bool:
        """Whether it names the whole tariff: "Ohio Intrastate Access Services"."""
        if MUNICIPAL.fullmatch(text):
            return True
        head = self._words["running_head"]
        rest = without_states(text)
        return head.within(rest) and not self._words["running_filler"].without(head.without(rest))

    def may_divide(self, text: str) -> bool:
        """Whether a section or an annex is named anywhere in it."""
        return "section" in text.lower() or bool(self.annex.search(text))

    def is_division(self, text: str) -> bool:
        """Whether it is only "Section 5", "Price List" or the like."""
        return bool(_SECTION.fullmatch(text) or self.annex.fullmatch(text))

    def schedule(self, text: str) -> str | None:
        """The schedule that a title names, as "Schedule GS-2"."""
        for match in self._schedule.finditer(text[:LONGEST_PHRASE]):
            code = match["code"]
            is_word = code.isalpha() and (
                plain(code) in _SMALL_WORDS - {"a"}
                or len(code) > 4
                or (len(code) > 2 and self._words["title_word"].within(code))
            )
            if not is_word and not _END_OF_DATE.match(text, match.start("code")):
                return f"{match['label'].split()[-1].title()} {code}"
        return None

    def fits_rubber_stamp(self, text: str) -> bool:
        """Whether it could be a line of a commission's stamp."""
        if len(text.split()) > 7 or self.of(text) in (Wording.PRICE, Wording.SENTENCE):
            return False
        dates = find_dates(text) or stamped_dates(text)
        dated = dates and dates[0].end - dates[0].start > len(text) - 3
        official = self._words["commission_stamp"].within(text)
        return bool(dated or official or self.of(text) is Wording.IMPRINT)


def _is_state(text: str) -> bool:
    return text in STATES or not without_states(text).strip()


@cache
def wording_reader(vocabulary: Vocabulary) -> WordingReader:
    return WordingReader(vocabulary)
