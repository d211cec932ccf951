import itertools
import json
import sys
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, settings

import tariffbook
from tariffbook.cli import main
from tests.support import SAMPLE, SHARED

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60,
    suppress_health_check=list(HealthCheck),
)  # fmt: skip
settings.load_profile("seeded")


@pytest.fixture
def db(tmp_path):
    return str(tmp_path / "store.db")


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
