"""Amounts of money in text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

# 1,486.00 | 0.0001050 | .000035 | 50. Not 0004248, which has lost its point, nor 1,48.
NUMBER = r"(?:(?:[1-9]\d{0,2}(?:,\d{3}){1,3}|[1-9]\d{0,11}|0)(?:\.\d{1,12})?|0{0,2}\.\d{1,12})"
# A figure is whole only if no digit, or letter that OCR took a digit for, follows it.
ENDS = (
    r"(?![\dA-Za-z]|[.,]\d|\.?[?!_#@~&]{1,3}\d|\.[?~]|\??~|\.?[\ufffd□■]"
    r"| \d{3,}(?![\w./,]| ?[A-Za-z]))"
)
DOLLARS = re.compile(rf"\$ ?({NUMBER}){ENDS}")

Currency = Literal["dollars", "cents", "mills"]
_PLACES: dict[Currency, int] = {"dollars": 0, "cents": 2, "mills": 3}
# $4.10 | $ (0.4908) | -0.35¢ | (0.19)¢ | 4.2 cents | 3.1c/kWh | 12% | 31.40 | $0.75 CR
_AMOUNT = re.compile(
    r"(?P<lead>(?:[(<] ?|(?<![^\s($])[-–+](?=[$\d.(])|\$ {0,3}){0,4})"
    r"(?:(?<![\w.,/])|(?<=[a-z]{2})(?=[\d.]{1,12} ?¢))"
    rf"(?P<digits>{NUMBER})"
    r"(?P<fraction>(?: ?[½¼¾]|[ -][1357]/[248])(?= ?(?:[¢%]|cent)))?"
    rf"(?:(?=c/|c per|(?<=\.\d{{3}})c$|cents|per\b|kW"
    rf"|(?:month|year|day|therm|each)\b)|{ENDS})"
    r"(?P<close> ?[)>])?"
    r"(?P<unit> ?(?:[¢₵ȼ]|cents?\b|cts\b\.?|mills?\b|%)| ?c(?=/| per)|(?<=\.\d{3})c$)?(?P<shut>\))?"
    r"(?P<credit> ?(?-i:CR|Cr)\b\.?| ?\((?-i:Cr\.?|[Cc]redit)\)|(?<=\.\d\d)-$|(?<=\d{3})-$)?",
    re.I,
)
# ($) | ¢/kWh | in cents | Mills per kWh. Not "per cent", nor the sign of a figure such as "$5".
_NAMED = re.compile(
    r"(?P<dollars>\$(?! ?[(.]?\d)|\$(?=000(?![\d.,]))|\bdollars?\b|\bUSD\b)"
    r"|(?<![\d)½¼¾])(?<![\d½¼¾] )"
    r"(?:(?P<cents>[¢₵ȼ]|(?<!per )\bcents\b|\bcts\b|\bc(?=/k[wv]|/therm|/ccf))"
    r"|(?P<mills>\bmills(?= ?/| per)|(?<=in )mills\b|(?<=\()mills(?=\))|^mills$))",
    re.I,
)


@dataclass(frozen=True, slots=True)
class Amount:
    """A number in a text, with the signs that cling to it."""

    value: Decimal
    """The printed digits, below zero where a minus is printed."""
    currency: Currency | None
    percent: bool
    bracketed: bool
    start: int
    end: int


def amounts(text: str) -> Iterator[Amount]:
    """Every sound number in `text`, with or without a currency sign."""
    for match in _AMOUNT.finditer(text):
        lead, unit = match["lead"], (match["unit"] or "").strip().lower()
        opened, closed = "(" in lead or "<" in lead, bool(match["close"] or match["shut"])
        start, end = match.span()
        if opened and not closed:
            start += len(lead) - len(lead.lstrip("(< "))
        elif closed and not opened:
            end = match.end("digits" if match["close"] else "unit")
            unit = "" if match["close"] else unit
        currency: Currency | None = "dollars" if "$" in lead else None
        if unit and unit != "%" and not currency:
            currency = "mills" if unit[0] == "m" else "cents"
        value = figure(match["digits"])
        if match["fraction"]:
            value += _fraction(match["fraction"].strip(" -"))
        negative = value and ("-" in lead or "–" in lead or match["credit"])
        yield Amount(
            -value if negative else value, currency, unit == "%", opened and closed, start, end
        )


def _fraction(printed: str) -> Decimal:
    above, below = {"½": "1/2", "¼": "1/4", "¾": "3/4"}.get(printed, printed).split("/")
    return Decimal(above) / Decimal(below)


def currency_named(text: str) -> Currency | None:
    """The one currency that a header or a note gives for the figures under it."""
    named = {match.lastgroup for match in _NAMED.finditer(text)}
    return next((each for each in _PLACES if named == {each}), None)


def in_dollars(amount: Decimal, currency: Currency | None) -> Decimal:
    """1.842 cents is 0.01842. The printed digits are kept."""
    return amount.scaleb(-_PLACES[currency or "dollars"])


def figure(digits: str) -> Decimal:
    """Printed digits as a Decimal that keeps them: ".000035" is 0.000035."""
    return Decimal(digits.replace(",", ""))


def decimals(amount: Decimal) -> int:
    return max(0, -int(amount.as_tuple().exponent))
