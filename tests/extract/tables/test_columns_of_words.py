"""Columns that hold no prices: line numbers, blocks between prices, and labels that wrap."""

import tariffbook
from tests.extract.pdf.drawing import Drawing, energy_page, set_out
from tests.support import page, rates, read


def labels(folder, body):
    found = set_out(folder / "page.pdf", energy_page(body)).rates
    return [(*rate.context.rows, rate.context.qualifier) for rate in found]


def test_a_column_of_line_numbers_is_no_label(tmp_path):
    body = """
0 Line | 40 Description | 300 Rate | 400 Line
0 1 | 40 Reconnection | 400 1
0 2 | 55 Single unit | 300 $44.00 | 400 2
0 3 | 55 Several units | 300 $14.00 | 400 3
"""
    assert labels(tmp_path, body) == [
        ("Reconnection", "Single unit", ""),
        ("Reconnection", "Several units", ""),
    ]


def test_a_block_between_prices_holds_for_all_after_it(tmp_path):
    body = """
0 Class | 120 Monthly | 200 Block | 300 Delivery | 380 Supply
0 Homes | 120 $13.00 | 200 All therms | 300 $0.4821 | 380 $0.5319
"""
    assert labels(tmp_path, body) == [("Homes", ""), *[("Homes", "All therms")] * 2]


def test_a_rule_under_a_header_shows_its_span(tmp_path):
    drawing = Drawing(tmp_path / "page.pdf")
    drawing.text(72, 200, "3.2 Trunks")
    drawing.text(296, 220, "Urban")
    drawing.line(220, 223, 400, 223)
    for y, cells in ((234, ("One", "Two", "Three", "Rural")), (250, ("$1.10", "$2.10") * 2)):
        for x, text in zip((225, 298, 370, 450), cells, strict=True):
            drawing.text(x, y, text)
    drawing.text(90, 250, "Per trunk")
    assert [rate.context.columns[0] for rate in drawing.read().rates] == [*["Urban"] * 3, "Rural"]


def test_a_label_wraps_within_its_own_column():
    body = """
    3.1 Local Switching, per minute

                                               Rate
    Facilities-Based   Originating - Toll
                        Free                   $0.007180
                       Terminating             $0.000310
    """
    assert rates(body, "provisioning", "traffic") == [
        ("0.007180", "facilities", "8yy"),
        ("0.000310", "facilities", None),
    ]


def test_a_list_with_no_price_but_not_applicable_is_read():
    body = "3.1 Terminating\n\nLocal Switching      N/A\nTandem Switching      N/A"
    assert rates(body, "element") == [
        ("not_applicable", "end_office_switching"),
        ("not_applicable", "tandem_switching"),
    ]


def test_a_note_on_cents_does_not_reach_the_next_section():
    body = (
        "3.1 Usage\n\nRates in the table below are stated in cents.\n\nLocal Switching\t.0481\n\n"
        "3.2 Ports\n\n\tMonthly Rate\nTrunk port\t51.26"
    )
    assert rates(body) == ["0.000481", "51.26"]


def test_a_bar_that_runs_on_from_its_line_carries_the_symbol():
    body = (
        "3.1 Orders\n\nExpedite ..... $226.60 per order (R)\n\nAccess .... $78.08 per order \\|\n\n"
        "Change ..... $37.14 per order (R)"
    )
    assert [rate.symbols for rate in read(page(body)).rates] == [("R",)] * 3


def test_a_dated_row_with_a_bare_price_is_never_the_footer(tmp_path):
    rows = "Effective July 1, 2021 ..... $0.000505\nEffective July 1, 2022 ..... 0.000555"
    pages = (page(f"3.{n} Local Switching\n\n{rows}", str(n)) for n in (1, 2, 3))
    (path := tmp_path / "unbroken.txt").write_text("\n".join(pages))
    assert len(tariffbook.read_filing(path).rates) == 6


def test_a_spoilt_price_keeps_its_column_in_a_fused_cell():
    body = (
        "3.1 Local Switching\n\n\t8YY\tNon-8YY\tTerminating\n"
        "Ohio\t$0.000411\t$0.000600\t$0.000505\nIowa\t$0.0O0471 $0.000404\t\t$0.000423"
    )
    assert rates(body, "traffic")[3:] == [("0.000404", "non_8yy"), ("0.000423", None)]
