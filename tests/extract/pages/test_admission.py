"""A utility's prices are admitted however little they say of themselves. A bill is not."""

import pytest

from tariffbook.schema.errors import InputError
from tests.extract.pdf.drawing import set_out


@pytest.mark.parametrize(
    "page",
    [
        "0 Residential\n20 First 500 kWh | 300 $0.1012",
        "200 $/therm\n0 Homes | 200 0.3512\n0 Shops | 200 0.2512",
        "0 Street Lighting\n\n0 100 watt sodium | 300 $9.10",
        "0 Switched Access Rates\n\n0 Local Switching, per access minute | 300 $0.004100",
        "0 Energy, per kWh | 300 $0.1012\n0 Payment after the due date | 300 $5.00",
        "0 Understanding your bill\n\n0 Energy, per kWh | 300 $0.1000\n\n0 Example\n"
        "0 400 kWh at $0.10 per kWh | 300 $40.00\n0 Total due | 300 $40.00",
        "0 Gas service\n\n0 Homes | 300 $9.50\n0 Shops | 300 $21.00",
    ],
)
def test_undated_prices_of_a_utility_are_admitted(tmp_path, page):
    filing = set_out(tmp_path / "rates.pdf", page)
    assert filing.rates
    assert "no_dates" in [each.code for each in filing.findings]


@pytest.mark.parametrize(
    "page",
    [
        "0 Account Number: 12-34\n0 Rates effective June 1, 2021\n"
        "0 Cost of gas, 52 therms | 300 $31.10\n0 Amount due | 300 $31.10",
        "0 Invoice No. 44\n0 Issued: May 3, 2021\n\n0 Toner | 300 $95.00\n0 Total due | 300 $95.00",
        "0 Hardware Price List\n\n0 Garden hose | 300 $199.00",
        "0 The council heard that homes pay 11.2 cents per kWh, which is more than they did.",
    ],
)
def test_bills_and_other_prices_are_refused(tmp_path, page):
    with pytest.raises(InputError, match="not look like a tariff"):
        set_out(tmp_path / "other.pdf", page)
