import json
from decimal import Decimal

import pytest

from tests.rating.samples import by_element
from tests.support import SHARED, needs_shared


@needs_shared
@pytest.mark.parametrize("case", sorted(SHARED.glob("bills/*/")), ids=lambda path: path.name)
def test_worked_bill_matches_to_the_cent(real_store, case):
    key = json.loads((case / "expected.json").read_text())
    bill = real_store.rate(case / "calls.csv", profile=case / "profile.toml")
    assert str(bill.total) == key["total"]
    assert by_element(bill) == {k: v for k, v in key["by_element"].items() if Decimal(v)}
    assert bill.unrated_minutes == Decimal(key["unrated_minutes"])
