"""Check our words against Tesseract's own reading of the whole page.

Our steps cut a page into rows and words by the shapes of its ink, and stains or heavy type can
mislead them. Tesseract cuts it in another way, and so seldom loses or fuses the same words.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

from tariffbook.extract.files.markup import ILLEGIBLE
from tariffbook.extract.files.scan.lexicon import is_known, with_known_words
from tariffbook.extract.files.scan.tesseract import Placed
from tariffbook.extract.files.words import Rule, Word

_SURE, _SURE_OF_NAME, _SURE_OF_SPELLING = 80, 90, 94
"""Tesseract's confidence, of 100."""
_WORDS = re.compile(r"[(\"“]?[A-Za-z]+(?:[-/'’][A-Za-z]+)*[.,;:)\"”]{0,2}")
_PRICE = re.compile(r"\(?\$?[\d,]*\.\d{2,}[¢)]?")
_FIGURE = re.compile(r"(?<![a-z]{2})\d|\d(?![^\s\d]*[A-Za-z])")
"""Any digit but one in the middle of a word."""
# ente'Prise | MSCMediterranean | suc h
_BROKEN = re.compile(rf"{ILLEGIBLE}|[a-z]'?[A-Z]|[A-Z]{{3}}[a-z]{{2}}|[a-z] [b-z]\b")
_ONE_LETTER_WORDS = ("a", "A")
_SHORTEST_ALONE = 4
"""Letters. Tesseract sees shorter words in stains and drawings."""
_LONGEST_TWIN = 7
"""Letters. A longer word seldom differs from another in one letter."""
_OVERLAP = 0.3
"""The share of the narrower of two words that they have in common if they read the same ink."""
_ONLY_THEIRS = "only one of two readings of the page found it"
_ASCENT, _DESCENT = 1.25, 0.33
"""A font's box, in the heights of its words."""


def with_second_look(
    ours: Sequence[Word], theirs: Sequence[Placed], rules: Sequence[Rule]
) -> list[Word]:
    """Our words, with those that we lost or garbled taken from `theirs`."""
    words: list[Word] = []
    for own, other in _same_ink(ours, theirs):
        if not own:
            words += _found(other[0], ours, rules)
        elif _reads_better(other, own):
            words += (_in_place_of(own, each) for each in other)
        else:
            words += own
    return words


def _same_ink(
    ours: Sequence[Word], theirs: Sequence[Placed]
) -> Iterator[tuple[list[Word], list[Placed]]]:
    """Groups of words that overlap, each from left to right."""
    groups: list[tuple[list[Word], list[Placed]]] = [([word], []) for word in ours]
    for seen in theirs:
        met = [group for group in groups if any(_overlap(word, seen) for word in group[0])]
        groups = [group for group in groups if not any(group is each for each in met)]
        own = [word for group in met for word in group[0]]
        groups.append((own, [*(each for group in met for each in group[1]), seen]))
    for own, other in groups:
        yield sorted(own, key=lambda word: word.x0), sorted(other, key=lambda each: each.box.x0)


def _overlap(word: Word, seen: Placed) -> bool:
    box = seen.box
    shared = min(word.x1, box.x1) - max(word.x0, box.x0)
    narrower = min(word.x1 - word.x0, box.x1 - box.x0)
    return _is_level(word, box) and shared > _OVERLAP * narrower


def _is_level(word: Word, box: Rule) -> bool:
    return word.top < (box.top + box.bottom) / 2 < word.bottom


def _reads_better(theirs: list[Placed], ours: list[Word]) -> bool:
    """Figures are ours to read, and so are words that we know."""
    text, other = (" ".join(word.text for word in side) for side in (ours, theirs))
    one_row = max(word.top for word in ours) < min(word.top + word.height / 2 for word in ours)
    letters = sum(map(str.isalpha, other))
    as_full = letters >= max(_SHORTEST_ALONE, sum(map(str.isalpha, text)) - 1)
    if not (one_row and as_full) or _FIGURE.search(text):
        return False
    if _was_right_unmended(text, other, min(each.confidence for each in theirs)):
        return True
    if all(map(_is_sure_word, theirs)):
        return ILLEGIBLE in text or not _are_known(text)
    # A name is in no lexicon, so only a reading that is plainly broken gives way to one.
    sure = all(each.confidence >= _SURE_OF_NAME and _WORDS.fullmatch(each.text) for each in theirs)
    return sure and bool(_BROKEN.search(text)) and not _BROKEN.search(other)


def _was_right_unmended(ours: str, theirs: str, confidence: float) -> bool:
    """A short word that the lexicon lacks may look like one that it has: "White" and "While"."""
    short = max(map(len, re.split(r"\W", theirs))) <= _LONGEST_TWIN
    return short and confidence >= _SURE_OF_SPELLING and theirs != ours == with_known_words(theirs)


def _is_sure_word(seen: Placed) -> bool:
    return seen.confidence >= _SURE and bool(_WORDS.fullmatch(seen.text)) and _are_known(seen.text)


def _are_known(text: str) -> bool:
    words = re.findall(r"[A-Za-z]+", re.sub(r"['’]s\b", "", text))
    return all(is_known(word) or word in _ONE_LETTER_WORDS for word in words)


def _in_place_of(ours: list[Word], seen: Placed) -> Word:
    model = max(ours, key=lambda word: (not word.raised, word.x1 - word.x0))
    led = ours[0].led and seen.box.x0 < ours[0].x1
    x0, x1 = max(seen.box.x0, ours[0].x0), min(seen.box.x1, ours[-1].x1)
    return replace(
        model, text=seen.text, x0=x0, x1=x1, spaced=True, led=led, raised=False, doubt=None
    )


def _found(seen: Placed, ours: Sequence[Word], rules: Sequence[Rule]) -> list[Word]:
    """A word or a price where we read nothing. What a line strikes out stays out."""
    is_word = _is_sure_word(seen) and len(seen.text) >= _SHORTEST_ALONE
    is_price = seen.confidence >= _SURE and bool(_PRICE.fullmatch(seen.text))
    box = seen.box
    if not (is_word or is_price) or any(_strikes(rule, box) for rule in rules):
        return []
    row = [word for word in ours if _is_level(word, box) and not word.raised]
    height = box.bottom - box.top
    top = median(word.top for word in row) if row else box.bottom - _ASCENT * height
    bottom = median(word.bottom for word in row) if row else box.bottom + _DESCENT * height
    doubt = _ONLY_THEIRS if is_price else None
    return [Word(seen.text, box.x0, box.x1, top, bottom, spaced=True, doubt=doubt)]


def _strikes(rule: Rule, box: Rule) -> bool:
    """A line that overreaches a word. The letters of heavy type run together within it."""
    overreach = max(box.x0 - rule.x0, rule.x1 - box.x1) > box.bottom - box.top
    across = rule.x0 < (box.x0 + box.x1) / 2 < rule.x1
    return overreach and across and box.top < rule.top and rule.bottom < box.bottom
