import pytest

from tests.support import page, rates, read


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        (
            "A fee of twenty dollars ($20.00) is due for each returned draft.",
            [("20.00", "nonrecurring")],
        ),
        ("Each blocked attempt is billed at $0.0125 per call.", [("0.0125", "usage")]),
        (
            "A jumper costs $80.00 to install and $6.50 per month after that.",
            [("80.00", "nonrecurring"), ("6.50", "recurring")],
        ),
        ("The monthly surcharge is 2.5% of the billed total.", [("2.5", "recurring")]),
    ],
)
def test_charges_in_sentences(sentence, expected):
    assert rates(f"2.1 Billing\n\n{sentence}", "charge") == expected


def test_a_basis_keeps_the_whole_of_its_number():
    filing = read(page("2.1 Billing\n\nThe premium is billed at $12.00 per 1,000 kWh."))
    assert [rate.context.qualifier for rate in filing.rates] == ["per 1,000 kWh"]


def test_a_sum_that_is_no_charge_is_a_note():
    filing = read(page("2.2 Limits\n\nThe Company's liability shall never be more than $500.00."))
    assert (filing.rates, [(f.code, f.severity) for f in filing.findings]) == (
        (),
        [("unread_amount", "note")],
    )


def test_formula_is_not_money():
    filing = read(
        page("2.3 Factors\n\nThe factor is $30\\% + (10\\% \\times 70\\%)$ in this case.")
    )
    assert (filing.rates, filing.findings) == ((), ())


@pytest.mark.parametrize(
    ("sentence", "name", "value"),
    [
        ("If no PIU is given, a default of zero percent is used.", "default_piu", "0"),
        (
            "Absent a report, the PIU is 30 percent intrastate and 70 percent interstate.",
            "default_piu",
            "70",
        ),
        ("A late payment charge of 1.25% a month is added.", "late_payment_percent", "1.25"),
        ("A disputed bill must be raised in writing within two (2) years.", "dispute_days", "730"),
        ("The Company will use 12 miles as the transport distance.", "fixed_transport_miles", "12"),
    ],
)
def test_billing_terms(sentence, name, value):
    assert [
        (t.name, str(t.value), t.section) for t in read(page(f"2.4 Rules\n\n{sentence}")).terms
    ] == [(name, value, "2.4")]


def test_references_tell_this_tariff_from_others():
    body = (
        "2.5 Scope\n\nOrders follow Section 3.1.2.A. Links run at up to 1.544"
        " Mbps.\n\nTerminating calls are billed at the rates set forth in Brindle Networks, Inc."
        " Tariff F.C.C. No. 8."
    )
    filing = read(page(body))
    assert [(r.target.section, r.target.issuer, r.target.number) for r in filing.references] == [
        ("3.1.2.A", None, None),
        (None, "Brindle Networks, Inc.", "8"),
    ]
    assert [(r.kind, r.direction) for r in filing.rates] == [("reference", "terminating")]


def test_host_switch_carries_across_pages():
    head = "State\tSwitch\t\t\tRemote\t\t\n\tCLLI\tV\tH\tCLLI\tV\tH\n"
    first = page(f"4.1 Offices\n{head}OH\tASHLOHXADS0\t05800\t02500\tBRCHOHXA\t5810\t2511")
    second = page(f"4.1 Offices (Cont'd)\n{head}\t\t\t\tCDROH01\t5822\t2533", "6")
    assert [(w.clli, w.v, w.state, w.host) for w in read(first, second).wire_centers] == [
        ("ASHLOHXADS0", 5800, "OH", None),
        ("BRCHOHXA", 5810, "OH", "ASHLOHXADS0"),
        ("CDROH01", 5822, "OH", "ASHLOHXADS0"),
    ]


def test_a_charge_is_labelled_by_the_name_that_its_sentence_gives_it():
    body = "2.4 Payment\n\nThere is a returned check fee of $22.00 for each one refused."
    assert rates(body, "label") == [
        ("22.00", "Payment / Returned check fee / for each one refused")
    ]


@pytest.mark.parametrize(
    ("words", "monthly"),
    [
        ("1 1/2% per month", ["1.5"]),
        ("1½% per month", ["1.5"]),
        ("one and one-quarter percent a month", ["1.25"]),
        ("three-quarters of one percent a month", ["0.75"]),
        ("nine-tenths of one percent (0.9%)", ["0.9"]),
        ("18% per annum (1.5% per month)", ["1.5"]),
        ("1.5% per month (or 18% per year)", ["1.5"]),
        ("an annual rate of 18 percent", []),
        ("12% annually", []),
    ],
)
def test_the_late_payment_rate_is_the_monthly_one(words, monthly):
    terms = read(page(f"2.4 Payment\n\nOverdue amounts bear interest at {words}.")).terms
    assert [str(term.value) for term in terms] == monthly
