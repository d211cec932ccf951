import json
from dataclasses import replace

import pytest
from jsonschema import Draft202012Validator

import tariffbook
from tariffbook.db.write import validate
from tariffbook.schema import publish
from tariffbook.schema.codec import from_json, to_json
from tariffbook.schema.validation import first_violation
from tests.support import SAMPLE, page, summary


@pytest.mark.parametrize("name", publish.schemas())
def test_published_schema_matches_the_records(name):
    published = json.loads((publish.FOLDER / f"{name}.schema.json").read_text("utf-8"))
    Draft202012Validator.check_schema(published)
    assert published == publish.schemas()[name], "run: python -m tariffbook.schema.publish"


def test_filing_round_trips_and_bad_records_are_refused():
    filing = tariffbook.read_filing(SAMPLE)
    assert from_json(tariffbook.Filing, to_json(filing)) == filing
    with pytest.raises(tariffbook.InputError, match=r"rates\.0\.state"):
        validate(replace(filing, rates=(replace(filing.rates[0], state="Idaho"),)), "x")


def test_stored_rates_fit_their_schema(sample_store):
    assert {first_violation("stored-rate", to_json(rate)) for rate in sample_store.rates()} == {
        None
    }


def test_users_vocabulary_teaches_new_wording(save):
    filing = save(page("3.1 Rates\n\tPer Minute\nLine Side Handling\t$0.0040"))
    words = save('[element]\nend_office_switching = ["line side handling"]', name="words.toml")
    assert summary(tariffbook.read_filing(filing, vocabulary=words).rates, "element") == [
        ("0.0040", "end_office_switching")
    ]


@pytest.mark.parametrize(
    "text", ['[element]\nswitchng = ["x"]', "[elements]", "[unit]\nminute = 3", "not toml"]
)
def test_bad_vocabulary_is_refused(text, save):
    with pytest.raises(tariffbook.InputError, match="vocabulary"):
        tariffbook.read_filing(SAMPLE, vocabulary=save(text, name="words.toml"))
