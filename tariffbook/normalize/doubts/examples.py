"""Figures that may only show how a bill looks or is worked out."""

from collections.abc import Iterator, Sequence

from tariffbook.extract.pages.sheets import Sheet
from tariffbook.extract.printed import Doubt, PrintedRate
from tariffbook.schema.vocabulary import Vocabulary

_LONGEST_TITLE = 10
"""Words. A longer text gives an example in passing."""
_TITLE_LINES = 3
"""How many of a page's first lines may title all of it."""


def specimens(
    printed: Sequence[PrintedRate], sheets: Sequence[Sheet], vocabulary: Vocabulary
) -> Iterator[tuple[int, Doubt]]:
    words = vocabulary.words["specimen"]
    for index, rate in enumerate(printed):
        context = rate.context
        opening = (line.text for line in sheets[rate.page_index].body[:_TITLE_LINES])
        page_titles = (text for text in opening if text.istitle() or text.isupper())
        texts = (*context.headings, *context.rows[:-1], context.corner, *page_titles)
        titles = (text for text in texts if len(text.split()) <= _LONGEST_TITLE)
        leads = (text for text in rate.introduction[:1] if text.endswith(":"))
        if title := next(filter(words.within, (*titles, *leads)), None):
            reason = f'it stands under "{title[:60]}", and so may be no price at all'
            yield index, Doubt("ambiguous_label", reason)
