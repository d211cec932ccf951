"""Which titles and labels stand over a price, on pages that are typed as real ones are."""

from tests.extract.pdf.drawing import energy_page, set_out

HEAD = "0 Alder Bluff Light Company | 330 Original Sheet No. {}\n\n"
FOOT = "\n\n0 Issued: May 3, 2021 | 330 Effective: June 2, 2021"


def paths(filing):
    return {str(r.amount): (*r.context.headings, *r.context.rows) for r in filing.rates}


def read(tmp_path, body):
    """Each price's headings and row labels, without the schedule's title."""
    found = paths(set_out(tmp_path / "t.pdf", energy_page(body)))
    return {amount: path[1:] for amount, path in found.items()}


def read_pages(tmp_path, *bodies):
    pages = (HEAD.format(n) + body.strip("\n") + FOOT for n, body in enumerate(bodies, 14))
    return set_out(tmp_path / "t.pdf", *pages)


def test_a_schedule_title_outlives_headings_that_look_like_it(tmp_path):
    filing = read_pages(
        tmp_path,
        """
0 *RATE SCHEDULE NO. K4 | >480 *DAIRY BARN SERVICE

0 *AVAILABILITY
20 This rate is open to any farm that is served by the Company's lines.

0 *MONTHLY RATE
20 Service Charge | 300 $9.10
""",
        """
0 *RATE SCHEDULE NO. K4 (Contd.) | >480 *DAIRY BARN SERVICE

20 Meter Charge | 300 $2.20
""",
    )
    title = "RATE SCHEDULE NO. K4 DAIRY BARN SERVICE"
    assert paths(filing) == {
        "9.10": (title, "MONTHLY RATE", "Service Charge"),
        "2.20": (title, "MONTHLY RATE", "Meter Charge"),
    }
    assert not any(rate.context.columns for rate in filing.rates)


def test_a_long_title_ends_the_title_of_the_page_before(tmp_path):
    text = "0 " + "This rider is added to every bill that is rendered. " * 2
    filing = read_pages(
        tmp_path,
        f"^240 *STORM RIDER\n\n{text}\n20 All customers | 300 $0.40",
        f"^240 *VEGETATION MANAGEMENT AND POLE INSPECTION COST RECOVERY SURCHARGE RIDER\n\n{text}\n"
        "20 All customers | 300 $0.75",
    )
    assert "STORM RIDER" not in paths(filing)["0.75"]


def test_a_row_that_is_set_askew_is_no_parent(tmp_path):
    found = read(
        tmp_path,
        """
0 *Delivery Charges:
18 Customer Charge | 300 $11.00
0 Storm Reserve | 300 $1.25
18 Meter Fund | 300 $0.35
""",
    )
    assert found["0.35"] == ("Delivery Charges", "Meter Fund")


def test_reworded_titles_are_of_one_rank_whatever_their_indents(tmp_path):
    found = read(
        tmp_path,
        """
20 For service at primary voltage level
20 All kWh | 300 $0.0411

30 For service at transmission voltage level
30 All kWh | 300 $0.0372
""",
    )
    assert found["0.0372"] == ("For service at transmission voltage level", "All kWh")


def test_codes_of_any_length_are_titles_of_one_rank(tmp_path):
    found = read(
        tmp_path,
        """
0 Class | 300 Credit
20 RS-TOU-ND
30 On-Peak Energy | 300 $0.0011

20 GS
30 All Energy | 300 $0.0022

20 T
30 All Energy | 300 $0.0033
""",
    )
    assert [path[-2:] for path in found.values()] == [
        ("RS-TOU-ND", "On-Peak Energy"),
        ("GS", "All Energy"),
        ("T", "All Energy"),
    ]
    assert len(found["0.0033"]) == len(found["0.0011"])


def test_a_group_title_holds_for_all_its_bold_rows(tmp_path):
    found = read(
        tmp_path,
        """
0 *HOUSEHOLDS
0 *Plan A | 300 $0.0610
0 *Plan B | 300 $0.0720
""",
    )
    assert found["0.0720"] == ("HOUSEHOLDS", "Plan B")


