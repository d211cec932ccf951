"""Ingest many files: read them side by side, and store them one at a time."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from tariffbook.api.arguments import FilePath
from tariffbook.api.ingest import Ingested, Prepared, ingest, prepare
from tariffbook.db.connection import Database
from tariffbook.extract.layout import Progress
from tariffbook.pipeline import read_file
from tariffbook.schema.errors import InputError


def list_files(paths: Iterable[FilePath]) -> list[Path]:
    """The files named, and those in the folders named, leaving out hidden and lock files."""
    files: list[Path] = []
    for path in map(Path, paths):
        inside = sorted(path.rglob("*")) if path.is_dir() else [path]
        found = [
            file
            for file in inside
            if file == path
            or (
                file.is_file()
                and not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
            )
        ]
        if not found:
            raise InputError(f"The folder {path} holds no files. Check the path.")
        files += found
    return files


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
