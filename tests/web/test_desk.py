import html
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal
from itertools import pairwise

from tariffbook.db.connection import Database
from tariffbook.web.chart import steps
from tests.support import CORPUS, ID, SAMPLE_ID, page

OURS = f"/tariffs/{SAMPLE_ID}"
TRANSMITTAL = CORPUS / "transmittal-15.txt"


def test_every_link_leads_to_a_page(desk, sample_store):
    sample_store.ingest_many([TRANSMITTAL, CORPUS / "juniper-hollow-id-2.pdf"])
    seen, waiting = set(), {"/", "/search?q=payment"}
    while waiting:
        seen.add(path := waiting.pop())
        answer = desk.get(path)
        assert answer.status_code == 200, path
        if answer.headers["Content-Type"].startswith("text/html"):
            waiting |= set(map(html.unescape, re.findall(r'href="(/[^"#]*)', answer.text))) - seen
    assert sum("/rates/" in path for path in seen) > 50
    assert any(path.endswith(".png") for path in seen)


def test_the_front_page_shows_what_is_to_come(store, save, open_desk):
    desk = open_desk()
    assert "No tariff is on file yet" in desk.get("/").text
    store.ingest(save(page("4.1 Fees\nOrder charge\t$12.00")))
    store.ingest(save(page("4.1 Fees\nOrder charge\t$15.00\t(I)", "5", 1, "2099-03-01")))
    assert re.search(r"2099-03-01.*increased.*15\.00", desk.get("/").text, re.S)


def test_a_discarded_upload_stores_nothing(desk, sample_store):
    review = desk.upload(TRANSMITTAL).url.path
    assert review in desk.get("/").text
    desk.submit(f"{review}/discard")
    assert desk.submit(f"{review}/accept").status_code == 404
    assert len(sample_store.filings()) == 1


def test_an_unreadable_upload_says_why(desk, save):
    answer = desk.upload(save("Minutes of the meeting", name="minutes.txt"))
    assert answer.status_code == 422 and "Cannot read minutes.txt" in answer.text


def test_a_conflict_is_accepted_only_in_so_many_words(store, save, open_desk):
    store.ingest(save(page("4.1 Fees\nOrder charge\t$12.00")))
    desk = open_desk()
    accept = desk.upload(save(page("4.1 Fees\nOrder charge\t$21.00"))).url.path + "/accept"
    assert "different content" in desk.submit(accept).text
    assert store.rates(ID)[0].amount == 12
    desk.submit(accept, {"replace": "on"})
    assert store.rates(ID)[0].amount == 21


def test_a_correction_saves_what_changed_and_can_be_undone(desk, sample_store):
    rate = sample_store.rates(SAMPLE_ID, element="toll_free_query")[0]
    form = {"subject": rate.id, "new.amount": "0.000210", "was.unit": "query", "new.unit": "query"}
    assert desk.submit(f"{OURS}/corrections/rate", form).status_code == 422  # no reason
    shown = desk.submit(f"{OURS}/corrections/rate", form | {"reason": "Carrier's letter"}).text
    assert "$0.000210" in shown and f"printed {rate.amount}" in shown
    [correction] = sample_store.corrections(SAMPLE_ID)
    assert correction.values == {"amount": "0.000210"}
    assert (
        "Wrong letter"
        in desk.submit(f"{OURS}/corrections/{correction.id}/undo", {"reason": "Wrong letter"}).text
    )
    assert sample_store.rates(SAMPLE_ID, element="toll_free_query")[0].amount == rate.amount


def test_of_equal_figures_in_a_row_the_rates_own_is_marked(store, save, open_desk):
    store.ingest(save(page("4.1 Usage\n\tOriginating\tTerminating\nLocal Switching\t$0.01\t$0.01")))
    [rate] = store.rates(ID, direction="terminating")
    assert (
        "$0.01\t<mark>$0.01</mark></span>" in open_desk().get(f"/tariffs/{ID}/rates/{rate.id}").text
    )


def test_the_chart_steps_down_with_the_rate(sample_store):
    rate = sample_store.rates(SAMPLE_ID, element="toll_free_query")[0]
    drawn = steps(sample_store.rate_history(SAMPLE_ID, rate.id), date(2025, 1, 1))
    assert drawn[-1].rate.amount == Decimal("0.0002") and len(drawn) > 2
    for before, after in pairwise(drawn):
        assert before.right == after.left and after.joins == before.y < after.y


def test_requests_are_answered_while_an_ingest_is_unfinished(desk, db):
    accept = desk.upload(TRANSMITTAL).url.path + "/accept"
    database = Database(db)
    with ThreadPoolExecutor() as pool:
        with database.writing():  # the ingest cannot finish until this lock is given up
            accepting = pool.submit(desk.submit, accept)
            assert all(desk.get(f"{OURS}/rates").status_code == 200 for _ in range(20))
            assert not accepting.done()
        assert "The filing is stored" in accepting.result().text
    database.close()


def test_calls_are_billed_and_a_fault_names_the_senders_file(desk):
    def post(content, **data):
        files = {"calls": ("may.csv", content)}
        return desk.submit("/bill", {"tariff": SAMPLE_ID, **data}, files=files)

    calls = (CORPUS / "calls.csv").read_bytes()
    assert "Total $" in post(calls).text
    assert post(calls, format="xlsx").content.startswith(b"PK")
    assert "may.csv" in post(b"a,b\n1,2\n").text
