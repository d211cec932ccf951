"""States and CLLI codes."""

import re

STATES = {
    "AL": "Alabama", "AK": "Alaska", "AZ": "Arizona", "AR": "Arkansas", "CA": "California",
    "CO": "Colorado", "CT": "Connecticut", "DE": "Delaware", "DC": "District of Columbia",
    "FL": "Florida", "GA": "Georgia", "HI": "Hawaii", "ID": "Idaho", "IL": "Illinois",
    "IN": "Indiana", "IA": "Iowa", "KS": "Kansas", "KY": "Kentucky", "LA": "Louisiana",
    "ME": "Maine", "MD": "Maryland", "MA": "Massachusetts", "MI": "Michigan", "MN": "Minnesota",
    "MS": "Mississippi", "MO": "Missouri", "MT": "Montana", "NE": "Nebraska", "NV": "Nevada",
    "NH": "New Hampshire", "NJ": "New Jersey", "NM": "New Mexico", "NY": "New York",
    "NC": "North Carolina", "ND": "North Dakota", "OH": "Ohio", "OK": "Oklahoma", "OR": "Oregon",
    "PA": "Pennsylvania", "RI": "Rhode Island", "SC": "South Carolina", "SD": "South Dakota",
    "TN": "Tennessee", "TX": "Texas", "UT": "Utah", "VT": "Vermont", "VA": "Virginia",
    "WA": "Washington", "WV": "West Virginia", "WI": "Wisconsin", "WY": "Wyoming",
    "PR": "Puerto Rico", "VI": "Virgin Islands", "GU": "Guam", "AS": "American Samoa",
    "MP": "Northern Mariana Islands",
}  # fmt: skip

# Place (4), state (2), building (2) and, for a switch, an entity (3): FTWYIN06DS0.
_CLLI = re.compile(r"[A-Z][A-Z -]{3}([A-Z]{2})[A-Z0-9]{2}(?:[A-Z0-9]{3})?")


def clli_state(code: str) -> str | None:
    """The state in a well-formed CLLI code; None for any other string."""
    match = _CLLI.fullmatch(code)
    return match[1] if match and match[1] in STATES else None


_SHORT_NAMES = {
    "Ala.": "AL", "Ariz.": "AZ", "Ark.": "AR", "Calif.": "CA", "Cal.": "CA", "Colo.": "CO",
    "Conn.": "CT", "Del.": "DE", "D.C.": "DC", "Washington, D.C.": "DC", "Washington DC": "DC",
    "Fla.": "FL", "Ga.": "GA", "Ill.": "IL", "Ind.": "IN", "Kan.": "KS", "Ky.": "KY",
    "Mass.": "MA", "Mich.": "MI", "Minn.": "MN", "Neb.": "NE", "Nev.": "NV", "N.H.": "NH",
    "N.J.": "NJ", "N.Y.": "NY", "N.C.": "NC", "Okla.": "OK", "Ore.": "OR", "Pa.": "PA",
    "Penn.": "PA", "R.I.": "RI", "S.C.": "SC", "Tenn.": "TN", "Tex.": "TX", "Va.": "VA",
    "Vt.": "VT", "W.Va.": "WV", "Wash.": "WA", "Wis.": "WI", "Wisc.": "WI", "Wyo.": "WY",
    "N. Carolina": "NC", "S. Carolina": "SC", "N. Dakota": "ND", "S. Dakota": "SD",
    "W. Virginia": "WV", "W. Va.": "WV", "N. Hampshire": "NH", "N. Mexico": "NM",
    "Washington, DC": "DC", "Washington D.C.": "DC", "Dist. of Columbia": "DC",
}  # fmt: skip
_BY_NAME = {name.lower(): code for code, name in STATES.items()} | {
    name.lower(): code for name, code in _SHORT_NAMES.items()
}
# OCR takes a capital I for a small l.
_BY_NAME |= {f"l{name[1:]}": code for name, code in _BY_NAME.items() if name[0] == "i"}
_NAME = re.compile(
    r"(?<![\w.])(?:{})(?!\w| City\b| Bell\b)".format(
        "|".join(map(re.escape, sorted(_BY_NAME, key=len, reverse=True)))
    ),
    re.I | re.ASCII,
)


def states_named(text: str) -> list[str]:
    """The postal codes of the states that `text` names in words, in order."""
    return list(dict.fromkeys(_BY_NAME[name.lower()] for name in _NAME.findall(text)))


def starts_with_state(text: str) -> bool:
    """As "N. Carolina" does, though it looks like item N of a list."""
    return bool(_NAME.match(text))


def state_spans(text: str) -> list[int]:
    """Where each state's name or postal code starts."""
    codes = (m.start() for m in re.finditer(r"\b[A-Z]{2}\b", text) if m[0] in STATES)
    return sorted([*(match.start() for match in _NAME.finditer(text)), *codes])


def without_states(text: str) -> str:
    return _NAME.sub(" ", text)
