"""Whether a file is a tariff at all, and what it lacks that a tariff usually has."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tariffbook.extract.pages.sheets import Sheet
from tariffbook.extract.pages.wording import PRICE
from tariffbook.schema.errors import InputError
from tariffbook.schema.records import Filing, Finding
from tariffbook.schema.vocabulary import Vocabulary

# The paragraph with which a rate schedule opens, or an ordinance's note. No bill has either.
_SCHEDULE_OPENING = re.compile(
    r"(?im)^.{0,12}\b(?:availab(?:le|ility)|applicab(?:le|ility))\b|\bOrd\. No\b"
)
# A quantity that is priced and extended: 412 kWh at $0.11 per kWh $45.32
_EXTENSION = re.compile(r"(?i)\d \w+ (?:at|@|x) \$?\s?[\d.]+[^$\n]{0,20}\$\s?[\d,]+\.\d\d\b")
_BILL_SIGNS = 2
"""A tariff may speak of a due date, but it has no two of a bill's fields."""
_FIELD_WORDS = 8
"""A longer cell is a sentence about bills, and no field of one."""
_FEWEST_SENTENCES = 3
"""A letter or a news item quotes a price or two. An ordinance sets more."""


def admit(filing: Filing, sheets: Sequence[Sheet], vocabulary: Vocabulary) -> Filing:
    """The filing, with a finding for each thing that it lacks, unless it is no tariff."""
    text = "\n".join(page.text for page in filing.pages)
    surely = _is_stamped(filing) or _SCHEDULE_OPENING.search(text)
    if not surely and _is_bill(sheets[0], vocabulary):
        raise InputError(
            "it does not look like a tariff, but like a bill or an invoice."
            " Check that it is the right file."
        )
    priced = _has_dated_prices(filing) or _has_tariff_prices(filing, text, vocabulary)
    if not (_is_stamped(filing) or priced):
        raise InputError(
            "it does not look like a tariff, having no page revisions, check sheet, dated prices"
            " or prices of gas, power or access. Check that it is the right file."
        )
    return replace(filing, findings=(*filing.findings, *_lacks(filing)))


def _is_stamped(filing: Filing) -> bool:
    return bool(filing.check_sheet) or any(
        (page.revision is not None and (page.number or page.issued or page.effective))
        or (page.issued and page.effective)
        for page in filing.pages
    )


def _is_bill(first: Sheet, vocabulary: Vocabulary) -> bool:
    """Whether the first page has a bill's fields. A sample bill further on is a tariff's own."""
    fields, lines = vocabulary.words["bill_field"], first.lines
    cells = (cell.text for line in lines for cell in line.cells)
    labels = sum(len(text.split()) <= _FIELD_WORDS and fields.within(text) for text in cells)
    return labels + any(_EXTENSION.search(line.text) for line in lines) >= _BILL_SIGNS


def _has_dated_prices(filing: Filing) -> bool:
    priced = filing.rates or any(PRICE.search(page.text) for page in filing.pages)
    dated = any(
        page.issued or (page.effective and "effective" not in page.inferred)
        for page in filing.pages
    )
    return bool(priced) and (dated or any(rate.dated for rate in filing.rates))


def _has_tariff_prices(filing: Filing, text: str, vocabulary: Vocabulary) -> bool:
    """Whether it prices what only a utility sells, however little it says of itself."""
    rates, words = filing.rates, vocabulary.words
    if any(rate.element for rate in rates) and (
        filing.tariff.number or words["telephone"].within(text)
    ):
        return True
    if rates and _SCHEDULE_OPENING.search(text) and words["energy"].within(text):
        return True
    listed = len(rates) >= _FEWEST_SENTENCES or any(not rate.context.sentence for rate in rates)
    lines = text.splitlines()
    titled = any(words["utility_rates"].within(line) for line in lines)
    return listed and (titled or any(map(vocabulary.energy_unit.find, lines)))


def _lacks(filing: Filing) -> Iterator[Finding]:
    pages, remedy = filing.pages, "If the pages print it, give it with `tariffbook correct page`."
    checks = (
        (
            filing.tariff.issuer,
            "no_issuer",
            "No issuer's name was found. Name the tariff with `tariffbook ingest --as`.",
        ),
        (
            any(page.number for page in pages),
            "no_page_numbers",
            f"No page has a number, so a later filing cannot replace single pages. {remedy}",
        ),
        (
            any(page.revision is not None for page in pages),
            "no_revisions",
            f"No page gives its revision, so a page's versions are ordered by date. {remedy}",
        ),
        (
            any(page.issued or page.effective for page in pages),
            "no_dates",
            f"No page has a date, so its undated rates are answered for every day. {remedy}",
        ),
    )
    for present, code, message in checks:
        if not present:
            yield Finding(code=code, severity="note", message=message)
