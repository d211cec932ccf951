from decimal import Decimal

import pytest

import tariffbook
from tests.support import ID, SAMPLE_ID, SHARED, needs_shared, page, summary


def query_rate(store):
    return store.rates(SAMPLE_ID, "2024-01-01", element="toll_free_query")[0]


def test_corrected_rate_shows_what_was_printed_and_can_be_undone(sample_store, cli):
    assert (
        cli(
            "correct",
            "rate",
            SAMPLE_ID,
            query_rate(sample_store).id,
            "amount=$.00019",
            "--reason",
            "erratum",
        ).code
        == 0
    )
    rate = query_rate(sample_store)
    assert (rate.amount, rate.printed_amount, rate.correction.reason) == (
        Decimal("0.00019"),
        Decimal("0.000200"),
        "erratum",
    )
    assert "printed 0.000200" in cli("rates", "--element", "toll_free_query").out
    cli("correct", "undo", SAMPLE_ID, rate.correction.id, "--reason", "withdrawn")
    assert (
        query_rate(sample_store).correction,
        len(cli("correct", "list", SAMPLE_ID, "--format", "json").json),
    ) == (None, 2)


def test_correction_survives_a_reread_that_changes_the_rate(store, save):
    store.ingest(save(page("3.1 Rates\n\tPer Minute\nLine Side Handling\t$0.0400")))
    store.correct(ID, "rate", store.rates()[0].id, {"amount": "0.0040"}, reason="slip")
    assert [r.status for r in store.reread()] == ["unchanged"]
    words = save('[element]\nend_office_switching = ["line side handling"]', name="words.toml")
    assert [r.status for r in store.reread(vocabulary=words)] == ["changed"]
    assert summary(store.rates(), "element") == [("0.0040", "end_office_switching")]


def test_page_identity_and_clli_code(sample_store):
    sample_store.correct(
        SAMPLE_ID, "page", "5", {"effective": "2020-01-01", "revision": 3}, reason="stamp misread"
    )
    (rate,) = sample_store.rates(
        SAMPLE_ID, "2020-01-01", element="trunk_port", traffic="8yy", direction="originating"
    )
    assert rate.citation.startswith("3rd Revised Page 5")
    assert sample_store.page_history(SAMPLE_ID, "5")[0].correction.printed == {
        "effective": "2021-07-01",
        "revision": 2,
    }
    sample_store.correct(
        SAMPLE_ID,
        "clli",
        "JNHLIDXADS0",
        {"clli": "JNHLIDXBDS0", "v": 7105, "h": 7790},
        reason="moved",
    )
    assert sample_store.miles("JNHLIDXBDS0", "PNJCIDXA01T") == 0
    assert sample_store.load(SAMPLE_ID).wire_centers()[1].host == "JNHLIDXBDS0"


@pytest.mark.parametrize(
    "values",
    [
        {"amount": "1,2"},
        {"amount": 0.1},
        {"amount": ""},
        {"colour": "red"},
        {"direction": "up"},
        {"kind": "free"},
        {"per": "0"},
        {"effective_to": "1999-01-01"},
        {},
    ],
)
def test_bad_correction_changes_nothing(sample_store, values):
    with pytest.raises(tariffbook.InputError):
        sample_store.correct(SAMPLE_ID, "rate", query_rate(sample_store).id, values, reason="x")
    assert sample_store.corrections(SAMPLE_ID) == []


@needs_shared
def test_scrambled_common_line_table_can_be_filled_in(store, cli):
    tariff = store.ingest(SHARED / "filings/talk-america-ga-11.txt").tariff
    asked = {"element": "carrier_common_line", "direction": "originating"}
    assert store.rates(tariff, "2014-06-01", **asked) == []
    values = [
        "amount=0.006000",
        "element=carrier_common_line",
        "direction=originating",
        "effective_from=2014-01-01",
        "effective_to=2014-12-31",
    ]
    assert (
        cli("correct", "add", tariff, "63", *values, "--reason", "read from the filed page").code
        == 0
    )
    store.reread()
    assert summary(store.rates(tariff, "2014-06-01", **asked), "page", "unit") == [
        ("0.006000", "63", "minute")
    ]
    unread = next(finding for finding in store.check(tariff) if finding.code == "unread_amount")
    store.dismiss(tariff, unread.id, reason="entered by hand")
    assert cli("check", tariff).code == 0
    assert [f.dismissed for f in store.check(tariff, dismissed=True) if f.dismissed] == [
        "entered by hand"
    ]
