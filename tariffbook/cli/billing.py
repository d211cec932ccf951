"""Commands that price usage and check bills."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import tariffbook
from tariffbook.cli.options import FORMAT, Db, Format, KnownOn, Output, ProfileFile, Scheduler
from tariffbook.cli.output import Renderers, emit, say

Tariff = Annotated[
    str | None, Option(metavar="ID", help="A tariff, in place of a profile or of its choice.")
]


class BillFormat(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"
    html = "html"
    xlsx = "xlsx"


def rate(
    calls: Annotated[
        list[Path] | None, Argument(metavar="CALLS...", help="Call files, or folders of them.")
    ] = None,
    profile: ProfileFile = None,
    tariff: Tariff = None,
    inventory: Annotated[
        Path | None, Option(metavar="FILE", help="Circuits, orders and fees to bill.")
    ] = None,
    month: Annotated[
        list[str] | None,
        Option(metavar="YYYY-MM", help="The inventory's month. Default: the calls'."),
    ] = None,
    explain: Annotated[
        str | None, Option(metavar="CALL", help="Explain one call, by call_id or line.")
    ] = None,
    scheduler: Scheduler = None,
    known_on: KnownOn = None,
    db: Db = None,
    format: Annotated[BillFormat | None, FORMAT] = None,
    output: Output = None,
) -> None:
    """Price usage. Exits 1 if any is unrated, rejected or repeated."""
    from tariffbook.reports import bill as report
    from tariffbook.reports.export import as_csv, as_json, as_workbook
    from tariffbook.reports.html import render
    from tariffbook.reports.terminal import paragraph
    from tariffbook.reports.wording import accounting

    with tariffbook.Store(db) as store:
        if explain:
            found = store.explain(
                calls or (), explain, profile=profile, tariff=tariff, known_on=known_on
            )
            emit(
                {
                    "table": lambda: "".join(map(paragraph, (found.place, *found.steps))),
                    "json": lambda: as_json(found),
                },
                format,
                output,
            )
            return
        bill = store.rate(
            calls or (),
            profile=profile,
            tariff=tariff,
            inventory=inventory,
            months=month or (),
            scheduler=scheduler,
            known_on=known_on,
        )
    renderers: Renderers = {
        "table": lambda: report.as_table(bill),
        "json": lambda: as_json(bill),
        "csv": lambda: as_csv(report.line_grid(bill)),
        "html": lambda: render("bill.html", bill=bill),
        "xlsx": lambda: as_workbook(report.as_sheets(bill)),
    }
    emit(renderers, format, output)
    needs_a_person = bool(bill.unrated or bill.rejected or bill.repeated)
    if needs_a_person and (output or format not in (None, "table")):
        say(f"{accounting(bill)} Repeated call IDs: {len(bill.repeated)}.")
    raise Exit(int(needs_a_person))


def audit(
    invoice: Annotated[Path, Argument(help="A received bill, as CSV or Excel.")],
    profile: ProfileFile = None,
    tariff: Tariff = None,
    known_on: KnownOn = None,
    db: Db = None,
    format: Format = None,
    output: Output = None,
) -> None:
    """Check a received bill against the tariff. Exits 1 on an overcharge or an unchecked line."""
    from tariffbook.reports.bill import audit_table
    from tariffbook.reports.export import Grid, as_csv, as_json, as_workbook
    from tariffbook.schema.bills import InvoiceLine

    with tariffbook.Store(db) as store:
        found = store.audit(invoice, profile=profile, tariff=tariff, known_on=known_on)
    renderers: Renderers = {
        "table": lambda: audit_table(found),
        "json": lambda: as_json(found),
        "csv": lambda: as_csv(Grid.of(found.lines, InvoiceLine)),
        "xlsx": lambda: as_workbook({"Audit": Grid.of(found.lines, InvoiceLine)}),
    }
    emit(renderers, format, output)
    raise Exit(int(bool(found.overcharges or found.unchecked)))
