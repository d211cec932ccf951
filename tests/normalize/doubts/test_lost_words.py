"""A header or a title that stands over a price, and is in none of its labels, is a doubt."""

from dataclasses import replace

import pytest

from tariffbook.normalize.doubts.lost_words import lost_words
from tariffbook.pipeline import read_stages
from tariffbook.schema.vocabulary import load_vocabulary
from tests.extract.pdf.drawing import energy_page, set_out

BODY = """
0 *Street Lamps
300 Wood Pole | 400 Metal Pole
0 Small | 300 $9.45 | 400 $11.20
0 Large | 300 $12.10 | 400 $14.75
"""


@pytest.mark.parametrize(
    ("lost", "doubted"),
    [
        ({}, []),
        ({"columns": ()}, ["Wood Pole", "Metal Pole"] * 2),
        ({"headings": ()}, ["Street Lamps"] * 4),
    ],
)
def test_words_that_the_reader_dropped_are_missed(tmp_path, lost, doubted):
    set_out(path := tmp_path / "page.pdf", energy_page(BODY))
    stages = read_stages(path.read_bytes(), "page.pdf", load_vocabulary())
    printed = [replace(each, context=replace(each.context, **lost)) for each in stages.printed]
    assert [doubt.reason.split('"')[1] for _, doubt in lost_words(printed, stages.body)] == doubted
