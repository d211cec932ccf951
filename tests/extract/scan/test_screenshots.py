"""Tables that were pasted from a spreadsheet as pictures."""

from pathlib import Path

import pytest
import reportlab
from PIL import Image, ImageDraw, ImageFont

from tests.extract.scan.paper import Paper
from tests.support import needs_tesseract

FONT = Path(reportlab.__file__).with_name("fonts") / "Vera.ttf"
HEADER = ("Class", "Customer Charge", "Delivery Charge")
ROWS = (
    ("Residential", "12.75", "48.16"),
    ("General Service", "31.40", "27.93"),
    ("Irrigation", "86.20", "15.58"),
)
EDGES = (0, 130, 260, 390)  # points


def screenshot(dpi, header, heading, band, grid, ink):
    """In the accounting format, with each dollar sign at the left of its cell."""
    scale = dpi / 72
    font, pitch = ImageFont.truetype(FONT, round(10 * scale)), round(15 * scale)
    edges = [round(edge * scale) for edge in EDGES]
    image = Image.new("RGB", (edges[-1] + 1, 4 * pitch + 1), "white")
    pen = ImageDraw.Draw(image)
    for index, (row, fill) in enumerate(
        zip((HEADER, *ROWS), (header, "white", band, "white"), strict=True)
    ):
        top, base = index * pitch, round((index + 0.75) * pitch)
        for text, left, right in zip(row, edges, edges[1:], strict=False):
            pen.rectangle((left, top, right, top + pitch), fill, grid)
            if text[0].isdigit():
                pen.text((left + 6, base), "$", ink, font, "ls")
                pen.text((right - 6, base), text, ink, font, "rs")
            else:
                pen.text((left + 6, base), text, "black" if index else heading, font, "ls")
    return image


@needs_tesseract
@pytest.mark.parametrize(
    "style",
    [
        (96, "#4472c4", "white", "#d9e1f2", "#8ea9db", "black"),
        (120, "#a6a6a6", "black", "#a6a6a6", None, "black"),
        (150, "#70ad47", "white", "white", "#d4d4d4", "#ed7d31"),
    ],
    ids=["blue", "grey", "orange"],
)
def test_a_shaded_table_is_read_with_its_labels_and_no_flags(tmp_path, style):
    paper, image = Paper(tmp_path, rows=()), screenshot(*style)
    width, height = (side * 72 / style[0] for side in image.size)
    paper.paste(image, 90, 300, 90 + width, 300 + height)
    rates = paper.read().rates
    assert [
        (r.context.rows[-1], r.context.columns[-1].title(), f"{r.amount:f}", r.flags) for r in rates
    ] == [
        (label, column, price, ())
        for label, *prices in ROWS
        for column, price in zip(HEADER[1:], prices, strict=True)
    ]
