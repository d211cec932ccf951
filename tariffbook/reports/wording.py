"""How records are put into words, the same in the terminal, in files and in the browser."""

from collections.abc import Sequence
from datetime import date

from tariffbook.schema.records import Finding, PageSource, Rate, Source, printed
from tariffbook.schema.stored import StoredRate

_KINDS = {"icb": "ICB", "reference": "priced elsewhere", "not_applicable": "N/A"}
_WORDS = {"8yy": "8YY", "non_8yy": "non-8YY", "une_p": "UNE-P", "facilities": "own facilities"}


def price(rate: Rate) -> str:
    if rate.amount is None:
        return _KINDS[rate.kind]
    return printed(rate.amount) + ("%" if rate.kind == "percent" else "")


def basis(rate: Rate) -> str:
    """ "per minute", "monthly per line", "one-time"."""
    often = {"recurring": "monthly", "nonrecurring": "one-time"}.get(rate.charge or "")
    count = f"{rate.per} " if rate.per > 1 else ""
    unit = (
        rate.unit
        and f"per {count}{rate.unit.replace('minute_mile', 'minute-mile').replace('_', ' ')}"
    )
    return " ".join(filter(None, [often, unit]))


def limits(rate: Rate) -> str:
    """The traffic and places that a rate is limited to."""
    values = [rate.direction, rate.traffic, rate.route, rate.provisioning, rate.state, *rate.states]
    values += [rate.territory, rate.switch]
    return ", ".join(_WORDS.get(value, value) for value in values if value)


def period(start: date | None, end: date | None) -> str:
    if start and end and end < start:
        return "never in force"
    if start and end:
        return f"{start} to {end}"
    return f"from {start}" if start else f"to {end}" if end else "undated"


def elsewhere(rate: Rate) -> str:
    """Where a reference is priced."""
    if not (target := rate.target):
        return "see its footnote" if rate.kind == "reference" else ""
    name = [
        target.issuer or "the issuer's",
        "FCC" if target.jurisdiction == "interstate" else None,
        f"tariff No. {target.number}" if target.number else "tariff",
    ]
    parts = [
        " ".join(filter(None, name)) if target.external else None,
        target.section and f"section {target.section}",
    ]
    return "see " + ", ".join(filter(None, parts))


def cautions(rate: StoredRate) -> list[str]:
    """Why a figure deserves a second look."""
    notes = [f"flagged: {flag}" for flag in rate.flags]
    if rate.inferred:
        notes.append(f"inferred: {', '.join(rate.inferred)}")
    if rate.restated:
        notes.append("restated on a later page")
    if rate.correction:
        changed = rate.printed_amount is not None and rate.printed_amount != rate.amount
        was = f", printed {rate.printed_amount:f}" if changed else ""
        notes.append(f"corrected{was}: {rate.correction.reason}")
    return notes


def place(source: Source | PageSource | None) -> str:
    """ "line 1252" or "PDF page 14"."""
    if source is None:
        return ""
    if source.pdf_page:
        return f"PDF page {source.pdf_page}"
    line = source.line if isinstance(source, Source) else source.first_line
    return f"line {line}" if line else ""


def where(finding: Finding) -> str:
    return ", ".join(filter(None, [finding.page and f"Page {finding.page}", place(finding.source)]))


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def not_on_file(later: Sequence[StoredRate], found: Sequence[StoredRate], day: object) -> str:
    """What a look-up could not answer; empty if it answered everything."""
    when = day or "today"
    if not later:
        return "" if found else f"The rate is not on file: none that matches is in force on {when}."
    pages = list(dict.fromkeys(f"{rate.tariff} {rate.citation.split(',')[0]}" for rate in later))
    more = f" and {count(len(pages) - 3, 'other page')}" if len(pages) > 3 else ""
    first = min(filter(None, (rate.in_force_from for rate in later)))
    subject = "Some rates are" if found else "The rate is"
    return (
        f"{subject} not on file for {when}: what is on file starts {first} at the earliest"
        f" ({', '.join(pages[:3])}{more}). Ingest the earlier revision."
    )
