"""The words around a price, in the order in which they speak for it."""

import re
from dataclasses import dataclass

from tariffbook.extract.notation.facets import without_inclusions
from tariffbook.schema.records import Context, Rate

_ORIG = re.compile(r"(?i)\borig\b")
_TERM = re.compile(r"(?i)\bterm\b\.?(?! (?:plan|discount|commit))")
"""With no point, it is short for terminating only beside "Orig.", or as a whole row label."""
_NAMES_A_TARIFF = re.compile(r"(?i)\b(?:set forth|found in|contained in|mirror|specified in)\b")


@dataclass(frozen=True, slots=True)
class Surroundings:
    """What the reader saw near a price, beyond the context that is stored with it."""

    header: str = ""
    """All of its table's headers."""
    prose: tuple[str, ...] = ()
    """The paragraphs under its headings, nearest first."""
    borrowed_columns: bool = False
    """Whether its column headers were printed for an earlier paragraph, and so speak last."""
    energy: bool = False
    """Whether the filing is a gas or electric tariff."""
    sentence: str = ""
    """The whole sentence, where the price's own is one clause of it."""


def nearest_first(rate: Rate, around: Surroundings) -> list[str]:
    """A price's own words, then its column's, its row's and its headings'."""
    context = rate.context
    # Stacked headers read as one phrase first, since a header may wrap; then bottom up.
    joined = [" ".join(context.columns).replace("- ", "-")] if len(context.columns) > 1 else []
    columns = [*joined, *reversed(context.columns)]
    if _ORIG.search(around.header):
        columns = [_TERM.sub("Terminating", text) for text in columns]
    labels = ["Terminating" if _TERM.fullmatch(text) else text for text in context.rows]
    rows = [*reversed(labels), context.corner, *reversed(context.headings)]
    ordered = [*rows, *columns] if around.borrowed_columns else [*columns, *rows]
    return [without_inclusions(text) for text in (spelt_basis(context), *ordered) if text]


def spelt_basis(context: Context) -> str:
    """The words after a price, with "/call" as "per call"."""
    return re.sub(r"^/ ?(?=[A-Za-z])", "per ", context.qualifier)


def subject(rate: Rate) -> list[str]:
    """The sentence that states a price, if one does, without any tariff that it points to."""
    sentence = rate.context.sentence
    if rate.kind == "reference":
        sentence = _NAMES_A_TARIFF.split(sentence)[0]
    return [without_inclusions(sentence)] if rate.context.sentence else []
