import json

import pytest

from tests.support import CORPUS, SAMPLE_ID

TARIFF = f"tariff={SAMPLE_ID}"


def test_each_route_answers_as_its_command_does(desk, cli, sample_store):
    sample_store.ingest(CORPUS / "transmittal-15.txt")
    for route, command in {
        "tariffs": "tariffs",
        f"pages?{TARIFF}&on=2022-01-01": f"pages {SAMPLE_ID} --on 2022-01-01",
        f"rates?{TARIFF}&on=2023-06-30": f"rates {SAMPLE_ID} --on 2023-06-30",
        "rates?element=toll_free_query&state=": "rates --element toll_free_query",
        f"findings?{TARIFF}": f"check {SAMPLE_ID}",
        f"diff?{TARIFF}&from=2024-01-01&to=15": f"diff {SAMPLE_ID} --from 2024-01-01 --to 15",
        "miles?a=JNHLIDXADS0&b=PNJCIDXA01T": "miles JNHLIDXADS0 PNJCIDXA01T",
    }.items():
        answer = desk.get(f"/api/v1/{route}").json()
        assert answer and answer == cli(*command.split(), "--format", "json").json, route


def test_a_gap_is_said_in_a_header(desk):
    answer = desk.get(f"/api/v1/rates?{TARIFF}&on=1999-01-01")
    assert answer.json() == []
    assert "not on file" in answer.headers["Tariffbook-Note"]


def test_a_bad_request_names_its_field(desk):
    for route, field in {
        "rates?tariff=nobody": "tariff",
        f"rates?{TARIFF}&on=2023-02-30": "on",
        f"rates?{TARIFF}&known_on=soon": "known_on",
        f"rates?{TARIFF}&element=tandem": "element",
        f"rates?{TARIFF}&state=ZZ": "state",
        f"rates?{TARIFF}&switch=X": "switch",
        f"rates?{TARIFF}&territory=Atlantis": "territory",
        f"rates?{TARIFF}&elment=composite": "elment",
        "rates?tariff=a%00b": "tariff",
        "pages": "tariff",
        f"findings?{TARIFF}&dismissed=perhaps": "dismissed",
        f"diff?{TARIFF}": "from",
        f"diff?{TARIFF}&from=999": "from",
        f"diff?{TARIFF}&from=2024-01-01&to=999": "to",
        "miles?a=1,1&b=NOWHERE": "b",
    }.items():
        answer = desk.get(f"/api/v1/{route}")
        assert (answer.status_code // 100, answer.json()["field"]) == (4, field), route


def test_a_posted_filing_is_compared_and_not_stored(desk, sample_store):
    def post(content):
        files = {"file": ("t.txt", content)}
        return desk.post("/api/v1/diff", data={"tariff": SAMPLE_ID}, files=files).json()

    assert len(post((CORPUS / "transmittal-15.txt").read_bytes())["rate_changes"]) == 5
    assert post(b"A shopping list")["field"] == "file"
    assert len(sample_store.filings()) == 1


def test_rating_gives_the_commands_bill_under_the_senders_file_names(desk, cli, tmp_path):
    calls = tmp_path / "august.csv"
    calls.write_text((CORPUS / "calls.csv").read_text() + "a1,never,1,1,originating,,,X,,\n")
    files = {"calls": calls, "profile": CORPUS / "profile.toml"}
    cli("ingest", CORPUS / "juniper-hollow-id-2.pdf")
    answer = desk.post(
        "/api/v1/rating", files={key: (path.name, path.read_bytes()) for key, path in files.items()}
    ).json()
    assert answer == cli("rate", calls, "--profile", files["profile"], "--format", "json").json
    assert answer["lines"] and answer["rejected"][0]["file"] == "august.csv"


@pytest.mark.parametrize(
    ("profile", "field"),
    [("piu = [", "profile"), ("colour = 1", "profile"), ('wire_centers = "v.csv"', "wire_centers")],
)
def test_an_uploaded_profile_must_be_sound_and_name_no_file(desk, profile, field):
    answer = desk.post("/api/v1/rating", files={"calls": b"x", "profile": profile.encode()})
    assert (answer.status_code, answer.json()["field"]) == (422, field)


def test_the_documentation_covers_every_route_and_loads_nothing(desk):
    paths = json.loads(desk.get("/openapi.json").text)["paths"]
    names = ["diff", "findings", "miles", "pages", "rates", "rating", "tariffs"]
    assert sorted(paths) == [f"/api/v1/{name}" for name in names]
    html = desk.get("/docs").text
    assert all(path in html for path in paths)
    assert "in_force_from" in html and "//" not in html and "<script" not in html
