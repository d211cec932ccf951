"""From a tariff's stored filings and corrections to its history."""

from collections.abc import Sequence
from datetime import date

from tariffbook.normalize.in_force import rate_periods
from tariffbook.normalize.revisions import filing_date, page_revisions, reconcile
from tariffbook.schema.stored import Correction, History, Reading, StoredTariff
from tariffbook.schema.vocabulary import vocabulary_with


def build_history(
    tariff: str, readings: Sequence[Reading], corrections: Sequence[Correction] = ()
) -> History:
    # The newest whole copy has the last word on the tariff's name and on its wording.
    ranked = sorted(
        readings,
        key=lambda r: (r.filing.whole, filing_date(r.filing) or date.min, r.stored.sha256),
        reverse=True,
    )
    wording = next(filter(None, (reading.vocabulary for reading in ranked)), None)
    vocabulary = vocabulary_with(wording)
    copies = [revision for reading in ranked for revision in page_revisions(reading)]
    revisions = reconcile(copies, ranked)
    identity = {
        name: next(filter(None, (getattr(reading.filing.tariff, name) for reading in ranked)), None)
        for name in ("issuer", "number", "jurisdiction", "state")
    }
    effective = max(filter(None, (revision.page.effective for revision in revisions)), default=None)
    summary = StoredTariff(id=tariff, filings=len(readings), effective=effective, **identity)
    return History(summary, ranked, revisions, rate_periods(revisions, vocabulary), wording)
