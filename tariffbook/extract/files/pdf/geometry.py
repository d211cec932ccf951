"""Undo what a page's making did to its words: a slant, and letters set too loose or too tight."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import fmean, median

from tariffbook.extract.files.words import Word

_LONG_LINE = 120
"""Points. A shorter run of words shows no slope."""
_SLIGHTEST_SLOPE = 0.002
_SAME_GAP = 0.15  # points
_TRACKING = 0.35
"""The widest gap between the letters of a word, as a share of their height."""
_FEWEST_WORDS = 15
_WORD_LENGTHS = (3.4, 8.5)
"""Letters. The mean length of a page's words lies between these, if its spaces were found."""


def levelled(words: list[Word]) -> list[Word]:
    """`words` are in the file's order, which follows each line."""
    slopes = [
        (last.bottom - first.bottom) / (last.x0 - first.x0)
        for first, last in _runs(words)
        if last.x0 - first.x0 > _LONG_LINE
    ]
    slope = median(slopes) if len(slopes) > 2 else 0
    if abs(slope) < _SLIGHTEST_SLOPE:
        return words
    x, y = fmean(word.x0 for word in words), fmean(word.bottom for word in words)

    def turned(word: Word) -> Word:
        across, down = slope * (word.bottom - y), slope * (x - word.x0)
        x0, x1 = word.x0 + across, word.x1 + across
        return replace(word, x0=x0, x1=x1, top=word.top + down, bottom=word.bottom + down)

    return list(map(turned, words))


def _runs(words: Sequence[Word]) -> Iterator[tuple[Word, Word]]:
    """The first and the last word of each stretch of a line."""
    first = words[0] if words else None
    for last, word in pairwise([*words, None]):
        if first and last and not (word and _follows(last, word)):
            yield first, last
            first = word


def _follows(last: Word, word: Word) -> bool:
    level = abs(word.bottom - last.bottom) < 0.25 * last.height
    return level and last.x0 < word.x0 < last.x1 + 2 * last.height


def are_spaced_oddly(tokens: Sequence[str]) -> bool:
    """Whether a page's words seem shredded, or run together."""
    lengths = [len(token) for token in tokens if token.isalpha()]
    if sum(lengths) < _FEWEST_WORDS * _WORD_LENGTHS[0]:
        return False
    return not _WORD_LENGTHS[0] < fmean(lengths) < _WORD_LENGTHS[1]


def close_if_tracked(letters: Sequence[Word]) -> None:
    """Widen the characters of one word that the same small gap follows, as in a spaced title."""
    gaps = [b.x0 - a.x1 for a, b in pairwise(letters)]
    if gaps and max(gaps) - min(gaps) < _SAME_GAP and 0 < gaps[0] < _TRACKING * letters[0].height:
        for letter, gap in zip(letters, gaps, strict=False):
            letter.x1 += gap


def _neighbours(letters: Sequence[Word]) -> list[tuple[Word, Word]]:
    return [(a, b) for a, b in pairwise(letters) if _follows(a, b) and not b.spaced]


def closed_up(letters: list[Word]) -> list[Word]:
    """Single letters, each widened or narrowed so that the usual gap after it is none.

    The gap is learnt for each letter where there is one, since it grows with the letter's width
    when a font has been swapped for another.
    """
    pairs = _neighbours(letters)
    if 2 * len(pairs) < len(letters):  # they were not drawn in reading order
        pairs = _neighbours(sorted(letters, key=lambda each: (round(each.bottom), each.x0)))
    if not pairs:
        return letters
    usual = median((b.x0 - a.x1) / a.height for a, b in pairs)
    gaps: dict[str, list[float]] = {}
    for a, b in pairs:
        if a.text.isalnum() and b.text.isalnum():
            gaps.setdefault(a.text, []).append((b.x0 - a.x1) / a.height)
    # A letter that often ends a word has more wide gaps than narrow ones.
    own = {text: sorted(each)[len(each) // 5] for text, each in gaps.items() if len(each) > 3}
    return [replace(w, x1=w.x1 + own.get(w.text, usual) * w.height) for w in letters]
