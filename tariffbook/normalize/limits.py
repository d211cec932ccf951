"""To what a rate is limited, and when it applies. The nearest words win."""

import re
from collections.abc import Sequence
from typing import Any

from tariffbook.extract.notation.dates import without_period
from tariffbook.extract.notation.facets import Facets, facets
from tariffbook.normalize.wording import Surroundings, subject
from tariffbook.schema.places import clli_state
from tariffbook.schema.records import Context, Rate
from tariffbook.schema.vocabulary import Vocabulary

# "These rates are per originating minute:"
_ANNOUNCING = re.compile(
    r"(?i)(?:(?:the|these|following|all) ){0,2}(?:rates|charges) (?:below |shown )?(?:are|apply)"
    r" (?:only )?(?:per|to|for) [\w -]{5,50}[.:]\W{0,3}"
)
# "The rates below apply in the service territory of Verizon."
_ANNOUNCING_AREA = re.compile(
    r"(?i)(?:(?:the|these|following|all) ){0,2}(?:rates|charges) (?:below |shown |in this \w+ )?"
    r"(?:apply|are applicable) (?:only )?(?:in|within|to) (?!.*\b(?:except|other|outside)\b)"
    r"([\w&.' -]{5,80}?)[.:]\W{0,3}"
)


def limits_of(
    rate: Rate,
    texts: Sequence[str],
    element: str | None,
    around: Surroundings,
    vocabulary: Vocabulary,
) -> dict[str, Any]:
    """The rate's value on each dimension, by the name of its field."""
    said = [facets(text, vocabulary) for text in texts]
    # A sentence mentions places in passing; only the kind of traffic is taken from it.
    about = [facets(text, vocabulary) for text in subject(rate)] + said
    limits: dict[str, Any] = {name: _only(about, name) for name in vocabulary.dimensions}
    if element and not any("direction" in each.worded for each in about):
        limits["direction"] = _announced_direction(around.prose[:1], vocabulary)
    if element == "toll_free_query":
        limits["traffic"] = "8yy"
    switch = next((each.switch for each in said if each.switch), None)
    states = next((each.states for each in said if each.states or each.other_states), ())
    if not states and switch and (state := clli_state(switch)):
        states = (state,)
    named = next((each.territory for each in said if each.territory), None)
    named = named or (_announced_territory(around.prose[:1], vocabulary) if element else None)
    return limits | {
        "state": states[0] if len(states) == 1 else None,
        "states": states if len(states) > 1 else (),
        "territory": _listed_territory(rate.context, vocabulary) or named,
        "switch": switch,
    }


def _only(said: Sequence[Facets], name: str) -> str | None:
    """The nearest value of a dimension. Words that name both values lift the limit."""
    named = [each.worded.get(name, ()) for each in said]
    for index, values in enumerate(named):
        if len(values) == 1:
            return values[0]
        # Stacked headers, read as one phrase, name both; the lowest of them decides.
        stacked = index <= 1 and named[index + 1 : index + 2] == [values[-1:]]
        if values and not stacked:
            return None
    return None


def _announced_direction(paragraphs: Sequence[str], vocabulary: Vocabulary) -> str | None:
    words = vocabulary.dimensions["direction"]
    named = [words.find(text) for text in paragraphs if _ANNOUNCING.fullmatch(text)]
    return named[0][0] if named and len(named[0]) == 1 else None


def _announced_territory(paragraphs: Sequence[str], vocabulary: Vocabulary) -> str | None:
    places = (match[1] for match in map(_ANNOUNCING_AREA.fullmatch, paragraphs) if match)
    single = (text for text in places if len(vocabulary.territory.find(text)) < 2)
    return next((facets(text, vocabulary).territory for text in single), None)


def _listed_territory(context: Context, vocabulary: Vocabulary) -> str | None:
    """Under a header that says only "Territory", a row's label names one, known to us or not."""
    undated = [text for text in context.rows if without_period(text)]
    header, label = context.corner, undated[-1] if undated else ""
    if len(header.split()) > 4 or not vocabulary.words["territory_column"].within(header):
        return None
    priced_thing = any(
        words.find(label) for words in (vocabulary.unit, vocabulary.element, vocabulary.charge)
    )
    named = any(facets(text, vocabulary).territory for text in (header, *context.rows))
    return None if named or priced_thing or facets(label, vocabulary).kinds else label or None
