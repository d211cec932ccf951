"""Which state each area code is in.

`area_codes.csv` is made from NANPA's NPA report of 2025-11-26 by
`python -m tariffbook.rating.area_codes REPORT`. A profile may name either kind of file instead.
"""

import sys
from pathlib import Path

from tariffbook.rating.tabular import read_table
from tariffbook.schema.errors import InputError
from tariffbook.schema.places import STATES, states_named

TOLL_FREE = (800, 833, 844, 855, 866, 877, 888)
ABROAD = "abroad"
_SHIPPED = Path(__file__).with_suffix(".csv")
_COLUMNS = {"npa": "npa_id,area_code", "state": "location", "country": "", "use": ""}
_OTHER_NAMES = {"CNMI": "MP", "USVI": "VI"}


def load_area_codes(path: Path | None) -> dict[int, str]:
    """A postal code, or "abroad" for Canada and the Caribbean, by area code."""
    places = {}
    for line, row in read_table(path or _SHIPPED, _COLUMNS, ["npa", "state"]):
        code, place = row.get("npa", ""), row.get("state", "")
        if not (code.isascii() and code.isdigit() and len(code) == 3):
            raise InputError(
                f"{path}, line {line}: {code!r} is not an area code. Write three digits."
            )
        state = _OTHER_NAMES.get(place) or (
            place.upper() if place.upper() in STATES else next(iter(states_named(place)), None)
        )
        if place and (row.get("country", "US") != "US" or place == ABROAD):
            places[int(code)] = ABROAD
        elif state:
            places[int(code)] = state
        elif place and "use" not in row:
            raise InputError(
                f"{path}, line {line}: {place!r} is not a state. Write its postal code, or"
                f" {ABROAD}."
            )
    return places


if __name__ == "__main__":
    rows = "".join(
        f"{code},{place}\n" for code, place in sorted(load_area_codes(Path(sys.argv[1])).items())
    )
    _SHIPPED.write_text("npa,state\n" + rows, "utf-8")
