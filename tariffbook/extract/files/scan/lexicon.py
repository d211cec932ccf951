"""Mend a misread word by the words that tariffs use, which `lexicon.txt` lists."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files
from itertools import pairwise
from statistics import median
from typing import TYPE_CHECKING
from unicodedata import normalize

from tariffbook.schema.vocabulary import vocabulary_with

if TYPE_CHECKING:
    from tariffbook.extract.files.scan.pieces import Piece

_WORD = re.compile(r"(?<![A-Za-z\d])[A-Za-z]{3,}(?![A-Za-z\d])")
_TWINS = (
    *("ao", "ae", "eo", "ce", "co", "ag", "gq", "as", "il", "it", "lt", "ft", "fl", "bh", "nu"),
    *("vy", "rt", "oq", "ij", ("rn", "m"), ("ri", "n"), ("in", "m"), ("cl", "d"), ("li", "h")),
    ("rr", "m"),
)
"""What Tesseract takes for one another when a thin stroke fades or two run together."""
_CAPITAL_TWINS = ("oq", "od", "co", "cg", "ef", "il", "it", "pr", "bs", "br", "hn", "uv")
_SHORTEST, _SHORTEST_NAME = 4, 5
"""Letters. A shorter word may be an abbreviation, and with a capital, a code or a name."""
_TWICE_WRONG = 8
"""Letters. A word so long is still known with two of them misread."""
_NARROWEST_SPACE = 0.15
"""Capitals."""
_WIDER = 1.7
"""A space is so many times as wide as the usual gap between letters, or more."""
_NEAR = 1.3
"""Letters, between where a space should be and where the gap is."""
_FUSED = 1.8
"""Letters. A wider mark is several that an underline joins, and it hides their gaps."""
_LINKS = ("per", "of", "for", "and", "the")
_LINK_FIRST = re.compile(rf"(?:{'|'.join(_LINKS)})(?:[A-Z]|$)")
_UNDERLINE = re.compile(r"(?<=[A-Za-z]{2})_+(?=[A-Za-z\d])")
_LONGEST = 30
"""Letters. Anything longer is no word, nor two."""


@cache
def _known() -> frozenset[str]:
    listed = files(__package__).joinpath("lexicon.txt").read_text(encoding="ascii")
    return frozenset(listed.split()) | vocabulary_with(None).long_words


def is_known(word: str) -> bool:
    word = word.lower()
    return word in _known() or word.removesuffix("s") in _known() or f"{word}s" in _known()


def has_unknown_word(text: str) -> bool:
    """Capitals alone may be a code."""
    words = _WORD.findall(text)
    return any(len(w) >= _SHORTEST and not w.isupper() and not is_known(w) for w in words)


def with_known_words(text: str) -> str:
    """Each unknown word as the one known word that looks like it."""
    return _WORD.sub(lambda found: _look_alike(found[0]) or found[0], text)


def without_specks(text: str) -> str:
    """A speck over a letter is read as an accent: "Enérgy"."""

    def bare(word: re.Match[str]) -> str:
        letters = normalize("NFD", word[0]).encode("ascii", "ignore").decode()
        return letters if len(letters) == len(word[0]) and is_known(letters) else word[0]

    return text if text.isascii() else re.sub(r"[^\W\d]{3,}", bare, text)


def with_spaces(text: str, piece: "Piece") -> str:
    """Each unknown word as the known words that it runs together."""
    text = _UNDERLINE.sub(" ", text.strip("_") or text)
    return _WORD.sub(lambda found: _parted(found[0], _spaces(found, piece)) or found[0], text)


def _parted(word: str, spaces: set[int]) -> str | None:
    """`spaces` are where the ink allows one. "Streetlight" and "SmartRate" are spelt so."""
    if is_known(word) or len(word) > _LONGEST:
        return None
    for cut in range(2, len(word) - 1):
        first, rest = word[:cut], word[cut:]
        if first.isupper() and rest.istitle() and len(rest) >= _SHORTEST and is_known(rest):
            return f"{first} {rest}"  # a code, and then a word
        if first.lower() not in _known() or not (cut in spaces or _is_linked(first, rest)):
            continue
        is_name = first[-1].islower() and (rest.isupper() or (first in _LINKS and rest.istitle()))
        if rest.lower() in _known() or is_name:
            return f"{first} {rest}"
        if parted := _parted(rest, {space - cut for space in spaces}):
            return f"{first} {parted}"
    return None


def _is_linked(first: str, rest: str) -> bool:
    """Whether one part is a word such as "per", which is never joined to another on purpose."""
    ends = len(first) >= _SHORTEST and _LINK_FIRST.match(rest)
    return bool(ends) or (first in _LINKS and rest[0].isupper())


def _spaces(found: re.Match[str], piece: "Piece") -> set[int]:
    """The places in a word where the ink has a gap, or where an underline may hide one."""
    word, marks = found[0], piece.marks
    letter = piece.box.width / len(found.string)
    gaps = {(a.right + b.left) / 2: b.left - a.right for a, b in pairwise(marks)}
    usual = median(gaps.values()) if gaps else 0
    narrowest = max(_NARROWEST_SPACE * piece.type.capital, _WIDER * usual)
    spaces = [x for x, gap in gaps.items() if gap >= narrowest]
    fused = [mark for mark in marks if mark.width > _FUSED * letter]

    def is_open(cut: int) -> bool:
        x = piece.box.left + (found.start() + cut) * letter
        case_changes = word[cut - 1].islower() and word[cut].isupper()
        hidden = any(mark.left - letter < x < mark.right + letter for mark in fused)
        return (case_changes and hidden) or any(abs(x - each) < _NEAR * letter for each in spaces)

    return set(filter(is_open, range(1, len(word))))


@lru_cache(maxsize=4096)
def _look_alike(word: str) -> str | None:
    shortest = _SHORTEST if word.islower() else _SHORTEST_NAME
    if is_known(word) or not shortest <= len(word) <= _LONGEST:
        return None
    twins = _CAPITAL_TWINS if word.isupper() else _TWINS
    near = set(_misreadings(word.lower(), twins))
    if len(word) >= _TWICE_WRONG and not near & _known():
        near = {twice for once in near for twice in _misreadings(once, twins)}
    # A capital is not mistaken as its small letter is.
    close = [
        each
        for each in near & _known()
        if not word.istitle() or each[0] == word[0].lower() or word[0] == "I"
    ]
    if len(close) != 1:
        return None
    return close[0].upper() if word.isupper() else close[0].title() if word.istitle() else close[0]


def _misreadings(word: str, twins: tuple[str | tuple[str, str], ...]) -> Iterator[str]:
    for pair in twins:
        for seen, meant in ((pair[0], pair[1]), (pair[1], pair[0])):
            for place in re.finditer(seen, word):
                yield word[: place.start()] + meant + word[place.end() :]
