"""The figures in one phrase of a frame, each with every role that its label could give it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Literal

from tariffbook.extract.notation.dates import PrintedDate, find_month, labelled_dates
from tariffbook.extract.pages.stamps import (
    LABELLED_NUMBER,
    LOOSE_ORDINAL,
    NUMBER_WORDS,
    ORDINAL,
    REVISED,
    page_number,
    words_to_number,
)
from tariffbook.schema.page_numbers import TITLE
from tariffbook.schema.vocabulary import Vocabulary

Role = Literal["number", "revision", "issued", "effective", "transmittal"]
PLAIN, LIKELY, POSSIBLE = 3.0, 2.0, 1.0
"""How firmly a label names its figure."""
LONGEST_PHRASE = 400
_LABEL_REACH = 90
"""The most characters between a date and its label: "for meter readings taken on and after"."""
_NO = r"(?:Nos?\b\.?|Number|Num\.|#)"
# After the 12 of "Revision: 12 April 2021"
_REST_OF_DATE = r"[ -][a-z]{3,9}[ -](?:19|20)\d\d"
# "Re: Original Sheet No. 5", in a letter
# "continued on Sheet 5" | "see Original Page 3" | "set out in Tariff Sheet No. 4"
_REFERS = re.compile(
    r"(?i)\b(?:on|to|from|see|in|at|per|under|through|thru)(?: the)?"
    r"(?: (?:tariff|next|original|\S+ revised)){0,2} $|^(?:re|subject):\s.*"
)
# "Tariff No. 7" before "Revised Sheet": the 7 is the tariff's.
_NUMBERS_SOMETHING = re.compile(
    r"(?i)(?:\b(?:No|of|U|rate|rider|schedule|section|volume|tariff)\b[.:]?|#|\w[./-](?!\s))\s*$"
)
# The ending of an ordinal, taken for a footnote mark: 6^{h} Revised
_RAISED_ENDING = re.compile(r"(?i)(?<=\d) ?\^\{[a-z]{1,2}\}(?=\s*Rev)")
# Between the labels of "Issued and Effective"
_BOTH = re.compile(r"(?i) ?(?:and|&|/) ?")
_MAY_REVISE = re.compile(
    r"(?i)\brev|\dr|orig|release|amended|reissue|(?:st|nd|rd|th) (?:rev|\w+ no\b)|[thd]rev"
)
# A cell that starts afresh, unlike the words of a line that is spread to fill its width.
_OTHER_CELL = re.compile(r"\t[^a-z]")
# Between "Issued" and its date: "by the President on"
_SIGNER = re.compile(r"(?i)^ by(?=[^\t:]*(?: on|,) $)")
# Between the names of two cancelled pages
_AND = re.compile(r"(?i),? ?(?:and|&|,) ")
_NAME_FOLLOWS = re.compile(r"\s+\w")
_OTHER_STEMS = {"rev", "orig", "release", "amended", "|"}
# "from time to time.", but not "Eff." or "Sheet No."
_FULL_STOP = re.compile(r"[a-z]{4}\)?\.$")
_COUNT = re.compile(r" of \d")
_DASHES = str.maketrans("–—‐‑_", "---- ")


@dataclass(frozen=True, slots=True)
class Labelled:
    """One way to read one figure of a phrase."""

    role: Role
    value: str
    """A page number or transmittal as printed, a revision in digits, or an ISO date."""
    form: str
    """The wording around it, which is the same on every page of a house style."""
    weight: float
    start: int
    """With `end`, the extent of the label and the figure."""
    end: int
    at: int
    """Where the figure starts."""
    cancelled: bool = False
    """Whether it belongs to the page that this one replaces."""
    doubtful: bool = False


class LabelReader:
    """Reads phrases, in which a tab stands between cells."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        words = {name: each.pattern for name, each in vocabulary.words.items()}
        page = words["page"]
        # Leaf No. 12 | Sheet: 1.3 | Page 2 of 3 | Title Page | Original Title Sheet 2
        self._number = _compile(
            rf"(?:\b|(?<=revised)|(?<=original))(?:Title\s+{page}(?:\s+(?:No\.\s*)?(?P<nth>\d)\b)?"
            rf"|(?P<label>{page})s?(?:(?![a-z])|(?={_NO}))\s*(?P<no>{_NO})?\s*[:.|-]?\s*"
            rf"(?P<number>\d{{1,3}}(?=of|/\d{{1,3}}$)|{LABELLED_NUMBER})"
            rf"(?P<of>\s*(?:of\s*|/)\d{{1,4}}\b(?: {page}s)?)?)"
        )
        # 2nd Revised No. 58
        self._revised_number = _compile(
            rf"\b(?:Original|Revised)\s+{_NO}\s*(?P<number>{LABELLED_NUMBER})"
        )
        # 2 of 3 | 2 | P a g e
        self._counter = _compile(
            r"(?:^|(?<=\t))\(?(?P<number>\d{1,3})"
            r"(?:(?P<of> of \d{1,3})|\s?\|\s?P ?a ?g ?e)\)?(?=\t|$)"
        )
        # 3rd Revised | Ninety Nine Revised | First Revision of Original
        self._revised = _compile(
            rf"(?<![\w.])(?:(?P<ordinal>{ORDINAL})|(?P<loose>{LOOSE_ORDINAL}))[\s-]*"
            rf"(?:(?:Sub\.?|Substitute|Amended|Corrected|Interim) )?"
            rf"(?:{REVISED}|(?:Amended|Reissued?)(?= {page}))"
            rf"(?:(?: of| to)? Original)?(?!\s+(?:tariff(?! {page})|volume|vol\b))"
        )
        # Eighth Leaf No. 5 | Ninth Original Sheet No. 5, on a form with "Revised" below
        self._ordinal_page = _compile(
            rf"(?<!\S)({ORDINAL})\s(?:\W{{0,3}}Original\W{{0,3}})?(?={page} {_NO})"
        )
        # Revision: 3 | Rev. No. 10 | Revision Number: Seventh | Release 4
        self._revision = _compile(
            rf"\bRev(?:ision(?: Level)?|\.|\b)\s*{_NO}?\s*:?\s*"
            rf"(?P<figure>Original|{ORDINAL}|\d{{1,3}}(?![./-]\d|,? \d{{4}}|{_REST_OF_DATE})"
            rf"|(?:(?:{'|'.join(NUMBER_WORDS)})[ -]?){{1,2}})(?![\w/])(?!\s+Revis)"
            r"|\bRelease (?P<release>[1-9]\d{0,2})(?=\t|$)"
        )
        # Original Sheet | Original Cal. P.U.C. Sheet | Original Price List Page | Original, alone
        self._original = _compile(
            rf"\b(?:Original\.?|Orig\.(?= {page}))(?=\s*(?:$|[\t)]|{_NO}|{words['schedule']} {_NO})"
            rf"|(?:\s+(?!volume|effective|issue)[\w.]+){{0,3}}?\s*{page}s?(?![a-z]))"
        )
        # Transmittal No. 15 | Transmittal 21-004A | Advice No. 30
        self._transmittal = _compile(
            rf"\b{words['transmittal']}\s*{_NO}?\s*:?\s*((?a:\d[\w-]{{0,29}}))(?![\w/-])"
        )
        self.date_label = _compile(
            rf"\b(?:(?P<issued>{words['issued']})|(?P<filed>{words['filed']})"
            rf"|(?P<effective>{words['effective']})|(?P<applies_from>{words['applies_from']}))"
            r"(?:(?![a-z])|(?-i:(?<=[a-z]{4})(?=[A-Z][a-z])))"
        )
        self.cancels = _compile(rf"\b{words['cancels']}(?!\w)")
        self.banner = _compile(rf"\b{words['banner']}\b")
        self._cancelled_by = _compile(rf"\b{words['cancelled_by']}\b")
        self._earlier = _compile(rf"\b{words['earlier']} $")
        self.cited = _compile(rf"\b{words['cited']}\b")
        names = ("page", "issued", "filed", "effective", "applies_from", "transmittal")
        stems = {stem for name in names for stem in _stems(words[name])} | _OTHER_STEMS
        self._stems = tuple(s for s in stems if not any(other in s for other in stems - {s}))
        self.read = lru_cache(maxsize=16384)(self._read)

    def may_label(self, phrase: str) -> bool:
        """A quick test that spares most lines of a body the patterns."""
        text = phrase.lower() if len(phrase) <= LONGEST_PHRASE else ""
        return any(map(text.__contains__, self._stems)) or bool(_COUNT.search(text))

    def names_page(self, phrase: str) -> bool:
        return any(figure.role in ("number", "revision") for figure in self.read(phrase))

    def opens_date(self, phrase: str) -> bool:
        """Whether it starts a date's field afresh, with a label such as "Effective"."""
        label = self.date_label.match(phrase)
        return bool(label and phrase[0].isupper() and label.lastgroup != "applies_from")

    def _read(self, phrase: str) -> tuple[Labelled, ...]:
        if not self.may_label(phrase) or self.banner.search(phrase):
            return ()
        text = _RAISED_ENDING.sub(lambda end: "th".ljust(len(end[0])), phrase.translate(_DASHES))
        text = self._cancelled_by.split(text)[0]
        revisions = list(self._revisions(text)) if _MAY_REVISE.search(text) else []
        found = [*self._numbers(text, revisions), *revisions, *self._dates(text)]
        found += (
            Labelled("transmittal", m[1], "transmittal", PLAIN, *m.span(), m.start(1))
            for m in self._transmittal.finditer(text)
        )
        found.sort(key=lambda each: each.start)
        for word in self.cancels.finditer(text):
            found = _cancel(found, text, word.end())
        return tuple(found)

    def _numbers(self, text: str, revisions: list[Labelled]) -> Iterator[Labelled]:
        for match in self._number.finditer(text):
            joined = any(text[each.end : match.start()].lower() == " to " for each in revisions)
            if _REFERS.search(text, 0, match.start()) and not joined:
                continue
            revised = any(0 <= match.start() - each.end < 20 for each in revisions)
            if not match["number"]:
                nth = f" {match['nth']}" if match["nth"] not in (None, "1") else ""
                weight = PLAIN if revised else POSSIBLE
                yield Labelled("number", TITLE + nth, "title", weight, *match.span(), match.start())
                continue
            label = match["label"].lower()
            form = label + " no" * bool(match["no"]) + " of" * bool(match["of"])
            weight = PLAIN if revised else LIKELY + (0 if label.startswith("p") else 0.5)
            value = page_number(match["number"])
            yield Labelled("number", value, form, weight, *match.span(), match.start("number"))
        for match in self._revised_number.finditer(text):
            value = page_number(match["number"])
            yield Labelled("number", value, "no", PLAIN, *match.span(), match.start("number"))
        for match in self._counter.finditer(text):
            form = "page of" if match["of"] else "page"
            yield Labelled("number", match["number"], form, POSSIBLE, *match.span(), match.start(1))

    def _revisions(self, text: str) -> Iterator[Labelled]:
        def revision(value: int, form: str, weight: float, at: int) -> Labelled:
            return Labelled("revision", str(value), form, weight, *match.span(), at)

        taken: list[range] = []
        for match in self._revised.finditer(text):
            taken.append(range(*match.span()))
            if _REFERS.search(text, 0, match.start()):
                continue
            if match["ordinal"]:
                yield revision(words_to_number(match["ordinal"]), "before", PLAIN, match.start())
            elif not _NUMBERS_SOMETHING.search(text, 0, match.start()):
                yield revision(words_to_number(match["loose"]), "loose", POSSIBLE, match.start())
        for match in self._ordinal_page.finditer(text):
            taken.append(range(*match.span()))
            yield revision(words_to_number(match[1]), "before", LIKELY, match.start())
        for match in self._revision.finditer(text):
            if match["release"]:  # Release 1 is the original.
                yield revision(int(match["release"]) - 1, "release", LIKELY, match.start("release"))
            else:
                taken.append(range(*match.span()))
                value = words_to_number(match["figure"])
                yield revision(value, "after", LIKELY, match.start("figure"))
        for match in self._original.finditer(text):
            fresh = not any(match.start() in span for span in taken)
            if fresh and not _REFERS.search(text, 0, match.start()):
                named = _NAME_FOLLOWS.match(text, match.end())
                yield revision(0, "before", PLAIN if named else LIKELY, match.start())

    def _dates(self, text: str) -> Iterator[Labelled]:
        labels = self._date_labels(text)
        if not labels:
            return
        dates = labelled_dates(text)
        ends = [label.start() for label in labels[1:]] + [len(text)]
        groups = [
            [each for each in dates if label.end() <= each.start < end]
            for label, end in zip(labels, ends, strict=True)
        ]
        bare = [role_of(label) for label in labels] == ["issued", "effective"] and not any(
            self.cited.search(text, label.end(), end)
            for label, end in zip(labels, ends, strict=True)
        )
        if bare and sorted(map(len, groups)) == [0, 2] and "\t" not in text[dates[0].end :]:
            # OCR put both dates behind one label. A page is issued before it takes effect.
            groups = [[each] for each in sorted(dates[-2:], key=lambda each: each.day)]
        elif len(labels) == 2 and _BOTH.fullmatch(text, labels[0].end(), labels[1].start()):
            groups[0] = groups[1]
        for label, group, end in zip(labels, groups, ends, strict=True):
            month = self._billing_month(text, label, group, end)
            printed = month or (group[0] if group else None)
            if printed and self._joins(text, label, printed.start):
                yield Labelled(
                    role_of(label),
                    printed.day.isoformat(),
                    str(label.lastgroup),
                    _date_weight(label) - bool(month),
                    min(label.start(), printed.start),
                    printed.end,
                    printed.start,
                    cancelled=bool(self._earlier.search(text, 0, label.start())),
                    doubtful=bool(month),
                )

    def _billing_month(
        self, text: str, label: re.Match[str], dates: list[PrintedDate], end: int
    ) -> PrintedDate | None:
        """The month after an effective date's label, where no day is the label's own."""
        if role_of(label) == "issued" or (dates and self._joins(text, label, dates[0].start)):
            return None
        return find_month(text, label.end(), dates[0].start if dates else end)

    def _date_labels(self, text: str) -> list[re.Match[str]]:
        """In "Effective on and after" and "Issued and filed", the second label adds nothing."""
        labels: list[re.Match[str]] = []
        for label in self.date_label.finditer(text):
            gap = text[labels[-1].end() : label.start()] if labels else ""
            if label.lastgroup == "applies_from":  # it may be in the entry beside "Effective:"
                gap = gap.removeprefix(":\t")
            same = labels and role_of(labels[-1]) == role_of(label)
            if not (same and not re.search(r"\d{2}|\t", gap) and not self.cited.search(gap)):
                labels.append(label)
        return labels

    def _joins(self, text: str, label: re.Match[str], date_start: int) -> bool:
        """Whether the words between a label and a date leave the date the label's own."""
        before = text[: label.start()].rpartition("\t")[2]
        gap = text[label.end() : date_start]
        if role_of(label) == "issued":
            of_order = label[0].islower() or label[0].endswith(":")
            if self.cited.search(before if of_order else " ".join(before.split()[-1:])):
                return False  # "Order No. 5 filed May 1" | "Order Issued May 1"
            gap = _SIGNER.sub("", gap)
        return (
            len(gap) <= _LABEL_REACH
            and len(_OTHER_CELL.findall(gap)) < 3
            and not self.cited.search(gap)
        )


