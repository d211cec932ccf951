"""A figure that no rate took is reported, wherever it stands."""

from tests.support import page, read


def test_a_price_that_opens_a_line_of_a_paragraph_is_no_paragraph_number():
    body = """
    Customers who take service under this schedule will be billed for energy at
    6.412  per kWh for the first 400 kWh that are used in any one billing month
    """
    filing = read(page(body), page("Local Switching, per minute   $0.002100", "6"))
    (unread,) = [each for each in filing.findings if each.code == "unread_amount"]
    assert unread.message.startswith("6.412")
