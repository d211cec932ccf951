"""Tables that stand side by side are read one at a time, and ordinary tables are left whole."""

import io

import pytest
from docx import Document
from docx.shared import Inches
from PIL import Image

import tariffbook
from tests.extract.arrangement.media import every_medium, read, said
from tests.extract.pdf.drawing import Drawing

TWO_CLASSES = """
0 *Farm | 260 *Shop
0 Meter | >200 $1.00 | 260 Meter | >460 $2.00
0 First 90 Ccf | >200 $0.11 | 260 All Ccf | >460 $0.12
"""


@every_medium
def test_one_header_printed_twice_across(tmp_path, medium):
    page = """
0 State | >180 Per Minute | 270 State | >450 Per Minute
0 Alabama | >180 $0.0021 | 270 Montana | >450 $0.0031
0 Georgia | >180 $0.0022
"""
    assert said(read(tmp_path, medium, page)) == {
        "0.0021": "Alabama > Per Minute",
        "0.0022": "Georgia > Per Minute",
        "0.0031": "Montana > Per Minute",
    }


@every_medium
def test_a_list_in_three_columns_is_read_down_each(tmp_path, medium):
    page = """
0 *Monthly rate per line

0 Alder | >150 $11.10 | 180 Cedar | >320 $13.30 | 350 Hazel | >490 $15.50
0 Birch | >150 $12.20 | 180 Elm | >320 $14.40 | 350 Larch | >490 $16.60
"""
    names = ("Alder", "Birch", "Cedar", "Elm", "Hazel", "Larch")
    found = said(read(tmp_path, medium, page))
    assert list(found.values()) == [f"Monthly rate per line > {name}" for name in names]


@every_medium
def test_titles_at_different_heights_reach_nothing_after(tmp_path, medium):
    page = """
0 *MONTHLY RATES

^100 *Farm Service
0 Meter charge | >200 $21.00
0 All kWh | >200 $0.10 | ^370 *Grain Drying
0 Controlled kWh | >200 $0.06 | 270 Meter charge | >470 $55.00

0 Reconnection fee | >470 $40.00
"""
    assert said(read(tmp_path, medium, page)) == {
        "21.00": "MONTHLY RATES > Farm Service > Meter charge",
        "0.10": "MONTHLY RATES > Farm Service > All kWh",
        "0.06": "MONTHLY RATES > Farm Service > Controlled kWh",
        "55.00": "MONTHLY RATES > Grain Drying > Meter charge",
        "40.00": "MONTHLY RATES > Reconnection fee",
    }


@every_medium
def test_a_heading_between_two_bands_is_over_both_sides(tmp_path, medium):
    lower = TWO_CLASSES.replace("$", "$7").replace("Farm", "Mill").replace("Shop", "Kiln")
    found = said(read(tmp_path, medium, f"0 *TOWN RATES\n{TWO_CLASSES}\n0 *RURAL RATES\n{lower}"))
    assert found["2.00"] == "TOWN RATES > Shop > Meter"
    assert found["70.12"] == "RURAL RATES > Kiln > All Ccf"


@every_medium
def test_a_label_on_the_left_alone_serves_both_sides(tmp_path, medium):
    page = """
^150 *Summer | ^380 *Winter
0 Energy Charge:
60 First 500 kWh | >230 $0.41 | 290 First 400 kWh | >460 $0.38
0 Demand Charge:
60 First 50 kW | >230 $5.41 | 290 First 40 kW | >460 $5.38
"""
    found = said(read(tmp_path, medium, page))
    assert found["0.38"] == "Winter > Energy Charge > First 400 kWh"
    assert found["5.41"] == "Summer > Demand Charge > First 50 kW"


@every_medium
def test_lists_whose_prices_come_first(tmp_path, medium):
    page = """
0 *June through September | 260 *October through May

0 9.1¢ per kWh for the first 600 kWh | 260 8.1¢ per kWh for the first 900 kWh
0 7.1¢ per kWh for all other kWh | 260 5.1¢ per kWh for all other kWh
"""
    found = said(read(tmp_path, medium, page))
    assert list(found.items())[1:3] == [
        ("0.071", "June through September"),
        ("0.081", "October through May"),
    ]


@every_medium
def test_cents_on_one_side_do_not_reach_the_other(tmp_path, medium):
    page = """
0 *Energy (cents per kWh) | 260 *Demand (dollars per kW)
0 On-peak | >200 9.125 | 260 On-peak | >460 11.25
0 Off-peak | >200 4.125 | 260 Off-peak | >460 2.25
"""
    assert list(said(read(tmp_path, medium, page))) == ["0.09125", "0.04125", "11.25", "2.25"]


@every_medium
def test_labels_wrap_within_their_own_side(tmp_path, medium):
    page = """
0 *Home | 260 *Shop
0 Customer charge for each | 260 Customer charge | >460 $22.00
0 dwelling unit | >200 $11.00 | 260 Demand charge for all kW in
0 All kWh | >200 $0.11 | 260 excess of 10 kW | >460 $6.00
"""
    found = said(read(tmp_path, medium, page))
    assert found["11.00"] == "Home > Customer charge for each dwelling unit"
    assert found["6.00"] == "Shop > Demand charge for all kW in excess of 10 kW"


