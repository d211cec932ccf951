"""The whole `tariffbook rate` on 10 million calls, against DuckDB and against plain Python."""

import csv
import json
import sys
import tempfile
import time
from collections import defaultdict
from datetime import datetime
from decimal import Decimal
from itertools import islice
from pathlib import Path
from statistics import median

import duckdb

import tariffbook
from benchmarks import measure
from tariffbook.rating.area_codes import TOLL_FREE, load_area_codes

CORPUS = measure.ROOT / "corpus"
PLAIN_CALLS = 1_000_000
READ_EVERY_COLUMN = """
import duckdb, sys
duckdb.execute("SET enable_progress_bar = false")
duckdb.execute("SELECT max(COLUMNS(*)) FROM read_csv(?)", [sys.argv[1]]).fetchall()
"""


def write_calls(path: Path, count: int) -> None:
    """A month of calls, for 8 carriers at 5 offices, each with its own call_id."""
    duckdb.execute("SET enable_progress_bar = false")
    duckdb.execute(f"""COPY (SELECT
        strftime(TIMESTAMP '2023-06-16' + to_seconds(n * 2592000 // {count}), '%Y-%m-%dT%H:%M:%S')
            AS start_time,
        (hash(n, 1) % 9000 / 10)::DECIMAL(5, 1) AS duration_seconds,
        ['originating', 'terminating'][1 + (hash(n, 2) % 2)::INT] AS direction,
        2085550000 + hash(n, 3) % 10000 AS calling_number,
        [208, 986, 406, 212, 303, 509, 800, 888][1 + (hash(n, 4) % 8)::INT] * 10000000::BIGINT
            + 5550000 + n % 10000 AS called_number,
        ['JNHLIDXADS0', 'BSFDIDXARS0', 'CMBNIDXARS0', 'TWLRMTXADS0', 'SRGPMTXARS0']
            [1 + (hash(n, 5) % 5)::INT] AS end_office,
        ['tandem', 'direct'][1 + (hash(n, 6) % 2)::INT] AS route,
        '02' || (10 + hash(n, 7) % 8) AS carrier,
        'c' || n AS call_id
        FROM range({count}) AS t(n)) TO '{path}' (HEADER)""")


def plain_python(path: Path, db: Path) -> float:
    """Seconds per call for a `csv` loop that classifies each call and prices it in `Decimal`."""
    states, rates, totals, seen = load_area_codes(None), {}, defaultdict(Decimal), set()
    with tariffbook.Store(db) as store:
        tariffs = {
            True: store.load("juniper-hollow-id-2"),
            False: store.load("juniper-hollow-fcc-1"),
        }
    start = time.perf_counter()
    with path.open(newline="") as file:
        for row in islice(csv.DictReader(file), PLAIN_CALLS):
            seen.add(row["call_id"])
            day = datetime.fromisoformat(row["start_time"]).date()
            minutes = Decimal(row["duration_seconds"]) / 60
            caller, called = (
                int(row[name][-10:-7]) for name in ("calling_number", "called_number")
            )
            toll_free = called in TOLL_FREE and row["direction"] == "originating"
            key = (
                states.get(caller) == states.get(called),
                day,
                row["direction"],
                toll_free,
                row["end_office"],
                row["route"],
            )
            if key not in rates:
                traffic = "8yy" if toll_free else "non_8yy"
                found = tariffs[key[0]].rates(
                    day,
                    direction=key[2],
                    traffic=traffic,
                    switch=key[4],
                    route=key[5],
                    charge="usage",
                )
                rates[key] = [(rate.element, rate.amount) for rate in found if rate.amount]
            for element, amount in rates[key]:
                totals[day.month, row["carrier"], row["end_office"], element] += minutes * amount
    return (time.perf_counter() - start) / PLAIN_CALLS


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        db, small, large, bill = (
            folder / n for n in ("store.db", "1m.csv", "10m.csv", "bill.json")
        )
        measure.tariffbook("ingest", "--db", db, *CORPUS.glob("juniper-*"))
        write_calls(small, 1_000_000)
        write_calls(large, 10_000_000)
        options = ("--db", db, "--profile", CORPUS / "profile.toml", "--output", bill)
        at_one = measure.tariffbook("rate", small, *options, ok=(0, 1))
        # Each round times all three, so that a slow spell of the machine falls on them alike.
        rounds = [
            (
                measure.run(sys.executable, "-c", READ_EVERY_COLUMN, large).seconds,
                measure.tariffbook("rate", large, *options, ok=(0, 1)),
                plain_python(large, db) * 10_000_000,
            )
            for _ in range(5)
        ]
        assert json.loads(bill.read_text())["rows"]["read"] == 10_000_000
    print(f"10 million calls: {median(ours.seconds for _, ours, _ in rounds):.1f} s")
    over_floor = median(ours.seconds / floor for floor, ours, _ in rounds)
    faster = median(plain / ours.seconds for _, ours, plain in rounds)
    peak = max(ours.megabytes for _, ours, _ in rounds)
    measure.report("time, as a multiple of DuckDB reading every column", over_floor, at_most=3)
    measure.report("times faster per call than plain Python", faster, at_least=10)
    measure.report("MB at 10 million", peak, at_most=600)
    measure.report(
        "memory at 10 million over that at 1 million", peak / at_one.megabytes, at_most=1.5
    )


if __name__ == "__main__":
    main()
