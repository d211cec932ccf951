"""Read keyed pages of real tariffs as scans and as pasted pictures, and score them.

Each page is cut from its file in ../shared when the benchmark runs, and is read alone.
"""

import argparse
import csv
import io
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import mean

import numpy as np
import pypdfium2 as pdfium
from PIL import Image

import tariffbook
from benchmarks.accuracy import Tallies, score
from benchmarks.measure import shared
from benchmarks.scanner import QUALITIES, scan

PAGES = {
    **{"aep-oad": 132, "boston": 3, "bpu-13": 23, "cei": 77, "dc-full": 20, "dte": 72, "enol": 1},
    **{"fcg": 82, "hvg": 2, "lge-electric": 38, "lpl-tou": 3, "master": 46, "pge-b20": 5},
    **{"pgw": 79, "rdr1": 3, "sched-089": 1, "uec-11m": 1, "wgc-vol7": 19},
}
"""The page that is taken from each file."""
_SCANS = ("worn", "fax", "office", "dark-copy", "light-copy")
_BODY = (0.15, 0.85)
"""The shares of a page's height between which it is pictured."""
_NEAREST_GAP = 25
"""Points. The picture's edge moves by up to this, so as to cut no line of type."""


def cut_page(name: str, number: int, folder: Path) -> Path:
    """Write one page, and the rows of its key, as a filing of its own."""
    key = shared(f"practice/utility/{name}")
    named = key / "source.txt"
    file = key / (named.read_text().strip() if named.exists() else "filing.pdf")
    for part in ("pages.csv", "prices.csv"):
        with (key / part).open(newline="") as rows, (folder / part).open("w", newline="") as out:
            header, *body = csv.reader(rows)
            kept = (["1", *row[1:]] for row in body if row[0] == str(number))
            csv.writer(out).writerows([header, *kept])
    with pdfium.PdfDocument(file) as source, pdfium.PdfDocument.new() as page:
        page.import_pages(source, [number - 1])
        page.save(folder / "filing.pdf")
    return folder / "filing.pdf"


def pasted(original: Path, target: Path, dpi: int, jpeg: bool = False) -> Path:
    """The page with a screenshot of its body pasted over the body."""
    with pdfium.PdfDocument(original) as document:
        page = document[0]
        left, _, right, head = page.get_bbox()
        inked = (np.array(page.render(grayscale=True).to_pil()) < 200).sum(axis=1)
        top, bottom = (_gap_near(inked, round(share * len(inked))) for share in _BODY)
        shot = page.render(scale=dpi / 72, crop=(0, len(inked) - bottom, 0, top)).to_pil()
        image = _stored(shot.convert("RGB"), document, jpeg)
        place = pdfium.PdfMatrix().scale(right - left, bottom - top)
        image.set_matrix(place.translate(left, head - bottom))
        page.insert_obj(image)
        page.gen_content()
        document.save(target)
    return target


def _gap_near(inked: "np.ndarray", row: int) -> int:
    near = range(row - _NEAREST_GAP, row + _NEAREST_GAP)
    return min(near, key=lambda each: (inked[each - 1 : each + 2].sum(), abs(each - row)))


def _stored(shot: Image.Image, document: pdfium.PdfDocument, jpeg: bool) -> pdfium.PdfImage:
    image = pdfium.PdfImage.new(document)
    if jpeg:
        shot.save(compressed := io.BytesIO(), "JPEG", quality=70)
        image.load_jpeg(io.BytesIO(compressed.getvalue()), inline=True)
    else:
        image.set_bitmap(pdfium.PdfBitmap.from_pil(shot))
    return image


FORMS: dict[str, Callable[[Path, Path], Path]] = {
    "typed": lambda original, _: original,
    "pasted-96": partial(pasted, dpi=96),
    "pasted-120": partial(pasted, dpi=120),
    "pasted-150-jpeg": partial(pasted, dpi=150, jpeg=True),
    "pasted-200": partial(pasted, dpi=200),
    **{name: partial(scan, quality=QUALITIES[name]) for name in _SCANS},
}


def read_form(name: str, number: int, form: str) -> Tallies:
    with tempfile.TemporaryDirectory() as folder:
        original = cut_page(name, number, Path(folder))
        filing = tariffbook.read_filing(FORMS[form](original, Path(folder, "changed.pdf")))
        return score(filing, original.parent)


def print_row(form: str, results: list[Tallies]) -> None:
    prices = [each["prices"] for each in results]
    stamps = [each["pages"] for each in results if each["pages"].expected]
    print(
        f"{form:<18}{mean(each.score for each in prices):>7.1%}"
        f"{mean(each.silent / (each.expected + each.extra) for each in prices):>8.1%}"
        f"{mean(each.false_alarms / max(each.right, 1) for each in prices):>14.1%}"
        f"{sum(each.right for each in stamps):>9} of {len(stamps)}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("forms", nargs="*", help=f"of {', '.join(FORMS)}; all by default")
    parser.add_argument("--misses", action="store_true", help="list each fault")
    arguments = parser.parse_args()
    if unknown := set(arguments.forms).difference(FORMS):
        parser.error(f"{', '.join(sorted(unknown))} is none of {', '.join(FORMS)}")
    print("form                right  silent  false alarms  stamps right")
    for form in arguments.forms or FORMS:
        results = {name: read_form(name, number, form) for name, number in PAGES.items()}
        print_row(form, list(results.values()))
        for name, tallies in results.items() if arguments.misses else ():
            for part, tally in tallies.items():
                print("".join(f"    {name} {part} {miss}\n" for miss in tally.misses), end="")


if __name__ == "__main__":
    main()
