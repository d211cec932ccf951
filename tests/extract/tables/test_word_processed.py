"""Tables as a word processor prints them: headers centred in unseen cells, and cells that wrap."""

import pytest

import tariffbook
from tests.extract.pdf.drawing import Drawing, energy_page, set_out


@pytest.fixture
def read(tmp_path):
    return lambda body: set_out(tmp_path / "page.pdf", energy_page(body))


@pytest.fixture
def typed(tmp_path):
    def read(body):
        path = tmp_path / "page.txt"
        path.write_text(
            f"Alder Bluff Telephone Company    Original Page 3\n\n{body}\n\n"
            "Issued: May 1, 2020     Effective: June 1, 2020\n"
        )
        return tariffbook.read_filing(path)

    return read


def columns(filing):
    return [" ".join(rate.context.columns) for rate in filing.rates]


def labels(filing):
    return [rate.context.rows for rate in filing.rates]


def amounts(filing):
    return [f"{rate.amount:f}" for rate in filing.rates]


def doubted(filing, flag):
    return [flag in rate.flags for rate in filing.rates]


def unread(filing):
    return [each.severity for each in filing.findings if each.code == "unread_amount"]


def test_a_spanning_header_is_placed_by_the_headers_under_it(read):
    filing = read("""
    ^250 *Originating | ^400 *Terminating
    ^200 *Toll Free | ^300 *Non-Toll Free
    0 Trunk Port, per minute | 155 $.0011 | 255 $.0012 | 355 $.0013
    """)
    assert columns(filing) == ["Originating Toll Free", "Originating Non-Toll Free", "Terminating"]
    assert not any(doubted(filing, "doubtful_column"))


def test_a_header_set_flush_left_spans_like_columns_in_doubt(read):
    filing = read("""
    200 Nonrecurring | 400 Monthly
    200 First | 300 Additional
    0 Trunk Port | 200 $41.00 | 300 $22.00 | 400 $9.00
    """)
    assert columns(filing) == ["Nonrecurring First", "Nonrecurring Additional", "Monthly"]
    assert doubted(filing, "doubtful_column") == [False, True, False]


def test_a_limit_over_no_column_puts_the_columns_in_doubt(read):
    filing = read("""
    ^200 Zone 1 | ^270 Zone 2 | ^420 Terminating
    0 Trunk Port, per minute | ^200 $.0011 | ^270 $.0012
    """)
    assert doubted(filing, "doubtful_column") == [True, True]


@pytest.mark.parametrize(
    ("upper", "lower", "whole"),
    [
        ("Originating Non-", "8YY", "Originating Non-8YY"),
        ("Originating Toll", "Free", "Originating Toll Free"),
        ("From 07-01-", "2021", "From 07-01-2021"),
        ("Nonrecurrin", "g", "Nonrecurring"),
    ],
)
def test_the_last_line_of_a_header_stays_with_it(read, upper, lower, whole):
    filing = read(f"""
    ^250 *{upper} | ^370 *Other
    ^250 *{lower}
    0 Trunk Port
    10 Zone 1 | >300 $.0011 | >420 $.0012
    """)
    assert columns(filing) == [whole, "Other"]
    assert labels(filing)[0] == ("Trunk Port", "Zone 1")


def test_a_headers_second_line_may_start_with_a_dash(read):
    filing = read("""
    ^200 Originating | ^300 Originating
    ^200 - Toll Free | ^300 - Non-Toll Free
    0 Trunk Port, per minute | ^200 $.0011 | ^300 $.0012
    """)
    assert [rate.traffic for rate in filing.rates] == ["8yy", "non_8yy"]


def test_long_headers_that_wrap_are_no_paragraph(read):
    filing = read("""
    ^200 From March 1, 2022 | ^350 On and after March 1, 2023
    ^200 through February 28, 2023 | ^350 through February 29, 2024
    0 Trunk Port | ^200 $.0011 | ^350 $.0012
    """)
    assert [rate.effective_to.year for rate in filing.rates] == [2023, 2024]


@pytest.mark.parametrize(
    ("upper", "lower", "column"),
    [
        ("MOVE OF A CIRCUIT TO ANOTHER", "BUILDING", 190),
        ("TRANSPORT FACILITY, PER MINUTE", "PER MILE", 200),
        ("Move of a Circuit to Another", "Building, per move", 300),
        ("From March 1, 2022 through February", "28, 2023", 300),
        ("Move of a Circuit to Another Building", "(2)", 170),
    ],
)
def test_a_label_with_no_room_left_goes_on_under_its_price(read, upper, lower, column):
    filing = read(f"""
    {column} Charge
    0 {upper} | {column} $41.00
    0 {lower}
    0 Records, per order | {column} $9.00
    """)
    first, second = labels(filing)
    assert first[0].startswith(upper)
    assert f"{upper} {lower}".startswith(first[0])
    assert lower in first[0] or lower == "(2)"
    assert second == ("Records, per order",)


