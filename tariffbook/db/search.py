"""Full-text search of the paragraphs in force."""

from collections.abc import Iterator
from datetime import date

from tariffbook.schema.page_numbers import cite_page
from tariffbook.schema.stored import History, Passage


def search(history: History, query: str, day: date) -> Iterator[Passage]:
    """Paragraphs that hold every word of the query, in any case."""
    words = query.lower().split()
    for revision in history.on(day) if words else ():
        page = revision.page
        for number, text in [(s.number, s.text) for s in revision.sections] or [(None, page.text)]:
            text = " ".join(text.split())
            lower = text.lower()
            if all(word in lower for word in words):
                at = max(lower.find(" ".join(words)), 0) or lower.find(words[0])
                start, end = max(0, text.rfind(" ", 0, max(0, at - 80))), text.find(" ", at + 160)
                excerpt = (
                    "… " * bool(start)
                    + text[start : end if end > 0 else None].strip()
                    + " …" * (end > 0)
                )
                citation = cite_page(page.number, page.revision) + (
                    f", section {number}" if number else ""
                )
                yield Passage(
                    tariff=history.tariff.id, page=page.key, citation=citation, excerpt=excerpt
                )
