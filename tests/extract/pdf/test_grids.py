"""A ruled table reads the same wherever its borders stop, and however its cells are set."""

import pytest

from tests.extract.pdf.drawing import Drawing

ROWS = (("Trunk port", "$1.10", "$2.20"), ("Tandem port", "$3.30", "$4.40"))
WHOLE = [
    (label, column, price[1:])
    for label, *prices in ROWS
    for column, price in zip(("Monthly", "Nonrecurring"), prices, strict=True)
]


def grid(pdf, sides, levels):
    for x in sides:
        pdf.line(x, levels[0], x, levels[-1])
    for y in levels:
        pdf.line(sides[0], y, sides[-1], y)


def table(path, *grids):
    pdf = Drawing(path)
    for y, row in zip((168, 184), ROWS, strict=True):
        pdf.row(y, *row)
    for sides in grids:
        grid(pdf, sides, (138, 156, 172, 188))
    return pdf


def cells(filing):
    return [
        (" / ".join(rate.context.rows), " ".join(rate.context.columns), str(rate.amount))
        for rate in filing.rates
    ]


@pytest.mark.parametrize(
    "grids",
    [[(85, 290, 370, 450)], [(290, 370, 450)], [(85, 160, 200), (290, 370, 450)]],
    ids=["whole", "prices alone", "labels apart"],
)
def test_each_label_stays_with_its_prices(tmp_path, grids):
    assert cells(table(tmp_path / "f", *grids).read()) == WHOLE


def test_a_unit_right_of_the_grid_stays_with_its_row(tmp_path):
    pdf = table(tmp_path / "f", (85, 290, 370, 450))
    pdf.text(456, 168, "per trunk")
    pdf.text(456, 184, "per circuit")
    qualifiers = [rate.context.qualifier for rate in pdf.read().rates]
    assert qualifiers[1::2] == ["per trunk", "per circuit"]


def test_justified_words_in_a_box_are_one_phrase(tmp_path):
    pdf = Drawing(tmp_path / "f")
    pdf.text(72, 200, "3.2 Lamps")
    grid(pdf, (85, 290, 370, 450), (210, 250, 280))
    for y, right, words in (
        (222, 366, ("Lamp", "on")),
        (234, 366, ("wood", "pole")),
        (222, 446, ("Lamp", "alone")),
        (262, 286, ("Small", "lamp")),
    ):
        pdf.text({366: 294, 446: 374, 286: 89}[right], y, words[0])
        pdf.canvas.drawRightString(right, 792 - y, words[1])
    pdf.text(294, 246, "only")
    pdf.text(89, 274, "with shade")
    pdf.text(300, 262, "$5.50")
    pdf.text(380, 262, "$6.60")
    assert cells(pdf.read()) == [
        ("Small lamp with shade", "Lamp on wood pole only", "5.50"),
        ("Small lamp with shade", "Lamp alone", "6.60"),
    ]


def test_a_label_whose_box_lacks_a_side_stays_with_its_prices(tmp_path):
    pdf = table(tmp_path / "f", (290, 370, 450))
    grid(pdf, (85, 290), (172, 188))
    assert cells(pdf.read()) == WHOLE


def test_a_price_that_rows_share_has_all_their_labels(tmp_path):
    pdf = Drawing(tmp_path / "f")
    grid(pdf, (85, 290, 370, 450), (138, 156, 188, 204))
    pdf.line(85, 172, 290, 172)
    pdf.row(168, "Trunk port")
    pdf.row(184, "Tandem port")
    pdf.row(176, "", "$1.10", "$2.20")
    pdf.row(200, "Signal port", "$3.30", "$4.40")
    labels = [label for label, *_ in cells(pdf.read())]
    assert labels == ["Trunk port, Tandem port"] * 2 + ["Signal port"] * 2


@pytest.mark.parametrize(("ground", "pen"), [(1, 0.87), (0.8, 1)], ids=["pale", "white"])
def test_pale_borders_show_what_a_header_spans(tmp_path, ground, pen):
    pdf = Drawing(tmp_path / "f")
    pdf.text(72, 200, "3.2 Lamps")
    pdf.canvas.setFillGray(ground)
    pdf.canvas.rect(85, 792 - 258, 445, 48, stroke=0, fill=1)
    pdf.canvas.setFillGray(0)
    pdf.canvas.setStrokeGray(pen)
    grid(pdf, (85, 290, 530), (210, 226, 242, 258))
    grid(pdf, (370, 450), (226, 258))
    pdf.text(294, 222, "Pole")
    for x, header, price in (
        (300, "Wood", "$1.10"),
        (380, "Steel", "$2.20"),
        (460, "Glass", "$3.30"),
    ):
        pdf.text(x, 238, header)
        pdf.text(x, 254, price)
    pdf.text(90, 254, "Small lamp")
    assert [column for _, column, _ in cells(pdf.read())] == [
        "Pole Wood",
        "Pole Steel",
        "Pole Glass",
    ]


def test_a_box_that_lists_prices_has_the_labels_of_the_boxes_beside_it(tmp_path):
    pdf = Drawing(tmp_path / "f")
    grid(pdf, (85, 130, 290, 450), (200, 240, 280))
    for top, code, fee, mile in ((200, "TP-1", "1.10", "0.20"), (240, "TP-2", "3.30", "0.40")):
        pdf.text(90, top + 24, code)
        pdf.text(135, top + 24, "Trunks")
        pdf.text(295, top + 16, f"Port: ${fee}")
        pdf.text(295, top + 30, f"Mileage: ${mile}")
    assert [(label, amount) for label, _, amount in cells(pdf.read())] == [
        ("TP-1 Trunks / Port", "1.10"),
        ("TP-1 Trunks / Mileage", "0.20"),
        ("TP-2 Trunks / Port", "3.30"),
        ("TP-2 Trunks / Mileage", "0.40"),
    ]


@pytest.mark.parametrize("symbol", ["(I)", "I"])
def test_a_sloping_arrow_carries_a_symbol_down_the_rows(tmp_path, symbol):
    pdf = table(tmp_path / "f")
    pdf.text(520, 134, symbol)
    pdf.line(524, 138, 528, 190)
    assert [rate.symbols for rate in pdf.read().rates] == [("I",)] * 4


def test_a_header_may_have_a_verb(tmp_path):
    pdf = Drawing(tmp_path / "f")
    pdf.text(72, 200, "3.2 Lamps")
    for y, *headers in (
        (220, "Where the pole is ours", "Where the pole is theirs"),
        (232, "Lamp", "Lamp"),
    ):
        for x, header in zip((260, 400), headers, strict=True):
            pdf.text(x, y, header)
    for x, text in ((90, "Small"), (260, "$5.50"), (400, "$6.60")):
        pdf.text(x, 246, text)
    assert [column for _, column, _ in cells(pdf.read())] == [
        "Where the pole is ours Lamp",
        "Where the pole is theirs Lamp",
    ]
