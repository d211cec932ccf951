"""Tell a ceiling or a floor from the rate that is billed.

Many state tariffs print a maximum beside each current rate, or a whole section of maximums with the
current rates in a price list.
"""

from tariffbook.schema.records import Bound, Context
from tariffbook.schema.vocabulary import Vocabulary

_LONGEST_HEADING = 8
"""Words. A longer heading is a sentence that may only mention a maximum."""


def bound_of(context: Context, header: str, vocabulary: Vocabulary) -> Bound | None:
    """`header` is all of the table's column headers. The nearest word decides."""
    if context.sentence:
        return None
    words, money = vocabulary.bound, vocabulary.words["money"]
    # "Maximum Rate" as a row's whole label is a bound; "Maximum of 24 trunks" is not.
    labels = [text for text in context.rows if not money.without(words.without(text))]
    headings = [
        text
        for text in (*context.headings, context.corner)
        if money.within(text) and len(text.split()) <= _LONGEST_HEADING
    ]
    for text in (*reversed(context.columns), *reversed(labels), *reversed(headings)):
        named = words.find(text)
        if named == ("maximum",):
            return "maximum"
        # A minimum with nothing beside it, such as for a call-out, is itself a charge.
        if named == ("minimum",) and text in context.columns and len(words.find(header)) > 1:
            return "minimum"
        if named and named != ("minimum",):
            return None
    return None
