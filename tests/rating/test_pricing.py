"""Which rate a call takes, and what is said when it has none."""

from tests.rating.samples import HEADER, PROFILE, STATE_ID, by_element, call
from tests.support import ID, SAMPLE_ID, page

HEADING = "3.1 Switched Access Rates\n\n"
FEDERAL = {"interstate_tariff": ID, "defaults": {"piu": 100}}


def test_line_shows_its_working_citation_and_assumption(juniper, write):
    bill = juniper.rate(write(HEADER, call()), profile=PROFILE)
    line = next(line for line in bill.lines if line.element == "transport_facility")
    assert [str(v) for v in (line.quantity, line.multiplier, line.rate, line.amount)] == [
        "10000",
        "44",
        "0.000064",
        "28.16",
    ]
    assert (line.tariff, line.page, line.revision, line.section) == (SAMPLE_ID, "6", 1, "2.3.B")
    assert line.notes == ("assumed route tandem",)


def test_unknown_mileage_leaves_the_other_elements_priced(juniper, write):
    bill = juniper.rate(write(HEADER, call()), tariff=SAMPLE_ID)
    assert (str(bill.total), bill.unrated_minutes, bill.rows.unrated) == ("122.20", 10000, 1)
    assert "mileage unknown" in bill.unrated[0].reason


def test_call_before_the_revision_on_file_counts_once_as_unrated(juniper, write):
    bill = juniper.rate(write(HEADER, call("2020-08-15T10:00:00")), profile=PROFILE)
    assert (bill.lines, bill.unrated_minutes) == ((), 10000)
    assert "not on file" in bill.unrated[0].reason


def test_icb_is_unrated(store, save, write):
    store.ingest(
        save(
            page(
                HEADING + "Local Switching, per minute   $0.01\nTandem Switching, per minute   ICB"
            )
        )
    )
    bill = store.rate(write(HEADER, call()), tariff=ID)
    assert (str(bill.total), bill.unrated_minutes) == ("100.00", 10000)
    assert "ICB" in bill.unrated[0].reason


def test_equally_specific_rates_that_differ_are_not_chosen_between(store, save, write):
    store.ingest(
        save(
            page(HEADING + "Local Switching, per minute   $0.01"),
            page(HEADING + "Local Switching, per minute   $0.02", "6"),
        )
    )
    bill = store.rate(write(HEADER, call()), tariff=ID)
    assert bill.lines == ()
    assert "ambiguous" in bill.unrated[0].reason


def test_flagged_figure_says_so(store, save, write):
    store.ingest(save(page(HEADING + "Local Switching, per minute   $0.02")))
    (line,) = store.rate(write(HEADER, call(called="8005550100")), profile=FEDERAL).lines
    assert "flagged: over_federal_cap" in line.notes


def test_inferred_figure_says_so(store, save, write):
    store.ingest(save(page(HEADING + "Originating, per minute   $0.02")))
    (line,) = store.rate(write(HEADER, call()), tariff=ID).lines
    assert (line.element, line.notes[-1]) == ("composite", "inferred: element")


def test_figure_that_was_not_read_is_a_gap_and_not_a_free_element(store, save, write):
    body = "Local Switching, per minute   $0.0O15\nTandem Switching, per minute   $0.002"
    store.ingest(save(page(HEADING + body)))
    bill = store.rate(write(HEADER, call()), tariff=ID)
    assert (str(bill.total), bill.unrated_minutes) == ("20.00", 10000)
    assert "Page 5 was not read" in bill.unrated[0].reason


def test_reference_is_followed_when_it_resolves(juniper, write):
    calls = write(HEADER, call(direction="terminating", called="2085550186"))
    bill = juniper.rate(calls, profile=PROFILE)
    assert str(bill.total) == "29.99"
    assert {(line.tariff, line.jurisdiction) for line in bill.lines} == {(SAMPLE_ID, "intrastate")}
    assert all(f"by reference from {STATE_ID}" in line.notes[-1] for line in bill.lines)


def test_reference_to_another_issuer_waits_until_it_is_bound(sample_store, save, write):
    body = "Local Switching, per minute   See Larkspur Telephone Company Tariff F.C.C. No. 1"
    sample_store.ingest(save(page(HEADING + body)))
    calls, profile = write(HEADER, call()), {"interstate_tariff": ID}
    assert "unresolved reference" in sample_store.rate(calls, profile=profile).unrated[0].reason
    profile["references"] = {"Larkspur FCC No. 1": SAMPLE_ID}
    assert by_element(sample_store.rate(calls, profile=profile)) == {
        "end_office_switching": "94.20"
    }


def test_explanation_gives_the_split_and_the_cost(juniper, write):
    calls = write(HEADER + ",call_id", call(seconds="x") + ",a", call(called="8885550100") + ",b")
    found = juniper.explain(calls, "b", profile=PROFILE)
    assert found.place == "calls.csv:3"
    assert "Interstate minutes: 10000 x 0.55 (piu)." in found.steps
    assert found.steps[-1].startswith("In all, $10.0002.")
    assert (
        "It is rejected: duration_seconds" in juniper.explain(calls, "2", profile=PROFILE).steps[0]
    )
