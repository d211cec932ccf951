import csv
import io
from pathlib import Path

import pytest

from tests.support import SAMPLE, SAMPLE_ID


@pytest.mark.parametrize("command", ["extract", "ingest"])
@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"Dear all,\nlunch costs $9.50 today.\n", "not look like a tariff"),
        (bytes(range(256)) * 9, "not text"),
        (None, "No such file"),
    ],
)
def test_bad_file_gets_one_line_and_no_store(cli, db, tmp_path, command, content, cause):
    if content is not None:
        (tmp_path / "bad").write_bytes(content)
    result = cli(command, tmp_path / "bad")
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert cause in result.err
    assert not Path(db).exists()


def test_extract_prints_the_filing(cli):
    filing = cli("extract", SAMPLE).json
    assert filing["tariff"]["number"] == "1"
    assert "0.000000" in [rate["amount"] for rate in filing["rates"]]


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["rates", "juniper"], SAMPLE_ID),
        (["rates", "--element", "switching"], "end_office_switching"),
        (["rates", "--direction", "in"], "terminating"),
        (["rates", "--territory", "Zone 9"], "Zone 2"),
        (["rates", "--switch", "JNHL"], "JNHLIDXADS0"),
        (["pages", SAMPLE_ID, "--on", "soon"], "YYYY-MM-DD"),
        (["miles", "JNHLIDZZ", "1,2"], "JNHLIDXADS0"),
    ],
)
def test_mistyped_value_names_the_valid_ones(cli, sample_store, arguments, named):
    result = cli(*arguments)
    assert result.code == 2
    assert named in result.err


@pytest.mark.parametrize("command", [["tariffs"], ["pages", SAMPLE_ID], ["rates"]])
def test_tables_fit_eighty_columns(cli, sample_store, command):
    out = cli(*command).out
    assert max(map(len, out.splitlines())) <= 80
    assert "…" not in out


def test_rate_that_is_not_on_file_says_so(cli, sample_store):
    asked = ("rates", SAMPLE_ID, "--on", "2020-01-01", "--element", "trunk_port")
    assert "not on file" in cli(*asked).out
    as_json = cli(*asked, "--format", "json")
    assert (as_json.json, "not on file" in as_json.err) == ([], True)


def test_formats_agree(cli, sample_store, tmp_path):
    from openpyxl import load_workbook

    asked = ("rates", "--element", "toll_free_query")
    assert (
        next(csv.DictReader(io.StringIO(cli(*asked, "--format", "csv").out)))["amount"]
        == "0.000200"
    )
    cli(*asked, "--output", tmp_path / "rates.xlsx")
    cell = load_workbook(tmp_path / "rates.xlsx").active["B2"]
    assert (cell.value, cell.number_format) == (0.0002, "0.000000")


def test_miles_between_pairs_needs_no_store(cli, db):
    assert cli("miles", "5498,2895", "5527,2873").out == "12\n"
    assert not Path(db).exists()


def test_output_never_replaces_the_store_or_an_input(cli, sample_store, db, save):
    filing = save(SAMPLE.read_text("utf-8"))
    for command in (["rates", "--output", db], ["extract", filing, f"--output={filing}"]):
        result = cli(*command)
        assert result.code == 2 and "would be lost" in result.err
    assert filing.read_bytes() == SAMPLE.read_bytes()
    assert cli("tariffs", "--format", "json").json[0]["filings"] == 1


@pytest.mark.parametrize(
    "command",
    [
        ["rates", "--format", "x"],
        ["rates", "--onn"],
        ["pages"],
        ["rates", "--known-on", "0001-01-01T00:00"],
    ],
)
def test_a_wrong_argument_gets_one_line(cli, command):
    result = cli(*command)
    assert (result.code, result.err.count("\n"), result.out) == (2, 1, "")
