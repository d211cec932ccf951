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
    doubts = sorted(dict(lost_words(printed, stages.body)).items())
    assert [doubt.reason.split('"')[1] for _, doubt in doubts] == doubted


def doubted_without(tmp_path, body, change):
    set_out(path := tmp_path / "page.pdf", energy_page(body))
    stages = read_stages(path.read_bytes(), "page.pdf", load_vocabulary())
    assert not list(lost_words(stages.printed, stages.body))
    printed = [replace(each, context=change(each.context)) for each in stages.printed]
    return {doubt.reason for _, doubt in lost_words(printed, stages.body)}


def test_one_lost_word_of_a_header_is_missed(tmp_path):
    def clipped(said):
        return replace(said, columns=tuple(each.removeprefix("Metal ") for each in said.columns))

    assert doubted_without(tmp_path, BODY, clipped) == {
        '"Metal Pole" stands over it, and is in no label'
    }


def test_the_label_of_another_row_is_missed(tmp_path):
    assert doubted_without(tmp_path, BODY, lambda said: replace(said, rows=("Small",))) == {
        '"Large" stands beside it, and is in no label'
    }


def test_a_bare_number_is_no_label(tmp_path):
    page = energy_page("0 4 | 300 $2.00").replace("^250 *SCHEDULE 7", "")
    (rate,) = set_out(tmp_path / "page.pdf", page).rates
    assert "ambiguous_label" in rate.flags
