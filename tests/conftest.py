import itertools
import json
import secrets
import sys
from dataclasses import dataclass

import psycopg
import pytest
from hypothesis import HealthCheck, settings

import tariffbook
from tariffbook.cli import main
from tests.support import POSTGRESQL, SAMPLE, SHARED, needs_postgresql

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60,
    suppress_health_check=list(HealthCheck),
)  # fmt: skip
settings.load_profile("seeded")


def pytest_generate_tests(metafunc):
    """The tests of the store itself run on both databases."""
    folder = metafunc.definition.path.parent.name
    if folder in ("api", "db", "faults") and "db" in metafunc.fixturenames:
        both = ["sqlite", pytest.param("postgresql", marks=needs_postgresql)]
        metafunc.parametrize("db", both, indirect=True)


@pytest.fixture
def db(request, tmp_path):
    if getattr(request, "param", "sqlite") == "sqlite":
        yield str(tmp_path / "store.db")
        return
    name = f"test_{secrets.token_hex(6)}"
    with psycopg.connect(POSTGRESQL, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        yield f"{POSTGRESQL.rpartition('/')[0]}/{name}"
        server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def store(db):
    with tariffbook.Store(db) as opened:
        yield opened


@pytest.fixture
def sample_store(store):
    store.ingest(SAMPLE)
    return store


@pytest.fixture(scope="session")
def real_store(tmp_path_factory):
    with tariffbook.Store(tmp_path_factory.mktemp("real") / "store.db") as opened:
        for path in sorted(SHARED.glob("filings/*.txt")):
            opened.ingest(path)
        yield opened


@pytest.fixture
def save(tmp_path):
    """Write pages to a new file."""
    names = (f"filing-{n}.txt" for n in itertools.count(1))

    def write(*pages, name=None):
        path = tmp_path / (name or next(names))
        path.write_text("\f".join(pages), "utf-8")
        return path

    return write


@dataclass
class Outcome:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(db, monkeypatch, capsys):
    monkeypatch.setenv("TARIFFBOOK_DB", db)
    monkeypatch.setenv("COLUMNS", "80")

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["tariffbook", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return Outcome(stop.value.code, *capsys.readouterr())

    return run