def without_figures(text: str, figures: Iterable[Labelled]) -> str:
    """The phrase with spaces in place of these figures and their labels."""
    for figure in figures:
        text = text[: figure.start] + " " * (figure.end - figure.start) + text[figure.end :]
    return text


def ends_sentence(text: str) -> bool:
    """Whether a full stop closes it, so that no label in it leads on to the line below."""
    return bool(_FULL_STOP.search(text))


def role_of(label: re.Match[str]) -> Role:
    """The role that a match of `date_label` gives a date."""
    return "issued" if label.lastgroup in ("issued", "filed") else "effective"


def _date_weight(label: re.Match[str]) -> float:
    if label.lastgroup == "applies_from" or label[0][0].islower():
        return POSSIBLE
    return LIKELY if label.lastgroup == "filed" else PLAIN


def _cancel(found: list[Labelled], text: str, start: int) -> list[Labelled]:
    """Mark what a word such as "Cancels" governs: the next page name, and a date in its cell."""
    after = [each for each in found if each.start >= start]
    names = [each for each in after if each.role in ("number", "revision")]
    governed: list[Labelled] = []
    for each in names:
        numbered = any(other.role == "number" for other in governed)
        gap = text[governed[-1].end if governed else start : each.start]
        counts_pages = each.form.endswith(" of") and each.weight < PLAIN and not governed
        apart = each.form == "after" and not governed and any(map(str.isdigit, gap))
        trails = numbered and each.form == "after" and not gap.strip(" ,\t")
        half_named = numbered and governed[-1].form == "before"
        if numbered and not (trails or half_named or _AND.fullmatch(gap)):
            break
        if apart or (counts_pages and gap.strip(" :")):
            break
        governed.append(each)
    dates = [each for each in after if each.role in ("issued", "effective")]
    if dates and "\t" not in text[start : dates[0].start]:
        # After the cancelled name, a label with a colon is a field of its own.
        own = (
            governed
            and governed[0].start < dates[0].start
            and ":" in text[dates[0].start : dates[0].at]
        )
        governed += [] if own else dates[:1]
    return [replace(each, cancelled=True) if each in governed else each for each in found]


def _stems(pattern: str) -> list[str]:
    """The longest word of each phrase in a vocabulary's pattern."""
    phrases = pattern.lower().replace(r"\s+", " ").split("|")
    return [max(re.findall(r"[^\W\d]+", phrase), key=len, default="") for phrase in phrases]


def _compile(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.I)


@cache
def label_reader(vocabulary: Vocabulary) -> LabelReader:
    return LabelReader(vocabulary)
