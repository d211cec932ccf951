"""Find repeated call IDs in memory that does not grow with the number of calls."""

import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Hashes = NDArray[np.uint64]
_RUN = 1_000_000
_THREADS = 2
MOST_REPORTED = 1000


class HashLog:
    """The hashes of call IDs, kept on disk in sorted runs."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "call-ids"
        self._path.touch()
        self._runs: list[tuple[int, int]] = []
        """Each run's start and length."""
        self._pending: list[Hashes] = []
        self._waiting = 0
        self._lock = threading.Lock()

    def add(self, hashes: Hashes) -> None:
        """0 stands for a call with no ID."""
        with self._lock:
            self._pending.append(hashes.copy())
            self._waiting += len(hashes)
        if self._waiting >= _RUN:
            self._flush()

    def _flush(self) -> None:
        with self._lock:
            pending, self._pending, self._waiting = self._pending, [], 0
        if not pending:
            return
        run = np.concatenate(pending)
        run.sort()  # outside the lock, so that the other threads read on
        run = run[run.searchsorted(np.uint64(1)) :]
        with self._lock, self._path.open("ab") as file:
            self._runs.append((file.tell() // 8, len(run)))
            file.write(run.data)

    def mark(self) -> int:
        self._flush()
        return len(self._runs)

    def rewind(self, mark: int) -> None:
        """Forget what was added since the mark."""
        self._pending, self._waiting = [], 0
        del self._runs[mark:]

    def _read(self, start: int, count: int) -> Hashes:
        return np.fromfile(self._path, np.uint64, count, offset=8 * start)

    def runs(self) -> Iterator[Hashes]:
        self._flush()
        return (self._read(*run) for run in self._runs)

    def repeated(self) -> list[int]:
        """Hashes that occur more than once. They spread evenly, so each slice of their range
        fits."""
        self._flush()
        slices = _THREADS * (sum(length for _, length in self._runs) // _RUN + 1)
        bounds = np.array([n * 2**64 // slices for n in range(1, slices)], np.uint64)
        cuts = [[0, *np.searchsorted(run, bounds).tolist(), len(run)] for run in self.runs()]

        def repeats_in(n: int) -> list[int]:
            parts = [
                self._read(start + cut[n], cut[n + 1] - cut[n])
                for (start, _), cut in zip(self._runs, cuts, strict=True)
            ]
            merged = np.concatenate(parts)
            merged.sort()
            twice = merged[1:][merged[1:] == merged[:-1]]
            return list(map(int, np.unique(twice)[:MOST_REPORTED]))

        with ThreadPoolExecutor(_THREADS) as pool:
            found = pool.map(repeats_in, range(slices if self._runs else 0))
            return list(islice(chain.from_iterable(found), MOST_REPORTED))
