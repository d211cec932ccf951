"""A rate schedule's title stands over all its prices, and over no other schedule's."""

import pytest

from tests.extract.pdf.drawing import set_out
from tests.extract.tables.test_outline import paths, read_pages

TEXT = (
    "20 This service is open to any farm that is served by the lines of the Company in the county."
)
CLAUSES = f"""
0 *AVAILABILITY
{TEXT}

0 *MONTHLY RATE
20 Service Charge | 300 $9.10
"""
RATE = ("MONTHLY RATE", "Service Charge")


@pytest.mark.parametrize(
    "title",
    [
        "0 *DAIRY BARN POWER",
        "0 *Dairy Barn Power",
        "^246 *DAIRY BARN POWER\n^246 *DB",
        "^246 Schedule No. K-4\n^246 *DAIRY BARN POWER",
        "^246 Schedule No. K-4\n\n^246 DAIRY BARN POWER",
        "^190 FARM RATES\n\n^190 DAIRY BARN POWER\n\n^190 SCHEDULE DB",
        "0 Upland Zone\n\n^246 SCHEDULE DB\n^246 (Dairy Barn Power)",
        "0 Standard Rate | 235 DB-2\n^246 Dairy Barn Power",
    ],
)
def test_every_line_of_a_title_outlasts_the_clauses_under_it(tmp_path, title):
    pieces = filter(None, title.replace(" | ", "\n").splitlines())
    lines = [piece.split(" ", 1)[1].lstrip("*") for piece in pieces]
    path = paths(read_pages(tmp_path, f"{title}\n{CLAUSES}"))["9.10"]
    assert " ".join(path) == " ".join([*lines, *RATE])


def test_a_title_with_no_code_holds_on_the_next_page(tmp_path):
    filing = read_pages(
        tmp_path, f"0 *DAIRY BARN POWER\n{CLAUSES}", "0 *MINIMUM CHARGE\n20 Per meter | 300 $4.00"
    )
    assert paths(filing)["4.00"] == ("DAIRY BARN POWER", "MINIMUM CHARGE", "Per meter")


def test_the_next_title_over_a_first_clause_starts_another_schedule(tmp_path):
    second = CLAUSES.replace("9.10", "7.30")
    filing = read_pages(tmp_path, f"0 *DAIRY BARNS\n{CLAUSES}\n0 *GRAIN DRYERS\n{second}")
    assert paths(filing) == {"9.10": ("DAIRY BARNS", *RATE), "7.30": ("GRAIN DRYERS", *RATE)}


def test_a_code_may_stand_apart_from_its_label(tmp_path):
    title = "0 *RATE SCHEDULE: | 130 *K - DAIRY BARNS\n"
    filing = read_pages(
        tmp_path, title + CLAUSES, f"{title}\n0 *DEMAND CHARGE\n20 All kW | 300 $4.00"
    )
    assert paths(filing)["4.00"] == ("RATE SCHEDULE: K - DAIRY BARNS", "DEMAND CHARGE", "All kW")


def test_codes_that_start_alike_are_of_two_schedules(tmp_path):
    filing = read_pages(
        tmp_path,
        f"0 Upland Zone\n^246 SCHEDULE FM - DB\n{CLAUSES}",
        f"0 Valley Zone\n^246 Schedule FM - GD\n{CLAUSES.replace('9.10', '7.30')}",
    )
    assert paths(filing)["7.30"] == ("Valley Zone", "Schedule FM - GD", *RATE)


def test_a_new_subtitle_replaces_the_last_and_keeps_the_code(tmp_path):
    filing = read_pages(
        tmp_path,
        f"^246 *YARD LIGHTS - RATE YL\n^246 *RENTED POLES\n{CLAUSES}",
        f"^246 *YARD LIGHTS - RATE YL\n^246 *OWNED BY THE FARM\n{CLAUSES.replace('9.10', '7.30')}",
    )
    assert paths(filing)["7.30"] == ("YARD LIGHTS - RATE YL", "OWNED BY THE FARM", *RATE)


def test_a_continued_title_keeps_the_words_that_it_adds(tmp_path):
    filing = read_pages(
        tmp_path,
        f"^246 *Rate Schedule No. 4\n{CLAUSES}",
        "^246 *Dairy Barns - Rate Schedule No. 4 (continued)\n\n20 Meter Charge | 300 $2.20",
    )
    assert paths(filing)["2.20"][0] == "Dairy Barns - Rate Schedule No. 4"


def test_the_rate_is_no_part_of_the_clause_before_it(tmp_path):
    body = f"^246 *SCHEDULE DB\n\n0 *CHARACTER OF SERVICE\n{TEXT}\n\n20 Rate:\n40 Pump | 300 $3.00"
    assert paths(read_pages(tmp_path, body))["3.00"] == ("SCHEDULE DB", "Rate", "Pump")


def test_the_title_of_a_bulleted_paragraph_is_not_over_the_next_table(tmp_path):
    body = f"""
^246 *SCHEDULE DB

0 *RATES
{TEXT}

60 Herd Size 3: Farms that are not in either of the other sizes will be billed in this one.

{TEXT}

^246 *BUNDLED PRICES

20 Herd Size 1 | 300 $3.00
"""
    path = paths(read_pages(tmp_path, body))["3.00"]
    assert path == ("SCHEDULE DB", "RATES", "BUNDLED PRICES", "Herd Size 1")


