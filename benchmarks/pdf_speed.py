"""The whole `tariffbook extract` of a long PDF, against pdfplumber's `extract_words` alone."""

import tempfile
import time
from pathlib import Path
from statistics import median

import pdfplumber
import pypdfium2 as pdfium

from benchmarks import measure


def plumber_seconds(path: Path) -> float:
    start = time.perf_counter()
    with pdfplumber.open(path) as document:
        for page in document.pages:
            page.extract_words()
            page.close()
    return time.perf_counter() - start


def main() -> None:
    path = measure.shared("utility-pdfs/dte-electric.pdf")
    rounds = [(measure.tariffbook("extract", path), plumber_seconds(path)) for _ in range(3)]
    with tempfile.TemporaryDirectory() as folder:
        tenfold = pdfium.PdfDocument.new()
        for _ in range(10):
            tenfold.import_pages(pdfium.PdfDocument(path))
        tenfold.save(Path(folder, "tenfold.pdf"))
        large = measure.tariffbook("extract", Path(folder, "tenfold.pdf"))
    faster = median(theirs / ours.seconds for ours, theirs in rounds)
    measure.report("times faster than pdfplumber's extract_words", faster, at_least=4)
    measure.report("MB", max(ours.megabytes for ours, _ in rounds), at_most=500)
    measure.report("MB at ten times the pages", large.megabytes, at_most=500)


if __name__ == "__main__":
    main()