def test_a_parent_after_a_full_label_is_still_a_parent(read):
    filing = read("""
    170 Charge
    0 Copper Loops
    0 Move of a Circuit to Another Building | 170 $41.00
    0 Fiber Loops
    0 Move of a Circuit to Another Building | 170 $52.00
    """)
    assert [rows[0] for rows in labels(filing)] == ["Copper Loops", "Fiber Loops"]


def test_a_line_that_names_its_own_charge_is_no_end_of_a_full_label(read):
    filing = read("""
    0 Basic Charge for Each Meter Installed | 170 $41.00
    0 Energy Charge, per kWh
    0 Winter | 170 $0.052
    """)
    assert labels(filing)[1] == ("Energy Charge, per kWh", "Winter")


def test_a_label_for_several_rows_wraps_beside_them(read):
    filing = read("""
    250 Rate
    0 Transport Facility, per | 105 Originating | 250 $.0011
    0 minute per mile | 105 Terminating | 250 $.0012
    """)
    whole = "Transport Facility, per minute per mile"
    assert labels(filing) == [(whole, "Originating"), (whole, "Terminating")]


def test_a_rows_second_label_wraps(read):
    filing = read("""
    185 Rate
    0 Trunk Port | 105 Over Company | 185 $.0011
    105 Facilities
    105 Over UNE-P | 185 $.0012
    """)
    assert labels(filing)[0] == ("Trunk Port", "Over Company Facilities")


def test_two_labels_of_a_row_wrap_together(read):
    filing = read("""
    250 Rate
    0 TRUNK PORT, PER | 105 FROM MARCH 1, | 250 $.0011
    0 MINUTE | 105 2022
    """)
    assert labels(filing) == [("TRUNK PORT, PER MINUTE", "FROM MARCH 1, 2022")]


def test_another_direction_is_no_end_of_a_label(read):
    filing = read("""
    0 Terminating | 250 $.0011
    0 Originating

    0 Toll Free | 250 $.0012
    """)
    assert [rate.direction for rate in filing.rates] == ["terminating", "originating"]


def test_a_bold_heading_that_wraps_is_no_paragraph(read):
    filing = read("""
    0 *4.2 Data Base Query for Calls to Toll Free Numbers (per
    0 *query)
    0 Zone 1 | 250 $.0011
    """)
    assert filing.rates[0].context.headings[-1].endswith("(per query)")


def test_a_figure_that_wraps_is_joined_in_doubt(read):
    filing = read("""
    150 Zone 1 | 220 Zone 2
    0 Trunk Port, per | 150 $0.00041 | 220 $0.0003
    0 minute | 150 27
    """)
    assert amounts(filing) == ["0.0004127", "0.0003"]
    assert doubted(filing, "doubtful_digit") == [True, False]
    assert not unread(filing)


def test_a_figure_that_wraps_in_a_box_is_joined_in_doubt(tmp_path):
    page = Drawing(tmp_path / "page.pdf")
    page.row(175, "Trunk Port", "$0.00041", "$12.00")
    page.text(300, 187, "27")
    for x in (85, 295, 345, 460):
        page.line(x, 163, x, 192)
    for y in (163, 192):
        page.line(85, y, 460, y)
    filing = page.read()
    assert amounts(filing) == ["0.0004127", "12.00"]
    assert doubted(filing, "doubtful_digit") == [True, False]


def test_a_leader_does_not_take_a_figures_point(read):
    filing = read(f"""
    0 Originating, per minute{"." * 40}004127
    0 Terminating, per minute{"." * 40}41275
    """)
    assert amounts(filing) == ["0.004127", "0.41275"]
    assert doubted(filing, "doubtful_digit") == [False, True]


def test_a_typed_figure_that_may_have_lost_its_point_to_a_leader_is_flagged(typed):
    (rate,) = typed("3.1 Usage Rates\n  Originating..........450¢").rates
    assert "doubtful_digit" in rate.flags


@pytest.mark.parametrize("gap", ["", " ", "..."])
def test_a_long_label_may_reach_its_figure(read, gap):
    filing = read(f"""
    >400 Charge
    0 Records, per order | >400 12.50
    >400 Move of a Working Circuit from One Floor to Another in One Building, per move{gap}41.75
    """)
    assert amounts(filing) == ["12.50", "41.75"]


def test_a_fine_figure_one_space_from_its_label_is_a_rate_or_a_warning(typed):
    assert amounts(typed("3.1 Usage\nTerminating Access 0.004127")) == ["0.004127"]
    assert unread(typed("3.1 Usage\nSundries 0.004127")) == ["warning"]
    assert not unread(typed("3.1 Usage\nLoss factor 0.0412"))


def test_a_sentence_about_this_section_makes_no_section_numbers(read):
    filing = read("""
    0 *4.1 Nonrecurring Charges

    0 These are billed along with all of the others that are listed in this section.

    0 Trunk Move | 250 41.75 | 320 per trunk
    """)
    assert amounts(filing) == ["41.75"]
