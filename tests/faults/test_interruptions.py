import resource
import subprocess
import sys
from pathlib import Path

import pytest

import tariffbook
from tests.support import COMMAND, CORPUS, ROOT, SAMPLE, SAMPLE_ID

TRANSMITTAL = CORPUS / "transmittal-15.txt"


def interrupt(fault, db, file):
    command = [sys.executable, "-m", "tests.faults.interrupt", fault, db, file]
    return int(subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout)


def assert_whole(db, tmp_path, *files):
    with tariffbook.Store(tmp_path / "calm.db") as calm, tariffbook.Store(db) as store:
        for file in files:
            calm.ingest(file)
        assert [store.original(f.id) for f in store.filings()] == [f.read_bytes() for f in files]
        assert [(r.id, r.amount) for r in store.rates()] == [(r.id, r.amount) for r in calm.rates()]


def test_a_kill_before_any_statement_leaves_the_store_as_it_was(sample_store, db, tmp_path):
    assert interrupt("statement", db, TRANSMITTAL) > 30
    assert_whole(db, tmp_path, SAMPLE, TRANSMITTAL)


def test_a_kill_while_a_store_is_being_made_leaves_it_usable(db, tmp_path):
    assert interrupt("statement", db, TRANSMITTAL) > 30
    assert_whole(db, tmp_path, TRANSMITTAL)


@pytest.mark.parametrize("fault", ["crash-writing", "full-disk"])
def test_a_write_that_stops_half_way_is_rolled_back(fault, tmp_path):
    with tariffbook.Store(path := tmp_path / "store.db") as store:
        store.ingest(SAMPLE)
    assert interrupt(fault, path, TRANSMITTAL) > 10
    assert_whole(path, tmp_path, SAMPLE, TRANSMITTAL)


@pytest.mark.parametrize("name", ["rates.csv", "rates.xlsx"])
def test_a_failed_export_leaves_the_earlier_file(name, tmp_path):
    with tariffbook.Store(path := tmp_path / "store.db") as store:
        store.ingest(SAMPLE)
    (target := tmp_path / name).write_text("earlier")
    result = subprocess.run(
        [*COMMAND, "rates", SAMPLE_ID, "--db", path, "--output", target],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
    )
    assert (result.returncode, result.stderr.count("\n")) == (2, 1), result.stderr
    assert target.read_text() == "earlier"
    assert sorted(tmp_path.iterdir()) == [target, path]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_under_standard_output_is_an_error():
    with Path("/dev/full").open("w") as full:
        result = subprocess.run(
            [*COMMAND, "miles", "1,1", "9,9"], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert result.returncode == 2 and result.stderr.startswith("Cannot finish")
