"""The largest input that is read. Each limit is well above a 2,000-page tariff."""

from tariffbook.schema.errors import InputError

FILE_BYTES = 500_000_000
TEXT_BYTES = 50_000_000
WORD_XML_BYTES = 100_000_000
PAGES = 10_000
LINES = 1_000_000
LINE_CHARACTERS = 50_000


def refuse_past(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"it has {count:,} {what}, and the limit is {limit:,}. Split the file.")


def check_pages(count: int) -> None:
    refuse_past(count, PAGES, "pages")
