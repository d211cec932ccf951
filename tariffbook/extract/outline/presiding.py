"""The title of a rate schedule, which stands over all its clauses however plainly it is set."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from tariffbook.extract.notation.sentences import is_closed
from tariffbook.extract.outline.entries import Entry
from tariffbook.extract.outline.likeness import end_alike, outranks, same_look
from tariffbook.extract.pages.wording import wording_reader
from tariffbook.schema.vocabulary import Vocabulary

_MOST_LINES = 4
# "Underground Service", but not "Conditions of Service"
_SERVICE = re.compile(r"(?i)\b(?!of |for )\w+ service:?$")


def with_titles_presiding(entries: Sequence[Entry], first_page: bool) -> list[Entry]:
    """A page's entries. A title presides if it is in the masthead or over a first clause.

    On a page that carries on from no other, a paragraph may come between it and the clause.
    """
    presiding = {index for index, each in enumerate(entries) if each.presides}
    if first_page and not presiding and any(each.clause for each in entries):
        opening = takewhile(lambda each: each.opens_page and _may_be_title(each), entries)
        presiding = {index for index, each in enumerate(opening) if each.look.weight}
    for index, each in enumerate(entries):
        if each.clause in ("opening", "rate"):
            presiding.update(_titles_over(entries[:index], each))
    return [replace(e, presides=True) if i in presiding else e for i, e in enumerate(entries)]


def _titles_over(before: Sequence[Entry], clause: Entry) -> list[int]:
    """A clause such as "RATE" is also found within a schedule, so its title must open the page."""
    found = []
    for index in reversed(range(len(before))[-_MOST_LINES:]):
        title = before[index]
        placed = title.stands_alone and (title.opens_page or clause.clause == "opening")
        if not (placed and _may_be_title(title)):
            break
        found += [index] if title.look.weight else []
    return found


def _may_be_title(entry: Entry) -> bool:
    if entry.marker or entry.clause or entry.priced:
        return False
    return entry.placed and not is_closed(entry.text) and ": " not in entry.text


def outlasts(title: Entry, child: Entry | None, new: Entry, vocabulary: Vocabulary) -> bool:
    """Whether a presiding title holds over a new entry, whatever their looks say.

    `child` is the first entry that was under it.
    """
    if new.priced:
        return True
    if new.clause:  # a provision may have clauses of its own, in lighter type than its schedule's
        return title.opens_page or not (child and outranks(new, title) and outranks(new, child))
    if new.schedule:
        return title.page == new.page
    if names_schedule(new, vocabulary):
        return False
    if title.schedule and title.page == new.page:
        return not _is_next_part(title, child, new, vocabulary)
    if new.presides or outranks(new, title) or (new.marker and new.marker.absolute):
        return False
    if not same_look(title, new):
        return new.look.weight < title.look.weight
    set_as_clause = child is not None and bool(child.clause) and same_look(child, new)
    return set_as_clause and not names_service(new, vocabulary)


def names_schedule(new: Entry, vocabulary: Vocabulary) -> bool:
    """Whether a title in the middle of a page may start another schedule."""
    titled = new.look.weight > 1 and not (new.priced or new.marker)
    return titled and bool(wording_reader(vocabulary).schedule(new.text))


def _is_next_part(title: Entry, child: Entry | None, new: Entry, vocabulary: Vocabulary) -> bool:
    """As "PRIMARY SERVICE" is after "SECONDARY SERVICE", under the line with a schedule's code."""
    coded = wording_reader(vocabulary).schedule(title.text)
    both_head_rows = child is not None and child.priced and new.heads_rows and not new.is_charge
    alike = end_alike(title, new) or (both_head_rows and not names_service(title, vocabulary))
    return not coded and same_look(title, new) and alike


def names_service(entry: Entry, vocabulary: Vocabulary) -> bool:
    classed = vocabulary.words["service_class"].within(entry.text)
    return not (entry.clause or ": " in entry.text) and bool(classed or _SERVICE.search(entry.text))
