"""Airline miles between wire centers, by the V&H method."""

import re
from collections import defaultdict
from collections.abc import Iterable
from difflib import get_close_matches
from math import isqrt

from tariffbook.schema.errors import InputError, NotFoundError

Point = tuple[int, int]
_PAIR = re.compile(r"\s*(\d{1,5})\s*[,/ ]\s*(\d{1,5})\s*")


def airline_miles(a: Point, b: Point) -> int:
    """Sum the squared differences, divide by 10 and round up, take the root and round up."""
    tenth = -(-((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2) // 10)
    return isqrt(tenth - 1) + 1 if tenth else 0


def as_point(place: str | Point) -> Point | None:
    """The coordinates in "5498,2895"; None for anything else, such as a CLLI code."""
    if not isinstance(place, str):
        return place
    pair = _PAIR.fullmatch(place)
    return (int(pair[1]), int(pair[2])) if pair else None


class Coordinates:
    """Where wire centers are. A switch that is not listed stands where its building does."""

    def __init__(
        self, listed: Iterable[tuple[str, int, int]], own: dict[str, Point] | None = None
    ) -> None:
        self._own = own or {}
        self._points: dict[str, set[Point]] = defaultdict(set)
        self._buildings: dict[str, set[Point]] = defaultdict(set)
        for clli, v, h in listed:
            self._points[clli].add((v, h))
            self._buildings[clli[:8]].add((v, h))

    def locate(self, place: str | Point) -> Point:
        if point := as_point(place):
            return point
        code = str(place).strip().upper()
        if point := self._own.get(code) or self._own.get(code[:8]):
            return point
        points = (
            self._points.get(code) or self._points.get(code[:8]) or self._buildings.get(code[:8])
        )
        if not points:
            close = get_close_matches(code, [*self._points, *self._own], 3)
            hint = f" The closest are {', '.join(close)}." if close else ""
            raise NotFoundError(
                f"No V&H coordinates are on file for {code}.{hint} Give it as V,H instead."
            )
        if len(points) > 1:
            both = " and ".join(f"{v},{h}" for v, h in sorted(points))
            raise InputError(f"{code} is listed at {both}. Give the one you mean as V,H.")
        return next(iter(points))
