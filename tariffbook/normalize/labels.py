"""What a person would call a charge."""

import re
from collections.abc import Sequence
from itertools import islice

from tariffbook.extract.notation.dates import without_period
from tariffbook.extract.notation.facets import facets
from tariffbook.extract.pages.wording import wording_reader
from tariffbook.schema.records import Context
from tariffbook.schema.vocabulary import Vocabulary, plain

_BARE_HEADING = re.compile(r"(?i)(?:rates?|charges?)(?: (?:and|&) charges)?")
# "A returned check charge of $25.00 applies" names the charge better than its heading does.
_CHARGE_NAME = re.compile(
    r"(?i)\b(?:an?|the) ((?:(?!(?:an?|the|of|to|for|will|shall|may|is|per|one.time|monthly"
    r"|non.?recurring)\b)[a-z-]{2,20} ){2,3})(charge|fee|penalty|surcharge)\b"
)
_HEADINGS = 3


def label_of(context: Context, energy: bool, vocabulary: Vocabulary) -> str:
    """An access tariff's top heading is a whole section's; a utility's names the rate schedule."""
    telling = [text for text in context.headings[1:] if not _BARE_HEADING.fullmatch(text)]
    schedule = _schedule(context.headings, vocabulary) if energy else []
    headings = [*schedule, *telling[-_HEADINGS:]] or context.headings[-1:]
    rows = [re.sub(r"^Rate Element (?=\w)", "", text) for text in context.rows]
    corner = context.corner
    basis = corner if vocabulary.unit.find(corner) or corner.startswith("Per ") else ""
    parts = [*headings, *rows, " ".join(context.columns), basis]
    named = _CHARGE_NAME.search(context.sentence)
    if named and plain(named[1]) not in plain(" ".join(parts)):
        parts.append(f"{named[1][0].upper()}{named[1][1:]}{named[2]}")
    undated = (_undated(text, vocabulary) for text in (*parts, context.qualifier) if text)
    kept = [text for text in dict.fromkeys(undated) if text and text != "Rate"]
    return " / ".join(kept) or context.sentence[:80]


def _schedule(headings: Sequence[str], vocabulary: Vocabulary) -> list[str]:
    """The first heading, and the next with a schedule's code if that has none."""
    coded = (text for text in headings[:_HEADINGS] if wording_reader(vocabulary).schedule(text))
    return [*headings[:1], *islice(coded, 1)]


def _undated(text: str, vocabulary: Vocabulary) -> str:
    """The steps of a rate share a label, so the dates that tell them apart are left out."""
    bare = without_period(text)
    return bare if not bare or facets(text, vocabulary).period else text
