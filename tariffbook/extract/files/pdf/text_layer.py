"""A scan's hidden text is somebody else's recognition: a second opinion on our own."""

import re
from collections import Counter
from dataclasses import replace
from difflib import SequenceMatcher

from tariffbook.extract.files.markup import ILLEGIBLE
from tariffbook.extract.files.scan.lexicon import has_unknown_word, is_known
from tariffbook.extract.files.words import Word, joined_words

_PRICE = re.compile(r"\$[\d,]*\.?\d+|[\d,]*\.\d{2,}|\d¢")  # $4 | .0042 | 4¢
_ONLY_THEIRS = "only the scan's hidden text layer has it"
_DRIFT = 0.4
"""The share of a line's height by which two recognitions may differ on a word's place."""
_SOUND = 0.5
"""The share of our words that a layer must have too, for its figures to count."""
_SAME_WORD = 0.7
"""The share of their letters that two readings of one word have in common."""
_SHORTEST_ANCHOR = 4
"""Letters."""


def unchecked(layer: list[Word]) -> list[Word]:
    """The layer's words, for when the picture cannot be recognised."""
    reason = "it comes from the scan's hidden text layer, and was not checked against the picture"
    return [replace(w, doubt=reason) if _digits(w.text) else w for w in joined_words(layer)]


def checked(layer: list[Word], ours: list[Word]) -> list[Word]:
    """Our words, in doubt where the layer has other digits, and the prices that only it has."""
    if not ours:
        return unchecked(layer)
    theirs = joined_words(layer)
    if not _is_sound(theirs, ours):
        return ours
    theirs = _laid_over(theirs, ours)
    words = [_compared(word, theirs) for word in ours]
    for price in (word for word in theirs if _PRICE.search(word.text)):
        if not any(_meet(price, word) for word in ours):
            words.append(replace(price, doubt=_ONLY_THEIRS))
    return words


def _is_sound(theirs: list[Word], ours: list[Word]) -> bool:
    texts = {word.text for word in theirs}
    plain = [word.text for word in ours if _is_plain(word)]
    return sum(text in texts for text in plain) >= _SOUND * len(plain)


def _is_plain(word: Word) -> bool:
    return word.text.isalpha() and len(word.text) >= _SHORTEST_ANCHOR


def _laid_over(theirs: list[Word], ours: list[Word]) -> list[Word]:
    """We straighten a scan, so each of their words moves as the nearest that we share does."""
    their_own, our_own = _unique(theirs), _unique(ours)
    anchors = [(word, our_own[text]) for text, word in their_own.items() if text in our_own]

    def moved(word: Word) -> Word:
        was, now = min(
            anchors, key=lambda pair: abs(pair[0].x0 - word.x0) + abs(pair[0].top - word.top)
        )
        x, y = now.x0 - was.x0, _middle(now) - _middle(was)
        return replace(
            word, x0=word.x0 + x, x1=word.x1 + x, top=word.top + y, bottom=word.bottom + y
        )

    return list(map(moved, theirs)) if anchors else theirs


def _unique(words: list[Word]) -> dict[str, Word]:
    counts = Counter(word.text for word in words)
    return {w.text: w for w in words if counts[w.text] == 1 and len(w.text) >= _SHORTEST_ANCHOR}


def _compared(word: Word, theirs: list[Word]) -> Word:
    if not (_digits(word.text) or ILLEGIBLE in word.text or has_unknown_word(word.text)):
        return word
    text = " ".join(each.text for each in theirs if _meet(word, each))
    if not _digits(text):
        return replace(word, text=text, doubt=None) if _spells_better(text, word.text) else word
    if not (_digits(word.text) or ILLEGIBLE in word.text):
        return word
    if not _digits(word.text):
        return replace(word, text=text, doubt=_ONLY_THEIRS) if _PRICE.search(text) else word
    doubt = f"the picture was recognised as {word.text}, and the hidden text layer has {text}"
    return replace(word, doubt=doubt) if _contradicts(text, word.text) else word


def _spells_better(theirs: str, ours: str) -> bool:
    """Whether they have known words where we have much the same letters."""
    words = re.findall(r"[A-Za-z]+", theirs)
    known = bool(words) and all(map(is_known, words)) and not _digits(ours)
    return known and SequenceMatcher(None, theirs, ours).ratio() >= _SAME_WORD


def _contradicts(theirs: str, ours: str) -> bool:
    """Other programs often lose a point, or run figures together. That tells nothing."""
    if not (_PRICE.search(ours) or _PRICE.search(theirs)):
        return len(_digits(theirs)) == len(_digits(ours)) and _digits(theirs) != _digits(ours)
    same = [each for each in (theirs, *theirs.split()) if _digits(each) == _digits(ours)]
    return not same or _decimals(same[0]) not in (0, _decimals(ours))


def _decimals(text: str) -> int:
    fractions = re.findall(r"\.(\d+)", text)
    return len(fractions[-1]) if fractions else 0


def _digits(text: str) -> str:
    return "".join(filter(str.isdigit, text))


def _middle(word: Word) -> float:
    return (word.top + word.bottom) / 2


def _meet(a: Word, b: Word) -> bool:
    level = abs(_middle(a) - _middle(b)) < _DRIFT * max(a.height, b.height)
    return level and a.x0 < b.x1 and b.x0 < a.x1
