"""Line up the pages found in a file with the page numbers that it should hold."""

from collections.abc import Callable
from math import inf

_BAND = 8
"""How far an alignment may stray from the diagonal, beyond the difference in length."""
_LARGEST_BAND = 60
_TIE = 0.01
UNLISTED_COST = 4.0
"""For a page that takes none of the numbers."""

Table = list[dict[int, float]]


def align(
    pages: int,
    numbers: int,
    match_cost: Callable[[int, int], float],
    skip_cost: Callable[[int, int], float],
) -> list[list[int | None]]:
    """For each page, every number that it takes in some cheapest alignment.

    `match_cost(i, j)` is for giving page i number j, and `skip_cost(i, j)` for number j being
    absent just before page i. None among a page's results means that it may take no number.
    One result means that the evidence settles it.
    """
    surplus = numbers - pages
    if abs(surplus) > _LARGEST_BAND and pages > _BAND:
        return [[None] for _ in range(pages)]
    low, high = min(0, surplus) - _BAND, max(0, surplus) + _BAND

    def band(i: int) -> range:
        return range(max(0, i + low), min(numbers, i + high) + 1)

    matches = [{j: match_cost(i, j) for j in band(i) if j < numbers} for i in range(pages)]
    before: Table = [{} for _ in range(pages + 1)]
    after: Table = [{} for _ in range(pages + 1)]
    for i in range(pages + 1):
        for j in band(i):
            ways = [0.0 if i == j == 0 else inf]
            if j:
                ways.append(before[i].get(j - 1, inf) + skip_cost(i, j - 1))
            if i:
                ways.append(before[i - 1].get(j, inf) + UNLISTED_COST)
                ways.append(before[i - 1].get(j - 1, inf) + matches[i - 1].get(j - 1, inf))
            before[i][j] = min(ways)
    for i in reversed(range(pages + 1)):
        for j in reversed(band(i)):
            ways = [0.0 if (i, j) == (pages, numbers) else inf]
            if j < numbers:
                ways.append(after[i].get(j + 1, inf) + skip_cost(i, j))
            if i < pages:
                ways.append(after[i + 1].get(j, inf) + UNLISTED_COST)
                ways.append(after[i + 1].get(j + 1, inf) + matches[i].get(j, inf))
            after[i][j] = min(ways)

    limit = after[0][0] + _TIE
    results: list[list[int | None]] = []
    for i in range(pages):
        taken: list[int | None] = [
            j
            for j, cost in matches[i].items()
            if before[i][j] + cost + after[i + 1].get(j + 1, inf) <= limit
        ]
        if any(before[i][j] + UNLISTED_COST + after[i + 1].get(j, inf) <= limit for j in band(i)):
            taken.append(None)
        results.append(taken)
    return results
