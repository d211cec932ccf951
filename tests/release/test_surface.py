from tests.release.surface import PINNED, surface


def test_nothing_that_was_released_has_gone_and_nothing_new_is_public_by_accident():
    pinned, found = set(PINNED.read_text("utf-8").splitlines()), surface()
    assert sorted(pinned - found) == [], "programs rely on these"
    assert sorted(found - pinned) == [], "make these private, or pin them"
