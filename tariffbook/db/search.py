"""Full-text search of the paragraphs in force."""

from collections.abc import Iterable
from datetime import date

from tariffbook.schema.page_numbers import cite_page
from tariffbook.schema.stored import History, Passage
from tariffbook.schema.vocabulary import starting


def _excerpt(text: str, at: int) -> str:
    start, end = max(0, text.rfind(" ", 0, max(0, at - 80))), text.find(" ", at + 160)
    return "… " * bool(start) + text[start : end if end > 0 else None].strip() + " …" * (end > 0)


def search(histories: Iterable[History], query: str, day: date) -> list[Passage]:
    """Paragraphs that hold every word of the query, those with the whole phrase first."""
    words, phrase = [starting(word) for word in query.split()], starting(" ".join(query.split()))
    exact: list[Passage] = []
    loose: list[Passage] = []
    for revision in (revision for history in histories if words for revision in history.on(day)):
        page = revision.page
        for number, text in [(s.number, s.text) for s in revision.sections] or [(None, page.text)]:
            text = " ".join(text.split())
            if (first := words[0].search(text)) and all(word.search(text) for word in words[1:]):
                whole, section = phrase.search(text), f", section {number}" if number else ""
                (exact if whole else loose).append(
                    Passage(
                        tariff=page.tariff,
                        page=page.key,
                        citation=cite_page(page.number, page.revision) + section,
                        excerpt=_excerpt(text, (whole or first).start()),
                    )
                )
    return exact + loose
