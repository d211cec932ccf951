"""Commands that read filings."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import tariffbook
from tariffbook.cli.options import Db, Output, VocabularyFile
from tariffbook.cli.output import emit, progress_bar, say


def extract(
    file: Annotated[Path, Argument(help="A filing.")],
    vocabulary: VocabularyFile = None,
    output: Output = None,
) -> None:
    """Read a filing and print it as JSON, without a store."""
    from tariffbook.reports.export import as_json

    with progress_bar(file.name) as progress:
        filing = tariffbook.read_filing(file, vocabulary=vocabulary, progress=progress)
    emit({"json": lambda: as_json(filing)}, None, output)


def ingest(
    files: Annotated[list[Path], Argument(help="Filings.")],
    tariff: Annotated[str | None, Option("--as", metavar="ID", help="The tariff's ID.")] = None,
    vocabulary: VocabularyFile = None,
    db: Db = None,
) -> None:
    """Store filings, and say what was read and what needs a look."""
    from tariffbook.reports.terminal import finding_list

    failed = False
    with tariffbook.Store(db) as store:
        for file in files:
            try:
                result = store.ingest(file, tariff=tariff, vocabulary=vocabulary)
            except tariffbook.InputError as error:
                say(str(error))
                failed = True
                continue
            print(
                f"{result.file}: {result.status} as {result.tariff},"
                f" {len(result.filing.rates)} rates"
            )
            print(finding_list(result.filing.findings), end="")
    raise Exit(2 if failed else 0)
