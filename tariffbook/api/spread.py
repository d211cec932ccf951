"""Run jobs side by side, on this machine's cores or on a Dask cluster. Results keep their order."""

import warnings
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from importlib.metadata import version
from itertools import islice
from multiprocessing import get_context
from typing import Any, TypeVar

from tariffbook.schema.cores import can_fork, core_count, end_with_parent
from tariffbook.schema.errors import InputError

T = TypeVar("T")
Job = Callable[[], T]
_AHEAD = 3
"""Jobs in hand for each worker. More would only pile results up in memory."""
_WAIT_SECONDS = 20


@dataclass(frozen=True, slots=True)
class Crashed:
    """Stands for the result of a job that killed its process, again when tried again."""


def on_cores(jobs: Iterable[Job[T]], count: int) -> Iterator[T | Crashed]:
    workers = min(core_count(), count)
    # Only a fork will do: a spawned process would run the caller's script again.
    if workers < 2 or not can_fork():
        yield from (job() for job in jobs)
        return
    waiting = iter(jobs)
    while unfinished := (yield from _until_crash(waiting, workers)):
        for job in unfinished:  # any of them may be the cause, so each gets a process to itself
            if (yield from _until_crash(iter([job]), 1)):
                yield Crashed()


def _until_crash(jobs: Iterator[Job[T]], workers: int) -> Generator[T, None, list[Job[T]]]:
    """Yield results, and return the jobs that were in hand if a process died."""
    pool = ProcessPoolExecutor(workers, get_context("fork"), end_with_parent)
    in_hand: deque[Job[T]] = deque()
    futures: deque[Future[T]] = deque()
    try:
        while True:
            for job in islice(jobs, _AHEAD * workers - len(in_hand)):
                in_hand.append(job)
                futures.append(pool.submit(job))
            if not futures:
                return []
            result = futures.popleft().result()
            in_hand.popleft()
            yield result
    except BrokenProcessPool:
        return list(in_hand)
    finally:
        pool.shutdown(cancel_futures=True)


def _versions() -> str:
    """What must be alike on every machine. DuckDB's hashes may differ between its versions."""
    return ", ".join(f"{name} {version(name)}" for name in ("tariffbook", "duckdb"))


def _if_alike(versions: str, job: Job[T]) -> T:
    if _versions() != versions:
        raise InputError(f"A Dask worker has {_versions()}. Install {versions} on every worker.")
    return job()


def on_cluster(jobs: Iterable[Job[T]], scheduler: str) -> Iterator[T | Crashed]:
    """Dask runs a dead worker's jobs again, and each job's result is taken once."""
    dask = _dask()
    waiting, versions = iter(jobs), _versions()
    futures: deque[Any] = deque()
    try:
        client = dask.Client(scheduler, timeout=_WAIT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot reach a Dask scheduler at {scheduler}. Check --scheduler.", "scheduler"
        ) from error
    with client:
        try:
            while True:
                client.wait_for_workers(1, timeout=_WAIT_SECONDS)
                room = _AHEAD * sum(client.nthreads().values()) - len(futures)
                for job in islice(waiting, max(room, not futures)):
                    with warnings.catch_warnings(action="ignore"):  # a filing is a "large graph"
                        futures.append(client.submit(partial(_if_alike, versions, job), pure=False))
                if not futures:
                    return
                try:
                    result = futures[0].result(timeout=_WAIT_SECONDS)
                except TimeoutError:
                    continue  # still running; see that some worker is left to finish it
                except dask.KilledWorker:
                    result = Crashed()
                futures.popleft()
                yield result
        except (OSError, CancelledError, ImportError) as error:
            raise InputError(
                f"The Dask cluster at {scheduler} has no working workers, or went away. Start"
                " workers that have Tariffbook installed, and run this again.",
                "scheduler",
            ) from error


def _dask() -> Any:
    try:
        return import_module("distributed")
    except ImportError as error:
        raise InputError(
            "--scheduler needs Dask. Install Tariffbook with the `cluster` extra.", "scheduler"
        ) from error
