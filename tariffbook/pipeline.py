"""From a file's bytes to its records."""

import gc
import io
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from tariffbook.extract.body import Body, read_body
from tariffbook.extract.files.layout import Document, Progress
from tariffbook.extract.files.limits import FILE_BYTES, refuse_past
from tariffbook.extract.files.readers import read_document
from tariffbook.extract.notation.symbols import read_legend
from tariffbook.extract.pages.admission import admit
from tariffbook.extract.pages.change_marks import with_margin_lifted
from tariffbook.extract.pages.pagination import Pagination, paginate
from tariffbook.extract.pages.title import read_tariff
from tariffbook.extract.printed import PrintedRate
from tariffbook.extract.prose.reading import read_prose
from tariffbook.extract.wire_centers import read_wire_centers
from tariffbook.normalize import assemble
from tariffbook.normalize.dimensions import is_energy
from tariffbook.normalize.doubts.accounting import unaccounted
from tariffbook.normalize.doubts.checks import with_doubts
from tariffbook.normalize.page_identity import settle_pages
from tariffbook.normalize.rates import is_price, make_rates
from tariffbook.schema.errors import InputError
from tariffbook.schema.records import Filing
from tariffbook.schema.vocabulary import Vocabulary


def read_file(path: Path) -> bytes:
    try:
        refuse_past(path.stat().st_size, FILE_BYTES, "bytes")
        if path.is_file():
            return path.read_bytes()
        with path.open("rb") as stream:  # a pipe does not know its size
            content = io.BytesIO()
            while chunk := stream.read(1 << 20):
                content.write(chunk)
                refuse_past(content.tell(), FILE_BYTES, "bytes or more")
            return content.getvalue()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    except InputError as error:
        raise InputError(f"Cannot read {path}: {error}") from error


@dataclass(frozen=True, slots=True)
class Stages:
    """A filing, with what the stages before it saw."""

    pagination: Pagination
    body: Body
    printed: Sequence[PrintedRate]
    """The filing's rates as they are printed, in the same order."""
    filing: Filing


def read_content(
    content: bytes, name: str, vocabulary: Vocabulary, progress: Progress | None = None
) -> Filing:
    return read_stages(content, name, vocabulary, progress).filing


def read_stages(
    content: bytes, name: str, vocabulary: Vocabulary, progress: Progress | None = None
) -> Stages:
    collecting = gc.isenabled()
    gc.disable()  # reading makes many objects and no garbage cycles; scanning them costs a fifth
    try:
        return _stages(read_document(content, progress or (lambda done, total: None)), vocabulary)
    except InputError as error:
        raise InputError(f"Cannot read {name}: {error}") from error
    finally:
        if collecting:
            gc.enable()


def _stages(document: Document, vocabulary: Vocabulary) -> Stages:
    pagination = paginate(with_margin_lifted(document), vocabulary)
    sheets, check_sheet = pagination.sheets, pagination.check_sheet
    settled = settle_pages(pagination)
    follows = assemble.follow_on(settled.pages, settled.whole, check_sheet)
    body = read_body(pagination, follows, vocabulary)
    prose = read_prose(body, vocabulary)

    legend = read_legend(line for sheet in sheets for line in sheet.body)
    energy = is_energy((line.text for sheet in sheets for line in sheet.lines), vocabulary)
    priced = [rate for rate in (*body.rates, *prose.rates) if is_price(rate, vocabulary)]
    printed = assemble.in_reading_order(priced, body.sheets)
    pages = assemble.with_text_and_symbols(settled.pages, sheets, body, printed, legend)
    rates = make_rates(printed, prose.references, pages, legend, energy, vocabulary)
    rates, doubts = with_doubts(rates, printed, pages, sheets, body, energy, vocabulary)
    unread = unaccounted(replace(pagination, sheets=body.sheets), body, printed)

    filing = Filing(
        tariff=read_tariff(sheets, vocabulary),
        whole=settled.whole,
        pages=tuple(pages),
        check_sheet=tuple(check_sheet.entries),
        check_sheet_through=check_sheet.through,
        symbols=legend,
        sections=assemble.on_pages(list(assemble.make_sections(body)), pages),
        rates=assemble.on_pages(rates, pages),
        wire_centers=assemble.on_pages(read_wire_centers(body.passages), pages),
        terms=assemble.on_pages(prose.terms, pages),
        references=assemble.on_pages(prose.references, pages),
        findings=assemble.on_pages(
            [*assemble.by_line(document, pages), *settled.findings, *unread, *doubts], pages
        ),
    )
    return Stages(pagination, body, printed, admit(filing, sheets, vocabulary))
