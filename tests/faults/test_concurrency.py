import json
import subprocess
from concurrent.futures import ThreadPoolExecutor

import tariffbook
from tariffbook.db import read, write
from tests.support import COMMAND, CORPUS, SAMPLE, SAMPLE_ID

TRANSMITTAL = CORPUS / "transmittal-15.txt"


def test_ingests_at_once_into_a_new_store_each_land_once(db, store):
    commands = [
        [*COMMAND, "ingest", file, "--as", SAMPLE_ID, "--db", db, "--format", "json"]
        for file in (SAMPLE, TRANSMITTAL, SAMPLE)
    ]
    with ThreadPoolExecutor() as pool:
        results = [json.loads(out)[0] for out in pool.map(subprocess.check_output, commands)]
    assert sorted(result["status"] for result in results) == ["stored", "stored", "unchanged"]
    assert {rate.file for rate in store.rates(SAMPLE_ID)} == {SAMPLE.name, TRANSMITTAL.name}


def test_a_reader_sees_none_of_a_write_until_it_sees_all(sample_store, db, monkeypatch):
    refresh, seen = write.refresh, []
    with tariffbook.Store(db) as reader:
        before = reader.rates(SAMPLE_ID)

        def look_before_the_commit(*arguments):
            refresh(*arguments)
            seen.append((len(reader.filings()), reader.rates(SAMPLE_ID)))

        monkeypatch.setattr(write, "refresh", look_before_the_commit)
        sample_store.ingest(TRANSMITTAL)
        assert seen == [(1, before)]
        assert before != reader.rates(SAMPLE_ID) == sample_store.rates(SAMPLE_ID)


def test_a_read_in_progress_keeps_its_view(sample_store, db):
    with ThreadPoolExecutor() as pool, tariffbook.Store(db) as writer:
        with sample_store._database.reading() as connection:
            assert len(read.filings(connection)) == 1
            writing = pool.submit(writer.ingest, TRANSMITTAL)
            if db.startswith("postgresql"):  # SQLite holds the commit back until the read ends
                writing.result()
            assert len(read.filings(connection)) == 1
        assert writing.result().status == "stored"


def test_an_open_store_notices_every_kind_of_write_by_another(sample_store, db):
    def amounts(store):
        return [rate.amount for rate in store.rates(SAMPLE_ID)]

    with tariffbook.Store(db) as reader:
        rate = reader.rates(SAMPLE_ID, element="toll_free_query")[0]
        for change in (
            lambda: sample_store.correct(SAMPLE_ID, "rate", rate.id, {"amount": "9"}, reason="r"),
            lambda: sample_store.ingest(TRANSMITTAL),
            lambda: sample_store.withdraw(SAMPLE_ID, TRANSMITTAL.name, reason="r"),
        ):
            before = amounts(reader)
            change()
            with tariffbook.Store(db) as fresh:
                assert before != amounts(reader) == amounts(fresh)
