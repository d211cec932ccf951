"""Fonts that do not say which characters they draw, or that say it wrongly."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Protocol

from tariffbook.extract.files.pdf.misnamed import with_ligatures_spelt

_UNREADABLE = re.compile(r"[\x00-\x08\x0e-\x1f\ue000-\uefff\uf100-\uf8ff\ufffd]")
# $??.?? | ?,??? where each ? is a character that the font does not name
_UNREADABLE_FIGURE = re.compile(rf"\$?{_UNREADABLE.pattern}*[$.,]{_UNREADABLE.pattern}{{2}}")
_TRACED = re.compile(rb"(?:[A-Z]{6}\+)?(?:Fd\d{3,}|\*.+-\d{3,})(?:-Identity-H)?")
"""Acrobat's names for the fonts that it traces from a scan. What they spell is only its OCR."""
# DLLSTXRNDS0 | TMECS, as wire centers and order codes are named
_CODE = re.compile(r"\b(?:[A-Z]{6}[A-Z\d]{2}(?:[A-Z\d]{3})?|[A-Z\d]{5})\b")
_STRANGE = re.compile(r"[^ -~\xa0-\xbf×÷\u2010-\u2044\u2122-\u22ff\ufb00-\ufb04]")
"""Anything but English and its punctuation."""
_SIGN = re.compile(r"[!\"#&'*+;<=>?@\[\\\]^`{|}~]")
"""Those that tariffs seldom use."""
_FEWEST_SIGNS, _MOST_SIGNS = 6, 0.12
_SAMPLE = 20
_MOST_UNMAPPED = 0.3
_FEWEST_CHARACTERS = 4
"""A font with fewer on a page draws only its bullets or ticks."""
_COMMON_LETTERS = frozenset("etaoinsrETAOINSR")
_LEAST_COMMON = 0.36
"""The eight commonest letters are 0.65 of English, and 0.3 of letters drawn at random."""
_FEWEST_LETTERS = 60
_FEWEST_KINDS = 16
"""Fewer different letters may be one code or one symbol, repeated."""
_CLOSED, _OFTEN_CLOSED = "08", "69"
"""Digits with a loop. Garamond leaves those of its 6 and 9 open."""
_DOT = 0.3
"""No letter or digit is as small, both ways, as this share of the largest beside it."""


class Glyphs(Protocol):
    """What the file tells of a page's characters, by their offsets in its text."""

    def is_unmapped(self, index: int) -> bool: ...

    def ink_size(self, index: int) -> float:
        """Its width or its height, whichever is more."""

    def is_one_contour(self, index: int) -> bool:
        """False if its font has no outlines."""


def is_unreadable(token: str) -> bool:
    """Whether most of a word's characters are unknown. One alone is a bullet."""
    return len(token) > 1 and 2 * len(_UNREADABLE.findall(token)) > len(token)


def garbled_fonts(fonts: Mapping[re.Match[str], bytes], glyphs: Glyphs) -> set[bytes]:
    """`fonts` gives the font of each of a page's tokens."""
    uses: dict[bytes, list[re.Match[str]]] = defaultdict(list)
    for token, font in fonts.items():
        uses[font].append(token)
    return {
        font
        for font, tokens in uses.items()
        if _TRACED.fullmatch(font) or _is_garbled(tokens, glyphs)
    }


def _is_garbled(tokens: list[re.Match[str]], glyphs: Glyphs) -> bool:
    text = " ".join([token[0] for token in tokens])
    if len(set(text) - {" "}) < _FEWEST_CHARACTERS:
        return False
    sample = tokens[:: 1 + len(tokens) // _SAMPLE]
    most = _MOST_UNMAPPED * len(sample)
    strange = sum(bool(_STRANGE.search(with_ligatures_spelt(token[0]))) for token in sample)
    if strange > most or _is_all_signs(text) or _hides_digits(text):
        return True
    if _swaps_digits(tokens, glyphs):
        return True
    # A font with no character map often uses the usual codes all the same.
    if (spells := _spells_words(text)) is not None:
        return not spells
    unmapped = sum(glyphs.is_unmapped(token.start()) for token in sample)
    return unmapped > most or sum(_spells_a_point(token, glyphs) for token in sample) > most


def _hides_digits(text: str) -> bool:
    """Its letters may be named, and its digits not."""
    if text.isascii() and text.isprintable():
        return False
    named = sum(map(str.isdigit, set(text)))
    unknown = len(set(_UNREADABLE.findall(text)))
    return bool(_UNREADABLE_FIGURE.search(text)) or (unknown >= _FEWEST_CHARACTERS > named)


def _swaps_digits(tokens: list[re.Match[str]], glyphs: Glyphs) -> bool:
    """Whether several of the digits that should enclose a loop are drawn with none."""

    def is_loopless(digit: str) -> bool:
        token = next((each for each in tokens if digit in each[0]), None)
        return token is not None and glyphs.is_one_contour(token.start() + token[0].find(digit))

    loopless = sum(map(is_loopless, _CLOSED))
    return loopless > 0 and loopless + sum(map(is_loopless, _OFTEN_CLOSED)) > 1


def _spells_a_point(token: re.Match[str], glyphs: Glyphs) -> bool:
    """A font that draws only figures has no words to check, but may call its point a letter."""
    if token[0].istitle() or token[0].islower():
        return False
    sizes = [glyphs.ink_size(index) for index in range(*token.span())]
    return any(
        character.isalnum() and 0 < size < _DOT * max(sizes)
        for character, size in zip(token[0], sizes, strict=True)
    )


def _is_all_signs(text: str) -> bool:
    """A font that numbers its characters in the order of their first use reads as !"#$%&."""
    signs = _SIGN.findall(text)
    return len(set(signs)) >= _FEWEST_SIGNS and len(signs) > _MOST_SIGNS * len(text)


def _spells_words(text: str) -> bool | None:
    """None where there are too few letters to tell. Codes such as CLLI codes tell nothing."""
    letters = list(filter(str.isalpha, _CODE.sub("", text)))
    if len(letters) < _FEWEST_LETTERS or len(set(letters)) < _FEWEST_KINDS:
        return None
    return sum(map(_COMMON_LETTERS.__contains__, letters)) > _LEAST_COMMON * len(letters)
