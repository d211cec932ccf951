"""Options that mean the same in every command."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option


class ListFormat(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


TariffId = Annotated[str, Argument(metavar="ID", help="A tariff's ID, as `tariffs` lists it.")]
AnyTariff = Annotated[str | None, Argument(metavar="[ID]", help="A tariff's ID; all without it.")]
Db = Annotated[
    str | None,
    Option(metavar="PATH_OR_URL", help="The store. Default: $TARIFFBOOK_DB, else ./tariffbook.db."),
]
FORMAT = Option("--format", help="Default: table, or by --output's ending.")
Format = Annotated[ListFormat | None, FORMAT]
Output = Annotated[Path | None, Option(metavar="FILE", help="Write here; .xlsx makes a workbook.")]
On = Annotated[str | None, Option(metavar="DATE", help="The day to answer for. Default: today.")]
KnownOn = Annotated[
    str | None, Option(metavar="DATE", help="Answer from what had been ingested by then.")
]
VocabularyFile = Annotated[
    Path | None, Option("--vocabulary", metavar="FILE", help="A TOML file of further wording.")
]
Scheduler = Annotated[
    str | None, Option(metavar="ADDRESS", help="Do the work on this Dask cluster.")
]
Reason = Annotated[str, Option(help="Why. It is kept with the change.")]
ProfileFile = Annotated[
    Path | None, Option("--profile", metavar="FILE", help="The rating profile, in TOML.")
]
