"""Tables that are set with little space: headers that touch, and tables that follow at once."""

import pytest

from tests.extract.pdf.drawing import energy_page, set_out
from tests.support import page, rates, read, summary


@pytest.fixture
def drawn(tmp_path):
    return lambda body: set_out(tmp_path / "page.pdf", energy_page(body)).rates


def columns(found):
    return {f"{rate.amount:f}": " ".join(rate.context.columns) for rate in found if rate.amount}


def test_the_next_header_is_no_end_of_the_last_label():
    body = """
    4.1  End Office
                                               Originating   Terminating
    Information Surcharge, per access minute   $0.000290     $0.000250
                         Effective    Effective
                         7/1/2020     7/1/2021
    Local Switching      $0.006600    $0.004800
    """
    assert rates(body, "effective_from")[1:] == [
        ("0.000250", "2020-07-01"),
        ("0.006600", "2020-07-01"),
        ("0.004800", "2021-07-01"),
    ]


def test_a_date_may_wrap_after_its_day_or_its_month():
    body = """
    4.1  Local Switching, per minute

      Effective 1 July 2020 through 30
          June 2021                              $0.006600
      Effective 1 July 2021 through 30 June
          2022                                   $0.004800
    """
    assert [rate.context.rows for rate in read(page(body)).rates] == [
        ("Effective 1 July 2020 through 30 June 2021",),
        ("Effective 1 July 2021 through 30 June 2022",),
    ]


def test_a_label_may_wrap_after_a_short_form():
    body = """
    4.1  End Office

      TRUNK PORT - PER      VERIZON SVC.
        MOU                   TERRITORY        $0.000700
    """
    assert read(page(body)).rates[0].context.rows == (
        "TRUNK PORT - PER MOU",
        "VERIZON SVC. TERRITORY",
    )


def test_a_long_parent_is_no_line_of_the_header_that_it_is_centred_under(drawn):
    found = drawn("""
^120 *Summer | ^200 *Winter | ^280 *Spring
^120 Energy delivered at secondary voltage, for each kWh of it
20 Peak | ^120 $0.11 | ^200 $0.12 | ^280 $0.13
20 Other | ^120 $0.06 | ^200 $0.07 | ^280 $0.08
""")
    assert columns(found)["0.12"] == "Winter"


def test_a_header_is_not_flush_with_one_whose_lines_are_centred():
    body = """
    4.2  Special Access

                                                 NRC
                                                      EACH
                            MRC ($)  FIRST ($)   ADDITIONAL ($)
      BRIDGING - PER PORT     57.00     184.00           140.00
    """
    assert columns(read(page(body)).rates)["184.00"] == "NRC FIRST ($)"


def test_the_first_line_of_a_date_heads_one_column():
    body = """
    4.3  Queries

                                ORIGINATING                            TERMINATING
                                        BEGINNING OCT.                         BEGINNING OCT.
      PER QUERY       PRESENT RATE          1, 2021          PRESENT RATE          1, 2021
      BASIC QUERY        $.0034900            $.0034500         $.0030300            $.0025600
    """
    assert rates(body, "effective_to")[0] == ("0.0034900", "2021-09-30")


def test_two_headers_in_one_cell_start_a_new_table(drawn):
    found = drawn("""
>240 *Summer | >320 *Winter | >400 *Spring
0 Energy, per kWh | >240 $0.11 | >320 $0.12 | >400 $0.13

215 *Company Owned | 296 *Customer Owned
0 Extra meter | 215 $37.00 | 296 $50.00
""")
    assert (columns(found)["37.00"], columns(found)["50.00"]) == ("Company Owned", "Customer Owned")


def test_a_header_that_touches_the_corner_keeps_its_first_word(drawn):
    found = drawn("""
40 *LUMENS | 89 *WOOD POLE | 220 *METAL POLE
40 12,000 | >150 $11.00 | >285 $12.00
40 20,500 | >150 $15.00 | >285 $16.00
""")
    assert columns(found)["11.00"] == "WOOD POLE"


def test_lettered_headers_number_no_paragraph(drawn):
    found = drawn("""
200 *A. Farm | 350 *B. Shop
0 Meter charge | 200 $21.00 | 350 $55.00
""")
    assert columns(found) == {"21.00": "A. Farm", "55.00": "B. Shop"}


def test_a_price_in_words_under_the_signs_makes_no_column(drawn):
    found = drawn("""
^230 *First | ^310 *Additional | ^390 *Monthly | 440 *USOC
0 Small meter | 200 $ | >260 10.00 | 280 $ | >340 11.00 | 360 $ | >420 12.00 | 440 AB1
0 Large meter | 200 $ | >260 20.00 | 280 ICB | 360 $ | >420 22.00 | 440 AB2
""")
    assert columns(found)["22.00"] == "Monthly"


def test_a_list_under_a_title_of_its_own_leaves_the_table_above():
    body = """
    4.1  End Office

      Trunk Port, per minute

                        Originating      Terminating
        Iowa            $0.001000        $0.000800

      Local Switching, per minute

        Iowa            $0.002700
    """
    assert rates(body, "direction")[-1] == ("0.002700", None)