def test_plus_between_two_charges_is_no_title(tmp_path):
    body = "^246 *SCHEDULE DB\n\n0 Barn Charge:\n\n0 $3.00 per month\n\n0 Plus,\n\n"
    filing = read_pages(tmp_path, body + "0 Gas Charge:\n\n0 $0.40 per Ccf")
    assert paths(filing)["0.40"] == ("SCHEDULE DB", "Gas Charge")


def test_a_title_that_names_a_service_is_over_the_charges_set_like_it(tmp_path):
    body = f"0 *LARGE DAIRY SERVICE\n{TEXT}\n\n0 *BARN CHARGE\n20 Per month | 300 $3.00"
    assert paths(read_pages(tmp_path, body))["3.00"] == (
        "LARGE DAIRY SERVICE",
        "BARN CHARGE",
        "Per month",
    )


def test_a_title_may_have_three_parts(tmp_path):
    filing = read_pages(tmp_path, f"0 *Rate 22 | 170 *DAIRY BARNS | 400 *Group B\n{CLAUSES}")
    assert paths(filing)["9.10"] == ("Rate 22 DAIRY BARNS Group B", *RATE)


def test_a_numbered_schedule_ends_the_one_that_opened_the_page(tmp_path):
    second = CLAUSES.replace("9.10", "7.30")
    filing = read_pages(tmp_path, f"0 *7. DAIRY BARNS\n{CLAUSES}\n0 *8. GRAIN DRYERS\n{second}")
    assert paths(filing)["7.30"] == ("GRAIN DRYERS", *RATE)


def test_the_title_of_a_first_table_is_no_part_of_the_schedules(tmp_path):
    body = """
^246 *SCHEDULE DB
^246 *Calving Months

0 Barn Charge | 300 $5.00

^246 *Rest of Year

0 Barn Charge | 300 $3.00
"""
    assert paths(read_pages(tmp_path, body))["3.00"] == (
        "SCHEDULE DB",
        "Rest of Year",
        "Barn Charge",
    )


def test_a_paragraph_may_part_the_first_title_from_its_clauses(tmp_path):
    body = f"0 *Silo Blowers\n\n{TEXT}\n\n0 *MONTHLY RATE\n20 Service Charge | 300 $9.10"
    assert paths(read_pages(tmp_path, body))["9.10"] == ("Silo Blowers", *RATE)


def test_a_class_of_service_under_the_code_is_part_of_the_title(tmp_path):
    body = """
20 *SCHEDULE DB
20 *LARGE DAIRIES

40 Meter Charge | 300 $2.20

0 *UPLAND FARMS:
40 Meter Charge | 300 $3.20
"""
    assert paths(read_pages(tmp_path, body))["3.20"][:2] == ("SCHEDULE DB", "LARGE DAIRIES")


def test_a_schedule_that_only_the_footer_names_is_the_title(tmp_path):
    foot = "\n\n0 Schedule {} | 400 Page 1 of 1\n0 Effective: June 2, 2021"
    filing = set_out(
        tmp_path / "t.pdf",
        "0 Alder Bluff Light Company\n" + CLAUSES + foot.format("DB Dairy Barns"),
        "0 Alder Bluff Light Company\n" + CLAUSES.replace("9.10", "7.30") + foot.format("GD"),
    )
    assert paths(filing) == {
        "9.10": ("Schedule DB Dairy Barns", *RATE),
        "7.30": ("Schedule GD", *RATE),
    }


def test_a_code_in_capitals_beside_plain_words_holds_on_each_page(tmp_path):
    title = "0 Upland and valley farms | 380 SCHEDULE DB\n\n^246 *Dairy Barns\n"
    filing = read_pages(
        tmp_path, title + CLAUSES, f"{title}\n0 *DEMAND CHARGE\n20 All kW | 300 $4.00"
    )
    assert paths(filing)["4.00"][0].endswith("SCHEDULE DB")


def test_a_rate_clause_with_no_price_yet_is_over_the_next_title(tmp_path):
    body = f"^246 *SCHEDULE DB\n\n0 *RATE PER MONTH\n{TEXT}\n\n0 *WIRES\n\n0 1) Meter | 300 $3.00"
    path = paths(read_pages(tmp_path, body))["3.00"]
    assert path == ("SCHEDULE DB", "RATE PER MONTH", "WIRES", "Meter")


def test_a_title_over_the_same_subheading_ends_the_last_pages(tmp_path):
    part = "^246 *SUMMARY OF CHARGES\n\n{0} *{1}\n{0} *Delivery:\n50 Meter | 300 ${2}"
    filing = read_pages(
        tmp_path, part.format(0, "DAIRY BARNS", "3.00"), part.format(20, "Silo Blowers", "4.00")
    )
    assert paths(filing)["4.00"] == ("SUMMARY OF CHARGES", "Silo Blowers", "Delivery", "Meter")
