import pytest
from hypothesis import given
from hypothesis import strategies as st

import tariffbook
from tariffbook.rating.mileage import Coordinates, airline_miles

points = st.tuples(st.integers(0, 12000), st.integers(0, 12000))


@pytest.mark.parametrize(
    ("a", "b", "miles"),
    [((5498, 2895), (5527, 2873), 12), ((4997, 1406), (5986, 3426), 712), ((1, 1), (1, 1), 0)],
)
def test_known_distances(a, b, miles):
    assert airline_miles(a, b) == miles


@given(points, points)
def test_miles_are_the_least_whole_number_that_covers_the_distance(a, b):
    miles, square = airline_miles(a, b), (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2
    assert 10 * miles**2 >= square
    assert miles == 0 or 10 * (miles - 1) ** 2 < square


def test_switch_stands_at_its_building_but_two_positions_are_refused():
    places = Coordinates([("ASHLOHXA", 1, 2), ("BRCHOHXA", 3, 4), ("BRCHOHXA", 5, 6)])
    assert places.locate("ashlohxads0") == (1, 2)
    with pytest.raises(tariffbook.InputError, match="3,4 and 5,6"):
        places.locate("BRCHOHXA")
