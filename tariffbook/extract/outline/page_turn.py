"""The outline across pages: what a new page's opening lines repeat, and what they end."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product, takewhile

from tariffbook.extract.outline.entries import Entry
from tariffbook.extract.outline.nesting import enter
from tariffbook.extract.outline.stack import Node, Stack
from tariffbook.extract.pages.wording import wording_reader
from tariffbook.schema.vocabulary import Vocabulary, plain

_PAGES_PLAIN, _PAGES_EMPHASISED, _PAGES_TITLE = 1, 3, 12
"""How many later pages an unnumbered heading holds for, unless they repeat it."""

_CASES = frozenset({"direction", "traffic", "provisioning", "territory"})


@dataclass(frozen=True, slots=True)
class Opening:
    """The top of a page, while its headings may still be retracing the last page's."""

    stack: Stack
    depth: int = 0
    """How much of the stack has been printed again."""
    numbered: int = 0
    """How many numbered headings were among those."""
    running: frozenset[str] = frozenset()
    """The titles that opened the page before."""

    @property
    def by_number(self) -> bool:
        """Whether the page gives its whole path. One that gives its section alone may not."""
        return self.numbered > 1


def under_titles(stack: Stack, titles: Sequence[Entry], vocabulary: Vocabulary) -> Stack:
    """What is left of the outline on a page that opens with these titles.

    Another schedule's title ends it all. After any other, an earlier title has only its look.
    """
    titles = [each for each in titles if plain(each.text)]
    if not titles:
        return stack
    names = wording_reader(vocabulary).schedule
    ours = [each for each in titles if each.schedule and names(each.text)]
    theirs = [node.entry for node in stack if node.entry.schedule and names(node.entry.text)]
    if ours and theirs and not any(_is_same_schedule(*pair) for pair in product(ours, theirs)):
        return ()
    unsaid = [node for node in stack if not any(_shortens(each, node.entry) for each in titles)]
    if any(t.schedule and not any(_shortens(t, node.entry) for node in stack) for t in titles):
        # A new line of the title takes the place of the one that is no longer printed.
        stack = tuple(takewhile(lambda node: not (node.entry.schedule and node in unsaid), stack))
    return tuple(
        replace(node, entry=replace(node.entry, presides=False)) if node in unsaid else node
        for node in stack
    )


def _is_same_schedule(new: Entry, old: Entry) -> bool:
    """ "Schedule OAD - RS" and "Schedule OAD - GS" are two, though their codes start alike."""
    return new.schedule == old.schedule and (new.continued or _shortens(new, old))


def _shortens(a: Entry, b: Entry) -> bool:
    """Whether either title has no word that the other lacks."""
    ours, theirs = set(plain(a.text).split()), set(plain(b.text).split())
    return bool(ours and theirs) and (ours <= theirs or theirs <= ours)


def turn_page(stack: Stack, page: int, running: frozenset[str]) -> Opening:
    def holds(node: Node) -> bool:
        old = node.entry
        reach = _PAGES_EMPHASISED if old.look.weight and not old.priced else _PAGES_PLAIN
        reach = _PAGES_TITLE if old.opens_page and old.look.weight > 1 else reach
        stray = old.look.centred and node.fresh and not old.opens_page
        spent = old.reach != "all" and not old.look.weight
        return bool(old.marker) or (not (stray or spent) and page - old.page <= reach)

    return Opening(tuple(filter(holds, stack)), running=running)


