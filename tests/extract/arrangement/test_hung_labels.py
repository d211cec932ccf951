"""Labels that wrap with a hanging indent, and parents that are indented as little."""

from tests.extract.arrangement.media import read, said
from tests.support import rates


def test_two_columns_of_labels_wrap_side_by_side_over_their_price():
    body = """
    4.2  Remote Transport

                                                                                      RATE
      HOST/REMOTE TRANSPORT          EFFECTIVE 7/1/20 THROUGH
       TERMINATION (PER MINUTE        6/30/21
       OF USE)                                                                     $0.000410
                                     EFFECTIVE 7/1/21                              $0.000320
    """
    assert rates(body, "element", "effective_from", "effective_to") == [
        ("0.000410", "host_remote_termination", "2020-07-01", "2021-06-30"),
        ("0.000320", "host_remote_termination", "2021-07-01", None),
    ]


def test_a_parent_holds_beside_children_that_take_three_lines():
    body = """
    4.2  Remote Transport

                                               Originating   Terminating
      UNE-P      Host/Remote Transport
                  Termination, per
                  access minute                $0.000410     $0.000420
                 Host/Remote Transport
                  Facility, per access
                  minute per mile              $0.000051     $0.000052
    """
    assert {provisioning for _, provisioning in rates(body, "provisioning")} == {"une_p"}


def test_a_label_wraps_under_its_price_with_its_neighbour(tmp_path):
    page = """
0 METER READING, PER | 130 RURAL SERVICE | >400 $12.00
5 SPECIAL VISIT | 135 AREAS
130 TOWN SERVICE | >400 $9.00
135 AREAS
"""
    assert said(read(tmp_path, "pdf", page)) == {
        "12.00": "METER READING, PER SPECIAL VISIT > RURAL SERVICE AREAS",
        "9.00": "METER READING, PER SPECIAL VISIT > TOWN SERVICE AREAS",
    }


def test_a_short_parent_shows_that_the_indent_is_no_hang(tmp_path):
    page = """
0 Farm
5 All metered energy | >400 $0.11
0 Shops and Offices of
5 any size | >400 $0.12
"""
    assert said(read(tmp_path, "pdf", page))["0.11"] == "Farm > All metered energy"


def test_a_numbered_title_that_starts_at_the_hang_is_no_part_of_a_label():
    body = """
    4.1  Switching
        Local Switching, per access
         minute                            $0.002100
        Trunk Port, per minute             $0.000700
    4.2  Queries
        Basic Query, per query             $0.000200
    """
    assert rates(body, "section") == [("0.002100", "4.1"), ("0.000700", "4.1"), ("0.000200", "4.2")]
