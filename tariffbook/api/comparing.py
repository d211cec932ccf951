"""Audit and compare files and the store."""

import hashlib
from dataclasses import replace
from pathlib import Path

from tariffbook.api.arguments import Day, FilePath, as_day
from tariffbook.api.reading import read_filing
from tariffbook.db.write import now
from tariffbook.extract.dates import find_dates
from tariffbook.normalize.audit.pages import SheetAudit, page_findings
from tariffbook.normalize.audit.run import audit, in_order, reading_findings
from tariffbook.normalize.compare.differences import State, compare
from tariffbook.normalize.compare.states import at_transmittal, filing_diff, marks_of, on_day
from tariffbook.normalize.history import build_history
from tariffbook.pipeline import read_file
from tariffbook.schema.changes import Diff
from tariffbook.schema.identity import default_id
from tariffbook.schema.records import Filing
from tariffbook.schema.stored import History, Reading, StoredFiling, StoredFinding
from tariffbook.schema.vocabulary import load_vocabulary

UNSTORED = 0
"""The number of a filing that is not in the store."""


def unstored(
    filing: Filing,
    content: bytes,
    name: str,
    tariff: str,
    vocabulary: str | None,
    number: int = UNSTORED,
) -> Reading:
    digest = hashlib.sha256(content).hexdigest()
    stored = StoredFiling(
        id=number, tariff=tariff, file=name, sha256=digest, ingested_at=now(), whole=filing.whole
    )
    return Reading(stored, filing, vocabulary)


def read_unstored(
    file: FilePath, vocabulary: FilePath | None, tariff: str | None = None, number: int = UNSTORED
) -> Reading:
    path, filing = Path(file), read_filing(file, vocabulary=vocabulary)
    name = tariff or default_id(filing.tariff) or path.stem
    return unstored(
        filing, read_file(path), path.name, name, load_vocabulary(vocabulary).additions, number
    )


def with_filing(history: History, reading: Reading) -> History:
    """The history as it would be with one more filing."""
    return build_history(history.tariff.id, [*history.readings, reading], history.corrections)


def diff_filing(
    before: History, reading: Reading, old_name: str = "the store", backwards: bool = False
) -> Diff:
    """What a filing that is not stored would change, and the faults in how it was filed."""
    after = with_filing(before, reading)
    diff = filing_diff(after, before, reading.stored.id, old_name, backwards)
    changed = {change.new.key for change in diff.pages if change.new}
    pages = [
        c for c in after.copies if c.page.filing == reading.stored.id and c.page.key in changed
    ]
    found = [*diff.findings, *reading_findings(diff.tariff, pages)]
    if changed:
        found += SheetAudit(after, reading).findings()
        found += (
            f for f in (*page_findings(after), *after.findings) if f.filing == reading.stored.id
        )
    return replace(diff, findings=tuple(in_order(found)))


def diff_points(history: History, start: Day, end: Day | None) -> Diff:
    """Compare two days, or two transmittals."""
    old, new = (_state(history, point) for point in (start, end))
    return compare(history.tariff.id, old, new, marks_of(history))


def _state(history: History, point: Day | None) -> State:
    if isinstance(point, str) and not find_dates(point):
        return at_transmittal(history, point.strip())
    return on_day(history, as_day(point))


def file_history(file: FilePath, vocabulary: FilePath | None) -> History:
    reading = read_unstored(file, vocabulary, number=UNSTORED - 1)
    return build_history(reading.stored.tariff, [reading])


def diff_files(old: FilePath, new: FilePath, *, vocabulary: FilePath | None = None) -> Diff:
    """Compare two filings. Pages that a transmittal does not enclose are unchanged."""
    before = file_history(old, vocabulary)
    return diff_filing(
        before, read_unstored(new, vocabulary, before.tariff.id), Path(old).name, backwards=True
    )


def check_file(file: FilePath, *, vocabulary: FilePath | None = None) -> list[StoredFinding]:
    """Audit a filing by itself, without a store."""
    return audit(file_history(file, vocabulary), [], {})
