"""Open a store, keep its format current, and run transactions on it."""

import os
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa
from sqlalchemy.exc import ArgumentError, SQLAlchemyError

from tariffbook.schema.errors import StoreError

FORMAT = "0001"
"""The newest migration."""
_MIGRATIONS = Path(__file__).with_name("migrations")
_WAIT_SECONDS = 120
_WRITER_LOCK = 0x7461_7269  # any number that other users of a PostgreSQL database will not pick


class Database:
    def __init__(self, location: str | Path | None = None) -> None:
        given = str(location or os.environ.get("TARIFFBOOK_DB") or "tariffbook.db")
        self._url = _parse(given)
        self._sqlite = self._url.get_backend_name() == "sqlite"
        self.name = str(self._url.database) if self._sqlite else _without_secrets(self._url)
        """The location, fit for messages."""
        self._current = False
        self._migrating = threading.Lock()
        try:
            waits = {"timeout": _WAIT_SECONDS} if self._sqlite else {"connect_timeout": 15}
            self._engine = sa.create_engine(
                self._url, connect_args=waits, pool_pre_ping=not self._sqlite
            )
        except ImportError as error:
            raise StoreError(
                "PostgreSQL needs its driver. Install Tariffbook with the `postgresql` extra."
            ) from error
        if self._sqlite:
            sa.event.listen(self._engine, "connect", _prepare_sqlite)

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[sa.Connection | None]:
        """A consistent view of the store; None if there is no store yet, which reading never
        makes."""
        if self._sqlite and not Path(self.name).exists():
            yield None
            return
        with self._translated():
            if not self._current and not self._check_format():
                yield None
                return
            with self._transaction(write=False) as connection:
                yield connection

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """A transaction that holds the store's one write lock."""
        with self._translated():
            if not self._current and not self._check_format():
                self._migrate()
            with self._transaction(write=True) as connection:
                yield connection

    @contextmanager
    def _transaction(self, write: bool) -> Iterator[sa.Connection]:
        with self._engine.begin() as connection:
            if self._sqlite:
                # IMMEDIATE waits for other writers up front; a deferred upgrade would fail at once.
                connection.exec_driver_sql("BEGIN IMMEDIATE" if write else "BEGIN")
            elif write:
                # At a stricter level, the snapshot would be from before the wait for the lock.
                connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
                connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({_WRITER_LOCK})")
            else:
                connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
            yield connection

    def _check_format(self) -> bool:
        """Whether the store has been set up. One of an older format is brought up to date."""
        with self._transaction(write=False) as connection:
            names = sa.inspect(connection).get_table_names()
            if "alembic_version" not in names:
                if names and self._sqlite:
                    raise StoreError(f"{self.name} is not a Tariffbook store. Give another --db.")
                return False
            version = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()
        if not list((_MIGRATIONS / "versions").glob(f"v{version}_*.py")):
            raise StoreError(
                f"{self.name} has format {version}, from a newer Tariffbook than this one, which"
                f" knows formats up to {FORMAT}. Upgrade Tariffbook."
            )
        if version != FORMAT:
            self._migrate()
        self._current = True
        return True

    def _migrate(self) -> None:
        from alembic import command
        from alembic.config import Config

        config = Config()
        config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
        with self._migrating, self._transaction(write=True) as connection:
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
        self._current = True

    @contextmanager
    def _translated(self) -> Iterator[None]:
        try:
            yield
        except SQLAlchemyError as error:
            cause = str(getattr(error, "orig", None) or error).strip().splitlines()[0]
            for secret in filter(None, [self._url.password, self._url.query.get("password")]):
                cause = cause.replace(str(secret), "***")
            raise StoreError(
                f"Cannot use the store {self.name}: {cause}. Nothing was changed; check --db,"
                " its permissions and free space."
            ) from None


def _parse(location: str) -> sa.URL:
    if "://" not in location and not re.match(r"postgres\S*:|.*\bpassword=", location):
        return sa.URL.create("sqlite", database=str(Path(location).expanduser()))
    try:
        url = sa.make_url(re.sub(r"^postgres(?:ql)?://", "postgresql+psycopg://", location))
    except (ArgumentError, ValueError):
        url = None
    # An unescaped "@" puts the rest of a password in the host, where messages would show it.
    if not url or url.get_backend_name() not in ("sqlite", "postgresql") or "@" in (url.host or ""):
        raise StoreError(
            "--db must be a file path or a postgresql:// URL, with any @ in its password"
            " written %40."
        )
    if url.get_backend_name() == "sqlite" and url.database in (None, "", ":memory:"):
        raise StoreError("--db must name a file; a store cannot be kept in memory.")
    return url


def _without_secrets(url: sa.URL) -> str:
    return url.set(drivername="postgresql", query={}).render_as_string(hide_password=True)


def _prepare_sqlite(connection: Any, _record: Any) -> None:
    connection.isolation_level = None  # the driver would otherwise leave DDL outside transactions
    connection.execute("PRAGMA foreign_keys = ON")
    # A spill takes the exclusive lock early, which would shut readers out until the commit.
    connection.execute("PRAGMA cache_spill = OFF")
