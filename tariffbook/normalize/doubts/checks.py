"""Run the checks, and put each doubt on its rate and in a finding."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from tariffbook.extract.body import Body
from tariffbook.extract.pages.sheets import Sheet
from tariffbook.extract.printed import Doubt, PrintedRate
from tariffbook.normalize.doubts import amounts, dates, examples, labels, scans
from tariffbook.normalize.doubts.lost_words import lost_words
from tariffbook.schema.records import Finding, Page, Rate
from tariffbook.schema.vocabulary import Vocabulary


def with_doubts(
    rates: Sequence[Rate],
    printed: Sequence[PrintedRate],
    pages: Sequence[Page],
    sheets: Sequence[Sheet],
    body: Body,
    energy: bool,
    vocabulary: Vocabulary,
) -> tuple[list[Rate], list[Finding]]:
    """`rates` and `printed` are the same prices, in the same order."""
    doubts: dict[int, dict[str, Doubt]] = defaultdict(dict)
    for index, doubt in (
        *((index, doubt) for index, each in enumerate(printed) for doubt in each.doubts),
        *amounts.lost_points(rates, printed, energy),
        *amounts.points_in_leaders(printed),
        *amounts.too_dear(rates, printed),
        *(amounts.unsaid_currency(rates, printed) if energy else amounts.unfitting_units(rates)),
        *dates.distant_dates(rates, pages),
        *dates.unlabelled_dates(rates, pages),
        *dates.rival_dates(rates, pages, sheets),
        *dates.leftover_dates(rates, pages, sheets, vocabulary),
        *scans.blurred_dates(rates, sheets),
        *scans.blurred_limits(rates, sheets),
        *examples.specimens(printed, sheets, vocabulary),
        *labels.same_words(rates),
        *labels.no_words(rates),
        *lost_words(printed, body),
        *labels.contradictions(rates, vocabulary),
        *labels.same_limits(rates),
    ):
        doubts[index].setdefault(doubt.code, doubt)
    flagged = [
        replace(rate, flags=tuple(doubts[i]), doubts=tuple(d.reason for d in doubts[i].values()))
        if i in doubts
        else rate
        for i, rate in enumerate(rates)
    ]
    findings = [_finding(rates[i], doubt) for i in sorted(doubts) for doubt in doubts[i].values()]
    return flagged, findings


def _finding(rate: Rate, doubt: Doubt) -> Finding:
    figure = rate.kind if rate.amount is None else f"{rate.amount:f}"
    return Finding(
        code=doubt.code,
        severity="warning",
        message=f"{figure} may be misread: {doubt.reason}. Check the page.",
        page_index=rate.page_index,
        source=rate.source,
    )
