"""Run Tesseract."""

import io
import os
import re
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from tariffbook.extract.files.words import Rule

if TYPE_CHECKING:
    from PIL.Image import Image

_SECONDS = 180


class OcrError(Exception):
    """A page could not be recognised; the message says what to do."""


@dataclass(frozen=True, slots=True)
class Seen:
    """A word in a picture of one line."""

    text: str
    left: int
    """Its right edge is of no use: Tesseract often gives the end of the line."""
    confidence: float
    """Of 100."""


@dataclass(frozen=True, slots=True)
class Placed:
    """A word in a picture of a page."""

    text: str
    box: Rule
    """In points."""
    confidence: float


def require() -> None:
    if not shutil.which("tesseract"):
        raise OcrError(
            "scanned pages need Tesseract. Install it (on Debian or Ubuntu, `apt install"
            " tesseract-ocr`; on macOS, `brew install tesseract`) and read the file again."
        )


def read_lines(lines: Sequence["Image"]) -> list[list[Seen]]:
    """The words in each picture. Mode 13 takes a picture as one line, and leaves none of it out."""
    if not lines:
        return []
    pages = io.BytesIO()
    lines[0].save(pages, "TIFF", save_all=True, append_images=lines[1:])
    found: list[list[Seen]] = [[] for _ in lines]
    for page, text, (left, *_), confidence in _words(pages.getvalue(), "--psm", "13"):
        found[page].append(Seen(text, left, confidence))
    return found


def read_whole(page: "Image", dpi: float) -> list[Placed]:
    """Mode 11 looks for words everywhere, and takes no table for a drawing."""
    page.save(picture := io.BytesIO(), "PPM")
    found = []
    for _, text, box, confidence in _words(picture.getvalue(), "--psm", "11"):
        left, top, width, height = (pixels * 72 / dpi for pixels in box)
        found.append(Placed(text, Rule(left, left + width, top, top + height), confidence))
    return found


def _words(picture: bytes, *options: str) -> Iterator[tuple[int, str, list[int], float]]:
    """Each with the index of its page, its box and its confidence."""
    done = _run(
        picture,
        *("--dpi", "300", *options),
        *("-c", "tessedit_do_invert=0"),  # to be removed in Tesseract 6, in favour of the next
        *("-c", "invert_threshold=0"),
        *("-c", "tessedit_create_tsv=1"),  # the "tsv" shorthand is a file, which may be missing
    )
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().split("\n")[0]
        raise OcrError(f"Tesseract failed ({cause}). Check that it has its English data.")
    for row in done.stdout.decode(errors="replace").splitlines()[1:]:
        _, page, _, _, _, _, *box, confidence, text = row.split("\t")
        if text.strip():
            yield int(page) - 1, text.strip(), list(map(int, box)), float(confidence)


def orientation(image: "Image") -> int:
    """The degrees clockwise that would set the page upright."""
    picture = io.BytesIO()
    image.save(picture, "PPM")
    turn = re.search(rb"Rotate: (\d+)", _run(picture.getvalue(), "--psm", "0").stdout)
    return int(turn[1]) if turn else 0


def _run(picture: bytes, *options: str) -> "subprocess.CompletedProcess[bytes]":
    try:
        return subprocess.run(
            ["tesseract", "stdin", "stdout", *options],
            input=picture,
            capture_output=True,
            timeout=_SECONDS,
            env={**os.environ, "OMP_THREAD_LIMIT": "1"},  # pages already run a core each
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise OcrError(f"Tesseract took over {_SECONDS} seconds. Scan it again.") from error
    except OSError as error:
        raise OcrError(f"Tesseract did not start ({error.strerror}). Install it again.") from error
