"""From what a PDF page shows to its lines of cells."""

import re
from dataclasses import replace
from statistics import median

from tariffbook.extract.files.layout import Document, Line
from tariffbook.extract.files.pdf.page import PageContent
from tariffbook.extract.files.pdf.pictures import with_pictures
from tariffbook.extract.files.pdf.places import holds
from tariffbook.extract.files.pdf.sideways import read_sideways
from tariffbook.extract.files.pdf.two_up import parted
from tariffbook.extract.files.pdf.unread import unread_parts
from tariffbook.extract.files.ruled import lay_out
from tariffbook.extract.files.words import Word, joined_words

_PRICE = re.compile(r"\$\.?\d|\d¢")
_WATERMARK_HEIGHT = 28
"""Points. A watermark is at least so tall, and several times as tall as the page's text."""
_WATERMARK_RATIO = 2.5
_FULL_PAGE = 60
"""Words and digits. A page with fewer may be a cover, whose title is as large as a watermark."""


def page_lines(page: PageContent, number: int) -> Document:
    watermark = _watermark(page)
    marked = set(map(id, watermark))
    seen = with_pictures(page, [word for word in page.words if id(word) not in marked])
    sideways = read_sideways(page.sideways, seen.words, page.box, number)
    halves = parted([*seen.words, *sideways.labels], seen.rules, page.box)
    lines: list[Line] = []
    for half in halves:
        laid = lay_out(half.words, half.rules, number)
        lines += [replace(line, offset=half.offset) for line in laid] if half.offset else laid
    lines += (replace(line, offset=halves[-1].offset) for line in sideways.lines)
    return Document(lines, len(halves), list(unread_parts(page, seen, watermark, number)))


def _watermark(page: PageContent) -> list[Word]:
    """Very large words across the text, or across the middle of a full page."""
    words = page.words
    large = [word for word in words if word.height > _WATERMARK_HEIGHT]
    if not large:
        return []
    tallest = _WATERMARK_RATIO * median(word.height for word in words)
    text = [word for word in words if word.height <= tallest]

    def crosses(word: Word) -> bool:
        band = replace(word, x0=0, x1=page.box.x1)
        central = 0.25 < (word.top + word.bottom) / 2 / page.box.bottom < 0.75
        return (central and len(text) > _FULL_PAGE) or sum(holds(band, w) for w in text) > 2

    across = [word for word in large if word.height > tallest and crosses(word)]
    # A brochure sets its prices as large as that.
    prices = [word for word in joined_words(across) if _PRICE.search(word.text)]
    return [word for word in across if not any(holds(price, word) for price in prices)]
