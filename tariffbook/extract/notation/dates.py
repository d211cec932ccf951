"""Dates and periods as tariffs print them."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

_NAMES = "january february march april may june july august september october november december"
_MONTHS = _NAMES.split()
_SHORT = [name[:3] for name in _MONTHS]
# Short, whole, or with its letters in the wrong order: Jan | January | Janaury
_MONTH = "(?:{})".format("|".join(f"{name[:3]}[{name}]{{0,{len(name) - 3}}}" for name in _MONTHS))
# July 1, 2021 | 1 July 2021 | 1st day of July, 2021 | 2021-07-01 | 7/1/2021 | 07-01-21
DATE = re.compile(
    rf"\b(?P<m1>{_MONTH})[.,]?\s{{0,3}}(?P<d1>\d\d?)(?:st|nd|rd|th)?\s?[,.\s]\s{{0,3}}(?P<y1>\d{{4}})(?!\d)"
    rf"|(?<![\d/.])(?P<d2>\d\d?)(?:[ -]|(?:st|nd|rd|th) day of )"
    rf"(?P<m2>{_MONTH})[ ,-]{{1,2}}(?P<y2>\d{{4}})(?!\d)"
    r"|(?<![\d/.])(?P<y3>\d{4})-(?P<m3>\d\d)-(?P<d3>\d\d)(?!\d)"
    r"|(?<![\d/.])(?P<m4>\d\d?)(?P<s>[/-])(?P<d4>\d\d?)(?P=s)(?P<y4>\d{4}|\d\d)(?![\d/])",
    re.I,
)
# As a rubber stamp or a typed form prints it: JUL 2 - 2013 | NOV 1 3 1997 | 1.1.2021 | 1-Jul-21
# | 01JUL2021 | 2021/07/01 | July 1, 20 21 | July 1, 21
_STAMPED = re.compile(
    rf"(?:\b|(?-i:(?<=[a-z])(?=[A-Z])))(?P<m1>{_MONTH})\.?[ -]{{0,3}}"
    r"(?P<d1>\d ?\d?)[\s,-]{0,3}(?P<y1>(?:1 ?9|2 ?0) ?\d ?\d|(?<=\d, )\d\d$)(?!\d)"
    r"|(?<![\d.])(?P<m2>\d\d?) ?(?P<s>[./-]) ?(?P<d2>\d\d?) ?(?P=s) ?"
    r"(?P<y2>\d{4}|\d\d)(?!\.?\d)"
    rf"|\b(?P<d3>\d\d?)-?(?P<m3>{_MONTH})-?(?P<y3>\d{{4}}|\d\d)\b"
    r"|(?<![\d/.])(?P<y4>\d{4})(?P<t>[/.])(?P<m4>\d\d?)(?P=t)(?P<d4>\d\d?)(?![\d/])",
    re.I,
)
_TO = r"(?: ?[-–—] ?| (?:to|through|thru) )"
# A period that prints its year once: June 1 - September 30, 2021 | June 1-30, 2021
_SHARED_YEAR = re.compile(
    rf"\b(?P<first>(?P<month>{_MONTH})\.? (?P<day>\d\d?)(?:st|nd|rd|th)?){_TO}"
    rf"(?P<last>(?:(?P<last_month>{_MONTH})\.? )?(?P<last_day>\d\d?)(?:st|nd|rd|th)?"
    r",? (?P<year>(?:19|20)\d\d))(?!\d)",
    re.I,
)
# April 2021 | January, 2021 | April - June 2021 | 04/2021
_MONTH_OF_YEAR = re.compile(
    rf"(?:\b(?P<month>{_MONTH})\.?(?:{_TO}(?P<last_month>{_MONTH})\.?)?(?:,?(?: of)? |-)"
    r"|(?<![\w/.-])(?P<number>0?[1-9]|1[0-2])/)(?P<year>(?:19|20)\d\d)\b",
    re.I,
)
_UP_TO = re.compile(r"\b(?:through|thru|until|to|ending|ends|expires|on or before)\W*$", re.I)
_BEFORE = re.compile(r"\b(?:prior to|before)\W*$", re.I)
_AFTER = re.compile(r"(?<!and )(?<!or )(?<!& )\bafter\W*$", re.I)
_STEP_WORDS = re.compile(
    r"\b(?:eff|effective|dates?|rates?|on|and|or|after|as|of|from|beginning|starting|through|thru"
    r"|until|to|prior|before|ending|thereafter|forward|onwards?|present|period|step)\b",
    re.I,
)
_MAY_DATE = re.compile(r"\d{4}|\d[/-]\d")
DAY = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class PrintedDate:
    day: date
    start: int
    end: int


def find_dates(text: str) -> list[PrintedDate]:
    return _dates(DATE, text) if _MAY_DATE.search(text) else []


def stamped_dates(text: str) -> list[PrintedDate]:
    """Dates in forms that only a label or a stamp makes safe to read as dates."""
    return _dates(_STAMPED, text)


def labelled_dates(text: str) -> list[PrintedDate]:
    """Dates in any form, in a text that has a date's label."""
    usual = _dates_and_periods(text)
    stamped = stamped_dates(text)
    others = (s for s in stamped if not any(s.start < u.end and u.start < s.end for u in usual))
    return sorted([*usual, *others], key=lambda each: each.start)


