"""Dates as spreadsheets write them, where 01/02/2024 could be either of two days."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from tariffbook.schema.errors import InputError

_NUMERIC = re.compile(r"(\d\d?)[/.-](\d\d?)[/.-](\d{4}|\d\d)", re.ASCII)
_NAMED = ("%Y %m %d", "%Y%m%d", "%b %d %Y", "%B %d %Y", "%d %b %Y", "%d %B %Y", "%d %b %y")
# A spreadsheet's day count, such as 45519.38; these run from 1982 to 2064.
_SERIAL = re.compile(r"([345]\d{4})(?:[.,]\d+)?", re.ASCII)
_SERIAL_ZERO = date(1899, 12, 30)


class DayReader:
    """Reads one file's dates, in the order that they prove or the profile states."""

    def __init__(self, texts: Iterable[str], stated: str | None, file: str) -> None:
        parts = [(int(m[1]), int(m[2]), m[0]) for m in map(_NUMERIC.fullmatch, texts) if m]
        day_first = [text for a, b, text in parts if 12 < a <= 31 and b <= 12]
        month_first = [text for a, b, text in parts if 12 < b <= 31 and a <= 12]
        either = [text for a, b, text in parts if a != b and max(a, b) <= 12]
        remedy = (
            'Set date_order = "mdy" or "dmy" under [calls] in the profile, or write dates as'
            " YYYY-MM-DD."
        )
        if not stated and day_first and month_first:
            raise InputError(
                f"The date order in {file} is ambiguous: it has both {min(month_first)} and"
                f" {min(day_first)}. {remedy}"
            )
        if not stated and either and not (day_first or month_first):
            raise InputError(
                f"The date order in {file} is ambiguous: {min(either)} could be month/day or"
                f" day/month. {remedy}"
            )
        self._day_first = stated == "dmy" if stated else bool(day_first)

    def read(self, text: str) -> date | None:
        if serial := _SERIAL.fullmatch(text):
            return _SERIAL_ZERO + timedelta(int(serial[1]))
        if match := _NUMERIC.fullmatch(text):
            month, day = (match[2], match[1]) if self._day_first else (match[1], match[2])
            text = f"{match[3] if len(match[3]) == 4 else '20' + match[3]} {month} {day}"
        words = " ".join(re.split(r"[\s,./-]+", text.strip()))
        for form in _NAMED:
            try:
                found = datetime.strptime(words, form).date()
            except ValueError:
                continue
            if 1980 < found.year < 2100:
                return found
        return None
