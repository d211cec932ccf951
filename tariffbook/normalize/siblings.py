"""Limits that a label's own words do not make plain, told by the labels beside it.

Where its siblings name incumbents, an unknown name is one too. Beside "End Office Direct", the
label "Tandem Switched" names a route and no element.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import permutations
from typing import Any

from tariffbook.extract.notation.facets import facets
from tariffbook.extract.printed import PrintedRate
from tariffbook.schema.dimensions import DIMENSIONS
from tariffbook.schema.places import without_states
from tariffbook.schema.records import Rate
from tariffbook.schema.vocabulary import Vocabulary, plain

# "Shentel" | "Cal-Ore" | "United Telephone - Southeast"
_NAME = re.compile(r"[A-Z][\w&.'-]*(?:,? (?:[-–&] |of |the )*[A-Z][\w&.'-]*){0,4}")
_AREA_WORDS = re.compile(r"(?i) (?:service )?(?:areas?|territor(?:y|ies)|exchanges?)$")
_CATCH_ALL = re.compile(
    r"(?i)\b(?:all|other|total|general|miscellaneous|standard|statewide|switch(?:es)?)\b"
)
_MOST_SIBLINGS = 60
"""Each pair is compared, and no list of places is longer."""

_Siblings = dict[str, list[int]]
"""The labels that stand in one place, each with the positions of the rates under it."""


def with_sibling_limits(
    rates: Sequence[Rate], printed: Sequence[PrintedRate], vocabulary: Vocabulary
) -> list[Rate]:
    """`rates` and `printed` are the same prices, in the same order."""
    if not any(rate.element for rate in rates):
        return list(rates)
    places: dict[Hashable, _Siblings] = defaultdict(lambda: defaultdict(list))
    for index, (rate, each) in enumerate(zip(rates, printed, strict=True)):
        for place, label in _places(rate, each.table):
            places[place][label].append(index)
    limited = list(rates)
    for siblings in (each for each in places.values() if len(each) > 1):
        for label, field, value in _implied(siblings, rates, vocabulary):
            for index in siblings[label]:
                limited[index] = _with_limit(limited[index], field, value)
    return limited


def _with_limit(rate: Rate, field: str, value: Any) -> Rate:
    if getattr(rate, field) is not None:
        return rate
    return replace(rate, inferred=(*rate.inferred, field), **{field: value})


def _places(rate: Rate, table: int | None) -> Iterator[tuple[Hashable, str]]:
    """Labels are siblings under one parent, or in one column or one header line of a table."""
    context = rate.context
    path = (*context.headings, *context.rows[:-1])
    yield from ((path[:depth], label) for depth, label in enumerate(path))
    for kind, labels in (("rows", context.rows), ("columns", context.columns)):
        yield from (((table, kind, depth), label) for depth, label in enumerate(reversed(labels)))


def _implied(
    siblings: _Siblings, rates: Sequence[Rate], vocabulary: Vocabulary
) -> Iterator[tuple[str, str, str]]:
    """Each label that takes a limit from a sibling over the same element, with field and value."""
    elements = {label: {rates[i].element for i in own} - {None} for label, own in siblings.items()}
    said = {label: facets(label, vocabulary) for label in siblings if elements[label]}
    for label, other in permutations(said if len(said) <= _MOST_SIBLINGS else (), 2):
        if not elements[label] & elements[other] or said[label].kinds - {"states"}:
            continue
        if _names_incumbent(other, vocabulary) and (name := _as_name(label, vocabulary)):
            yield label, "territory", name
        for dimension, (value, *_) in said[other].worded.items():
            opposites = set(DIMENSIONS[dimension].values) - {value}
            yield from ((label, dimension, each) for each in opposites & set(plain(label).split()))


def _names_incumbent(label: str, vocabulary: Vocabulary) -> bool:
    return bool(facets(label, vocabulary).territory and vocabulary.territory.find(label))


def _as_name(label: str, vocabulary: Vocabulary) -> str | None:
    """The name in a label that says nothing else which is understood."""
    bracketed = re.fullmatch(r"(.*) \((.*)\)", label)
    if bracketed and not without_states(bracketed[1]).strip():
        label = bracketed[2]  # "Oregon (Ziply Fiber)"
    name = _AREA_WORDS.sub("", label)
    lists = (vocabulary.element, vocabulary.unit, vocabulary.charge, vocabulary.service)
    understood = any(words.find(name) for words in lists) or vocabulary.words["money"].within(name)
    if understood or facets(name, vocabulary).states:
        return None
    return name if _NAME.fullmatch(name) and not _CATCH_ALL.search(name) else None
