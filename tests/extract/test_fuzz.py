"""Damaged and senseless filings end in sound records or in a one-line error, never otherwise."""

import dataclasses
import io
import math
import random
import re
import tempfile
import zipfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

import pypdfium2 as pdfium
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tariffbook
from tariffbook.extract.files.pdf import reader as pdf
from tariffbook.normalize.expected_pages import expected_pages
from tariffbook.schema.records import CheckSheetEntry, Source
from tests.support import CORPUS, ROOT, check_sheet, page

FILINGS = ROOT / "tests" / "filings"
TEXTS = sorted([*CORPUS.glob("*.txt"), *FILINGS.glob("*/filing.txt"), *FILINGS.glob("*/filing.md")])
PDFS = sorted([*CORPUS.glob("*.pdf"), *FILINGS.glob("*/transmittal.pdf")])
WORD = FILINGS / "ruled" / "filing.docx"

NUMBERS = ["0", "00", "1", "99", "0001", "9999", "2147483648", "9" * 30, "9" * 4400]
NUMBERS += ["٣", "１２", "²", "①", "½", "1,000", "0.0", "1.2.3", "-1", ""]
DATES = ["February 30, 2021", "February 29, 2020", "January 1, 0001", "December 31, 9999"]
DATES += ["2/29/2024", "0/0/00", "1901-01-01", "12/31/2199", "July 1, 2021", "7/1/22 - 6/30/21"]
WORDS = """
$ $0 $0.00 $.004 $1,486.00 5¢ 1.5% % ICB N/A None * ** (1) (A) (I) (R) (N) A. 1. 3.1
3.1.2 | || - -- • ^{1} ^{} <sup> </sup> <br> ~~ # &#0; &#xD800; &#12; &#10; ( ) İ ſ K
Original Revised 1st 2nd Page Sheet Title Cancels Issued: Effective: through to per
Originating Terminating Monthly Nonrecurring minute mile days percent hundred V H
"""
TOKENS = [
    *NUMBERS,
    *DATES,
    *WORDS.split(),
    *["\0", "\x1c", "\x85", "\u2028", "\ue000", "\ue002", "\t", "\f", "\r", "    ", "......"],
    *["CHECK SHEET", "Transmittal No.", "Tariff F.C.C. No.", "Section", "(Cont'd)", "Pages 1 to"],
    *["Local Switching", "Tandem Switching", "Toll Free", "FTWYIN06DS0", "Idaho", "See Note"],
    *["late payment charge of", "a PIU of", "dispute within", "per month", "access minutes"],
]


def soup(rng, most=8):
    gap = rng.choice([" ", " ", "   ", "\t", " | ", ""])
    return gap.join(rng.choices(TOKENS, k=rng.randint(1, most)))


def swap(rng, pattern, text, choices):
    found = list(re.finditer(pattern, text))
    if not found:
        return text
    match = rng.choice(found)
    return text[: match.start()] + rng.choice(choices) + text[match.end() :]


