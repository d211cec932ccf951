"""Which labels are the parents of a row, where indents do not show it."""

from tests.extract.tables.test_outline import paths, read, read_pages

SEASONS = """
0 *Season | 100 *Period | 300 *Price per kWh
100 Milking | 310 $0.14
0 Summer | 100 Daytime | 310 $0.09
100 Night | 310 $0.05
100 Milking | 310 $0.12
0 Winter | 100 Daytime | 310 $0.08
100 Night | 310 $0.04
"""


def test_a_label_halfway_down_its_rows_serves_them_all(tmp_path):
    found = read(tmp_path, SEASONS)
    assert [path[0] for path in found.values()] == ["Summer"] * 3 + ["Winter"] * 3
    assert found["0.12"] == ("Winter", "Milking")


def test_labels_that_are_not_in_the_middle_of_groups_stay_where_they_are(tmp_path):
    found = read(tmp_path, SEASONS + "100 Sunday | 310 $0.03")
    assert found["0.14"] == ("Milking",)


def test_charges_with_no_indents_stay_under_their_class(tmp_path):
    group = "0 {} Barns\n0 Meter Charge | 300 ${n}1.00\n0 Demand Charge\n0 Day | 300 ${n}2.00\n"
    group += "0 Cooler Charge | 300 ${n}3.00\n\n"
    found = read(tmp_path, group.format("Hill", n=1) + group.format("Valley", n=2))
    assert found["12.00"] == ("Hill Barns", "Demand Charge", "Day")
    assert found["13.00"] == ("Hill Barns", "Cooler Charge")
    assert found["22.00"] == ("Valley Barns", "Demand Charge", "Day")


def test_a_title_is_not_ended_by_the_line_right_under_it(tmp_path):
    body = """
0 Each of the following, for each barn:

0 *Meter Charge | 300 $5.00

0 *Delivery Charges
0 Each of these:
20 Per cow | 300 $0.40
"""
    assert read(tmp_path, body)["0.40"] == ("Delivery Charges", "Each of these", "Per cow")


def test_a_charge_before_a_colon_is_the_parent_of_each_case_on_its_line(tmp_path):
    found = read(tmp_path, "0 Energy Charge: Summer $0.09 per kWh; Winter $0.08 per kWh")
    assert found["0.08"] == ("Energy Charge", "Winter")


def test_a_name_in_capitals_with_a_wrapped_remark_is_a_title(tmp_path):
    body = """
20 BARN CHARGE

40 Per stall | 380 $2.00

20 MILK COOLER CHARGE - (To be added to the amounts of Barn
40 and Silo Charges)

40 Per tank | 380 $7.00
"""
    parent, label = read(tmp_path, body)["7.00"]
    assert (parent[:18], label) == ("MILK COOLER CHARGE", "Per tank")


def test_the_label_beside_a_header_names_prices_that_have_none(tmp_path):
    body = """
200 *Summer | 350 *Winter
0 Barn Charge | 200 $41.00 | 350 $42.00
0 Energy Charge | 200 First 500 kWh | 350 First 800 kWh
200 $0.09 | 350 $0.08
"""
    assert read(tmp_path, body)["0.08"] == ("Energy Charge",)


def test_centred_labels_are_aligned_within_their_own_table(tmp_path):
    rows = "^60 *Lamp | 300 *Charge\n^60 70 W | 300 ${n}.10\n^60 1,000 W | 300 ${n}.20\n"
    filing = read_pages(
        tmp_path,
        "^246 *SCHEDULE A\n\n" + rows.format(n=1) + "^60 85 W | 300 $1.30",
        "^246 *SCHEDULE B\n\n" + rows.format(n=2) + "^60 1,000 - 1,500 W | 300 $2.30",
    )
    assert paths(filing)["1.30"] == ("SCHEDULE A", "85 W")


def test_signs_between_label_and_prices_are_no_words(tmp_path):
    body = "0 All kWh | 150 @ | 200 $0.04 | 280 + | 310 $0.03 | 370 = | 400 $0.07"
    filing = read_pages(tmp_path, body)
    assert {(r.context.rows, r.context.qualifier) for r in filing.rates} == {(("All kWh",), "")}


def test_a_lone_fee_under_a_table_in_cents_does_not_make_its_column_dollars(tmp_path):
    body = """
20 *Energy (cents per kWh)
130 Day | 230 Night
20 Summer | 130 6.10 | 230 5.10

20 Barn Charge | 130 $21.00
"""
    assert list(read(tmp_path, body)) == ["0.0610", "0.0510", "21.00"]


def test_a_title_whose_sentence_leads_to_prices_is_over_them(tmp_path):
    season = "0 {}: The following charges apply in each month that the herd is {}.\n"
    body = season.format("Grazing Season", "out") + "0 Per kWh | 300 $0.14\n\n"
    body += season.format("Barn Season", "housed") + "0 Per kWh | 300 $0.09"
    assert read(tmp_path, body)["0.09"] == ("Barn Season", "Per kWh")


def test_a_row_after_a_gap_keeps_its_parent_though_its_label_crowds_a_figure(tmp_path):
    body = """
^200 Wires | ^260 Poles | ^320 Levies | ^380 Supply
0 Energy Charge - $/kWh
102 Summer Daytime | >215 (0.00011) | >275 0.01121 | >335 0.00712 | >395 0.01333

102 Autumn Daytime | >215 (0.00012) | >275 0.01122 | >335 0.00713 | >395 0.01334

0 Barn - $/month | >215 31.75 | >395 11.75
"""
    assert read(tmp_path, body)["0.00713"] == ("Energy Charge - $/kWh", "Autumn Daytime")


def test_a_charge_that_strays_left_is_no_parent_of_the_next(tmp_path):
    body = """
0 *Delivery
20 Barn Charge | 300 $5.00
0 Green Power Charge | 300 $0.40
20 Wires Charge | 300 $0.03
"""
    assert read(tmp_path, body)["0.03"] == ("Delivery", "Wires Charge")


def test_an_indented_group_does_not_end_the_list_that_it_is_in(tmp_path):
    body = """
0 Parts by purpose
0 Supply | 300 $0.07
0 Thrift Adjustment:
20 Small herds | 300 $0.01
0 Wires | 300 $0.03
"""
    found = read(tmp_path, body)
    assert found["0.01"] == ("Parts by purpose", "Thrift Adjustment", "Small herds")
    assert found["0.03"] == ("Parts by purpose", "Wires")
