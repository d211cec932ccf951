"""Score extraction against the answer keys, with the scorer in ../shared."""

import importlib.util
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import tariffbook
from benchmarks.measure import ROOT, SHARED, shared
from benchmarks.scans import scan
from tariffbook.schema.codec import to_json

PARTS = ("tariff", "pages", "check_sheet", "rates", "wire_centers", "terms")
OWN = ROOT / "tests" / "filings"


@cache
def _scorer() -> Any:
    spec = importlib.util.spec_from_file_location("score", shared("score.py"))
    assert spec and spec.loader
    sys.modules["score"] = module = importlib.util.module_from_spec(spec)
    sys.dont_write_bytecode = True
    spec.loader.exec_module(module)
    return module


def key_for(path: Path) -> Path:
    return path.parent if OWN in path.parents else SHARED / "answers" / path.stem


def score(filing: tariffbook.Filing, key: Path, anywhere: bool = False) -> dict[str, Any]:
    return dict(_scorer().score(key, to_json(filing), anywhere))


def keyed_files() -> list[Path]:
    found = [*sorted(SHARED.glob("filings/*")), *sorted(SHARED.glob("utility-pdfs/*"))]
    return [path for path in [*found, *sorted(OWN.glob("*/filing.*"))] if key_for(path).exists()]


def print_row(name: str, tallies: dict[str, Any]) -> None:
    cells = (f"{tallies[part].score:.1%}" if part in tallies else "" for part in PARTS)
    print(
        f"{name:<28}"
        + "".join(f"{cell:>{max(len(p), 6) + 1}}" for cell, p in zip(cells, PARTS, strict=True))
    )
    if "--misses" in sys.argv:
        print(
            "".join(f"    {miss}\n" for tally in tallies.values() for miss in tally.misses), end=""
        )


def main() -> None:
    print(" " * 28 + "".join(f"{part:>{max(len(part), 6) + 1}}" for part in PARTS))
    for path in keyed_files():
        name = path.parent.name + path.suffix if OWN in path.parents else path.name
        print_row(name, score(tariffbook.read_filing(path), key_for(path), path.suffix == ".docx"))
    if shutil.which("tesseract"):
        original = shared("filings/prairie-fcc-2.pdf")
        with tempfile.TemporaryDirectory() as folder:
            for name, worn in (("scan, clean", False), ("scan, skewed and noisy", True)):
                scanned = scan(original, Path(folder, "scan.pdf"), worn)
                print_row(name, score(tariffbook.read_filing(scanned), key_for(original)))


if __name__ == "__main__":
    main()
