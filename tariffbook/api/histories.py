"""Load tariffs' histories from the store."""

from datetime import datetime

import sqlalchemy as sa

from tariffbook.db import read, write
from tariffbook.db.connection import Database
from tariffbook.normalize.audit.run import audit
from tariffbook.normalize.history import build_history
from tariffbook.schema.errors import NotFoundError, one_of
from tariffbook.schema.stored import History, StoredFinding


def load(connection: sa.Connection, tariff: str, known_at: datetime | None = None) -> History:
    readings = read.readings(connection, tariff, known_at)
    return build_history(tariff, readings, read.corrections(connection, tariff, known_at))


def refresh(connection: sa.Connection, tariff: str) -> History:
    """Bring the derived rows into line with a write in the same transaction."""
    history = load(connection, tariff)
    write.refresh(connection, history)
    return history


def tariff_ids(connection: sa.Connection | None) -> list[str]:
    return (
        [tariff.id for tariff in read.tariffs(connection) if tariff.filings] if connection else []
    )


def require(connection: sa.Connection | None, tariff: str, store: str) -> sa.Connection:
    """The connection, if the tariff is or ever was on file."""
    if connection and read.filings(connection, tariff=tariff):
        return connection
    if known := tariff_ids(connection):
        raise NotFoundError(one_of(tariff, "tariff", known))
    raise NotFoundError(
        f"Unknown tariff {tariff!r}: {store} holds none. Run `tariffbook ingest`, or check --db."
    )


def load_all(
    database: Database, tariff: str | None, known_at: datetime | None = None
) -> list[History]:
    """The named tariff's history, or every tariff's."""
    with database.reading() as connection:
        if tariff is not None:
            return [load(require(connection, tariff, database.name), tariff, known_at)]
        if connection is None:
            return []
        ids = [each.id for each in read.tariffs(connection) if each.filings or known_at]
        return [load(connection, each, known_at) for each in ids]


def check(connection: sa.Connection, history: History) -> list[StoredFinding]:
    on_file = [tariff for tariff in read.tariffs(connection) if tariff.filings]
    return audit(history, on_file, read.dismissals(connection, history.tariff.id))
