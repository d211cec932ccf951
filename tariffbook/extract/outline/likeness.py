"""How two entries compare, in their looks and in their words."""

import re
from dataclasses import replace

from tariffbook.extract.outline.entries import Entry

_WORD = re.compile(r"[a-z]{3,}")
_LARGER = 1.07
"""OCR measures one size of type more closely than this, and the next size up is larger."""
_FEWEST_SHARED, _MOST_WORDS = 3, 0.6
"""How many words, and what share of them, two titles have in common if one rewords the other."""


def same_look(old: Entry, new: Entry) -> bool:
    if not (old.placed and new.placed):
        return new.shift(old) == 0
    if is_larger(old, new):
        return False
    # A row's label may be a code, which has no small letters.
    ours = replace(new.look, capitals=False) if new.priced and not old.look.capitals else new.look
    if old.look.centred and new.look.centred:
        return ours == old.look
    # A title may happen to be about as wide as the page leaves it.
    level = new.shift(old) == 0 or (ours.weight > 0 and abs(new.x0 - old.x0) < 2 * new.letter)
    return level and replace(ours, centred=old.look.centred) == old.look


def outranks(a: Entry, b: Entry) -> bool:
    if a.look.weight == b.look.weight:
        return is_larger(a, b)
    return a.placed and b.placed and a.look.weight > b.look.weight


def is_larger(a: Entry, b: Entry) -> bool:
    """Of two titles on one page that are otherwise set alike, the larger ranks higher."""
    titles = a.look == b.look and a.look.weight > 0 and not (a.priced or b.priced)
    return titles and a.page == b.page and a.size > _LARGER * b.size > 0


def likeness(a: Entry, b: Entry) -> int:
    words = len(set(_words(a)) & set(_words(b))) + end_alike(a, b)
    cast_alike = (a.heads_rows, a.is_charge) == (b.heads_rows, b.is_charge)
    return 2 * (words + len(a.kinds & b.kinds)) + cast_alike


def is_reworded(a: Entry, b: Entry) -> bool:
    """As "Service at primary voltage" is by "Service at secondary voltage"."""
    ours, theirs = set(_words(a)), set(_words(b))
    shared = len(ours & theirs)
    return shared >= _FEWEST_SHARED and shared >= _MOST_WORDS * max(len(ours), len(theirs))


def extends(a: Entry, b: Entry) -> bool:
    """Whether `a` has all the words of `b`."""
    return set(_words(a)) >= set(_words(b))


def end_alike(a: Entry, b: Entry) -> bool:
    return _words(a)[-1:] == _words(b)[-1:]


def _words(each: Entry) -> list[str]:
    return _WORD.findall(each.text.lower())
