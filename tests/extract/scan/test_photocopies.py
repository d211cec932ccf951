"""What copiers and scanners do to a page: heavy ink, borders, streaks, and italics among it."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

from tariffbook.extract.files.scan import lexicon, panels, picture
from tariffbook.extract.files.scan.spelling import respelt
from tests.extract.scan.paper import AMOUNTS, Paper, amounts, flagged
from tests.extract.scan.test_words import piece
from tests.support import needs_tesseract


def underlined(folder):
    paper = Paper(folder, rows=())
    for x, y, text in ((90, 200, "Energy Charge per kWh"), (300, 200, "Summer Months")):
        end = paper.text(x, y, text, 11, "Times-Bold")
        paper.line(x, y + 1, end, y + 1)
    paper.row(216, "First block", "$38.60")
    paper.row(232, "Second block", "$21.45")
    return paper


def test_bold_underlined_words_are_no_dark_panel(tmp_path):
    image = underlined(tmp_path).picture("dark-copy").convert("L")
    assert panels.without_panels(image, 300) is image


@needs_tesseract
def test_an_underlined_header_keeps_its_words_apart_on_a_dark_copy(tmp_path):
    rates = underlined(tmp_path).scan("dark-copy").rates
    assert [(rate.context.columns[-1], f"{rate.amount:f}") for rate in rates] == [
        ("Summer Months", "38.60"),
        ("Summer Months", "21.45"),
    ]


@pytest.mark.parametrize("degrees", [-1.5, 0.8])
def test_a_black_border_does_not_hide_the_skew(tmp_path, degrees):
    page = Paper(tmp_path).picture().rotate(degrees, fillcolor=255)
    bed = Image.new("L", (page.width + 200, page.height + 200), 0)
    bed.paste(page, (100, 100))
    assert picture.skew(bed) == pytest.approx(-degrees, abs=0.1)


@needs_tesseract
def test_a_sloping_line_is_erased_without_the_type_near_it(tmp_path):
    def creased(image):
        ImageDraw.Draw(image).line((0, 640, image.width, 668), fill=0, width=3)
        return image

    assert amounts(Paper(tmp_path).scan(change=creased)) == AMOUNTS


@needs_tesseract
def test_a_price_under_a_streak_is_in_doubt(tmp_path):
    def streaked(image):
        ImageDraw.Draw(image).line((1310, 0, 1310, image.height), fill=0, width=2)
        return image

    filing = Paper(tmp_path).scan(change=streaked)
    sure = set(amounts(filing)) - set(flagged(filing))
    assert sure == {"120.00", "75.00"}


@needs_tesseract
def test_no_italic_price_is_misread_in_silence(tmp_path):
    prices = np.random.default_rng(4).choice(list("11170"), (12, 4))
    printed = [f"{a}{b}.{c}{d}".lstrip("0").rjust(4, "0") for a, b, c, d in prices]
    rows = [
        (f"Port {name}", f"${each}") for name, each in zip("ABCDEFGHJKLM", printed, strict=True)
    ]
    filing = Paper(tmp_path, rows, "Times-BoldItalic").scan("fax")
    sure = [f"{rate.amount:f}" for rate in filing.rates if not rate.flags]
    assert len(filing.rates) > len(printed) / 2
    assert set(sure) <= set(printed)


@needs_tesseract
def test_a_price_in_display_type_is_read_whole(tmp_path):
    paper = Paper(tmp_path)
    paper.text(90, 260, "Night rate")
    paper.text(300, 260, "$14.62", 30)
    assert amounts(paper.scan()) == [*AMOUNTS, "14.62"]


@pytest.mark.parametrize(
    ("read", "meant"),
    [
        ("Qverhead", "Overhead"),
        ("Quarterly", "Quarterly"),
        ("TA$1", "TAS1"),
        ("US$5", "US$5"),
        ("(!)", "(I)"),
        ("RIR", "R/R"),
        ("3.26/¢", "3.261¢"),
        ("lof2", "1 of 2"),
    ],
)
def test_what_underlines_and_heavy_ink_make_of_a_letter_is_mended(read, meant):
    assert respelt(read) == meant


@pytest.mark.parametrize(
    ("read", "meant"),
    [("WinterEnergyCharge", "Winter Energy Charge"), ("Chargeper", "Charge per")],
)
def test_words_that_an_underline_has_joined_are_parted(read, meant):
    assert lexicon.with_spaces(read, piece((0, 20 * len(read)))) == meant


@needs_tesseract
def test_broken_borders_keep_each_label_with_its_prices(tmp_path):
    paper = Paper(tmp_path)
    for y in (138, 158, 174, 190):
        for x in range(85, 450, 40) if y == 174 else (85,):
            paper.line(x, y, min(x + 31, 450) if y == 174 else 450, y)
    for x in (85, 290, 370, 450):
        paper.line(x, 138, x, 190)
    rows = [rate.context.rows for rate in paper.scan().rates]
    assert rows == [("Trunk port",)] * 2 + [("Tandem port",)] * 2


def test_a_speck_makes_no_accent_and_spoils_no_date():
    assert lexicon.without_specks("Enérgy, San José") == "Energy, San José"
    assert respelt("04*01-2020") == "04-01-2020"
