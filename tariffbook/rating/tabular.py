"""Tables as people save them: any common separator or encoding, a title above the header, Excel."""

import codecs
import csv
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from fnmatch import fnmatchcase
from pathlib import Path
from typing import IO

from tariffbook.schema.encoding import marked_encoding
from tariffbook.schema.errors import InputError
from tariffbook.schema.vocabulary import plain

Synonyms = Mapping[str, str]
"""Each column's name, and the other names that it goes by, separated by commas; * is any text."""
SEPARATORS = ",;\t|"
_TITLE_LINES = 30
_UNPACKED_BYTES = 200_000_000
_NUMBER = re.compile(r"-?(?:\d{1,3}(?:[, ']\d{3})+|\d{0,15})(?:\.\d{1,20})?(?:[eE][-+]?0?\d)?")
# 0,0094 or 1.395,00; but 1,234 could be either.
_DECIMAL_COMMA = re.compile(r"[$(-]*(?:\d+,(?:\d\d?|\d{4,})|0,\d+|\d{1,3}(?:[.\s]\d{3})+,\d+)\)?")
# 90.000 or 1,234, in a file that has decimal commas.
_CONTINENTAL = re.compile(r"[$(-]*(?:[1-9]\d{0,2}(?:[.\s]\d{3})+|\d+)(?:,\d+)?\)?")


@dataclass(frozen=True, slots=True)
class Header:
    line: int
    """Its line, from 1."""
    separator: str
    columns: dict[str, int]
    """Each known column's position."""
    width: int


@contextmanager
def opened(path: Path) -> Iterator[IO[bytes]]:
    """The file's bytes, unzipped if it is gzipped. Faults in reading it become one clear line."""
    try:
        with path.open("rb") as file:
            zipped = file.peek(2)[:2] == b"\x1f\x8b"
            yield gzip.GzipFile(fileobj=file) if zipped else file  # type: ignore[misc]
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(
            f"Cannot read {path}: it is a damaged or truncated gzip file. Copy it again."
        ) from error
    except OSError as error:
        raise InputError(
            f"Cannot read {path}: {error.strerror}. Check the path and free space."
        ) from error


def encoding_of(start: bytes) -> str:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return marked_encoding(start) or "cp1252"
    return marked_encoding(start) or "utf-8"


def split_line(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=separator != "\t"), [])
    except csv.Error:
        return []


def name_columns(cells: Sequence[str], synonyms: Synonyms) -> dict[str, int]:
    """Where several cells could be a column, the earliest of its names wins."""
    printed = [plain(cell).replace(" ", "").removesuffix("usd") for cell in cells]
    found: dict[str, int] = {}
    for loosely in (False, True):  # a pattern must fit one cell, which no exact name wants
        for column, others in synonyms.items():
            names = (re.sub(r"[ _]", "", name) for name in (column, *others.split(",")))
            for name in (name for name in names if name and ("*" in name) == loosely):
                if not loosely and name not in printed:
                    continue
                places = [
                    place
                    for place, cell in enumerate(printed)
                    if fnmatchcase(cell, name) and place not in found.values()
                ]
                if places and (len(places) == 1 or not loosely):
                    found.setdefault(column, places[0])
    return found


def find_header(lines: Sequence[str], synonyms: Synonyms) -> Header | None:
    """The line, among the first few, that names the most known columns."""
    headers = [
        Header(number, separator, name_columns(cells, synonyms), len(cells))
        for number, line in enumerate(lines[:_TITLE_LINES], 1)
        for separator in SEPARATORS
        if (cells := split_line(line, separator)) and (len(cells) > 1 or separator == ",")
    ]
    best = max(headers, key=lambda header: len(header.columns), default=None)
    return best if best and best.columns else None


