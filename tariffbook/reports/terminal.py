"""Tables for a terminal. Words wrap to fit; a figure is never cut or wrapped."""

import io
import shutil
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from tariffbook.reports import wording
from tariffbook.reports.export import as_text
from tariffbook.schema.page_numbers import revision_name
from tariffbook.schema.records import Finding
from tariffbook.schema.stored import StoredPage, StoredRate, StoredTariff


def width() -> int:
    return max(80, shutil.get_terminal_size().columns)


def table(names: Sequence[str], rows: Iterable[Sequence[Any]], spaced: bool = False) -> str:
    """A name that ends in ">" heads figures, and one that ends in "!" other text not to wrap."""
    cells = [[as_text(value) for value in row] for row in rows]
    grid = Table(
        box=box.SIMPLE_HEAD,
        show_edge=False,
        pad_edge=False,
        collapse_padding=True,
        leading=int(spaced),
    )
    for index, name in enumerate(names):
        fixed = name.endswith((">", "!"))
        grid.add_column(
            name.rstrip(">!"),
            justify="right" if name.endswith(">") else "left",
            no_wrap=fixed,
            overflow="fold",
            min_width=max((len(s) for row in cells for s in row[index].split("\n")), default=0)
            if fixed
            else None,
        )
    for row in cells:
        grid.add_row(*map(Text, row))
    out = io.StringIO()
    Console(file=out, width=width(), color_system=None).print(grid, crop=False)
    return "".join(line.rstrip() + "\n" for line in out.getvalue().splitlines())


def paragraph(text: str, indent: str = "") -> str:
    lines = textwrap.wrap(
        as_text(text),
        width() - 1,
        initial_indent=indent,
        subsequent_indent=indent,
        break_on_hyphens=False,
    )
    return "\n".join(lines) + "\n"


def lines(*parts: str | None) -> str:
    return "\n".join(filter(None, parts))


def tariff_table(tariffs: Sequence[StoredTariff]) -> str:
    rows = (
        (t.id, t.issuer, t.state or t.jurisdiction, t.number, t.filings, t.effective)
        for t in tariffs
    )
    return table(["ID!", "Issuer", "Filed in!", "No.>", "Filings>", "Latest!"], rows)


def page_table(pages: Sequence[StoredPage]) -> str:
    def cell(page: StoredPage, name: str, value: object) -> str:
        return "?" if value is None else f"{value}{'~' if name in page.inferred else ''}"

    rows = (
        (
            cell(page, "number", page.key if page.number else f"? ({page.key})"),
            cell(page, "revision", None if page.revision is None else revision_name(page.revision)),
            cell(page, "issued", page.issued),
            cell(page, "effective", page.effective),
            page.transmittal and cell(page, "transmittal", page.transmittal),
            " ".join(page.symbols),
            wording.place(page.source),
        )
        for page in pages
    )
    listing = table(
        ["Page!", "Revision!", "Issued!", "Effective!", "Trans.", "Symbols", "Source"], rows
    )
    return listing + (
        "\n~ inferred, not printed   ? not known\n" if "~" in listing or "?" in listing else ""
    )


def rate_table(rates: Sequence[StoredRate], name_tariff: bool = False) -> str:
    rows = (
        (
            lines(wording.price(rate).replace(" ", "\n"), f"#{rate.id}"),
            lines(
                rate.label,
                "; ".join(filter(None, [rate.element, wording.basis(rate), wording.limits(rate)])),
                wording.elsewhere(rate),
                *rate.cautions,
            ),
            lines(
                rate.tariff if name_tariff else None,
                rate.citation.replace(", section", "\nsection"),
                wording.period(rate.in_force_from, rate.in_force_to),
            ),
        )
        for rate in rates
    )
    return table(["Rate>", "For", "Source and period!"], rows, spaced=True)


def finding_list(findings: Sequence[Finding]) -> str:
    def heading(finding: Finding) -> str:
        name = getattr(finding, "id", "")
        return "  ".join(
            filter(
                None,
                [
                    f"{finding.severity}: {finding.code}",
                    wording.where(finding),
                    name and f"#{name}",
                ],
            )
        )

    return "".join(as_text(heading(f)) + "\n" + paragraph(f.message, "    ") for f in findings)
