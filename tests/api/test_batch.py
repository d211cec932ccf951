import os
import shutil
import subprocess
import sys

import pytest

from tests.support import COMMAND, CORPUS, SAMPLE, SAMPLE_ID


def test_a_folder_is_ingested_around_its_bad_files(db, store, tmp_path):
    (folder := tmp_path / "inbox").mkdir()
    for file in (SAMPLE, CORPUS / "transmittal-15.txt", CORPUS / "juniper-hollow-id-2.pdf"):
        shutil.copy(file, folder)
    (folder / "cut-short.pdf").write_bytes(b"%PDF-1.7\n")
    (folder / "notes.txt").write_text("Call the carrier.")
    # In a process of its own, which has no other threads and so may fork its workers.
    result = subprocess.run(
        [*COMMAND, "ingest", folder, tmp_path / "gone.txt", "--db", db],
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1
    assert [line.split(":")[0].rpartition("/")[2] for line in result.stderr.splitlines()] == [
        "Cannot read cut-short.pdf",
        "Cannot read notes.txt",
        "gone.txt",
    ]
    assert [(t.id, t.filings) for t in store.tariffs()] == [
        (SAMPLE_ID, 2),
        ("juniper-hollow-id-2", 1),
    ]


@pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="needs Linux and two cores"
)
def test_a_job_that_kills_its_process_costs_no_other_job():
    script = """
import os
from functools import partial
from tariffbook.api.spread import on_cores
jobs = [partial(os._exit, 1) if n in (3, 4, 17) else partial(int, n) for n in range(20)]
print(*(n if isinstance(n, int) else "x" for n in on_cores(jobs, 20)))
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed.split() == ["x" if n in (3, 4, 17) else str(n) for n in range(20)]
