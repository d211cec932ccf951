"""Pictures of pages, and pictures on pages."""

import pypdfium2 as pdfium
import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

import tariffbook
from tests.extract.pdf.drawing import Drawing
from tests.support import needs_tesseract

PRICES = ["38.60", "120.00", "410.25", "75.00"]


def priced(path, first="$38.60", number=7):
    pdf = Drawing(path, name=False)
    pdf.text(420, 50, f"Original Page {number}")
    pdf.row(170, "Trunk port", first, "$120.00")
    pdf.row(190, "Tandem port", "$410.25", "$75.00")
    return pdf


def picture(pdf):
    page = pdfium.PdfDocument(pdf.canvas.getpdfdata())[0]
    return page.render(scale=300 / 72, grayscale=True).to_pil()


def paste(pdf, image, left, top, right, bottom):
    part = image.crop([round(edge * 300 / 72) for edge in (left, top, right, bottom)])
    pdf.canvas.drawImage(ImageReader(part), left, 792 - bottom, right - left, bottom - top)


def amounts(filing):
    return [f"{rate.amount:f}" for rate in filing.rates]


def with_layer(path, first):
    """A scan that shows $38.60, over text that says `first`."""
    pdf = priced(path, first)
    paste(pdf, picture(priced(path)), 0, 0, 792, 792)
    return pdf


@needs_tesseract
def test_a_pasted_table_is_read_in_place_of_the_one_under_it(tmp_path):
    pdf = priced(tmp_path / "f", "$11.11")
    paste(pdf, picture(priced(tmp_path / "f")), 80, 158, 450, 200)
    filing = pdf.read()
    assert amounts(filing) == PRICES
    assert filing.rates[3].context.columns == ("Nonrecurring",)


@needs_tesseract
def test_a_date_in_a_pictured_stamp_is_the_pages(tmp_path):
    pdf = priced(tmp_path / "f")
    stamp = Drawing(tmp_path / "f")
    stamp.text(400, 700, "Effective: August 3, 2022")
    lowered = picture(stamp).transform((3300, 3300), Image.AFFINE, (1, 0, 0, 0, 1, -167))
    paste(pdf, lowered, 390, 725, 530, 748)
    assert str(pdf.read().pages[0].effective) == "2022-08-03"


@needs_tesseract
def test_a_scan_under_a_long_typed_stamp_is_read(tmp_path):
    pdf = Drawing(tmp_path / "f")
    paste(pdf, picture(priced(tmp_path / "f")), 0, 0, 792, 792)
    for line in range(6):
        pdf.text(72, 752 + 6 * line, "Received and accepted for filing by the commission " * 3, 5)
    assert amounts(pdf.read()) == PRICES


@needs_tesseract
def test_a_text_layer_is_checked_against_its_picture(tmp_path):
    rates = with_layer(tmp_path / "f", "$33.60").read().rates
    assert [(f"{r.amount:f}", bool(r.flags)) for r in rates] == [
        (price, price == "38.60") for price in PRICES
    ]
    assert "$33.60" in rates[0].doubts[0]


def test_without_tesseract_a_text_layer_is_used_and_doubted(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    rates = with_layer(tmp_path / "f", "$33.60").read().rates
    assert [rate.flags for rate in rates] == [("doubtful_digit", "doubtful_date")] * 4


def test_without_tesseract_each_picture_is_reported_but_a_logo(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    image, pdf = picture(priced(tmp_path / "f")), Drawing(tmp_path / "f")
    paste(pdf, image, 80, 158, 450, 200)
    pdf.canvas.drawImage(ImageReader(image.resize((40, 40))), 20, 740, 40, 40)
    pdf.canvas.showPage()
    paste(pdf, image, 0, 0, 792, 792)
    findings = pdf.read().findings
    assert [(f.code, f.source.pdf_page, "apt install" in f.message) for f in findings] == [
        ("unread_picture", 1, True),
        ("unread_page", 2, True),
    ]


@needs_tesseract
def test_a_font_that_names_the_wrong_letters_is_read_from_the_picture(tmp_path):
    registerFont(TTFont("Shifted", "VeraBd.ttf"))
    canvas = Canvas(str(tmp_path / "f"), pageCompression=0)
    canvas.drawString(400, 800, "Original Page 7")
    canvas.setFont("Shifted", 11)
    canvas.drawString(
        72, 720, "Every trunk port is charged for monthly, as the following list shows."
    )
    canvas.drawString(72, 700, "Quantities are judged by the peak of each billing period.")
    canvas.drawString(72, 660, "Monthly, per port             $41.50")
    content = canvas.getpdfdata()
    for code in range(ord("a"), ord("z") + 1):
        content = content.replace(
            b"<%02X> <00%02X>" % (code, code), b"<%02X> <00%02X>" % (code, code - 29)
        )
    (tmp_path / "f").write_bytes(content)
    assert "trunk" not in pdfium.PdfDocument(content)[0].get_textpage().get_text_range()
    (rate,) = tariffbook.read_filing(tmp_path / "f").rates
    assert (f"{rate.amount:f}", rate.page, rate.charge) == ("41.50", "7", "recurring")


@needs_tesseract
@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_a_picture_file_is_read(tmp_path, kind):
    path = tmp_path / "scan"
    first, second = (picture(priced(path, number=number)) for number in (7, 8))
    if kind == "TIFF":
        pages = [page.point(lambda grey: 255 * (grey > 150), "1") for page in (first, second)]
        pages[0].save(path, kind, save_all=True, append_images=pages[1:], dpi=(300, 300))
    elif kind == "JPEG":  # as a phone saves it: on its side, and with no true resolution
        exif = Image.Exif()
        exif[0x0112] = 6
        first.rotate(90).convert("RGB").save(path, kind, exif=exif, quality=90, dpi=(72, 72))
    else:
        first.convert("RGBA").save(path, kind, compress_level=1)
    filing = tariffbook.read_filing(path)
    assert [page.number for page in filing.pages] == (["7", "8"] if kind == "TIFF" else ["7"])
    assert amounts(filing)[-4:] == PRICES


def test_a_cut_picture_file_is_refused_in_one_line(tmp_path, cli):
    picture(priced(tmp_path / "f")).save(tmp_path / "f", "PNG", compress_level=1)
    (tmp_path / "f").write_bytes((tmp_path / "f").read_bytes()[:4000])
    result = cli("extract", tmp_path / "f")
    assert (result.code, result.err.count("\n"), "damaged" in result.err) == (2, 1, True)


def banner(folder, text, ink=0):
    """The words in `ink`, on a band of the opposite shade."""
    pdf = Drawing(folder / "banner")
    pdf.canvas.setFillGray(0.2 if ink else 1)
    pdf.canvas.rect(60, 792 - 104, 420, 32, stroke=0, fill=1)
    pdf.canvas.setFillGray(ink)
    pdf.text(72, 94, text, 16, "Helvetica-Bold")
    return pdf


@needs_tesseract
@pytest.mark.parametrize(
    ("text", "ink", "read"),
    [
        ("Large General Service Rate LG-4", 0, True),
        ("Large General Service Rate LG-4", 1, True),
        ("Quillfeather Public Service", 0, False),
    ],
)
def test_a_title_in_a_picture_is_read_and_a_logo_is_not(tmp_path, text, ink, read):
    pdf = priced(tmp_path / "f")
    paste(pdf, picture(banner(tmp_path, text, ink)), 60, 72, 480, 104)
    assert (text in pdf.read().pages[0].text) == read
