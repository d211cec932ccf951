"""One invented page as a PDF, as plain text and as a Word file with tab stops."""

import pytest
from docx import Document
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.shared import Pt

import tariffbook
from tests.extract.pdf.drawing import energy_page, set_out

every_medium = pytest.mark.parametrize("medium", ["pdf", "txt", "docx"])
_POINTS_TO_A_LETTER = 3.8


def read(tmp_path, medium, *bodies):
    """`bodies` are pages as `set_out` takes them."""
    path = tmp_path / f"page.{medium}"
    pages = [energy_page(body).replace("14", str(14 + n), 1) for n, body in enumerate(bodies)]
    if medium == "pdf":
        return set_out(path, *pages)
    lines = [[_pieces(line) for line in page.strip("\n").splitlines()] for page in pages]
    (_type if medium == "txt" else _tab)(path, lines)
    return tariffbook.read_filing(path)


def said(filing):
    """By amount, all the words that a price was read with, under the page's own title."""
    found = {}
    for rate in filing.rates:
        context = rate.context
        words = (*context.headings, *context.rows, *context.columns)
        found[f"{rate.amount:f}"] = " > ".join(each for each in words if each != "SCHEDULE 7")
    assert not [each.message for each in filing.findings if each.code == "unread_amount"]
    return found


def _pieces(line):
    split = (piece.strip().split(" ", 1) for piece in line.split(" | ") if piece.strip())
    return [(place[0], int(place.lstrip(">^")), text) for place, text in split]


def _type(path, pages):
    def typed(pieces):
        line = ""
        for how, x, words in pieces:
            words = words.lstrip("*")
            start = int(x / _POINTS_TO_A_LETTER - len(words) * {">": 1, "^": 0.5}.get(how, 0))
            line = (f"{line}  " if line else "").ljust(start) + words
        return line

    path.write_text("\n\f".join("\n".join(map(typed, page)) for page in pages), "utf-8")


def _tab(path, pages):
    document = Document()
    font = document.styles["Normal"].font
    font.name, font.size = "Times New Roman", Pt(10)
    document.styles["Normal"].paragraph_format.space_after = Pt(0)
    document.sections[0].left_margin = document.sections[0].right_margin = Pt(50)
    stops = {">": WD_TAB_ALIGNMENT.RIGHT, "^": WD_TAB_ALIGNMENT.CENTER}
    for number, page in enumerate(pages):
        for row, pieces in enumerate(page):
            paragraph = document.add_paragraph()
            paragraph.paragraph_format.page_break_before = bool(number and not row)
            for how, x, words in pieces:
                if x:
                    stop = stops.get(how, WD_TAB_ALIGNMENT.LEFT)
                    paragraph.paragraph_format.tab_stops.add_tab_stop(Pt(x), stop)
                    paragraph.add_run("\t")
                paragraph.add_run(words.lstrip("*")).bold = words.startswith("*")
    document.save(path)
