"""Read a PDF, or a picture of pages, into the layout model."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import cycle, islice
from multiprocessing import parent_process
from typing import TYPE_CHECKING, Any

from tariffbook.extract.files.isolation import isolated, starts_quickly
from tariffbook.extract.files.kinds import is_picture
from tariffbook.extract.files.layout import Document, Line, Progress
from tariffbook.extract.files.limits import LINES, check_pages, refuse_past
from tariffbook.extract.files.pdf.attachments import attachments, is_cover
from tariffbook.extract.files.pdf.document import PDFIUM, opened, opened_page
from tariffbook.extract.files.pdf.images import count_images, image_as_pdf
from tariffbook.extract.files.pdf.lines import page_lines
from tariffbook.extract.files.pdf.page import draw_page, read_page
from tariffbook.extract.files.scan.ocr import OcrError
from tariffbook.schema.cores import core_count
from tariffbook.schema.errors import InputError
from tariffbook.schema.records import Finding, Source

if TYPE_CHECKING:
    from PIL.Image import Image

OUR_FAULT = "Tariffbook failed on it"
_MOST_WORKERS = 4
_WORTH_STARTING = 300_000
"""Bytes. A smaller file is read sooner than a second Python starts."""
_BATCH = 40
"""Pages read before the file is opened afresh; PDFium keeps all it has parsed until then."""
_OBJECT = re.compile(rb"\d+\s+\d+\s+obj\b")
_UNMARKED_END = re.compile(rb"startxref\s+\d+\s[\s%EOF\0]*$")
"""The end of a file that lacks nothing but its end marker."""


@dataclass(frozen=True, slots=True)
class _Survey:
    pages: int
    attached: tuple[str, ...] = ()
    """The names of the files that it carries."""
    inner: bytes | None = None
    """The file that it is only a cover for."""


@dataclass(frozen=True, slots=True)
class _Unread:
    """A page that could not be read."""

    cause: str


def read_pdf(content: bytes, progress: Progress) -> Document | bytes:
    """Its lines; or, if it is only a cover, the file that it carries."""
    workers = _worker_count(content)
    with isolated([partial(_share, content, k, workers) for k in range(workers)]) as shares:
        survey: _Survey = [next(share) for share in shares][-1]
        if survey.inner is not None:
            return survey.inner
        if not survey.pages:
            raise InputError("it is a PDF with no pages. Download it again.")
        check_pages(survey.pages)
        pages = (next(share) for share in islice(cycle(shares), survey.pages))
        document = _gathered(pages, survey.pages, progress)
    document.findings += map(_unread_attachment, survey.attached)
    return document


def page_picture(content: bytes, number: int, dpi: float) -> tuple["Image", float]:
    """A page with its text upright, as boxes are measured, and the picture's dots per inch."""
    while (inner := _survey(content).inner) is not None:
        content = inner
    with _pages(content) as page_at, page_at(number - 1) as (page, index):
        try:
            return draw_page(page, index, dpi)
        except OcrError as error:
            raise InputError(f"Page {number} cannot be drawn: {error}") from error


def _worker_count(content: bytes) -> int:
    one_of_many = parent_process() is not None  # its siblings have the other cores
    if one_of_many or not (starts_quickly() or len(content) > _WORTH_STARTING):
        return 1
    return min(core_count(), _MOST_WORKERS)


def _share(content: bytes, first: int, step: int) -> Iterator[Any]:
    """The file's survey, and then one worker's pages."""
    yield (survey := _survey(content))
    indexes = range(first, 0 if survey.inner else survey.pages, step)
    for start in range(0, len(indexes), _BATCH):
        with _pages(content) as page_at:
            for index in indexes[start : start + _BATCH]:
                yield _read_alone(page_at, index)


def _read_alone(page_at: Callable[[int], Any], index: int) -> Document | _Unread:
    """One page's lines. A page that defeats the reader must not cost the file its other pages."""
    try:
        with page_at(index) as (page, position):
            found = read_page(page, position)
        return page_lines(found, index + 1)
    except OcrError as error:
        return _Unread(str(error))
    except (ArithmeticError, LookupError, ValueError) as error:
        return _Unread(f"{OUR_FAULT} ({error!r}). Print it to a new PDF, and report the fault.")


def _survey(content: bytes) -> _Survey:
    if is_picture(content):
        return _Survey(count_images(content))
    # PDFium can open a file that has lost its end, and would show the lost pages as blank.
    _, marker, after = content.rpartition(b"%%EOF")
    if (not marker or _OBJECT.search(after)) and not _UNMARKED_END.search(after[-100:]):
        raise InputError("it is a truncated PDF. Download it again.")
    with opened(content) as document, PDFIUM:
        carried = attachments(document)
        if not (carried and is_cover(document)):
            return _Survey(len(document), tuple(carried))
    if len(carried) > 1:
        names = ", ".join(carried)
        raise InputError(f"it is a cover for several attachments ({names}). Save and read each.")
    return _Survey(0, inner=next(iter(carried.values())))


@contextmanager
def _pages(content: bytes) -> Iterator[Callable[[int], Any]]:
    """Gives a way to open each page, with its position in the PDF that holds it."""

    @contextmanager
    def of_picture(index: int) -> Iterator[tuple[Any, int]]:
        with opened(image_as_pdf(content, index)) as document, opened_page(document, 0) as page:
            yield page, 0

    @contextmanager
    def of_pdf(document: Any, index: int) -> Iterator[tuple[Any, int]]:
        with opened_page(document, index) as page:
            yield page, index

    if is_picture(content):
        yield of_picture
    else:
        with opened(content) as document:
            yield partial(of_pdf, document)


def _gathered(pages: Iterator[Document | _Unread], count: int, progress: Progress) -> Document:
    document, failed = Document([]), 0
    for number, page in enumerate(pages, 1):
        if isinstance(page, _Unread):
            failed += 1
            if failed == count:
                raise InputError(f"no page of it could be read: {page.cause}")
            page = Document([], 1, [_unread_page(number, page.cause)])
        document.lines += page.lines or [Line([], "", "points", sheet=number, top=0, bottom=0)]
        document.findings += (replace(each, page_index=document.sheets) for each in page.findings)
        document.sheets += page.sheets
        refuse_past(len(document.lines), LINES, "lines")
        progress(number, count)
    return document


def _unread_page(number: int, cause: str) -> Finding:
    return Finding(
        code="unread_page",
        severity="error",
        message=f"Page {number} of the file could not be read: {cause}",
        source=Source(text="", pdf_page=number),
    )


def _unread_attachment(name: str) -> Finding:
    return Finding(
        code="unread_attachment",
        severity="warning",
        message=f'The attachment "{name}" was not read. If it is a filing, save it and read it.',
        page_index=0,
        source=Source(text=name, pdf_page=1),
    )
