"""Arguments as callers give them."""

from datetime import date, datetime, time
from pathlib import Path

from tariffbook.extract.dates import find_dates
from tariffbook.schema.errors import InputError

Day = date | str
"""A date, or one written "2023-07-01"."""
FilePath = str | Path


def as_day(value: Day | None) -> date:
    """The date given; today for None."""
    if value is None:
        return date.today()
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    found = find_dates(value)
    if len(found) == 1 and found[0].end - found[0].start == len(value.strip()):
        return found[0].day
    raise InputError(f"{value!r} is not a date. Write it as YYYY-MM-DD, such as 2023-07-01.")


def as_moment(value: Day | None) -> datetime | None:
    """The moment given, or the end of the day given, in this computer's time zone."""
    if value is None:
        return None
    if isinstance(value, str) and ":" in value:
        try:
            value = datetime.fromisoformat(value)
        except ValueError as error:
            raise InputError(f"{value!r} is not a time. Write it as 2023-07-01T09:30.") from error
    moment = value if isinstance(value, datetime) else datetime.combine(as_day(value), time.max)
    return moment.astimezone()
