"""Open titles and rows that are over nothing more, though no title like them has come."""

from tariffbook.extract.outline.entries import Entry
from tariffbook.extract.outline.likeness import (
    extends,
)
from tariffbook.extract.outline.stack import Node, Stack

_WELL_PAST = 6
"""Letters."""


def without_closed(stack: Stack, new: Entry) -> Stack:
    def is_over(node: Node) -> bool:
        old = node.entry
        left_behind = old.priced and old.page != new.page
        return old.reach == "nothing" or (node.closed and (left_behind or new.shift(old) <= 0))

    return tuple(node for node in stack if not is_over(node))


def without_last_pages_title(stack: Stack, new: Entry) -> Stack:
    """A title over the subheading that an earlier page's title began with is the next of those."""
    if not stack or new.priced or not (stack[-1].empty and stack[-1].entry.look.weight):
        return stack
    for depth, node in enumerate(stack[:-1]):
        old = node.entry
        earlier = old.page != new.page and not (node.fresh or old.marker or old.presides)
        if earlier and node.child and node.child.text == new.text and not old.clause:
            return (*stack[:depth], stack[-1])
    return stack


def without_stray_row(stack: Stack, new: Entry) -> Stack:
    """A charge that starts left of its list is no parent of the next charge in the list."""
    if len(stack) < 2 or not (first := stack[-2].child):
        return stack
    row = stack[-1].entry
    in_list = first.priced and new.placed and new.shift(first) == 0 < new.shift(row)
    named = row.priced and row.is_charge and new.is_charge and not extends(new, row)
    return stack[:-1] if in_list and named else stack


def without_indented(stack: Stack, new: Entry) -> Stack:
    """A numbered title is under no earlier page's title that is indented well past it."""

    def is_indented(old: Entry) -> bool:
        earlier = old.page != new.page and not (old.marker or old.presides or old.look.centred)
        return (
            earlier
            and old.placed
            and new.shift(old) < 0
            and old.x0 - new.x0 > _WELL_PAST * new.letter
        )

    return tuple(node for node in stack if not (new.look.weight and is_indented(node.entry)))


def without_oldest(stack: Stack) -> Stack:
    """No outline is so deep, so the outermost line that is no numbered heading is a stray."""
    stray = next((node for node in stack if not node.entry.marker), None)
    return tuple(node for node in stack if node is not stray)


def without_last_clause(stack: Stack) -> Stack:
    """A schedule's rate is no part of its "Availability", however the two are set."""
    if stack[-1].entry.clause != "rate":
        return stack
    return tuple(n for n in stack if n.entry.marker or n.entry.clause in (None, "rate"))
