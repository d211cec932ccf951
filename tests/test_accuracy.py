import re
from decimal import Decimal

import pytest

import tariffbook
from benchmarks import accuracy
from benchmarks.scans import scan
from tests.support import SHARED, needs_shared, needs_tesseract, summary

pytestmark = needs_shared


@pytest.mark.parametrize("path", accuracy.keyed_files(), ids=lambda p: f"{p.parent.name}/{p.name}")
def test_every_part_meets_its_mark(path):
    tallies = accuracy.score(
        tariffbook.read_filing(path), accuracy.key_for(path), path.suffix == ".docx"
    )
    mark = 0.97 if path.parent.name == "utility-pdfs" else 0.98
    assert {part: tally.misses for part, tally in tallies.items() if tally.score < mark} == {}


@needs_tesseract
def test_scan_of_the_sample_incumbent(tmp_path):
    original = SHARED / "filings/prairie-fcc-2.pdf"
    scanned = tariffbook.read_filing(scan(original, tmp_path / "scan.pdf"))
    tallies = accuracy.score(scanned, accuracy.key_for(original))
    assert {part: tally.misses for part, tally in tallies.items() if tally.score < 0.95} == {}


def test_partly_scanned_file_reads():
    filing = tariffbook.read_filing(SHARED / "utility-pdfs/kcpl-partly-scanned.pdf")
    assert [len(page.text) > 500 for page in filing.pages] == [True] * 6


@pytest.mark.parametrize("path", sorted(SHARED.glob("filings/*.txt")), ids=lambda p: p.stem)
def test_every_dollar_amount_is_a_rate_or_a_finding(path):
    filing = tariffbook.read_filing(path)
    flagged = {finding.source.line for finding in filing.findings if finding.source}
    unread = [
        (number, digits)
        for number, line in enumerate(path.read_text("utf-8").split("\n"), 1)
        for digits in re.findall(r"\\\$\s*([\d,]*\.?\d+)", line)
        if number not in flagged
        and Decimal(digits.replace(",", ""))
        not in [r.amount for r in filing.rates if r.source.line == number]
    ]
    assert len(filing.rates) > 50
    assert unread == []


def test_query_rate_steps_down_at_midnight(real_store):
    wanted = {"element": "toll_free_query", "switch": "FTWYIN06DS0"}
    before, after = (
        real_store.rates("us-xchange-fcc-5", day, **wanted)[0]
        for day in ("2023-06-30", "2023-07-01")
    )
    assert summary([before, after]) == ["0.0022240", "0.0002000"]
    assert before.citation.startswith("1st Revised Page 126")


def test_rate_before_its_page_is_not_on_file(real_store):
    assert real_store.rates("deltacom-al-3", "2015-01-01", element="composite") == []
    assert {
        r.page for r in real_store.not_on_file("deltacom-al-3", "2015-01-01", element="composite")
    } == {"42"}
