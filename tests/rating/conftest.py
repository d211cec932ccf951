import pytest

import tariffbook
from tests.support import CORPUS, SAMPLE


@pytest.fixture(scope="session")
def juniper(tmp_path_factory):
    """The sample interstate and Idaho tariffs, for tests that only read them."""
    with tariffbook.Store(tmp_path_factory.mktemp("juniper") / "store.db") as opened:
        for path in (SAMPLE, CORPUS / "juniper-hollow-id-2.pdf", CORPUS / "transmittal-15.txt"):
            opened.ingest(path)
        yield opened


@pytest.fixture
def write(tmp_path):
    def to_file(*lines, name="calls.csv", encoding="utf-8", end="\n"):
        path = tmp_path / name
        path.write_bytes("".join(line + end for line in lines).encode(encoding))
        return path

    return to_file
