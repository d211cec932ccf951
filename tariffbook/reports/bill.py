"""A bill, and the audit of a received one, for the terminal and as tables."""

from itertools import groupby

from tariffbook.reports import wording
from tariffbook.reports.export import Grid
from tariffbook.reports.terminal import lines, paragraph, table
from tariffbook.schema.bills import (
    Bill,
    BillLine,
    InvoiceAudit,
    Rejected,
    Repeated,
    Subtotal,
    Unrated,
)

_SHOWN = 20


def by_subtotal(bill: Bill) -> list[tuple[Subtotal, list[BillLine]]]:
    groups = (
        list(group) for _, group in groupby(bill.lines, lambda line: (line.carrier, line.month))
    )
    return list(zip(bill.totals, groups, strict=True))


def _working(line: BillLine) -> str:
    """A part month is given in days, and a fee as a percentage."""
    steps = [f"{line.quantity:,f} {line.unit}"]
    steps += [
        factor.name if factor.name.endswith(" days") else f"{factor.value:f} ({factor.name})"
        for factor in line.factors
        if factor.name != "percent"
    ]
    return "\nx ".join([*steps, f"{line.rate:f}{'%' if line.unit == 'dollar' else ''}"])


def as_table(bill: Bill) -> str:
    parts = []
    for total, group in by_subtotal(bill):
        rows = [
            (
                lines(
                    line.element or line.label,
                    wording.billed_for(line),
                    f"{line.tariff}, {line.citation}",
                    *line.notes,
                ),
                _working(line),
                f"{line.amount:,f}",
            )
            for line in group
        ]
        parts.append(
            f"{wording.billed_to(total)}\n"
            + table(["Charge", "Working>", "Amount>"], rows, spaced=True)
        )
    if bill.unrated:
        parts.append(
            "Unrated\n" + "".join(paragraph(wording.unrated(each), "  ") for each in bill.unrated)
        )
    problems = [f"{row.file}, line {row.line}: {row.reason}." for row in bill.rejected]
    problems += [
        f"call_id {row.call_id} is repeated: {', '.join(row.places)}." for row in bill.repeated
    ]
    if problems:
        more = (
            [f"{len(problems) - _SHOWN:,} more; --format json lists them."]
            if len(problems) > _SHOWN
            else []
        )
        parts.append(
            "Rejected and repeated rows\n"
            + "".join(paragraph(text, "  ") for text in (*problems[:_SHOWN], *more))
        )
    totals = [(each.carrier, each.month, f"{each.amount:,f}") for each in bill.totals]
    parts.append(
        table(["Carrier", "Month", "Amount>"], [*totals, ("Total", "", f"{bill.total:,f}")])
    )
    if bill.rows.read or not bill.lines:
        parts.append(paragraph(wording.accounting(bill)))
    return "\n".join(parts)


def line_grid(bill: Bill) -> Grid:
    grid = Grid.of(bill.lines, BillLine)
    at = grid.names.index("factors")
    rows = [
        [*row[:at], wording.factors(line), *row[at + 1 :]]
        for line, row in zip(bill.lines, grid.rows, strict=True)
    ]
    return Grid(grid.names, rows)


def as_sheets(bill: Bill) -> dict[str, Grid]:
    totals = Grid.of(bill.totals, Subtotal)
    return {
        "Totals": Grid(
            totals.names,
            [*totals.rows, ["Total", None, bill.total], [wording.accounting(bill), None, None]],
        ),
        "Lines": line_grid(bill),
        "Unrated": Grid.of(bill.unrated, Unrated),
        "Rejected": Grid.of(bill.rejected, Rejected),
        "Repeated": Grid.of(bill.repeated, Repeated),
    }


def audit_table(audit: InvoiceAudit) -> str:
    rows = [
        (
            line.line,
            lines(
                f"{line.status}: {line.description}",
                line.reason,
                f"tariff rate {line.tariff_rate:f}" if line.tariff_rate is not None else None,
                line.citation,
            ),
            line.billed,
            line.expected,
            line.difference,
        )
        for line in audit.lines
        if line.status != "correct"
    ]
    verdict = (
        f"{wording.count(len(audit.lines), 'line')}:"
        f" {wording.count(len(audit.overcharges), 'overcharge')},"
        f" ${audit.overcharged:,f} in all; {audit.unchecked} could not be checked."
    )
    return (
        table(["Line>", "Finding", "Billed>", "Tariff>", "Over>"], rows, spaced=True) + "\n"
        if rows
        else ""
    ) + paragraph(verdict)
