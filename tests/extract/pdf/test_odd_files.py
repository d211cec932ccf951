"""PDFs whose fonts misname their characters, or whose text is drawn in an odd way."""

import random

import pytest
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

import tariffbook
from tariffbook.extract.files.pdf import drawing
from tests.extract.pdf.drawing import Drawing
from tests.extract.scan.paper import AMOUNTS, ROWS, amounts
from tests.support import needs_tesseract

registerFont(TTFont("Embedded", "VeraBd.ttf"))


def listed(path, font="Helvetica", labels=True):
    """A price list, whose prices and perhaps labels are in `font`."""
    pdf = Drawing(path, pageCompression=0)
    for y, (label, *prices) in zip((170, 186), ROWS, strict=True):
        pdf.text(90, y, label, font=font if labels else "Helvetica")
        for x, price in zip((300, 380), prices, strict=True):
            pdf.text(x, y, price, font=font)
    return pdf


def renamed(pdf, characters, rename):
    content = pdf.canvas.getpdfdata()
    for code in map(ord, characters):
        entry = b"<%02X> <%04X>"
        content = content.replace(entry % (code, code), entry % (code, rename(code)))
    pdf.path.write_bytes(content)
    return tariffbook.read_filing(pdf.path)


@needs_tesseract
@pytest.mark.parametrize(
    "rename",
    [lambda code: code + 0xF600, lambda code: 0xFFFD, lambda code: 48 + (code + 3) % 10],
    ids=["private", "unknown", "swapped"],
)
def test_a_font_that_misnames_only_its_digits_is_read_from_the_picture(tmp_path, rename):
    assert amounts(renamed(listed(tmp_path / "f", "Embedded"), "0123456789", rename)) == AMOUNTS


@needs_tesseract
def test_a_font_that_calls_its_figures_letters_is_read_from_the_picture(tmp_path):
    pdf = listed(tmp_path / "f", "Embedded", labels=False)
    assert amounts(renamed(pdf, "$.0123456789", lambda code: code + 29)) == AMOUNTS


@needs_tesseract
def test_a_symbol_far_from_the_rest_of_a_garbled_font_is_read(tmp_path):
    pdf = listed(tmp_path / "f", "Embedded")
    pdf.text(520, 170, "R", font="Embedded")
    filing = renamed(pdf, "0123456789", lambda code: code + 0xF600)
    assert "R" in filing.rates[1].symbols


def test_letters_drawn_in_no_order_are_read_in_order(tmp_path):
    pdf, letters = listed(tmp_path / "f"), []
    for line in range(12):
        x = 90
        for letter in "All bills will fall due when issued, as the following terms allow.":
            letters.append((x, 300 + 14 * line, letter))
            x += pdf.canvas.stringWidth(letter, "Helvetica", 10)
    random.Random(1).shuffle(letters)
    for x, y, letter in (each for each in letters if each[2] != " "):
        pdf.text(x, y, letter)
    assert pdf.read().pages[0].text.count("All bills will fall due") == 12


def test_text_deep_in_forms_is_read(tmp_path):
    pdf = Drawing(tmp_path / "f")
    for depth in range(12):
        pdf.canvas.beginForm(f"form{depth}")
        if depth:
            pdf.canvas.doForm(f"form{depth - 1}")
        else:
            pdf.row(170, *ROWS[0])
        pdf.canvas.endForm()
    pdf.canvas.doForm("form11")
    assert amounts(pdf.read()) == AMOUNTS[:2]


def test_text_after_very_many_shapes_is_read(tmp_path):
    pdf = Drawing(tmp_path / "f")
    for step in range(drawing._MOST_SHAPES + 1):
        pdf.line(100 + step % 400, 500, 101 + step % 400, 501)
    pdf.row(170, *ROWS[0])
    assert amounts(pdf.read()) == AMOUNTS[:2]


@needs_tesseract
def test_text_that_clips_a_fill_is_read(tmp_path):
    pdf = Drawing(tmp_path / "f")
    pdf.text(90, 170, "Trunk port")
    pdf.canvas.drawString(300, 622, "$38.60", mode=7)
    pdf.canvas.rect(295, 615, 60, 20, stroke=0, fill=1)
    assert amounts(pdf.read()) == ["38.60"]


def test_a_file_that_lacks_only_its_end_marker_is_read(tmp_path):
    pdf = listed(tmp_path / "f")
    pdf.path.write_bytes(pdf.canvas.getpdfdata().replace(b"%%EOF", b""))
    assert amounts(tariffbook.read_filing(pdf.path)) == AMOUNTS


def test_a_grid_with_open_sides_keeps_each_label_with_its_prices(tmp_path):
    pdf = Drawing(tmp_path / "f")
    rows = [
        ("Class", "Peak", "Night", "Day"),
        *((f"Rate {n}", "$1.10", "$2.20", "$3.30") for n in "ABC"),
    ]
    for index, row in enumerate(rows):
        for x, text in zip((90, 205, 285, 365), row, strict=True):
            pdf.text(x, 313 + 16 * index, text)
    for y in range(300, 365, 16):
        pdf.line(85, y, 440, y)
    for x in (200, 280, 360):
        pdf.line(x, 300, x, 364)
    labels = [(rate.context.rows, rate.context.columns[-1:]) for rate in pdf.read().rates]
    assert labels == [((f"Rate {n}",), (column,)) for n in "ABC" for column in rows[0][1:]]
