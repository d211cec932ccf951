"""What a charge is called."""

from tariffbook.normalize.labels import label_of
from tariffbook.schema.records import Context
from tariffbook.schema.vocabulary import load_vocabulary


def test_a_deep_label_keeps_the_code_on_the_second_line_of_its_title():
    headings = ("Upland Zone", "Schedule DB", "Dairy Barns", "Supply", "Summer", "Daytime")
    label = label_of(Context(headings=headings, rows=("Per kWh",)), True, load_vocabulary())
    assert label == "Upland Zone / Schedule DB / Supply / Summer / Daytime / Per kWh"