def read_table(
    path: Path, synonyms: Synonyms, required: Sequence[str]
) -> list[tuple[int, dict[str, str]]]:
    """A small CSV or Excel table's rows with their lines. A column in `required` may be "a|b"."""
    with opened(path) as file:
        content = file.read(_UNPACKED_BYTES + 1)
    if len(content) > _UNPACKED_BYTES:
        raise InputError(f"{path} is over the limit of {_UNPACKED_BYTES:,} bytes. Split it.")
    header, rows = (
        _sheet_rows(content, path, synonyms)
        if content.startswith(b"PK")
        else _text_rows(content, path, synonyms)
    )
    for choices in required:
        if not header or not set(choices.split("|")) & set(header.columns):
            raise InputError(
                f"{path} has no {choices.replace('|', ' or ')} column. Name one so in its header."
            )
    assert header
    return [
        (
            line,
            {
                name: cells[at].strip()
                for name, at in header.columns.items()
                if at < len(cells) and cells[at].strip()
            },
        )
        for line, cells in rows
        if line > header.line and any(cell.strip() for cell in cells)
    ]


def _text_rows(
    content: bytes, path: Path, synonyms: Synonyms
) -> tuple[Header | None, list[tuple[int, list[str]]]]:
    text = content.decode(encoding_of(content), errors="replace")
    header = find_header(re.split(r"\r\n|\r|\n", text[:100_000]), synonyms)
    if not header:
        return None, []
    reader = csv.reader(
        io.StringIO(text, newline=""),
        delimiter=header.separator,
        skipinitialspace=header.separator != "\t",
        strict=True,
    )
    rows, start = [], 1
    try:
        for cells in reader:
            if start > header.line and any(cell.strip() for cell in cells[header.width :]):
                raise csv.Error(f"it has {len(cells)} fields under a header of {header.width}")
            rows.append((start, cells))
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"{path}, line {start}: {error}. Check its quotation marks and separators."
        ) from error
    return header, _with_decimal_points(rows) if header.separator != "," else rows


def _with_decimal_points(rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    """One sure decimal comma shows that the file's points mark thousands."""
    if not any(_DECIMAL_COMMA.fullmatch(cell.strip()) for _, cells in rows for cell in cells):
        return rows

    def respelt(cell: str) -> str:
        if not _CONTINENTAL.fullmatch(cell.strip()):
            return cell
        return re.sub(r"[.\s]", "", cell).replace(",", ".")

    return [(line, list(map(respelt, cells))) for line, cells in rows]


def _sheet_rows(
    content: bytes, path: Path, synonyms: Synonyms
) -> tuple[Header | None, list[tuple[int, list[str]]]]:
    from openpyxl import load_workbook

    try:
        if (
            sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist())
            > _UNPACKED_BYTES
        ):
            raise InputError(f"{path} unpacks to over {_UNPACKED_BYTES:,} bytes. Save it as CSV.")
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = [
            [(n, list(map(_cell_text, row))) for n, row in enumerate(sheet.values, 1)]
            for sheet in book.worksheets
        ]
    except (zipfile.BadZipFile, zlib.error, KeyError, ValueError, OSError, SyntaxError) as error:
        raise InputError(
            f"{path} is not a readable Excel workbook. Save it as .xlsx or CSV."
        ) from error
    found = [
        (Header(n, "", name_columns(cells, synonyms), len(cells)), rows)
        for rows in sheets
        for n, cells in rows[:_TITLE_LINES]
    ]
    return max(found, key=lambda pair: len(pair[0].columns)) if found else (None, [])


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        return f"{Decimal(f'{value:.15g}'):f}"  # the 15 digits that Excel shows
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    return "" if value is None else str(value)


def number(text: str, what: str) -> Decimal:
    """A number as a spreadsheet shows it: "$1,234.50", "(12.00)", "60%"."""
    bare = re.sub(
        r"^\((.*)\)$", r"-\1", re.sub(r"[$%\u00a0]|USD", "", text).strip().replace("−", "-")
    ).strip()
    if not _NUMBER.fullmatch(bare) or not re.search(r"\d", bare) or re.match(r"-?0,", bare):
        raise InputError(f"{what} {text!r} is not a number" if text else f"it has no {what}")
    return Decimal(f"""{Decimal(re.sub("[, ']", "", bare)):f}""")
