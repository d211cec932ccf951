"""A drafted check sheet, as text and as Word. Dates and the transmittal are left to fill in."""

import io
from itertools import zip_longest

from tariffbook.schema.changes import CheckSheetDraft, DraftEntry
from tariffbook.schema.page_numbers import cite_page, revision_name

_PREAMBLE = (
    "Each page listed below is in effect at the revision shown, from the date that it bears."
)
_KEY = "* Included in this filing."
_FOOTER = ("Transmittal No. ________", "Issued: ______________\tEffective: ______________")
_COLUMNS = 3


def _header(draft: CheckSheetDraft) -> list[str]:
    tariff = draft.tariff
    name = (
        "Tariff F.C.C."
        if tariff.jurisdiction == "interstate"
        else f"{tariff.state or ''} Tariff".strip()
    )
    lines = [f"{tariff.issuer or tariff.id}\t{name} No. {tariff.number or '____'}"]
    if draft.page:
        lines.append(f"\t{cite_page(draft.page, draft.revision)}")
        lines += (
            [f"\tCancels {cite_page(draft.page, draft.revision - 1)}"] if draft.revision else []
        )
    return lines


def _rows(draft: CheckSheetDraft) -> list[list[str]]:
    def cells(entry: DraftEntry | None) -> list[str]:
        if entry is None:
            return ["", ""]
        revision = "________" if entry.revision is None else revision_name(entry.revision)
        return [entry.page, revision + " *" * entry.starred]

    height = -(-len(draft.entries) // _COLUMNS) or 1
    columns = [
        draft.entries[start : start + height] for start in range(0, len(draft.entries), height)
    ]
    return [
        ["Page", "Revision"] * len(columns),
        *([c for e in row for c in cells(e)] for row in zip_longest(*columns)),
    ]


def as_plain_text(draft: CheckSheetDraft) -> str:
    def spread(line: str) -> str:
        left, _, right = line.partition("\t")
        return f"{left}  {right:>{76 - len(left)}}" if right else line.center(78).rstrip()

    rows = (
        "".join(f"{cell:<{17 if i % 2 else 7}}  " for i, cell in enumerate(row)).rstrip()
        for row in _rows(draft)
    )
    preamble = _PREAMBLE.replace("shown, ", "shown,\n")
    parts = [
        *map(spread, _header(draft)),
        "",
        spread("CHECK SHEET"),
        "",
        preamble,
        "",
        *rows,
        "",
        _KEY,
        "",
        *map(spread, _FOOTER),
    ]
    return "\n".join(parts) + "\n"


def as_word(draft: CheckSheetDraft) -> bytes:
    import docx
    from docx.enum.text import WD_ALIGN_PARAGRAPH

    document = docx.Document()
    document.core_properties.author = document.core_properties.comments = ""
    section = document.sections[0]
    for part, lines in ((section.header, _header(draft)), (section.footer, _FOOTER)):
        # Word's header and footer styles have a centre tab and then a right tab.
        part.paragraphs[0].text = "\n".join(line.replace("\t", "\t\t") for line in lines)
    title = document.add_paragraph()
    title.alignment = WD_ALIGN_PARAGRAPH.CENTER
    title.add_run("CHECK SHEET").bold = True
    document.add_paragraph(_PREAMBLE)
    rows = _rows(draft)
    table = document.add_table(0, len(rows[0]))
    for index, row in enumerate(rows):
        for cell, text in zip(table.add_row().cells, row, strict=True):
            cell.paragraphs[0].add_run(text).underline = index == 0
    document.add_paragraph()
    document.add_paragraph(_KEY)
    out = io.BytesIO()
    document.save(out)
    return out.getvalue()