def retrace(opening: Opening, new: Entry) -> Opening | None:
    """The opening after `new`, if that only says again where the page is."""
    if new.priced:
        return None
    for depth in range(opening.depth, len(opening.stack)):
        node = opening.stack[depth]
        if _repeats(new, node.entry):
            again = replace(node, entry=_restated(node.entry, new))
            if new.continued and not new.marker:  # the next title is under it, however it looks
                title = replace(again.entry, table=None)
                again = replace(again, entry=title, fresh=True, closed=False)
            # A page that repeats its title repeats all that still stands over it.
            skipped = opening.stack[opening.depth : depth]
            kept = [each for each in skipped if each.entry.marker or not new.look.centred]
            above = (*opening.stack[: opening.depth], *kept, again)
            numbered = opening.numbered + bool(new.marker)
            stack = above + opening.stack[depth + 1 :]
            return replace(opening, stack=stack, depth=len(above), numbered=numbered)
    is_running = plain(new.text) in opening.running and not opening.numbered
    restored = is_running and not (new.marker or _numbered(opening)) and new.look.weight > 1
    if restored or _has_schedule(opening.stack[opening.depth :], new):
        # A line of the last page's title that a subheading ended, or that was not printed there.
        above, below = opening.stack[: opening.depth], opening.stack[opening.depth :]
        return replace(opening, stack=(*above, Node(new), *below), depth=opening.depth + 1)
    limits_rates = new.kinds - {"charge"}
    says_nothing = not plain(new.text) or (new.continued and not (new.look.weight or limits_rates))
    # Two pages running may happen to open with one case of their rates: "Terminating".
    is_title = is_running and _numbered(opening) and not (new.heads_rows and new.kinds & _CASES)
    return opening if not new.marker and (says_nothing or is_title) else None


def _has_schedule(stack: Stack, new: Entry) -> bool:
    return bool(new.schedule) and any(node.entry.schedule == new.schedule for node in stack)


def _restated(old: Entry, new: Entry) -> Entry:
    """A title as a later page gives it, which may be more fully."""
    fuller = not old.marker and new.schedule and len(plain(new.text)) > len(plain(old.text))
    return replace(
        old,
        text=new.text if fuller else old.text,
        page=new.page,
        schedule=new.schedule or old.schedule,
        presides=new.presides or old.presides,
    )


def _numbered(opening: Opening) -> bool:
    return any(node.entry.marker and node.entry.marker.absolute for node in opening.stack)


def _repeats(new: Entry, old: Entry) -> bool:
    ours, theirs = plain(new.text), plain(old.text)
    if new.marker and old.marker:
        return new.marker.label == old.marker.label and (new.continued or ours == theirs)
    if new.marker or not (ours and theirs):
        return False
    if new.continued:
        return f" {ours} " in f" {theirs} " or f" {theirs} " in f" {ours} "
    return ours == theirs and not old.marker and bool(new.look.weight or new.schedule)


def resume(opening: Opening, new: Entry, goes_on: bool, vocabulary: Vocabulary) -> Stack:
    """The outline after the page's first entry that is new.

    `goes_on` says that it is a row of a table that the last page started.
    """
    stack = opening.stack
    if opening.by_number and not goes_on and not (new.marker and new.marker.ordinal > 1):
        stack = stack[: opening.depth]
    elif not new.marker and not new.priced and not goes_on:
        titles = [depth + 1 for depth, n in enumerate(stack) if n.entry.presides and new.clause]
        stack = stack[: max([_ended_by_title(opening, new), *titles])]
    return enter(stack, new, vocabulary)


def _ended_by_title(opening: Opening, new: Entry) -> int:
    """How much of the outline outlives the new title at the top of a page.

    One that looks like a subheading of the last page is another, and is left to find its level.
    """
    stack = opening.stack
    if new.schedule and not (new.continued or _numbered(opening)):
        return opening.depth
    if new.continued or new.look.weight < 2 or not new.placed:
        return len(stack)
    earlier = range(opening.depth, len(stack))
    twins = [d for d in earlier if stack[d].entry.look == new.look and not stack[d].entry.marker]
    if twins:
        titles = [depth for depth in twins if stack[depth].entry.opens_page and new.look.centred]
        return opening.depth if titles else len(stack)
    for depth in earlier:
        old = stack[depth].entry
        # A page of OCR text shows no looks to compare with.
        outshines = new.look.weight > old.look.weight and (old.placed or not old.marker)
        if (new.look.centred and (outshines or old.opens_page)) or (
            outshines and new.shift(old) <= 0
        ):
            return depth
    return len(stack)
