"""The whole `tariffbook extract` of a long PDF, against pdfplumber's `extract_words` alone."""

import tempfile
import time
from pathlib import Path

import pdfplumber
import pypdfium2 as pdfium

from benchmarks import measure


def main() -> None:
    path = measure.shared("utility-pdfs/dte-electric.pdf")
    runs = [measure.tariffbook("extract", path) for _ in range(3)]
    ours = sorted(runs, key=lambda run: run.seconds)[1]
    with tempfile.TemporaryDirectory() as folder:
        tenfold = pdfium.PdfDocument.new()
        for _ in range(10):
            tenfold.import_pages(pdfium.PdfDocument(path))
        tenfold.save(Path(folder, "tenfold.pdf"))
        large = measure.tariffbook("extract", Path(folder, "tenfold.pdf"))
    start = time.perf_counter()
    with pdfplumber.open(path) as document:
        for page in document.pages:
            page.extract_words()
            page.close()
    theirs = time.perf_counter() - start
    measure.report(
        "times faster than pdfplumber's extract_words", theirs / ours.seconds, at_least=4
    )
    measure.report("MB", ours.megabytes, at_most=500)
    measure.report("MB at ten times the pages", large.megabytes, at_most=500)


if __name__ == "__main__":
    main()
