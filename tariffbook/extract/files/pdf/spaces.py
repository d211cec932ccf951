"""Where a page's words part, when the gap is too narrow to tell alone."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from tariffbook.extract.files.scan.lexicon import is_known

Token = re.Match[str]

# Shares of a line's height.
_PLAIN_SPACE = 0.09
"""The space of a tightly set line."""
_SPACE_BETWEEN_WORDS = 0.05
"""A narrower one, which only the words on both sides can tell from loose kerning."""
_ARM = 0.1
"""How far an f may reach over the space after it."""
_HAIR = 0.03
_LIGATURE_ENDS = tuple(f"{letters} " for letters in ("ff", "fi", "fl", "ft", "Th", *"ﬀﬁﬂﬃﬄ"))
_LETTERS = re.compile(r"[A-Za-z]{4,40}")
_LAST_WORD, _FIRST_WORD = re.compile(r"[A-Za-z]*$"), re.compile(r"[A-Za-z]*")
_LONGEST_WORD = 20
_SHORTEST_WORD = 2


@dataclass(slots=True)
class Spaces:
    """Characters are known by their offsets in the page's text."""

    text: str
    place: Callable[[int], tuple[float, float, float, float]]
    is_added: Callable[[int], bool]
    """PDFium adds a space wherever it sees a gap, and so at times within a word."""
    trusts_gaps: bool
    _cuts: set[int] = field(default_factory=set)

    def parted(self, token: Token) -> Iterator[Token]:
        """Its words. An edited PDF may have lost the spaces of a tightly set line."""
        letters = _LETTERS.search(token[0]) if self.trusts_gaps else None
        start = token.start() + (letters.start() if letters else 0)
        seams = (start + seam for seam in _seams(letters[0])) if letters else ()
        may_be_name = token[0].istitle()  # Hardin
        least = _PLAIN_SPACE if may_be_name else _SPACE_BETWEEN_WORDS
        cuts = [seam for seam in seams if self._gap(seam - 1, seam) > least]
        if not cuts:
            yield token
            return
        self._cuts.update(cuts)
        for first, end in pairwise([token.start(), *cuts, token.end()]):
            yield token.re.match(self.text, first, end) or token

    def precede(self, start: int) -> bool:
        """Whether a space surely comes before this character."""
        if start < 2 or self.text[start - 1] != " ":
            return start in self._cuts
        if not self.is_added(start - 1):
            return not self._is_under_ligature(start - 1)
        last = _LAST_WORD.search(self.text, max(start - _LONGEST_WORD, 0), start - 1)
        following = _FIRST_WORD.match(self.text, start)
        if not (self.trusts_gaps and last and last[0] and following and following[0]):
            return False
        are_words = len(last[0]) in _seams(last[0] + following[0])
        return self._gap(start - 2, start) > (_SPACE_BETWEEN_WORDS if are_words else _PLAIN_SPACE)

    def _is_under_ligature(self, space: int) -> bool:
        """InDesign prints one there, to make up the ligature's width."""
        if not self.text.endswith(_LIGATURE_ENDS, 0, space + 1):
            return False
        _, end, top, bottom = self.place(space - 1)
        return self.place(space)[1] < end + _HAIR * (bottom - top)

    def _gap(self, before: int, after: int) -> float:
        _, end, top, bottom = self.place(before)
        gap = (self.place(after)[0] - end) / (bottom - top or 1)
        return gap + _ARM if self.text[before : before + 2] == "f " else gap


@lru_cache(maxsize=8192)
def _seams(letters: str) -> tuple[int, ...]:
    """Where letters that spell no word may part into words."""
    if is_known(letters):
        return ()
    return tuple(
        cut
        for cut in range(1, len(letters))
        if (letters[cut - 1].islower() and letters[cut].isupper())
        or (_is_words(letters[:cut]) and _is_words(letters[cut:]))
    )


@lru_cache(maxsize=8192)
def _is_words(letters: str) -> bool:
    if len(letters) < _SHORTEST_WORD:
        return letters == "a"
    return is_known(letters) or any(
        is_known(letters[:cut]) and _is_words(letters[cut:])
        for cut in range(_SHORTEST_WORD, len(letters) - 1)
    )
