from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st

from tariffbook.rating.lines import to_cents
from tests.rating.samples import HEADER, PROFILE, call

calls = st.builds(
    call,
    start=st.sampled_from(["2024-07-01T23:59:59", "2024-07-02T00:00:00", "2024-08-01T05:00:00Z"]),
    seconds=st.decimals(0, 100_000, places=3),
    direction=st.sampled_from(["originating", "terminating"]),
    called=st.sampled_from(["2085550186", "3035550142", "8005550100", ""]),
)
cells = st.text('0123456789-:."e x/\x00é', max_size=8)
junk = st.one_of(
    st.lists(cells, max_size=8).map(lambda row: ",".join(["x", *row])),
    st.builds(call, start=st.text("0123456789-: TZ", max_size=20)),
    st.builds(call, seconds=cells),
    st.builds(call, direction=cells, office=cells),
)


@settings(max_examples=8)
@given(st.lists(calls, min_size=2, max_size=20), st.data())
def test_shuffling_and_splitting_leave_the_bill_alone(juniper, write, rows, data):
    shuffled, cut = data.draw(st.permutations(rows)), data.draw(st.integers(0, len(rows)))
    parts = [
        write(HEADER, *shuffled[:cut], name="a.csv"),
        write(HEADER, *shuffled[cut:], name="b.csv"),
    ]
    assert juniper.rate(parts, profile=PROFILE) == juniper.rate(
        write(HEADER, *rows), profile=PROFILE
    )


@settings(max_examples=20)
@given(st.lists(junk, min_size=1, max_size=12))
def test_every_row_is_accounted_for_and_junk_costs_no_good_row(juniper, write, rows):
    mixed = [line for row in rows for line in (row, call())]
    bill = juniper.rate(write(HEADER, *mixed), profile=PROFILE)
    counted = bill.rows
    assert counted.read == len(mixed)
    assert counted.read == counted.rated + counted.unrated + counted.not_billable + counted.rejected
    assert len(bill.rejected) == counted.rejected
    assert all(row.line % 2 == 0 for row in bill.rejected)


@given(st.fractions(0, 10**9))
def test_rounding_is_to_the_nearest_cent_and_half_goes_up(exact):
    assert -Fraction(1, 200) < Fraction(to_cents(exact)) - exact <= Fraction(1, 200)
    assert to_cents(-exact) == -to_cents(exact)
