"""Numbered paragraphs side by side, and labels that only look like headings."""

from tariffbook.extract.arrangement.beside_boxes import hoist_headings
from tariffbook.extract.files.layout import Cell, Line
from tests.extract.arrangement.media import every_medium, read, said
from tests.support import rates


@every_medium
def test_the_rows_of_two_paragraphs_need_not_be_level(tmp_path, medium):
    page = """
0 *(1) | 24 *Farm Service | 260 *(2) | 284 *Shop Service
10 Meter charge | >200 $21.00 | >460 *Rate
10 Pole rental | >200 $4.00 | 270 Meter charge | >460 $55.00
270 Pole rental | >460 $6.00
0 *(3) | 24 *Mill Service
10 Meter charge | >200 $80.00
"""
    assert said(read(tmp_path, medium, page)) == {
        "21.00": "Farm Service > Meter charge",
        "4.00": "Farm Service > Pole rental",
        "55.00": "Shop Service > Meter charge > Rate",
        "6.00": "Shop Service > Pole rental > Rate",
        "80.00": "Mill Service > Meter charge",
    }


def test_a_rule_under_the_headers_does_not_part_two_sections_from_their_rows():
    body = """
    4.1  Local Switching, per minute

      4.1.1  Originating                   4.1.2  Terminating

                       Rate                                 Rate
                    ---------                            ---------
        Iowa        $0.002100                Iowa        $0.000700
        Ohio        $0.002200                Ohio        $0.000800
    """
    assert rates(body, "section", "state") == [
        ("0.002100", "4.1.1", "IA"),
        ("0.002200", "4.1.1", "OH"),
        ("0.000700", "4.1.2", "IA"),
        ("0.000800", "4.1.2", "OH"),
    ]


def test_one_side_may_have_only_footnote_marks_for_prices():
    body = """
    4.1  Local Switching, per minute

      (1)  Originating                     (2)  Terminating
                       Rate                               Rate
        Iowa        $0.002100                Iowa           *

    * See the Company's Tariff F.C.C. No. 2 for this rate.
    """
    assert rates(body, "direction") == [("0.002100", "originating"), ("reference", "terminating")]


@every_medium
def test_lettered_headers_stay_over_their_columns(tmp_path, medium):
    page = """
200 *A. Farm | 350 *B. Shop
0 Meter charge | 200 $21.00 | 350 $55.00
0 Pole rental | 200 $4.00 | 350 $6.00
"""
    assert said(read(tmp_path, medium, page))["6.00"].endswith("Pole rental > B. Shop")


def test_a_parent_that_happens_to_be_centred_on_its_panel_keeps_its_place(tmp_path):
    page = """
0 *A. Summer | 260 *B. Winter

10 METER CHARGE: $31.00 PER MO. | 270 METER CHARGE: $32.00 PER MO.
10 ENERGY CHARGE, PER KWH: | 270 ENERGY CHARGE, PER KWH:
10 PEAK: $0.21 | 270 PEAK: $0.11
10 OTHER: $0.09 | 270 OTHER: $0.08
"""
    found = said(read(tmp_path, "pdf", page))
    assert found["0.21"].startswith("Summer > ENERGY")
    assert found["0.08"].startswith("Winter > ENERGY")


def test_a_corner_and_the_wrapped_label_under_it_are_no_hanging_heading():
    body = """
    4.4  Toll Free Queries

                                        BEGINNING JULY                        BEGINNING JULY
      RATE PER QUERY                       1, 2020                               1, 2021
      BASIC QUERY (WITH NUMBER
       TRANSLATION)                        $0.004100                             $0.002100
    """
    assert rates(body, "effective_from") == [
        ("0.004100", "2020-07-01"),
        ("0.002100", "2021-07-01"),
    ]


def test_rows_in_capitals_beside_a_ruled_table_are_not_its_heading():
    def line(top, *cells):
        return Line(cells, "", "points", top=top, bottom=top + 10, size=10)

    lines = [
        line(100, Cell("LAMP", 300, 330, box=(295, 400)), Cell("RATE", 410, 440, box=(400, 480))),
        line(101, Cell("METER CHARGE", 60, 140), Cell("$4.00", 200, 225)),
        line(113, Cell("PER MONTH", 65, 125)),
    ]
    assert hoist_headings(lines) == lines


def test_two_cases_with_no_numbers_need_no_level_rows():
    body = """
    4.1  Local Switching, per minute

      Originating                          Terminating

                        Rate                 Iowa        $0.000700
                     ---------               Ohio        $0.000800
        Iowa         $0.002100
        Ohio         $0.002200
    """
    assert sorted(rates(body, "direction")) == [
        ("0.000700", "terminating"),
        ("0.000800", "terminating"),
        ("0.002100", "originating"),
        ("0.002200", "originating"),
    ]


def test_the_next_section_ends_two_tables_though_its_own_is_clear_of_their_gutter():
    body = """
    4.1  Local Switching, per minute

        Small Offices                          Large Offices
          Iowa          $0.002100                Iowa          $0.000700
          Ohio          $0.002200                Ohio          $0.000800

    4.2  Tandem Switching, per minute

                        Originating              Terminating
          Iowa          $0.001100                $0.001200
    """
    assert rates(body, "section")[-2:] == [("0.001100", "4.2"), ("0.001200", "4.2")]


def test_two_elements_title_their_own_tables():
    body = """
    4.1  End Office

      Common Trunk Port, per minute        Information Surcharge, per minute

                          Rate               Iowa        $0.000350
        Iowa           $0.000780
    """
    assert rates(body, "element") == [
        ("0.000780", "trunk_port"),
        ("0.000350", "information_surcharge"),
    ]


def test_a_spoilt_price_is_not_the_label_of_a_second_table():
    body = """
    4.1 Local Switching, per minute

    | | Effective 7/1/20 | | Effective 7/1/21 | |
    | | Iowa | Ohio | Iowa | Ohio |
    | Originating | $0.0056 | $0.0059 | $0.0O487 | $0.0051 |
    | Terminating | $0.0016 | $0.0019 | $0.0011 | $0.0012 |
    """
    assert ("0.0016", "2021-06-30") in rates(body, "effective_to")