def test_a_header_under_its_chapter_alone_ends_with_its_own_section():
    first = "SECTION 4 - RATES\n\n4.1  Circuits\n\n  DS1, per circuit per month       $90.00"
    second = """
    SECTION 4 - RATES (Cont'd)

                             Monthly      Nonrecurring
      DS3, per circuit       $99.00       $400.00

    4.2  Orders

      Change, per order      $25.00
    """
    assert columns(read(page(first), page(second, "6")).rates)["25.00"] == ""


def test_a_title_that_names_rates_makes_no_column_of_kilowatts_money(tmp_path):
    header = "0 *Lumens | >200 *kW per Lamp | >350 *Wood Pole ($)"
    pages = (
        f"0 *B. RATES AND CHARGES\n\n{header}\n0 4,200 | >200 0.044 | >350 9.69",
        "0 *B. RATES AND CHARGES (Cont'd)\n\n0 12,000 | >200 0.201 | >350 15.37",
    )
    numbered = (energy_page(body).replace("14", str(14 + n), 1) for n, body in enumerate(pages))
    assert summary(set_out(tmp_path / "page.pdf", *numbered).rates) == ["9.69", "15.37"]


def test_a_list_of_access_rates_may_have_only_footnote_marks():
    body = """
    4.1  Trunk Port, per minute

      (2)  Terminating
        Iowa     *
        Ohio     *

    * See the Company's Tariff F.C.C. No. 2 for this rate.
    """
    assert rates(body, "state") == [("reference", "IA"), ("reference", "OH")]


def test_a_spoilt_figure_is_no_header():
    body = """
    4.1 Local Switching, per minute

    | | Rate (cents) |
    | Iowa | 0.0561 |
    | Ohio | 0.07?~ |
    | Utah | 0.0669 |
    """
    assert rates(body) == ["0.000561", "0.000669"]


def test_a_step_before_an_unread_one_is_doubted_though_another_case_has_that_date():
    body = """
    4.1 Local Switching, per minute

    | | Originating | | Terminating | |
    | | Effective 7/1/20 | Effective 7/1/21 | Effective 7/1/20 | Effective 7/1/21 |
    | Iowa | $0.001400 | $0.0O1200 | $0.001070 | $0.001030 |
    """
    assert rates(body, "flags")[0] == ("0.001400", ("doubtful_date",))


def test_a_tall_header_in_the_middle_of_the_page_is_no_title(drawn):
    found = drawn("""
0 *Monthly charges

^235 *METER
^235 *READING BY
^235 *TELEPHONE | ^400 *POLE RENTAL
0 Farm | >300 $4.00 | >440 $2.00
""")
    assert columns(found)["4.00"] == "METER READING BY TELEPHONE"


def test_a_flush_parent_is_not_the_end_of_the_case_above_it(drawn):
    found = drawn("""
0 Tandem Switched Termination - per minute
0 Originating Access | >400 $0.000390
0 Terminating Access | >400 $0.000100
0 Tandem Switched Transport - per minute per mile
0 Originating Access | >400 $0.000057
""")
    assert found[1].context.rows[-1] == "Terminating Access"


def test_a_spoilt_figure_may_have_a_symbol():
    body = """
    4.1 Local Switching, per minute

    | | Effective 7/1/20 | Effective 7/1/21 |
    | Iowa | 0.001400 (R) | 0.0O1200 (R) |
    | Ohio | 0.001500 (R) | 0.001300 (R) |
    """
    assert rates(body, "flags")[0] == ("0.001400", ("doubtful_date",))


def test_section_numbers_are_no_prices_though_a_later_list_has_prices_under_them():
    body = """
    4.1 Orders

    | | Section | Nonrecurring Charge |
    | Design Change (per order) | 1.2 | $56.00 |

    4.2 Circuits

    | DS1, per circuit | $90.00 | $300.00 |
    """
    assert "1.2" not in rates(body)


def test_a_fused_cell_may_end_in_a_spoilt_figure():
    body = """
    4.1 Basic Query, per query

    | | Iowa | Ohio | Utah |
    | Effective 7/1/20 | $0.003400 | $0.002900 | $0.003200 |
    | Effective 7/1/21 | $0.003300 $0.0O2540 | | $0.003100 |
    """
    assert rates(body, "flags")[1] == ("0.002900", ("doubtful_date",))


def test_a_mark_whose_note_is_lost_does_not_take_its_labels_note():
    body = """
    4.1 End Office

                                       Originating    Terminating
    Local Switching, per minute**      $0.007200          #

    ** More information can be found on the Company's website.
    """
    assert rates(body) == ["0.007200", "reference"]


def test_a_speck_after_the_last_price_does_not_give_its_date_to_the_first():
    body = """
    4.1 Local Transport

    | Description | Present Rate | Beginning July 1, 2021 | |
    | Tandem Switching, per minute | $0.001700 | $0.002000 | — |
    """
    assert rates(body, "effective_to")[0] == ("0.001700", "2021-06-30")
