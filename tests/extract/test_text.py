import pytest

import tariffbook
from tests.support import SAMPLE, summary

TEXT = SAMPLE.read_text("utf-8").replace("Customer's", "Customer’s")
SAVED = {
    "bom": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 without a mark": TEXT.encode("utf-16-be"),
    "windows": TEXT.replace("\n", "\r\n").encode("cp1252"),
    "non-breaking spaces": TEXT.replace(" ", "\u00a0").encode(),
    "cyrillic": TEXT.replace("(C)", "(С)").replace("Page", "Раge").encode(),
    "no page breaks": TEXT.replace("\f", "").encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_text_as_people_save_it(form, tmp_path):
    def facts(filing):
        pages = [(p.number, p.revision, p.effective, p.transmittal) for p in filing.pages]
        return (
            pages,
            summary(filing.rates, "label", "page", "symbols"),
            [r.source.line for r in filing.rates],
        )

    (tmp_path / "filing").write_bytes(SAVED[form])
    assert facts(tariffbook.read_filing(tmp_path / "filing")) == facts(
        tariffbook.read_filing(SAMPLE)
    )
