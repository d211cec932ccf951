"""Ingest a file again and again, each time cut short a little later, until an attempt finishes.

Usage: python -m tests.faults.interrupt statement|crash-writing|full-disk STORE FILE
Prints how many attempts were cut short. After each, the store must be as it was.
"""

import itertools
import os
import resource
import signal
import sys
from pathlib import Path

import sqlalchemy as sa

import tariffbook
from tariffbook.api.ingest import ingest, prepare
from tariffbook.db.connection import Database
from tests.support import dump


def arm(fault, attempt):
    if fault == "statement":
        seen = itertools.count()

        def count(*_):
            if next(seen) == attempt:
                os.kill(os.getpid(), signal.SIGKILL)

        sa.event.listen(sa.Engine, "before_cursor_execute", count)
        sa.event.listen(sa.Engine, "commit", count)
        return
    # A write past the limit fails, as on a full disk, or kills the process in mid-commit.
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN if fault == "full-disk" else signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_FSIZE, (attempt * 12_288,) * 2)


def rows(db):
    with tariffbook.Store(db) as store:
        return dump(store) if store.filings() else None


def main(fault, db, file):
    import alembic.command  # noqa: F401  (once here, and not in every attempt)

    prepared, before = prepare(Path(file).read_bytes(), Path(file).name, None), rows(db)
    for attempt in itertools.count():
        if not (child := os.fork()):
            arm(fault, attempt)
            try:
                ingest(Database(db), prepared, None, dry_run=False, replace=False)
            except tariffbook.StoreError:
                os._exit(2)
            os._exit(0)
        if not (status := os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])):
            print(attempt)
            return
        assert status == 2 if fault == "full-disk" else status < 0, (attempt, status)
        assert rows(db) == before, attempt


if __name__ == "__main__":
    main(*sys.argv[1:])
