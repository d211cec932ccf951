"""The docs' examples run, in order, in an empty folder that holds corpus/."""

import re
import shlex
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

import tariffbook
from tests.release.surface import PINNED
from tests.support import CORPUS, ROOT, SAMPLE

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.M | re.S)
SURFACE = {line.removesuffix(" required") for line in PINNED.read_text("utf-8").splitlines()}


def run_console(block, cli):
    """In the output shown, "..." stands for any lines, and a line may be cut short."""
    for example in re.split(r"^\$ ", block, flags=re.M)[1:]:
        command, *shown = example.splitlines()
        result = cli(*shlex.split(command)[1:])
        assert result.code in (0, 1), result.err
        lines = ("(?:.*\n)*" if line == "..." else re.escape(line) + ".*\n" for line in shown)
        assert re.fullmatch("".join(lines), result.out), f"{command}\n{result.out}"


def check_shell(block):
    """These need a server or the reader's own files, so only their options are checked."""
    for command, rest in re.findall(r"^(tariffbook [\w-]+)(.*)", block, re.M):
        assert {
            command,
            *(f"{command} {flag}" for flag in re.findall(r"--[\w-]+", rest)),
        } <= SURFACE


def run_sql(block):
    with tariffbook.Store("view.db") as store:
        store.ingest(SAMPLE)
    with closing(sqlite3.connect("view.db")) as connection:
        assert len(connection.execute(block).fetchall()) == 1


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples(page, cli, tmp_path, monkeypatch):
    monkeypatch.delenv("TARIFFBOOK_DB")
    monkeypatch.chdir(tmp_path)
    Path("corpus").symlink_to(CORPUS)
    names = {}
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "console":
            run_console(block, cli)
        elif language == "python":
            exec(block, names)
        elif language == "sh":
            check_shell(block)
        elif language == "sql":
            run_sql(block)
        else:  # a file, named on its first line
            name, _, content = block.partition("\n")
            Path(name.removeprefix("# ")).write_text(content, "utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]


def test_every_command_option_and_method_is_documented():
    text = "".join(page.read_text("utf-8") for page in PAGES)
    words = set(re.findall(r"[\w-]+", text))
    named = {w for line in SURFACE if line.startswith("tariffbook ") for w in line.split()[1:]}
    named |= {line[6:] for line in SURFACE if re.fullmatch(r"Store\.\w+", line)} - {"close"}
    assert {name for name in named - words if name[0] != "<"} == set()
