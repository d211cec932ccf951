"""On a local Dask cluster of separate worker processes."""

import os
import random
import signal
import socket
from pathlib import Path

import pytest
from distributed import Client, LocalCluster, WorkerPlugin

import tariffbook
from tariffbook.api import spread
from tests.support import CORPUS, ROOT, SAMPLE

FILINGS = [SAMPLE, CORPUS / "juniper-hollow-id-2.pdf", CORPUS / "transmittal-15.txt"]


@pytest.fixture
def cluster(tmp_path):
    """Its address. The first worker to finish a job is killed before it can report the result."""
    flag = str(tmp_path / "killed")

    class Assassin(WorkerPlugin):
        def transition(self, key, start, finish, **_):
            if (start, finish) == ("executing", "memory"):
                try:
                    Path(flag).touch(exist_ok=False)
                except FileExistsError:
                    return
                os.kill(os.getpid(), signal.SIGKILL)

    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            memory_limit=None,
            local_directory=str(tmp_path),
        ) as local,
        Client(local, set_as_default=False) as client,
    ):
        client.register_plugin(Assassin())
        yield local.scheduler_address
    assert Path(flag).exists()


def test_ingest_survives_a_killed_worker_and_equals_one_machine(cluster, store, tmp_path):
    files = [*FILINGS, ROOT / "Makefile"]
    results = store.ingest_many(files, scheduler=cluster)
    assert [result.status for result in results] == ["stored"] * 3 + ["failed"]
    with tariffbook.Store(tmp_path / "here.db") as here:
        assert results == here.ingest_many(files)
        assert store.rates() == here.rates()


def test_a_bill_survives_a_killed_worker_and_equals_one_machine(cluster, store, cli, tmp_path):
    store.ingest_many(FILINGS)
    chance = random.Random(7)
    (folder := tmp_path / "calls").mkdir()
    for part in range(8):
        rows = [
            f"{part}-{n},2024-0{chance.randint(6, 8)}-{chance.randint(10, 28)}T12:00:00,"
            f"{chance.randint(1, 90_000) / 10},{chance.choice(['originating', 'terminating'])},"
            f"2085550101,{chance.choice([208, 303, 888])}5550142,JNHLIDXADS0"
            for n in range(3000)
        ]
        header = (
            "call_id,start_time,duration_seconds,direction,calling_number,called_number,end_office"
        )
        again, bad = "0-0" + rows[0][3:], f"bad{part},noon,1,originating,,,JNHLIDXADS0"
        (folder / f"{part}.csv").write_text("\n".join([header, *rows, again, bad]))
    command = ["rate", folder, "--profile", CORPUS / "profile.toml", "--format", "json"]
    bill = cli(*command, "--scheduler", cluster).json
    assert bill == cli(*command).json
    assert bill["lines"] and bill["rows"]["rejected"] == 8 and len(bill["repeated"]) == 1


def test_no_scheduler_is_one_clear_line(cli, monkeypatch):
    monkeypatch.setattr(spread, "_WAIT_SECONDS", 1)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        result = cli("ingest", SAMPLE, "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
    assert result.code == 2 and "Cannot reach a Dask scheduler" in result.err
