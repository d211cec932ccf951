"""Extraction time and memory at ten times the text."""

import statistics
import tempfile
import time
from pathlib import Path

import tariffbook
from benchmarks import measure


def seconds(path: Path, times: int = 1) -> float:
    start = time.perf_counter()
    for _ in range(times):
        tariffbook.read_filing(path)
    return (time.perf_counter() - start) / times


def main() -> None:
    filings = sorted(measure.shared("filings").glob("*.txt"))
    with tempfile.TemporaryDirectory() as folder:
        tenfold = Path(folder, "tenfold.txt")
        for filing in filings:
            tenfold.write_text((filing.read_text("utf-8") + "\n\n") * 10, "utf-8")
            seconds(filing)  # imports are left out, since they would flatter the ratio
            # Both sides run equally long, so that a brief fast spell cannot favour the short one.
            ratio = statistics.median(seconds(tenfold) / seconds(filing, 10) for _ in range(3))
            measure.report(f"{filing.stem}: time at ten times the text", ratio, at_most=12)
            peak = measure.tariffbook("extract", tenfold).megabytes
            measure.report(f"{filing.stem}: MB at ten times the text", peak, at_most=400)


if __name__ == "__main__":
    main()