@every_medium
def test_both_sides_go_on_over_the_page(tmp_path, medium):
    rest = "0 Over 90 Ccf | >200 $0.09 | 260 Standby | >460 $3.00\n"
    rest += "0 Minimum | >200 $4.00 | 260 Telemetry | >460 $5.00"
    found = said(read(tmp_path, medium, TWO_CLASSES, rest))
    assert (found["4.00"], found["3.00"]) == ("Farm > Minimum", "Shop > Standby")


@pytest.mark.parametrize(
    "rows",
    [
        (
            "^220 Summer | ^400 Winter",
            "0 Home | 150 First 500 | >280 $0.41 | 330 First 500 | >460 $0.38",
            "150 Over 500 | >280 $0.31 | 330 Over 500 | >460 $0.28",
        ),
        (
            "0 Charge | 200 Present | 350 Proposed",
            "0 Energy | 200 $0.41 | 250 kWh | 350 $0.38 | 400 kWh",
            "0 Demand | 200 $0.31 | 250 kW | 350 $0.28 | 400 kW",
        ),
        (
            "0 Class | 120 Customer Charge | 250 Block | 400 Energy Charge",
            "0 Home | 120 $0.41 | 250 First 500 kWh | 400 $0.38",
            "0 Shop | 120 $0.31 | 250 All kWh | 400 $0.28",
        ),
        (
            "0 Call waiting | 180 $0.41 | 260 ESX | 340 $0.38",
            "0 Caller name | 180 $0.31 | 260 NNK | 340 $0.28",
        ),
        (
            "0 *Lighting | 360 *Company Owned",
            "0 Lamp | 150 Fixture | 250 kWh | 360 Energy",
            "0 Small | 150 $0.41 | 250 40 | 360 $0.38",
            "0 Large | 150 $0.31 | 250 90 | 360 $0.28",
        ),
    ],
    ids=["one row label", "units", "blocks", "codes", "quantities"],
)
def test_one_table_with_words_between_its_prices_stays_whole(tmp_path, rows):
    found = read(tmp_path, "pdf", "\n".join(rows)).rates
    assert [f"{rate.amount}" for rate in found] == ["0.41", "0.38", "0.31", "0.28"]


def test_two_ruled_tables_keep_their_places_on_the_page(tmp_path):
    pdf = Drawing(tmp_path / "ruled.pdf")
    for left, title, prices in (
        (72, "Town", ("$1.10", "$1.20")),
        (330, "Rural", ("$2.10", "$2.20")),
    ):
        pdf.text(left, 190, title, font="Helvetica-Bold")
        for y, label, price in zip((212, 228), ("Line", "Trunk"), prices, strict=True):
            pdf.text(left + 4, y, label)
            pdf.text(left + 124, y, price)
        for y in (200, 216, 232):
            pdf.line(left, y, left + 200, y)
        for x in (left, left + 120, left + 200):
            pdf.line(x, 200, x, 232)
    filing = pdf.read()
    assert said(filing)["2.20"].endswith("Rural > Trunk")
    assert [round(rate.source.bbox[0]) for rate in filing.rates] == [196, 196, 454, 454]


def test_word_tables_within_the_cells_of_another(tmp_path):
    document = Document()
    document.add_paragraph("Alder Bluff Light Company\tOriginal Sheet No. 4")
    outer = document.add_table(1, 2)
    for cell, title, price in zip(outer.rows[0].cells, ("Town", "Rural"), "12", strict=True):
        cell.paragraphs[0].add_run(title).bold = True
        inner = cell.add_table(2, 2)
        for row, label in zip(inner.rows, ("Meter charge", "Line charge"), strict=True):
            row.cells[0].text, row.cells[1].text = label, f"${price}.{len(label)}"
            row.cells[0].width = row.cells[1].width = Inches(1.3)
    document.add_paragraph("Issued: May 3, 2021\tEffective: June 2, 2021")
    document.save(tmp_path / "nested.docx")
    assert said(tariffbook.read_filing(tmp_path / "nested.docx"))["2.11"] == "Rural > Line charge"


def test_long_lines_of_prices_are_not_newspaper_columns(tmp_path):
    line = "per kWh for all of the energy used in the {} hours"
    rows = (
        f"0 $0.1{n} {line.format(hours)} | 262 $0.2{n} {line.format(hours)}"
        for n, hours in enumerate(("peak", "early", "late", "night", "noon", "other", "last"))
    )
    page = "\n".join(("0 RATES:", "0 *Summer | 262 *Winter", *rows))
    found = said(read(tmp_path, "pdf", page))
    assert (found["0.16"], found["0.20"]) == ("RATES > Summer", "RATES > Winter")


@every_medium
def test_such_a_page_can_be_drawn(tmp_path, medium):
    read(tmp_path, medium, TWO_CLASSES)
    picture = Image.open(io.BytesIO(tariffbook.draw_page(tmp_path / f"page.{medium}", 1)))
    assert picture.format == "PNG"
