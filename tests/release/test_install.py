"""Installed outside the checkout. The libraries are borrowed, so that no network is needed."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest

from tests.support import CORPUS, ROOT, SAMPLE, needs


def run(*command, cwd=None):
    clean = {
        k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "TARIFFBOOK", "GIT"))
    }
    done = subprocess.run(
        list(map(str, command)), cwd=cwd, env=clean, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def files(package):
    found = (path for path in package.rglob("*") if path.is_file())
    return {path.relative_to(package) for path in found if "__pycache__" not in path.parts}


def wheel(folder):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT)  # via the sdist
    return next(folder.glob("*.whl"))


def git_url(folder):
    shutil.copytree(ROOT / "tariffbook", folder / "tariffbook")
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    git = ("git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid")
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--message=Test"]):
        run(*git, *step, cwd=folder)
    return f"git+{folder.as_uri()}"


@pytest.mark.parametrize(
    "source", [wheel, pytest.param(git_url, marks=needs(shutil.which("git"), "git"))]
)
def test_it_ingests_and_rates(source, tmp_path):
    home = tmp_path / "environment"
    venv.create(home, symlinks=True)
    python, command = home / "bin/python", home / "bin/tariffbook"
    site = next(home.glob("lib/*/site-packages"))
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed")
    run(python, "-m", "pip", "install", *offline, source(tmp_path / "source"), cwd=tmp_path)

    where = run(python, "-c", "import tariffbook; print(tariffbook.__file__)", cwd=tmp_path)
    assert where.startswith(str(site))
    assert files(site / "tariffbook") == files(ROOT / "tariffbook")
    run(command, "ingest", SAMPLE, CORPUS / "juniper-hollow-id-2.pdf", cwd=tmp_path)
    rate = (command, "rate", CORPUS / "calls.csv", "--profile", CORPUS / "profile.toml")
    assert json.loads(run(*rate, "--format", "json", cwd=tmp_path))["total"] == "2491.89"
    assert "2,491.89" in run(*rate, "--format", "html", cwd=tmp_path)
