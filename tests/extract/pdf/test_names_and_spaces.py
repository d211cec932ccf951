"""Words read as they show, whatever the file calls their characters and wherever it cuts them."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tariffbook
from tariffbook.extract.files.pdf.fonts import garbled_fonts
from tariffbook.extract.files.pdf.misnamed import as_shown, with_ligatures_spelt
from tests.extract.pdf.drawing import Drawing
from tests.extract.pdf.test_odd_files import renamed


def labels(filing):
    return [rate.context.rows for rate in filing.rates]


def test_a_minus_that_is_called_a_soft_hyphen_still_makes_a_credit(tmp_path):
    pdf = Drawing(tmp_path / "f", pageCompression=0)
    pdf.text(90, 170, "Off-peak port", font="Embedded")
    pdf.text(300, 170, "-$4.25", font="Embedded")
    filing = renamed(pdf, "-", lambda _: 0xAD)
    assert (str(filing.rates[0].amount), labels(filing)) == ("-4.25", [("Off-peak port",)])


@pytest.mark.parametrize(
    ("named", "shown"),
    [
        ("Effec@ve", "Effective"),
        ("informaLon", "information"),
        ("Residen\x00al", "Residential"),
        ("kilowaƩ aŌer", "kilowatt after"),
        ("\x01rst", "ﬁrst"),
        ("and/or on-peak kWh the2 Ōta o'clock", "and/or on-peak kWh the2 Ōta o'clock"),
    ],
)
def test_a_ligature_under_any_name_is_spelt_out(named, shown):
    assert with_ligatures_spelt(as_shown(named)) == shown


@given(st.text("aefiLot5@-.$ \xa0\xadƟ"))
def test_renaming_moves_no_character_and_changes_no_price(text):
    assert len(as_shown(text)) == len(text)
    assert as_shown(f"{text} $15.55 ").endswith(" $15.55 ")


def spaced(pdf, gap, *words, font="Times-Roman"):
    x = 90
    for word in words:
        x = pdf.text(x, 170, word, font=font) + gap
    pdf.text(300, 170, "$4.25")


@pytest.mark.parametrize(
    ("gap", "words", "label"),
    [
        (1.0, ("Trunk", "Port", "per", "month"), "Trunk Port per month"),
        (1.9, ("Change", "of", "port"), "Change of port"),
        (0.3, ("Trans", "port"), "Transport"),
        (1.0, ("Trans", "port"), "Transport"),
    ],
)
def test_tightly_set_words_stay_apart_and_loosely_set_letters_together(tmp_path, gap, words, label):
    pdf = Drawing(tmp_path / "f")
    spaced(pdf, gap, *words)
    assert labels(pdf.read()) == [(label,)]


def test_a_space_that_is_printed_under_a_ligature_is_none(tmp_path):
    pdf = Drawing(tmp_path / "f")
    pdf.canvas.setFont("Helvetica", 10)
    pdf.canvas.addLiteral("BT 90 622 Td [(Port, fi) 278 ( rst unit)] TJ ET")
    pdf.text(300, 170, "$4.25")
    assert labels(pdf.read()) == [("Port, first unit",)]


def test_a_section_number_is_not_two_prices(tmp_path):
    pdf = Drawing(tmp_path / "f")
    pdf.row(170, "Trunk port", "$4.25")
    pdf.text(90, 200, "14.08.310 applies.")
    assert "14.08.310" in pdf.read().pages[0].text


class Outlines:
    def __init__(self, text, loopless):
        self.is_one_contour = lambda index: text[index] in loopless
        self.is_unmapped = lambda _: False
        self.ink_size = lambda _: 1


@pytest.mark.parametrize(
    ("font", "loopless", "garbled"),
    [
        (b"Garamond", "69", False),
        (b"Garamond", "09", True),
        (b"Fd204817", "", True),
        (b"*Arial-Bold-7731", "", True),
    ],
)
def test_open_loops_are_no_sign_of_a_garbled_font_but_a_traced_name_is(font, loopless, garbled):
    text = "Port $10.69 $28.00"
    tokens = dict.fromkeys(re.finditer(r"\S+", text), font)
    assert bool(garbled_fonts(tokens, Outlines(text, loopless))) == garbled


def up(pdf, x, y, text):
    pdf.canvas.saveState()
    pdf.canvas.translate(x, 792 - y)
    pdf.canvas.rotate(90)
    pdf.text(0, 792, text)
    pdf.canvas.restoreState()


def test_turned_headers_head_their_columns(tmp_path):
    pdf = Drawing(tmp_path / "f")
    pdf.text(72, 200, "3.2 Lamps")
    up(pdf, 315, 290, "Wood pole ($)")
    up(pdf, 390, 290, "Steel")
    up(pdf, 401, 290, "pole")
    pdf.row(305, "Small lamp", "$1.10", "$2.20")
    pdf.row(319, "Large lamp", "$3.30", "$4.40")
    columns = [rate.context.columns for rate in pdf.read().rates]
    assert columns == [("Wood pole ($)",), ("Steel pole",)] * 2


@pytest.mark.parametrize("ruled", [False, True])
def test_a_turned_label_holds_for_the_rows_beside_it(tmp_path, ruled):
    pdf = Drawing(tmp_path / "f")
    for top, season in ((156, "Summer"), (204, "Winter")):
        up(pdf, 80, top + 42, season)
        for row, period in enumerate(("Peak", "Shoulder", "Night")):
            pdf.row(top + 12 + 16 * row, period, f"${top}.{row}0", f"${top}.{row}5")
            if ruled:
                pdf.line(86 if row else 68, top + 16 * row, 440, top + 16 * row)
    if ruled:
        pdf.line(68, 252, 440, 252)
        for x in (68, 86, 290, 370, 440):
            pdf.line(x, 156, x, 252)
    pdf.canvas.save()
    assert labels(tariffbook.read_filing(pdf.path))[::2] == [
        (season, period)
        for season in ("Summer", "Winter")
        for period in ("Peak", "Shoulder", "Night")
    ]


def test_words_up_the_margin_are_no_label(tmp_path):
    pdf = Drawing(tmp_path / "f")
    pdf.row(170, "Trunk port", "$4.25")
    up(pdf, 30, 200, "Office Copy")
    assert labels(pdf.read()) == [("Trunk port",)]


def test_a_turned_table_of_bare_figures_is_read_beside_upright_text(tmp_path):
    pdf = Drawing(tmp_path / "f")
    pdf.row(170, "Trunk port", "$4.25")
    for x, label, price in ((200, "Element", "Rate ($)"), (214, "Switching", "0.004200")):
        up(pdf, x, 600, label)
        up(pdf, x, 480, price)
    assert [str(rate.amount) for rate in pdf.read().rates] == ["4.25", "0.004200"]