def find_month(text: str, start: int, end: int) -> PrintedDate | None:
    """The first day of a month that is given with no day, as a billing month is."""
    match = _MONTH_OF_YEAR.search(text, start, end)
    if not match:
        return None
    month = _month(match["month"] or match["number"])
    over_new_year = month > _month(match["last_month"] or str(month))
    return PrintedDate(date(int(match["year"]) - over_new_year, month, 1), *match.span())


def _month(printed: str) -> int:
    return int(printed) if printed.isdigit() else _SHORT.index(printed[:3].casefold()) + 1


def _dates_and_periods(text: str) -> list[PrintedDate]:
    """The usual dates, and both ends of a period that prints its year once."""
    dates = find_dates(text)
    match = _SHARED_YEAR.search(text) if _MAY_DATE.search(text) else None
    if not match:
        return dates
    first = _month(match["month"]), int(match["day"])
    last = _month(match["last_month"] or match["month"]), int(match["last_day"])
    year = int(match["year"])
    try:
        ends = [
            PrintedDate(date(year - (first > last), *first), *match.span("first")),
            PrintedDate(date(year, *last), *match.span("last")),
        ]
    except ValueError:
        return dates
    others = (each for each in dates if each.end <= match.start() or match.end() <= each.start)
    return sorted([*ends, *others], key=lambda each: each.start)


def _dates(pattern: re.Pattern[str], text: str) -> list[PrintedDate]:
    found = []
    for match in pattern.finditer(text):
        parts = {
            name[0]: value.replace(" ", "") for name, value in match.groupdict().items() if value
        }
        year = int(parts["y"])
        if len(parts["y"]) == 2:
            year += 2000 if year < 70 else 1900
        try:
            day = date(year, _month(parts["m"]), int(parts["d"]))
        except ValueError:
            continue
        if 1900 < year < 2200:
            found.append(PrintedDate(day, match.start(), match.end()))
    return found


def find_period(text: str) -> tuple[date | None, date | None] | None:
    """The inclusive period that a label gives, such as "7/1/2021 - 6/30/2022"."""
    dates = _dates_and_periods(text)
    if len(dates) == 2 and dates[0].day <= dates[1].day:
        exclusive = _BEFORE.search(text[: dates[1].start])
        return dates[0].day, dates[1].day - DAY if exclusive else dates[1].day
    if len(dates) != 1:
        return None
    day, before = dates[0].day, text[: dates[0].start]
    if _BEFORE.search(before) and "on or" not in before.lower():
        return None, day - DAY
    if _UP_TO.search(before):
        return None, day
    return (day + DAY if _AFTER.search(before) else day), None


@lru_cache(maxsize=1024)
def without_period(text: str) -> str:
    """A label without its dates and the words that go with them."""
    if not (DATE.search(text) or _SHARED_YEAR.search(text)):
        return "" if not _STEP_WORDS.sub("", text).strip(" .:()") and "ff" in text.lower() else text
    rest = _STEP_WORDS.sub(" ", DATE.sub(" ", _SHARED_YEAR.sub(" ", text)))
    return " ".join(re.sub(r"\(\W{0,20}\)", " ", rest).split()).strip(" -–—:,.")
