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
_FIELD_WORDS = 8
"""A longer cell is a sentence about bills, and no field of one."""
_FEWEST_QUOTED = 3
"""A letter or a news item quotes a price or two. An ordinance sets more."""


def admit(filing: Filing, sheets: Sequence[Sheet], vocabulary: Vocabulary) -> Filing:
    """The filing, with a finding for each thing that it lacks, unless it is no tariff.

    A tariff that is refused is lost whole, so a doubtful file is admitted.
    """
    text = "\n".join(line.text for sheet in sheets for line in sheet.lines)
    stamped = _is_stamped(filing)
    if not (stamped or _SCHEDULE_OPENING.search(text)) and _is_bill(sheets[0], vocabulary):
        raise InputError(
            "it does not look like a tariff, but like a bill or an invoice."
            " Check that it is the right file."
        )
    if not (stamped or _has_dated_prices(filing) or _has_tariff_prices(filing, text, vocabulary)):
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
    """Whether the first page is made out to an account, and says what it owes."""

    def has_field(name: str) -> bool:
        filled = (line for line in first.lines if any(map(str.isdigit, line.text)))
        labels = (cell.text for line in filled for cell in line.cells)
        return any(
            len(text.split()) <= _FIELD_WORDS and vocabulary.words[name].opens(text)
            for text in labels
        )

    return has_field("bill_account") and has_field("bill_due")


def _has_dated_prices(filing: Filing) -> bool:
    priced = filing.rates or _unread(filing) or any(PRICE.search(p.text) for p in filing.pages)
    dated = any(page.issued or page.effective for page in filing.pages)
    return bool(priced) and (dated or any(rate.effective_from for rate in filing.rates))


def _has_tariff_prices(filing: Filing, text: str, vocabulary: Vocabulary) -> bool:
    """Whether it prices what a utility sells, however little it says of itself."""
    if filing.tariff.number and any(rate.element for rate in filing.rates):
        return True
    trades = (vocabulary.words[name] for name in ("energy", "telephone", "utility_rates"))
    lines = text.splitlines()
    if not any(words.within(line) for words in trades for line in lines):
        return False
    rates = [rate for rate in filing.rates if not _EXTENSION.search(rate.source.text)]
    listed = len(rates) >= _FEWEST_QUOTED or any(not rate.context.sentence for rate in rates)
    return listed or _unread(filing) or bool(rates and _SCHEDULE_OPENING.search(text))


def _unread(filing: Filing) -> bool:
    """Whether something that was not read may hold its prices."""
    warnings = (finding for finding in filing.findings if finding.severity != "note")
    unread = (finding.source for finding in warnings if finding.code.startswith("unread"))
    return any(not (source and _EXTENSION.search(source.text)) for source in unread)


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
