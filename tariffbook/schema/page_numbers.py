"""How page numbers and revisions are ordered and cited."""

import re

TITLE = "Title"
_PART = re.compile(r"\d+|[A-Za-z]+|-")

PageKey = tuple[tuple[int, int, str], ...]


def page_key(number: str) -> PageKey:
    """Sort key in tariff order: Title, 1, 2, 2.1, 2A, 3, 1-1, 1-2, 6-8, 6-8.1, A-1.00."""
    if number.startswith(TITLE):
        return ((-1, 0, number),)
    parts = _PART.findall(number)
    numbered_by_section = int("-" in parts)
    return (
        (numbered_by_section, 0, ""),
        *((0, int(p), "") if p.isdigit() else (1, 0, p.upper()) for p in parts if p != "-"),
    )


def revision_name(revision: int) -> str:
    """0 is "Original" and 3 is "3rd Revised"."""
    if revision == 0:
        return "Original"
    suffix = "th" if 10 < revision % 100 < 14 else {1: "st", 2: "nd", 3: "rd"}.get(revision % 10)
    return f"{revision}{suffix or 'th'} Revised"


def cite_page(number: str | None, revision: int | None) -> str:
    """A page revision as an analyst cites it: "1st Revised Page 126"."""
    page = {None: "unnumbered page", TITLE: "Title Page"}.get(number, f"Page {number}")
    return page if revision is None else f"{revision_name(revision)} {page}"
