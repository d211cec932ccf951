"""Find repeated call IDs in memory that does not grow with the number of calls."""

import threading
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Hashes = NDArray[np.uint64]
_RUN = 1_000_000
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
        with self._lock:
            self._pending.append(hashes.copy())
            self._waiting += len(hashes)
            if self._waiting >= _RUN:
                self._flush()

    def _flush(self) -> None:
        if self._waiting:
            run = np.concatenate(self._pending)
            run.sort()
            with self._path.open("ab") as file:
                self._runs.append((file.tell() // 8, len(run)))
                file.write(run.data)
        self._pending, self._waiting = [], 0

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
        slices = sum(length for _, length in self._runs) // _RUN + 1
        bounds = np.array([n * 2**64 // slices for n in range(1, slices)], np.uint64)
        cuts = [[0, *np.searchsorted(run, bounds).tolist(), len(run)] for run in self.runs()]
        found: list[int] = []
        for n in range(slices if self._runs else 0):
            parts = [
                self._read(start + cut[n], cut[n + 1] - cut[n])
                for (start, _), cut in zip(self._runs, cuts, strict=True)
            ]
            merged = np.concatenate(parts)
            merged.sort()
            found += np.unique(merged[1:][merged[1:] == merged[:-1]])[:MOST_REPORTED].tolist()
            if len(found) >= MOST_REPORTED:
                break
        return found[:MOST_REPORTED]
