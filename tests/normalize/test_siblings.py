"""What a label is taken to mean for standing beside others, in text that has lost its indents."""

from tests.support import rates


def limits(body, *fields):
    return [found[1:] for found in rates(body, *fields)]


def test_an_unknown_name_among_incumbents_is_a_territory():
    body = """
5.1 Local Switching, per minute
State\tCarrier\tRate
Oregon\tQwest\t$0.0031
Oregon\tMarlow Valley\t$0.0042
"""
    assert limits(body, "territory") == [("Qwest",), ("Marlow Valley",)]


def test_an_unknown_title_over_the_same_rows_ends_the_last_territory():
    body = """
5.1 Usage
Verizon Areas
Local Switching, per minute\t$0.0026
Pinecrest
Local Switching, per minute\t$0.0041
"""
    assert limits(body, "territory") == [("Verizon",), ("Pinecrest",)]


def test_a_state_that_is_named_again_ends_its_last_incumbent():
    body = """
5.1 Usage
IOWA (Qwest)
Local Switching, per minute\t$0.0026
IOWA (Pinecrest)
Local Switching, per minute\t$0.0041
"""
    assert limits(body, "state", "territory") == [("IA", "Qwest"), ("IA", "Pinecrest")]


def test_a_heading_over_other_charges_is_no_territory():
    body = """
5.1 Verizon Areas
Local Switching, per minute\t$0.0026
5.2 Presubscription
Each change\t$5.00
"""
    assert limits(body, "territory") == [("Verizon",), (None,)]


def test_a_route_is_told_by_the_route_beside_it():
    body = """
5.1 Switched Access, per minute
Tandem Switched\t$0.0051
End Office Direct\t$0.0035
"""
    assert limits(body, "route") == [("tandem",), ("direct",)]


def test_other_charges_end_a_direction():
    body = """
5.1 Usage
Terminating Access
Local Switching, per minute\t$0.0007
Other
Network Blocking, per call\t$0.0090
"""
    assert limits(body, "direction") == [("terminating",), (None,)]


def test_the_initial_of_a_state_numbers_no_item():
    body = """
5.1 Local Switching, per minute
N. Carolina\t$0.0021
W. Virginia\t$0.0024
"""
    assert limits(body, "state") == [("NC",), ("WV",)]


def test_a_heading_may_have_a_clause():
    body = """
5.1 Areas where Verizon is the incumbent
Local Switching, per minute\t$0.0026
"""
    assert limits(body, "territory") == [("Verizon",)]


def test_a_whole_state_beside_an_incumbent_is_no_territory():
    body = """
5.1 Local Switching, per minute
Ohio - Verizon Areas\t$0.0026
Iowa - All Exchanges\t$0.0031
Statewide\t$0.0040
"""
    assert limits(body, "territory") == [("Verizon",), (None,), (None,)]
