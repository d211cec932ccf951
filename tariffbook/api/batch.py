"""Ingest many files: read them side by side, and store them one at a time."""

from collections.abc import Iterator
from pathlib import Path

from tariffbook.api.ingest import Ingested, Prepared, ingest, prepare
from tariffbook.db.connection import Database
from tariffbook.extract.layout import Progress
from tariffbook.pipeline import read_file
from tariffbook.schema.errors import InputError


def _prepare_all(
    files: list[Path], vocabulary: str | None, progress: Progress | None
) -> Iterator[Prepared | InputError]:
    for file in files:
        try:
            yield prepare(read_file(file), file.name, vocabulary, progress)
        except InputError as error:
            yield error


def ingest_many(
    database: Database,
    files: list[Path],
    tariff: str | None,
    dry_run: bool,
    replace: bool,
    vocabulary: str | None,
    progress: Progress | None,
) -> Iterator[Ingested]:
    for file, prepared in zip(files, _prepare_all(files, vocabulary, progress), strict=True):
        try:
            if isinstance(prepared, InputError):
                raise prepared
            yield ingest(database, prepared, tariff, dry_run=dry_run, replace=replace)
        except InputError as error:
            yield Ingested(file=file.name, status="failed", error=str(error))