def test_a_title_may_wrap(tmp_path):
    found = read(
        tmp_path,
        """
0 *SUPPLY SERVICE:
20 Energy Charge | 300 $0.0800

0 *DELIVERY SERVICE (all of the charges below include the State's tax on receipts as it is
0 *set out in Rider T):
20 Customer Charge | 300 $4.00
""",
    )
    assert found["4.00"][0].startswith("DELIVERY SERVICE")


def test_a_pointer_elsewhere_heads_nothing(tmp_path):
    found = read(
        tmp_path,
        """
0 *LATE PAYMENT: See Rule 9.

20 *Delivery Charges:
40 Service Charge | 300 $6.00
""",
    )
    assert found["6.00"] == ("Delivery Charges", "Service Charge")


def test_a_run_in_title_keeps_the_words_that_say_which_rates(tmp_path):
    found = read(
        tmp_path,
        """
0 *MONTHLY RATES: Lamps fed from underground wires, burning all night.

20 100 Watt | 300 $12.00
""",
    )
    assert "underground" in found["12.00"][0]


def test_a_small_l_may_be_a_one(tmp_path):
    found = read(tmp_path, "0 l. | 30 Single phase | 300 $150\n0 2. | 30 Three phase | 300 $400")
    assert found["400"] == ("Three phase",)


def test_a_label_may_wrap_left_of_its_start(tmp_path):
    found = read(
        tmp_path,
        """
20 Fixed Charge per | 300 $70.00
0 month per meter
20 Peak Demand Charge per monthly | 300 $9.00
0 Peak kW
20 Energy Charge | 300 $0.1100
""",
    )
    assert list(found.values()) == [
        ("Fixed Charge per month per meter",),
        ("Peak Demand Charge per monthly Peak kW",),
        ("Energy Charge",),
    ]


def test_a_unit_or_the_end_of_a_date_belongs_to_the_label_above(tmp_path):
    found = read(
        tmp_path,
        """
0 Less than 90,000 | 300 $60.00
0 Therms
0 Boilers, July 1, 2021 through December | 300 $95.00
0 31, 2021
0 Generators | 300 $900.00
""",
    )
    assert found["60.00"] == ("Less than 90,000 Therms",)
    assert found["95.00"] == ("Boilers, July 1, 2021 through December 31, 2021",)
    assert found["900.00"] == ("Generators",)


def test_headers_over_the_labels_are_read_down_their_columns(tmp_path):
    body = """
^20 Lamp | ^120 Type of | ^320 Monthly
^20 Wattage | ^120 Fixture | ^320 Charge
^20 70 | ^120 Acorn | ^320 $8.10
^20 100 | ^120 Acorn | ^320 $9.40
"""
    context = set_out(tmp_path / "t.pdf", energy_page(body)).rates[0].context
    assert (context.corner, context.rows) == ("Lamp Wattage Type of Fixture", ("70", "Acorn"))


def test_each_price_takes_the_basis_that_is_printed_under_it(tmp_path):
    body = """
^150 Primary | ^300 Secondary
^150 $0.80 | ^300 $0.95
^150 per kW per day | ^300 per kW per day
"""
    rates = set_out(tmp_path / "t.pdf", energy_page(body)).rates
    assert [rate.context.qualifier for rate in rates] == ["per kW per day"] * 2


def test_labels_in_two_columns_may_both_wrap_above_their_price(tmp_path):
    body = """
0 Meter Charge, | 140 July 1, 2021 to June 30,
0 per month | 140 2022 | 330 $3.10 | 400 $4.20
140 From July 1, 2022 | 330 $3.30 | 400 $4.40
"""
    first = set_out(tmp_path / "t.pdf", energy_page(body)).rates[0]
    assert first.context.rows == ("Meter Charge, per month", "July 1, 2021 to June 30, 2022")
