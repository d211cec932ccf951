import pytest

from tariffbook import InputError
from tariffbook.rating.area_codes import load_area_codes
from tariffbook.rating.profile import load_profile
from tests.rating.samples import HEADER, PROFILE, by_element, call
from tests.support import SAMPLE_ID, SHARED, needs_shared


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('time_zone = "UTC"', "time_zone.*timezone"),
        ("[defaults]\npui = 5", "defaults.pui"),
        ("[carriers.0288]\nmile = 5", "carriers.0288.mile.*miles"),
        ("[defaults]\npiu = 101", "defaults.piu.*100"),
        ('timezone = "Boise"', "not a time zone"),
        ("[end_offices.X]", "not a CLLI"),
        ("piu = ", "not valid TOML"),
    ],
)
def test_faulty_profile_names_the_key(write, text, message):
    with pytest.raises(InputError, match=message):
        load_profile(write(text, name="profile.toml"))


def test_end_office_beats_carrier_beats_default():
    profile = load_profile(
        {
            "defaults": {"piu": 1, "pvu_a": 1, "pvu_b": 1, "miles": 9},
            "carriers": {"288": {"piu": 2, "pvu_a": 2}},
            "end_offices": {"JNHLIDXA": {"piu": 0, "serving_wire_center": "PNJCIDXA01T"}},
        }
    )
    found = profile.settings("0288", "JNHLIDXADS0")
    assert (found.piu, found.pvu_a, found.pvu_b, found.miles) == (0, 2, 1, None)


def test_own_wire_centers_are_found_beside_the_profile(juniper, write):
    write(
        "CLLI Code;Vertical;Horizontal", "JNHLIDXA;5498;2895", "OTHRIDXA;5527;2873", name="vh.csv"
    )
    profile = write(
        f'interstate_tariff = "{SAMPLE_ID}"',
        'wire_centers = "vh.csv"',
        'defaults.serving_wire_center = "OTHRIDXA01T"',
        name="profile.toml",
    )
    calls = write(HEADER, call())
    assert by_element(juniper.rate(calls, profile=profile))["transport_facility"] == "7.68"
    write("clli;v;h", "JNHLIDXA;5.498;2.895", name="vh.csv")
    with pytest.raises(InputError, match=r"line 2: v '5\.498' is not a whole number"):
        juniper.rate(calls, profile=profile)


def test_own_area_codes_replace_the_shipped_ones(juniper, write):
    codes = write("Area Code,State", "208,ID", "303,Idaho", name="codes.csv")
    bill = juniper.rate(write(HEADER, call()), profile=PROFILE | {"area_codes": codes})
    assert by_element(bill) == {"composite": "215.00"}


@needs_shared
def test_shipped_area_codes_are_those_of_the_report():
    shipped = load_area_codes(None)
    assert shipped == load_area_codes(SHARED / "reference/npa_report_2025-11-26.csv")
    assert (shipped[208], shipped[416]) == ("ID", "abroad")
