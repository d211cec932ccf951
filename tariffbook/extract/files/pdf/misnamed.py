"""Characters that a PDF calls by another name than a reader would: hyphens, spaces, ligatures."""

import re

from tariffbook.extract.files.scan.lexicon import is_known

_AS_SHOWN = str.maketrans(
    {
        **dict.fromkeys("\x02\ufffe", "-"),  # as PDFium marks a hyphen at a line's end
        "\xad": "-",  # a "soft hyphen" shares its glyph with the hyphen and the minus
        **dict.fromkeys("\xa0\u2002\u2003\u2007\u2009\u202f", " "),
    }
)
_LIGATURES = {"Ɵ": "ti", "Ʃ": "tt", "ƫ": "tti", "Ō": "ft", "ƞ": "tf"}
"""What Calibri's joined letters are called when a program gives their glyphs' numbers."""
_NAMED_LIGATURES = {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"}
_LIGATURE = re.compile(rf"(?<=[A-Za-z])[{''.join(_LIGATURES)}]|[ƟƩƫ](?=[a-z])")
_STRANGER = r"[^\s -~\xa0-\xff\u2010-\u2122]"
"""No punctuation, footnote mark or usual accent, which may start or end a word by right."""
# Effec@ve | informaLon | Tari? and ?rst, where ? is a stranger
_WITH_STAND_IN = re.compile(
    r"(?<![A-Za-z\d])([A-Z]?[a-z]*+)"
    rf"((?<=[A-Za-z])[^\sa-z](?=[a-z])|(?<=[a-z]){_STRANGER}|{_STRANGER}(?=[a-z]))"
    r"([a-z]*+)(?![A-Za-z\d])"
)


def as_shown(text: str) -> str:
    """A page's text, character for character."""
    return _WITH_STAND_IN.sub(_with_ligature, text.translate(_AS_SHOWN))


def with_ligatures_spelt(word: str) -> str:
    return word if word.isascii() else _LIGATURE.sub(lambda each: _LIGATURES[each[0]], word)


def _with_ligature(word: re.Match[str]) -> str:
    """Some programs give joined letters any name that is free, so only the word tells."""
    before, _, after = word.groups()
    if is_known(word[0]) or (is_known(before) and is_known(after)):
        return word[0]
    ligatures = (_LIGATURES | _NAMED_LIGATURES).items()
    fitting = [name for name, letters in ligatures if is_known(before + letters + after)]
    return before + fitting[0] + after if len(fitting) == 1 else word[0]
