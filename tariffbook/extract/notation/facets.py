"""What a heading, row label or column header says of the rates under it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from tariffbook.extract.notation.dates import find_dates, find_period
from tariffbook.schema.places import STATES, states_named, without_states
from tariffbook.schema.vocabulary import Vocabulary

_SWITCH = re.compile(r"\b[A-Z]{3,4}([A-Z]{2})[A-Z0-9]{2}[A-Z0-9]{3}\b")
# "AT&T Service Territory" | "Verizon North Areas" | "All Other Areas"
_AREA = re.compile(
    r"((?:\(?[A-Z][\w&.'/]{0,40}\)?,? ){1,5}?)(?i:(?:(?:service|serving|operating|study|exchange"
    r"|ILEC) )?(?:territor(?:y|ies)|areas?|regions?))\b"
)
_AREA_OF = re.compile(r"(?i:territor(?:y|ies)|areas?) (?i:of|served by) ((?:[A-Z][\w&.']* ?){1,4})")
_ALL_OTHER = re.compile(
    r"(?i)\b(?:all )?other\b(?: \w+){0,2}? (?:territor(?:y|ies)|areas?|ILECs?|exchanges)\b"
)
_ZONE = re.compile(
    r"(?i)\b(?:(?:rate|density|pricing) )?((?:zone|band) (?:\d{1,2}|[A-Z]|I{1,3}))\b"
)
_NOT_AREAS = re.compile(
    r"(?i)^(?:(?:in|within|for|the|former|legacy|per|rates?|charges?|switch(?:es)?|all|each|service|local|calling"
    r"|transport|access|and|switched|originating|terminating|company|outside|incumbent|ilec"
    r"|serving|usage|state|study|operating|exchange)\b,? ?)+"
)
_OTHER_STATES = re.compile(r"(?i)\b(?:other|all|remaining) states\b")
# "(includes POTS translation)" | ", including transport"
_INCLUSION = re.compile(
    r"(?i) ?[(\[](?:(?:this|the|which|rates?|charges?|prices?|also) ){0,3}"
    r"(?:incl(?:ud\w+|usive|\.)?|covers|comprises|consists)(?!\w)[^)\]]*[)\]]?"
    r"|,? including\b[^,(]*"
)
# "Ind. Service" is industrial, and "Comm. Ind." too.
_SHORT_ADJECTIVE = re.compile(
    r"(?i)\b(?:Ind|Mass|Del|Cal|Conn|Ill)\.(?= [a-z]{3})(?! (?:and|all|only|rate|switch))"
)
_CODES = re.compile(r"(?<![\w&.])(?<![A-Z]{3}-)[A-Z]{2}(?![\w&.])")
_ALSO_WORDS = frozenset({"ID", "CO", "AS", "OK", "MS"})
_FILLER = re.compile(r"(?i)\b(?:states?|of|and|only|all|switches|rates?|in)\b|\W")


@dataclass(frozen=True, slots=True)
class Facets:
    states: tuple[str, ...]
    other_states: bool
    """Whether it says "all other states"."""
    territory: str | None
    switch: str | None
    period: tuple[date | None, date | None] | None
    worded: Mapping[str, tuple[str, ...]]
    """The values that it names, for each declared dimension that it names any of."""

    @property
    def kinds(self) -> frozenset[str]:
        """The ways in which it limits a rate."""
        places = (name for name in ("territory", "switch", "period") if getattr(self, name))
        states = ("states",) if self.states or self.other_states else ()
        return frozenset((*states, *places, *self.worded))

    def value(self, kind: str) -> object:
        return self.worded[kind] if kind in self.worded else getattr(self, kind)


@lru_cache(maxsize=8192)
def facets(text: str, vocabulary: Vocabulary) -> Facets:
    text = without_inclusions(text)
    named = {name: words.find(text) for name, words in vocabulary.dimensions.items()}
    return Facets(
        states=_states(text),
        other_states=bool(_OTHER_STATES.search(text)),
        territory=_territory(text, vocabulary),
        switch=next((m[0] for m in _SWITCH.finditer(text) if re.search(r"\d", m[0])), None),
        period=_period(text, vocabulary),
        worded={name: values for name, values in named.items() if values},
    )


def without_inclusions(text: str) -> str:
    """Words that say what a rate includes do not say what it is."""
    return _INCLUSION.sub("", text) if "(" in text or "ncl" in text.lower() else text


def _period(text: str, vocabulary: Vocabulary) -> tuple[date | None, date | None] | None:
    """When a rate applies. "Lamps installed before 1/1/1999" says to what, not when."""
    period, words = find_period(text), vocabulary.words
    if not period:
        return None
    if words["effective"].within(text[: find_dates(text)[0].start]):
        text = words["dated_rate"].without(text)  # "Adopted Rates Effective July 1, 2025"
    return None if words["not_a_period"].within(text) else period


def _states(text: str) -> tuple[str, ...]:
    if re.search(r"(?i)\b(?:except|excluding|other than)\b", text):
        return ()
    codes = [code for code in _CODES.findall(text) if code in STATES]
    # ID is also a word, and in a line of capitals so are IN and OR, unless little else is there.
    alone = not _FILLER.sub("", _CODES.sub("", without_states(text)))
    return tuple(
        dict.fromkeys(
            [
                *states_named(_SHORT_ADJECTIVE.sub("", text)),
                *(
                    codes
                    if alone
                    else ()
                    if text.isupper()
                    else [c for c in codes if c not in _ALSO_WORDS]
                ),
            ]
        )
    )


def _territory(text: str, vocabulary: Vocabulary) -> str | None:
    if _ALL_OTHER.search(text):
        return "All Other"
    incumbent = re.search(
        rf"(?i)(?<![\w&]){vocabulary.incumbents.pattern}(?![\w&])(?: (?:North|South|East|West)\b)?",
        text,
    )
    if area := _AREA_OF.search(text) or _AREA.search(text):
        name = _balanced(area[1])
        if incumbent and area.start(1) <= incumbent.start() < area.end(1):
            return _balanced(text[incumbent.start() : area.end(1)])
        step = rf"(?i)^{vocabulary.words['undated_step'].pattern} "  # "Present Rate" above it
        name = _NOT_AREAS.sub("", re.sub(step, "", name))
        if without_states(name).strip(" ,/"):
            return name
    if incumbent:
        state = next((n for n in STATES.values() if text.startswith(f" {n}", incumbent.end())), "")
        return f"{incumbent[0]} {state}".strip()
    zone = _ZONE.search(text)
    return zone[1].title() if zone and not zone[1].endswith(" a") else None


def _balanced(name: str) -> str:
    """Without a bracket that opens before the name or closes after it."""
    name = name.strip(" ,")
    return name if name.count("(") == name.count(")") else re.sub(r"[()]", "", name)
