import pytest

from tariffbook import InputError
from tariffbook.web.settings import Settings
from tests.support import CORPUS, ID, SAMPLE_ID, page

TOKEN = "a-long-enough-token"
TRANSMITTAL = CORPUS / "transmittal-15.txt"


@pytest.mark.parametrize(
    "settings", [{"host": "0.0.0.0"}, {"host": ""}, {"allowed_hosts": ("desk.example",)}]
)
def test_other_machines_need_a_token(settings):
    with pytest.raises(InputError, match="--token"):
        Settings(**settings)
    assert Settings(**settings, token=TOKEN).token == TOKEN


def test_a_token_is_given_as_a_bearer_or_by_signing_in(open_desk):
    desk = open_desk(token=TOKEN)
    for given, status in (("", 401), ("Bearer wrong", 401), (f"Bearer {TOKEN}", 200)):
        assert desk.get("/api/v1/tariffs", headers={"Authorization": given}).status_code == status
    assert desk.get("/").url.path == "/login"
    assert desk.submit("/login", {"token": "wrong"}).status_code == 403
    assert desk.submit("/login", {"token": TOKEN}).url.path == "/"
    assert TOKEN not in str(desk.cookies)


def test_only_our_own_names_are_answered(open_desk):
    desk = open_desk(token=TOKEN, allowed_hosts=("desk.example",))
    hosts = {"localhost:1": 200, "[::1]": 200, "Desk.example": 200, "other.example": 400, "[": 400}
    assert {h: desk.get("/login", headers={"Host": h}).status_code for h in hosts} == hosts


def test_a_form_from_another_site_changes_nothing(desk, sample_store):
    path = f"/tariffs/{SAMPLE_ID}/findings/{sample_store.check(SAMPLE_ID)[0].id}/dismiss"
    form = {"reason": "Seen."}
    assert desk.post(path, data=form).status_code == 403
    for headers in ({"Origin": "http://other.example"}, {"Sec-Fetch-Site": "cross-site"}):
        assert desk.submit(path, form, headers=headers).status_code == 403
    assert not sample_store.check(SAMPLE_ID, dismissed=True)[0].dismissed
    assert desk.submit(path, form, headers={"Origin": "http://127.0.0.1:8000"}).status_code == 200


def test_uploads_are_limited_whether_or_not_they_declare_a_length(open_desk):
    desk = open_desk(max_upload=1)
    assert desk.post("/api/v1/rating", files={"calls": b"x" * 1_100_000}).status_code == 413
    head = b'--b\r\nContent-Disposition: form-data; name="calls"; filename="c"\r\n\r\n'
    chunked = desk.post(
        "/api/v1/rating",
        content=iter([head, b"x" * 1_100_000]),
        headers={"Content-Type": "multipart/form-data; boundary=b"},
    )
    assert chunked.status_code == 413


def test_an_uploaded_name_is_only_a_label(desk, sample_store, tmp_path):
    review = desk.upload(TRANSMITTAL, name=f"../..{tmp_path}/escaped.txt")
    desk.submit(f"{review.url.path}/accept")
    assert sample_store.filings()[-1].file == "escaped.txt"
    assert not (tmp_path / "escaped.txt").exists()
    assert not list(desk.app.state.desk.reviews.folder.iterdir())


def test_read_only_shows_a_review_and_refuses_every_change(sample_store, open_desk):
    desk = open_desk(read_only=True)
    review = desk.upload(TRANSMITTAL)
    assert "5 rate changes" in review.text and ">Accept<" not in review.text
    ours = f"/tariffs/{SAMPLE_ID}"
    for path in (
        f"{review.url.path}/accept",
        f"{ours}/findings/x/dismiss",
        f"{ours}/corrections/rate",
        f"{ours}/corrections/1/undo",
    ):
        assert desk.submit(path, {"reason": "No.", "subject": "x"}).status_code == 403
    assert len(sample_store.filings()) == 1


def test_text_from_a_filing_stays_text(store, save, open_desk):
    tag = "<marquee onstart=go()>"
    store.ingest(save(page(f"4.1 Fees {tag}\n\nOrder {tag}\t$12.00\nGarbled {tag} $1.2.3")))
    rate, desk = store.rates(ID)[0], open_desk()
    for path in (
        f"/tariffs/{ID}/rates/{rate.id}",
        f"/tariffs/{ID}/page?key=5",
        f"/tariffs/{ID}/rates?search={tag}",
        f"/search?q={tag}",
        f"/tariffs/{tag}/rates",
    ):
        answer = desk.get(path)
        assert "&lt;marquee" in answer.text and "<marquee" not in answer.text, path
        assert "default-src 'none'" in answer.headers["Content-Security-Policy"]
