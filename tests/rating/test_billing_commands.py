import csv
import io
import shutil
from decimal import Decimal

import pytest
from openpyxl import load_workbook

import tariffbook
from tests.rating.samples import HEADER, call
from tests.support import CORPUS, SAMPLE, SAMPLE_ID

PROFILE = ("--profile", CORPUS / "profile.toml")
RATE = ("rate", CORPUS / "calls.csv", *PROFILE, "--inventory", CORPUS / "inventory.csv")


@pytest.fixture(scope="module")
def filed(tmp_path_factory):
    path = tmp_path_factory.mktemp("filed") / "store.db"
    with tariffbook.Store(path) as store:
        store.ingest(SAMPLE)
        store.ingest(CORPUS / "juniper-hollow-id-2.pdf")
    return path


@pytest.fixture(autouse=True)
def _tariffs(filed, db):
    shutil.copy(filed, db)


def test_every_format_gives_the_same_total(cli, tmp_path):
    result = cli(*RATE, "--format", "json")
    assert (result.code, result.json["total"]) == (0, "3599.36")
    assert "3,599.36" in cli(*RATE).out
    rows = csv.DictReader(io.StringIO(cli(*RATE, "--format", "csv").out))
    assert sum(Decimal(row["amount"]) for row in rows) == Decimal("3599.36")
    html = cli(*RATE, "--format", "html").out
    assert all(text in html for text in ("$3,599.36", "80% PIU", "10 of 30 days", "4.0%"))
    cli(*RATE, "--output", tmp_path / "bill.xlsx")
    assert ("Total", None, 3599.36) in load_workbook(tmp_path / "bill.xlsx")["Totals"].values


@pytest.mark.parametrize("name", ["bill.csv", "bill.xlsx"])
def test_our_own_bill_audits_clean(cli, tmp_path, name):
    cli(*RATE, "--output", tmp_path / name)
    result = cli("audit", tmp_path / name, *PROFILE, "--format", "json")
    assert (result.code, {line["status"] for line in result.json["lines"]}) == (0, {"correct"})


def test_overcharge_exits_1(cli, write):
    invoice = write("month,item,quantity,amount", "2024-08,JAOST,1,80.00")
    result = cli("audit", invoice, "--tariff", SAMPLE_ID)
    assert result.code == 1
    assert "1 overcharge, $6.00" in result.out


def test_incomplete_bill_exits_1_and_says_so_in_escaped_html(cli, write):
    result = cli("rate", write(HEADER, call(), call(direction="<b>")), *PROFILE, "--format", "html")
    assert result.code == 1
    assert "1 rejected" in result.err
    assert "It is incomplete" in result.out
    assert "&lt;b&gt;" in result.out


def test_file_named_twice_exits_2(cli):
    result = cli(*RATE, CORPUS / "calls.csv")
    assert (result.code, result.out) == (2, "")
    assert "twice" in result.err


def test_explain(cli):
    assert "In all, $16.12." in cli("rate", CORPUS / "calls.csv", *PROFILE, "--explain", "a3").out


def test_diff_prices_a_transmittal(cli):
    calls = ("--calls", CORPUS / "calls.csv", *PROFILE)
    impact = cli("diff", SAMPLE_ID, CORPUS / "transmittal-15.txt", *calls, "--format", "json").json[
        "impact"
    ]
    # 90,000 minutes, from 0.009420 to 0.008650
    assert (impact["before"], impact["change"]) == ("2491.89", "-69.30")
    assert [e["element"] for e in impact["elements"] if Decimal(e["change"])] == [
        "end_office_switching"
    ]
