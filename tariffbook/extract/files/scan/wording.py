"""Turn verdicts into words with the boxes and emphasis that a PDF would give them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from statistics import median

import numpy as np

from tariffbook.extract.files.scan.glyphs import Box, Ink, around
from tariffbook.extract.files.scan.neighbours import (
    doubt_lost_points,
    mend_dollars,
    mend_increases,
    mend_markers,
    mend_row,
    mend_symbols,
    with_parts_rejoined,
)
from tariffbook.extract.files.scan.pieces import Piece
from tariffbook.extract.files.scan.verdicts import Verdict
from tariffbook.extract.files.words import Word

_ASCENT, _DESCENT = 1.25, 0.33
"""A font's box, in capitals."""
_TYPEWRITER = 1.15
"""A typewriter's capitals are small for its lines, so its box is this much taller."""
_OVERRUN = 2
"""Capitals by which a line that strikes words out may be longer than they are."""
_STREAK, _SHORTEST_PAGE = 0.95, 2000
"""The share of a page that a streak runs down, and its least length in pixels."""
_PRICE = re.compile(r"[$¢]|\.\d")
_BOLD = 1.3
"""How many times thicker than the page's plain type the strokes of bold type are."""


def make_words(verdicts: Sequence[Verdict], ink: Ink, unit: float) -> list[Word]:
    """`unit` is the size of a pixel in points."""
    read = sorted(
        (v for v in verdicts if v.text), key=lambda v: (v.piece.type.base, v.piece.box.left)
    )
    weights = {verdict.piece: _weight(verdict.piece, ink) for verdict in read}
    plain = float(np.percentile(list(weights.values()), 35)) if read else 0
    streaks = [rule for rule in ink.rules if is_streak(rule, ink)]
    rows: list[list[Word]] = []
    for _, group in groupby(read, lambda verdict: verdict.piece.type):
        row = list(group)
        own = [_word(verdict, unit) for verdict in row]
        for index, word in enumerate(own):
            word.bold = _weight_around(row, index, weights) > _BOLD * plain
        for word, verdict in zip(own, row, strict=True):
            if re.search(r"\d", word.text) and any(_touches(s, verdict.piece) for s in streaks):
                word.doubt = word.doubt or "a streak runs down it"
        own = with_parts_rejoined(list(_without_struck(own, [v.piece for v in row], ink.rules)))
        mend_row(own)
        rows += [own] if own else []
    mend_symbols(rows)
    mend_increases(rows)
    mend_dollars(rows)
    mend_markers(rows)
    words = [word for each in rows for word in each]
    doubt_lost_points(words)
    return words


def _word(verdict: Verdict, unit: float) -> Word:
    piece, type_ = verdict.piece, verdict.piece.type
    size = type_.capital * (_TYPEWRITER if type_.pitch else 1)
    return Word(
        verdict.text,
        type_.extent(piece.marks[0])[0] * unit,
        type_.extent(piece.marks[-1])[1] * unit,
        (type_.base - _ASCENT * size) * unit,
        (type_.base + _DESCENT * size) * unit,
        spaced=piece.spaced,
        led=piece.led,
        raised=piece.raised,
        doubt=verdict.doubt,
    )


def _without_struck(words: list[Word], row: list[Piece], rules: Sequence[Box]) -> Iterator[Word]:
    """A line as long as the words under it strikes them out. A price is kept, in doubt."""
    for word, piece in zip(words, row, strict=True):
        rule = next((rule for rule in rules if _crosses(rule, piece)), None)
        if not rule:
            yield word
            continue
        crossed = around([each.box for each in row if _crosses(rule, each)])
        deliberate = abs(rule.width - crossed.width) < _OVERRUN * piece.type.capital
        if not deliberate or _PRICE.search(word.text):
            yield replace(word, doubt="a line is drawn through it")


def is_streak(rule: Box, ink: Ink) -> bool:
    """Dirt on a scanner's glass draws a line down the whole page, through whatever is there."""
    return rule.height > _STREAK * len(ink.grey) > _SHORTEST_PAGE


def _touches(streak: Box, piece: Piece) -> bool:
    near = piece.box.grown(round(piece.type.capital / 2), 0)
    return near.left < streak.right and streak.left < near.right


def _crosses(rule: Box, piece: Piece) -> bool:
    box, base, capital = piece.box, piece.type.base, piece.type.capital
    return (
        base - 0.75 * capital < rule.y < base - 0.2 * capital
        and rule.width > rule.height
        and min(rule.right, box.right) - max(rule.left, box.left) > box.width / 2
    )


def _weight(piece: Piece, ink: Ink) -> float:
    """The thickness of its upright strokes, in capitals."""
    box, capital = piece.box, piece.type.capital
    waist = Box(
        box.left,
        box.right,
        round(piece.type.base - 0.55 * capital),
        round(piece.type.base - 0.2 * capital),
    )
    darkness = 1 - ink.grey[waist.grown(2, 0).area] / 255
    edges = np.diff(darkness > 0.4, axis=1, prepend=False, append=False)
    rows, columns = np.nonzero(edges)
    totals = np.pad(darkness.cumsum(axis=1), ((0, 0), (1, 0)))
    starts, ends = np.maximum(columns[::2] - 1, 0), np.minimum(columns[1::2] + 1, darkness.shape[1])
    strokes = totals[rows[::2], ends] - totals[rows[::2], starts]
    return float(np.percentile(strokes, 45)) / capital if len(strokes) else 0


def _weight_around(row: list[Verdict], index: int, weights: dict[Piece, float]) -> float:
    """One word has too few strokes to go by, so its neighbours in the phrase count too."""
    own = row[index].piece
    near = [
        each.piece
        for each in row[max(index - 1, 0) : index + 2]
        if max(each.piece.box.left - own.box.right, own.box.left - each.piece.box.right)
        < 2 * own.type.capital
    ]
    if len(own.marks) > 5:
        return weights[own]
    return median(weights[piece] for piece in near for _ in piece.marks)
