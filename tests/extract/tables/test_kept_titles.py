"""Titles that hold for the prices under them, though their place or their look says little."""

from tests.extract.pdf.drawing import ENERGY_FRAME, energy_page, set_out
from tests.support import page, rates, read, summary


def test_a_numbered_heading_is_not_ended_before_it_has_anything_under_it():
    body = """
    4.2 Local Transport

    - (A) Originating

    RATE PER MINUTE

    Tandem Switching ........................ $0.001300

    Multiplexing ............................ $0.000300
    """
    assert rates(body, "section") == [("0.001300", "4.2.A"), ("0.000300", "4.2.A")]


def test_an_element_holds_for_a_list_that_is_set_wider_than_its_title(tmp_path):
    body = """
24 *Transport Facility - per minute per mile

36 The rates in the table below are charged to each carrier.

0 ORIGINATING ACCESS
0 IOWA | >400 $0.000052
"""
    (rate,) = set_out(tmp_path / "page.pdf", energy_page(body)).rates
    assert "Transport Facility" in " ".join((*rate.context.headings, rate.label))


def test_an_item_that_opens_a_page_is_not_the_section_with_its_number():
    first = """
    SECTION 2 - RATES

    2.1 Switched Access

    A. Multiplexing, per minute

    1. Originating
    Iowa    $0.000200
    """
    second = """
    2. Terminating
    Iowa    $0.000100

    2.2 Queries

    Basic Query, per query    $0.000300
    """
    found = read(page(first), page(second, "6")).rates
    assert summary(found, "section")[1] == ("0.000100", "2.1.A.2")


def test_a_continued_title_holds_for_the_next_one_though_they_look_alike():
    first = """
    4.1 Switched Access

    4.1.1 End Office

    Originating Access

    Local Switching, per minute

    Iowa ........................ $0.005100

    Terminating Access

    Local Switching, per minute

    Iowa ........................ $0.005200
    """
    second = """
    4.1 Switched Access (Cont'd)

    4.1.1 End Office (Cont'd)

    Terminating Access (Cont'd)

    Information Surcharge, per minute

    Iowa ........................ $0.000270
    """
    found = read(page(first), page(second, "6")).rates
    assert summary(found, "direction")[-1] == ("0.000270", "terminating")


def test_the_top_of_a_header_is_no_title_of_its_page(tmp_path):
    table = """\
^230 *Delivery Voltage
0 *Charge | >230 *Secondary | >330 *Primary
0 Meter | >230 $9.00 | >330 $9.50"""
    untitled = ENERGY_FRAME.replace("^250 *SCHEDULE 7\n\n", "").replace("14", "15", 1)
    pages = energy_page("0 Pole rental | >330 $2.00"), untitled.replace("BODY", table)
    context = set_out(tmp_path / "page.pdf", *pages).rates[-2].context
    assert (context.headings, context.columns) == (
        ("SCHEDULE 7",),
        ("Delivery Voltage", "Secondary"),
    )


def test_a_sentence_close_under_a_long_heading_leaves_it_a_heading():
    body = """
    4.1  End Office

      (A)  Local Switching (includes line termination) - per access minute
        Rates in the table below are stated in cents.
        Originating                                     0.5174
    """
    assert rates(body, "element") == [("0.005174", "end_office_switching")]


def test_a_title_close_under_a_full_line_ends_the_paragraph(tmp_path):
    body = """
0 The prices in the list below are charged for all of the energy that is delivered in a billing \
month, by season of the year.
0 Summer Energy Charge
0 $0.064 | 45 per kWh for the first 400 kWh
0 $0.048 | 45 per kWh for all over 400 kWh
"""
    found = set_out(tmp_path / "page.pdf", energy_page(body)).rates
    said = [(*rate.context.headings, *rate.context.rows)[-1] for rate in found]
    assert said == ["Summer Energy Charge"] * 2


def test_a_continued_case_holds_though_the_page_before_lost_it():
    first = (
        "4.1  Switched Access\n\n  4.1.1  End Office\n\n    Trunk Port, per minute     $0.000900"
    )
    second = """
    4.1  Switched Access (Cont'd)

      4.1.1  End Office (Cont'd)

        Originating (Cont'd)

          Local Switching, per minute      $0.005100
    """
    found = read(page(first), page(second, "6")).rates
    assert summary(found, "direction")[-1] == ("0.005100", "originating")


def test_a_case_that_opens_two_pages_running_is_no_page_title():
    def originating(number, element):
        return f"{number} {element}, per minute\n\nOriginating\n\nIowa ............ $0.002100"

    rest = "Terminating\n\nIowa ............ $0.000700\n\n"
    bodies = (
        originating("4.1", "Local Switching"),
        rest + originating("4.2", "Tandem Switching"),
        rest,
    )
    fillers = ["The Company bills each of these rates once a month."] * 5
    found = read(*(page(body, str(n)) for n, body in enumerate((*fillers, *bodies), 1))).rates
    assert summary(found, "direction")[-1] == ("0.000700", "terminating")


def test_a_title_right_over_the_headers_holds_for_every_column(tmp_path):
    body = """
^246 *HARBOR DISTRICT LAMPS
0 *SIZE | 150 *WOOD | 230 *STEEL | 330 *GLASS | 440 *STONE
0 Small | 150 $1.10 | 230 $2.20 | 330 $3.30 | 440 $4.40
"""
    page = energy_page(body).replace("^250 *SCHEDULE 7", "")
    rates = set_out(tmp_path / "page.pdf", page).rates
    assert [rate.context.headings[-1:] for rate in rates] == [("HARBOR DISTRICT LAMPS",)] * 4
