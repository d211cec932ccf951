"""Ingest and look-up as the store grows, and ingest on two cores against one."""

import os
import re
import shutil
import statistics
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import tariffbook
from benchmarks import measure


def write_filings(folder: Path, count: int) -> Path:
    """The real filings in turn, each copy renumbered so that it is a tariff of its own."""
    originals = sorted(measure.shared("filings").glob("*.txt"))
    numbers = [tariffbook.read_filing(path).tariff.number for path in originals]
    folder.mkdir()
    for n in range(count):
        text, number = originals[n % len(originals)].read_text("utf-8"), numbers[n % len(numbers)]
        renumbered = re.sub(rf"(?i)(no\.? ?){number}\b", rf"\g<1>{100 + n}", text)
        (folder / f"{n:03}.txt").write_text(renumbered, "utf-8")
    return folder


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    allowed = os.sched_getaffinity(0)
    if len(allowed) < count:
        raise SystemExit(f"This benchmark needs {count} cores.")
    os.sched_setaffinity(0, sorted(allowed)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def ingest(filings: Path, db: Path, cores: int) -> measure.Run:
    with on_cores(cores):
        run = measure.tariffbook("ingest", filings, "--db", db)
    with tariffbook.Store(db) as store:
        assert len(store.tariffs()) == len(list(filings.iterdir()))
    return run


def look_up(db: Path, tariff: str) -> float:
    """Seconds from a newly opened store, so that nothing is answered from memory."""
    start = time.perf_counter()
    with tariffbook.Store(db) as store:
        assert store.rates(tariff)
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        hundred, ten, one = write_filings(folder / "100", 100), folder / "10", folder / "1"
        for part in (ten, one):
            part.mkdir()
            for path in sorted(hundred.iterdir())[: int(part.name)]:
                shutil.copy(path, part)
        full, small = folder / "100.db", folder / "1.db"
        ingest(one, small, 2)
        few, many = ingest(ten, folder / "10.db", 2), ingest(hundred, full, 2)
        alone = ingest(hundred, folder / "one-core.db", 1)
        with tariffbook.Store(small) as store:
            tariff = store.tariffs()[0].id
        pairs = [(look_up(small, tariff), look_up(full, tariff)) for _ in range(21)]
        in_small, in_full = map(statistics.median, zip(*pairs, strict=True))
        text = sum(path.stat().st_size for path in hundred.iterdir())
        print(
            f"100 filings ({text / 1e6:.0f} MB): {alone.seconds:.0f} s on one core,"
            f" {many.seconds:.0f} s and {many.megabytes:.0f} MB on two;"
            f" a store of {full.stat().st_size / 1e6:.0f} MB;"
            f" a look-up takes {in_full * 1e3:.0f} ms"
        )
    measure.report("ingest of 100 filings over that of 10", many.seconds / few.seconds, at_most=12)
    measure.report("two cores, times as fast as one", alone.seconds / many.seconds, at_least=1.6)
    measure.report("look-up among 100 tariffs over that among 1", in_full / in_small, at_most=2)


if __name__ == "__main__":
    main()
