"""Which switched usage element a rate is."""

import re

from tariffbook.normalize.wording import subject
from tariffbook.schema.records import Context, Rate
from tariffbook.schema.vocabulary import Vocabulary

UNNAMED = "unnamed"
"""A per-minute rate for switched access that names no element, and so stands for them all."""
_HOST_REMOTE = {
    "transport_termination": "host_remote_termination",
    "transport_facility": "host_remote_facility",
    "multiplexing": "host_remote_multiplexing",
    "trunk_port": "host_remote_trunk_port",
}
_TRANSPORT = ("transport", "transport_termination", "transport_facility")
_PART = re.compile(r"(?i)\bfac(?:ility|\b)|termination|termn")
_LONGEST_OPTION = 12
"""Words. A longer label only mentions an option."""


def element_of(
    rate: Rate, texts: list[str], unit: str | None, vocabulary: Vocabulary
) -> str | None:
    sentence = subject(rate)
    texts = [*sentence, *texts]
    services = {service for text in texts for service in vocabulary.service.find(text)}
    if "other" in services:
        return None
    if sentence and rate.kind == "reference":
        named = [name for name in vocabulary.element.find(sentence[0]) if name != "transport"]
        return named[0] if len(named) == 1 else None
    named = [name for text in texts for name in vocabulary.element.find(text)]
    if unit == "query" or (unit is None and "toll_free_query" in named):
        return "toll_free_query" if _is_basic_query(rate.context, texts, vocabulary) else None
    if unit not in (None, "minute", "minute_mile"):
        return "network_blocking" if "network_blocking" in named else None
    # A footnote may say that the rate stands for all the others.
    if any(vocabulary.element.find(note)[:1] == ("composite",) for note in rate.context.notes):
        return "composite"
    element = _nearest(texts, vocabulary) or ("transport" if "host_remote" in services else None)
    if element in _TRANSPORT:
        element = _transport_part(element, texts, unit)
    if element is None and unit == "minute" and _is_plain_switched_access(rate.context, vocabulary):
        return UNNAMED
    return _HOST_REMOTE.get(element or "", element) if "host_remote" in services else element


def _is_basic_query(context: Context, texts: list[str], vocabulary: Vocabulary) -> bool:
    toll_free = any(
        "8yy" in vocabulary.dimensions["traffic"].find(text)
        or "toll_free_query" in vocabulary.element.find(text)
        for text in texts
    )
    own = [*context.columns, *context.rows[-2:], context.corner, *context.headings[-1:]]
    short = [text for text in texts if len(text.split()) < _LONGEST_OPTION]
    optional = any(
        "query_option" in vocabulary.service.find(text)
        for text in short
        if any(each.startswith(text) for each in own)
    )
    return toll_free and not optional


def _nearest(texts: list[str], vocabulary: Vocabulary) -> str | None:
    named = next((found for text in texts if (found := vocabulary.element.find(text))), ())
    if "composite" in named:
        return "composite"
    return next((name for name in named if name != "transport"), named[0] if named else None)


def _transport_part(element: str | None, texts: list[str], unit: str | None) -> str:
    parts = [word.lower() for text in texts[:4] for word in _PART.findall(text)]
    by_name = element == "transport_facility" or (
        element == "transport" and any(word.startswith("fac") for word in parts[:1])
    )
    return "transport_facility" if unit == "minute_mile" or by_name else "transport_termination"


def _is_plain_switched_access(context: Context, vocabulary: Vocabulary) -> bool:
    texts = (*context.headings[-3:], *context.rows, context.corner, *context.columns)
    return any(
        "switched_access" in vocabulary.service.find(text)
        or vocabulary.dimensions["direction"].find(text)
        for text in (*texts, context.sentence)
    )
