"""A diff for the terminal, as Markdown, and as tables."""

import re
from collections.abc import Callable, Sequence

from tariffbook.reports import wording
from tariffbook.reports.export import Grid, as_text
from tariffbook.reports.terminal import finding_list, lines, paragraph, table
from tariffbook.schema.bills import ElementImpact
from tariffbook.schema.changes import Diff, Edit, OtherChange, PageChange, RateChange

_CONTEXT_WORDS = 7
_MARKDOWN = re.compile(r"([\\`*_\[\]<>|~&$#!])")


def _figures(change: RateChange) -> list[str]:
    old, new = (wording.price(rate) if rate else "" for rate in (change.old, change.new))
    return [old, new, wording.percent(change)]


def change_table(changes: Sequence[RateChange], marks: bool = True) -> str:
    rows = (
        (
            lines(c.change, wording.mark_fault(c) if marks else None),
            wording.moved(c).replace(" to ", " to\n"),
            lines(c.label, f"from {c.effective}" if c.effective else None),
            *(text.replace(" ", "\n") for text in _figures(c)),
        )
        for c in changes
    )
    return table(["Change!", "Page!", "Rate", "Old>", "New>", "%>"], rows, spaced=True)


def hunks(redline: Sequence[Edit], show: Callable[[str, str], str]) -> list[str]:
    """Each run of edits, with a few words either side. `show` is given an operation and its
    text."""
    found = [""]
    for index, edit in enumerate(redline):
        words = edit.text.split()
        if edit.op != "same":
            found[-1] += " " + show(edit.op, " ".join(words))
        elif 0 < index < len(redline) - 1 and len(words) <= 2 * _CONTEXT_WORDS:
            found[-1] += " " + show("same", " ".join(words))
        else:
            paragraphs = edit.text.rstrip("\n").split("\n")
            first, last = paragraphs[0], paragraphs[-1]
            found[-1] += (
                " " + show("same", " ".join(first.split()[:_CONTEXT_WORDS])) if index else ""
            )
            found.append(
                show("same", " ".join(last.split()[-_CONTEXT_WORDS:]))
                if index < len(redline) - 1
                else ""
            )
    return [hunk.strip() for hunk in found if hunk.strip()]


def as_table(diff: Diff) -> str:
    def show(op: str, text: str) -> str:
        return {"same": text, "deleted": f"[-{text}-]", "inserted": f"{{+{text}+}}"}[op]

    parts = [
        paragraph(f"{diff.tariff}: {diff.old} against {diff.new}")
        + paragraph(wording.summary(diff))
    ]
    if diff.impact:
        costs = ((e.element, e.before, e.after, e.change) for e in diff.impact.elements)
        parts.append(
            paragraph(wording.impact(diff.impact))
            + table(["Element", "Before>", "After>", "Change>"], costs)
        )
    if diff.findings:
        parts.append(finding_list(diff.findings))
    if diff.rate_changes:
        parts.append(change_table(diff.rate_changes))
    if diff.other_changes:
        rows = (
            (c.kind.replace("_", " "), c.page, c.subject, c.before, c.after)
            for c in diff.other_changes
        )
        parts.append(table(["Other change", "Page!", "Of", "Before", "After"], rows))
    for page in diff.pages:
        parts.append(
            wording.page_heading(page)
            + "\n"
            + "".join(paragraph(hunk, "    ") for hunk in hunks(page.redline, show))
        )
    return "\n".join(parts)


def as_markdown(diff: Diff) -> str:
    def text(value: object) -> str:
        return _MARKDOWN.sub(r"\\\1", " ".join(as_text(value).split()))

    def grid(names: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
        cells = [
            list(names),
            ["---"] * len(names),
            *([text(value) for value in row] for row in rows),
        ]
        return "\n".join(f"| {' | '.join(row)} |" for row in cells)

    def show(op: str, words: str) -> str:
        fence = {"same": "", "deleted": "~~", "inserted": "**"}[op]
        return fence + text(words) + fence

    parts = [
        f"# {text(diff.tariff)}: {text(diff.old)} against {text(diff.new)}",
        wording.summary(diff),
    ]
    parts += [wording.impact(diff.impact)] if diff.impact else []
    if diff.findings:
        parts += [
            "## Findings",
            "\n".join(
                f"- **{f.severity}** `{f.code}`, {text(wording.where(f))}: {text(f.message)}"
                for f in diff.findings
            ),
        ]
    if diff.rate_changes:
        rows = [
            [
                c.change,
                wording.moved(c),
                c.label,
                *_figures(c),
                c.effective,
                "yes" if c.marked else "NO",
            ]
            for c in diff.rate_changes
        ]
        parts += [
            "## Rates",
            grid(["Change", "Page", "Rate", "Old", "New", "%", "Effective", "Marked"], rows),
        ]
    if diff.other_changes:
        others = Grid.of(diff.other_changes, OtherChange)
        parts += [
            "## Other changes",
            grid([name.capitalize() for name in others.names], others.rows),
        ]
    parts += ["## Pages"] if diff.pages else []
    for page in diff.pages:
        parts += [
            f"### {text(wording.page_heading(page))}",
            *(f"> {hunk}" for hunk in hunks(page.redline, show)),
        ]
    return "\n\n".join(parts) + "\n"


def rate_grid(diff: Diff) -> Grid:
    return Grid.of(diff.rate_changes, RateChange)


def _page_row(page: PageChange) -> list[object]:
    edited = (
        " … ".join(e.text.strip() for e in page.redline if e.op == op)
        for op in ("deleted", "inserted")
    )
    return [
        page.page,
        page.change,
        page.old and page.old.revision,
        page.new and page.new.revision,
        page.new and page.new.effective,
        *edited,
    ]


def as_sheets(diff: Diff) -> dict[str, Grid]:
    costs = {"Impact": Grid.of(diff.impact.elements, ElementImpact)} if diff.impact else {}
    return {
        "Summary": Grid(
            ["tariff", "old", "new", "summary"],
            [[diff.tariff, diff.old, diff.new, wording.summary(diff)]],
        ),
        "Rates": rate_grid(diff),
        **costs,
        "Other changes": Grid.of(diff.other_changes, OtherChange),
        "Pages": Grid(
            ["page", "change", "old_revision", "new_revision", "effective", "deleted", "inserted"],
            list(map(_page_row, diff.pages)),
        ),
        "Findings": Grid(
            ["severity", "code", "page", "message"],
            [[f.severity, f.code, f.page, f.message] for f in diff.findings],
        ),
    }