def mutated_text(rng, text):
    lines = text.split("\n")
    for _ in range(rng.choice([3, 15, 60])):
        at, other = rng.randrange(len(lines)), rng.choice(lines)
        line, run = lines[at], lines[at : at + rng.randint(1, 8)]
        lines[at : at + len(run)] = rng.choice(
            [
                rng.sample(run, len(run)),
                run[1:] or [""],
                run * 2,
                [other, *run],
                [soup(rng), *run],
                [line[: len(line) // 2] + other[len(other) // 2 :], *run[1:]],
                [swap(rng, r"\d+", each, NUMBERS) for each in run],
                [swap(rng, r"\d", each, "0123456789") for each in run],
                [swap(rng, r"\w+ \d+, \d{4}|\d+/\d+/\d+", each, DATES) for each in run],
                [swap(rng, r"[^\s|]+", each, ["", *TOKENS]) for each in run],
                [swap(rng, r"[isk]", each, "İıſK") for each in run],
            ]
        )
    return "\n".join(lines)


def damaged(rng, content):
    data = bytearray(content)
    for _ in range(rng.choice([1, 4, 30])):
        at = rng.randrange(len(data))
        data[at : at + rng.choice([1, 1, 1, 40])] = rng.randbytes(rng.choice([0, 1, 1, 1]))
    return bytes(data[: rng.randrange(len(data))] if rng.random() < 0.1 else data)


@cache
def word_parts():
    with zipfile.ZipFile(WORD) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(parts):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return packed.getvalue()


def mutated_word(rng):
    """A sound archive of unsound parts."""
    parts = dict(word_parts())
    for name in rng.choice([["word/document.xml"], rng.sample(sorted(parts), 3)]):
        xml = parts[name].decode("latin-1")
        for _ in range(rng.choice([1, 10])):
            xml = swap(rng, r'(?<==")[^":]*(?=")', xml, ["", "-1", "1e999", "nan", "999999999"])
            xml = swap(rng, r' \w[\w:]*(?<!xmlns)="[^"]*"|<[\w:]+ ?[^<>]*/>', xml, [""])
        parts[name] = rng.choice([xml.encode("latin-1")] * 5 + [b"<a/>"])
    return zipped(parts)


def drawn_pdf(stream, box="0 0 612 792"):
    """A one-page PDF, whose index of objects PDFium rebuilds."""
    stamp = "BT /F 10 Tf 72 760 Td (Quillfeather Telephone Company  Original Page 7) Tj ET"
    stream = f"{stamp} {stream}"
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[{box}]/Contents 4 0 R/Resources<</Font<</F"
        "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>",
        f"<</Length {len(stream)}>>stream\n{stream}\nendstream",
    ]
    body = "".join(f"{n} 0 obj\n{text}\nendobj\n" for n, text in enumerate(objects, 1))
    return f"%PDF-1.4\n{body}trailer<</Root 1 0 R>>\n%%EOF\n".encode("latin-1")


def odd_drawing(rng):
    def numbers(count):
        odd = ["0", "-1", "0.0001", "2000000000", "9" * 38 + ".0", "-" + "9" * 30 + ".0"]
        return " ".join(rng.choice(odd + ["1", "10", "300", "500"] * 4) for _ in range(count))

    words = ["$4.00", "Monthly", "Per port", "3.1 Ports", "a\\000b $1", "\\(I\\)", "\\262", "...."]
    steps = [
        rng.choice(
            [
                f"BT /F {numbers(1)} Tf {numbers(2)} Td ({rng.choice(words)}) Tj ET",
                f"BT /F 10 Tf {numbers(1)} 0 0 {numbers(3)} Tm ({rng.choice(words)}) Tj ET",
                f"{numbers(2)} m {numbers(2)} l S",
                f"{numbers(4)} re S",
                f"{numbers(1)} 0 0 1 0 0 cm" if rng.random() < 0.2 else "",
            ]
        )
        for _ in range(25)
    ]
    return drawn_pdf(" ".join(steps), rng.choice(["0 0 612 792", numbers(4)]))


def leaves(value):
    if dataclasses.is_dataclass(value):
        value = [getattr(value, field.name) for field in dataclasses.fields(value)]
    if isinstance(value, list | tuple):
        for part in value:
            yield from leaves(part)
    else:
        yield value


def storable(value):
    if isinstance(value, str):
        return not re.search("[\0\ud800-\udfff]", value)
    if isinstance(value, int):
        return abs(value) < 2**31
    return not isinstance(value, float) or math.isfinite(value)


def outcome(content, earlier=CORPUS / "transmittal-15.txt"):
    """Read, store, audit and compare a file. Gives its records, or why it is refused."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "filing")
        path.write_bytes(content)
        try:
            filing = tariffbook.read_filing(path)
        except tariffbook.InputError as error:
            assert re.fullmatch(r"Cannot read [^\n]{10,400}\.", str(error))
            return str(error)
        assert [value for value in leaves(filing) if not storable(value)] == []
        with tariffbook.Store(Path(folder, "store.db")) as store:
            store.ingest(path, tariff="odd")  # whatever can be read can be stored
            assert all(finding.message for finding in store.check("odd"))
        try:
            tariffbook.diff_files(earlier, path)
        except tariffbook.InputError as error:
            assert re.fullmatch(r"[^\n]+\.", str(error))
        return filing


def mutated_sample(rng):
    sample = rng.choice(TEXTS)
    return mutated_text(rng, sample.read_text("utf-8")).encode(), sample


def soup_of_pages(rng):
    bodies = ["\n".join(soup(rng) for _ in range(20)) for _ in range(3)]
    pages = [page(body, str(number)) for number, body in enumerate(bodies, 2)]
    return (rng.choice("\f\n").join([check_sheet("1:Original 2:Original"), *pages]).encode(),)


def damaged_file(rng):
    return (damaged(rng, rng.choice([*PDFS, WORD, WORD]).read_bytes()),)


MAKERS = {
    "samples": mutated_sample,
    "soups": soup_of_pages,
    "bytes": damaged_file,
    "word": lambda rng: (mutated_word(rng),),
    "drawings": lambda rng: (odd_drawing(rng),),
}


@pytest.fixture(autouse=True)
def no_tesseract(monkeypatch):
    """Damage can make a page look like a scan, and recognising those would take minutes."""
    monkeypatch.setenv("PATH", "")


@pytest.mark.parametrize("kind", MAKERS)
@settings(max_examples=6)
@given(seed=st.integers(0, 2**32))
def test_odd_filing_is_read_soundly_or_refused_in_one_line(kind, seed):
    assert pdf.OUR_FAULT not in repr(outcome(*MAKERS[kind](random.Random(seed))))


def test_a_page_that_defeats_the_reader_is_reported_and_the_others_are_kept(monkeypatch):
    whole, page_lines = tariffbook.read_filing(PDFS[0]), pdf.page_lines
    monkeypatch.setattr(pdf, "page_lines", lambda page, n: [][0] if n == 3 else page_lines(page, n))
    filing = tariffbook.read_filing(PDFS[0])
    unread = [(f.source.pdf_page, f.severity) for f in filing.findings if f.code == "unread_page"]
    assert unread == [(3, "error")]
    kept = [rate.amount for rate in whole.rates if rate.source.pdf_page != 3]
    assert kept and [rate.amount for rate in filing.rates] == kept


def read_text(body, **stamp):
    return outcome(page(body, **stamp).encode())


def test_nul_is_dropped_from_the_quoted_line():
    (rate,) = read_text("3.1 Ports\nPer po\0rt    $4.00").rates
    assert rate.source.text == "Per port $4.00"


@pytest.mark.parametrize("number", ["9" * 4400, "1①"], ids=["huge", "circled"])
def test_senseless_transmittal_number_is_not_taken(number):
    assert read_text("3.1 Ports", transmittal=number).pages[0].transmittal is None


def test_letter_that_only_folds_to_ascii_does_not_make_a_revision_original():
    text = page("3.1 Ports").replace("Original", "Fİrſt Revised")
    assert outcome(text.encode()).pages[0].revision == 1


@pytest.mark.parametrize("day", ["2021-02-30", "0001-01-01", "9999-12-31"])
def test_impossible_date_is_left_null(day):
    assert read_text("3.1 Ports", effective=day, issued="2020-06-01").pages[0].effective is None


@pytest.mark.parametrize("prefix", ["AB", "A-", "12-"])
def test_gap_among_prefixed_page_numbers(prefix):
    listed = check_sheet(f"1:Original {prefix}1:Original {prefix}3:Original")
    entries = outcome(listed.encode()).check_sheet
    assert f"{prefix}2" in [each.number for each in expected_pages(entries, None)]


def test_scattered_page_numbers_do_not_imply_a_vast_tariff():
    entries = [
        CheckSheetEntry(page=f"{section}-{n}", revision=0, source=Source(text=""))
        for section in range(1, 50)
        for n in (1, 1999)
    ]
    assert len(expected_pages(entries, None)) == len(entries)


@pytest.mark.parametrize(
    "name", ["word/document.xml", "word/settings.xml", "word/header1.xml", "[Content_Types].xml"]
)
def test_word_part_of_the_wrong_kind_is_damage(name):
    assert "damaged" in outcome(zipped(word_parts() | {name: b"<a/>"}))


def test_infinite_column_width_in_word_is_damage():
    name = "word/document.xml"
    xml = re.sub(rb'(gridCol w:w=")\d+', rb"\g<1>1e999", word_parts()[name])
    assert "damaged" in outcome(zipped(word_parts() | {name: xml}))


def test_pdf_text_at_no_real_place_is_left_out():
    vast = "9" * 38 + ".0"
    matrix = f"{vast} 0 0 {vast} 0 0 cm " * 2
    filing = outcome(drawn_pdf(f"{matrix} 0 0 m 9 0 l S BT /F 10 Tf 5 5 Td (Port) Tj ET"))
    assert [(each.number, each.text) for each in filing.pages] == [("7", "")]


def test_pdfium_is_entered_and_closed_only_under_the_lock(monkeypatch):
    calls = []

    def watch(kind, name):
        method = getattr(kind, name)

        def watched(*arguments, **options):
            calls.append(pdf.PDFIUM._is_owned())
            return method(*arguments, **options)

        monkeypatch.setattr(kind, name, watched)

    for kind in (pdfium.PdfDocument, pdfium.PdfPage, pdfium.PdfTextPage, pdfium.PdfBitmap):
        watch(kind, "__init__")
        watch(kind, "close")
    content = PDFS[0].read_bytes()
    with ThreadPoolExecutor(2) as pool:
        pictures = [pool.submit(pdf.page_picture, content, number, 72) for number in (1, 2)]
    assert all(picture.result()[0].width > 500 for picture in pictures)
    assert set(calls) == {True}
