"""Which open headings and labels a new one ends. Each step gives the next outline."""

import re
from dataclasses import replace

from tariffbook.extract.notation.dates import without_period
from tariffbook.extract.notation.facets import facets
from tariffbook.extract.notation.markers import Marker
from tariffbook.extract.outline.awaiting import (
    awaits_content,
    awaits_prices,
)
from tariffbook.extract.outline.entries import Entry
from tariffbook.extract.outline.likeness import (
    end_alike,
    extends,
    is_reworded,
    likeness,
    outranks,
    same_look,
)
from tariffbook.extract.outline.numbering import descend
from tariffbook.extract.outline.presiding import outlasts
from tariffbook.extract.outline.stack import Node, Stack, markers
from tariffbook.extract.outline.strays import (
    without_closed,
    without_indented,
    without_last_clause,
    without_last_pages_title,
    without_oldest,
    without_stray_row,
)
from tariffbook.schema.vocabulary import Vocabulary

_PLACES = frozenset({"states", "territory", "switch"})
_GENERAL = frozenset({"element", "basis"})
_CHARGE = frozenset({"charge"})
_THE_REST = re.compile(r"(?i)(?:other|miscellaneous)(?: charges| rates| services)?:?$")
_DEEPEST = 12
_MOST_IN_A_ROW = 4
_ASKEW = 6
"""Letters. A row that starts further left than that has another column of labels."""


def enter(stack: Stack, new: Entry, vocabulary: Vocabulary) -> Stack:
    """The outline with a new entry at its end."""
    floor = max((i + 1 for i, n in enumerate(stack) if _holds(n, new, vocabulary)), default=0)
    held, entered = stack[:floor], _entered(stack[floor:], new, vocabulary)
    if held and len(entered) == 1:
        held = (*held[:-1], _with_child(held[-1], new))
    return without_last_clause((*held, *entered))


def _holds(node: Node, new: Entry, vocabulary: Vocabulary) -> bool:
    """Whether a node is a line of a schedule's title that `new` cannot end."""
    if not node.entry.presides:
        return False
    next_line = new.presides and node.entry.page == new.page and node.empty and not node.child
    return next_line or outlasts(node.entry, node.child, new, vocabulary)


def _entered(stack: Stack, new: Entry, vocabulary: Vocabulary) -> Stack:
    stack = without_stray_row(without_closed(stack, new), new)
    stack, node = without_last_pages_title(stack, new), Node(new)
    if new.marker:
        stack, node = _enter_numbered(stack, new, new.marker)
    elif (alike := _leave_alike(stack, new, vocabulary)) is not None:
        stack = alike
    elif not _is_later_step(stack, new, vocabulary):
        before = stack
        stack, node = _leave_twin(stack, new, vocabulary)
        stack = _leave_unfit(stack, new)
        node = _in_line_with(before[len(stack) :], node)
    if _is_list(stack, new):
        stack = stack[:-_MOST_IN_A_ROW] + stack[1 - _MOST_IN_A_ROW :]
    if len(stack) > _DEEPEST:
        stack = without_oldest(stack)
    if _repeats_rows_of_place(stack, new):
        stack = (*stack[:-2], stack[-1])
    return (*stack[:-1], *(_with_child(parent, new) for parent in stack[-1:]), node)


def _with_child(parent: Node, new: Entry) -> Node:
    rows = parent.rows | {new.text} if new.priced and not new.placed else parent.rows
    return replace(parent, child=parent.child or new, rows=rows)


def _repeats_rows_of_place(stack: Stack, new: Entry) -> bool:
    """An unknown title over the rows that a place had is the next place, and not part of it."""
    if len(stack) < 2 or not new.priced:
        return False
    place, title = stack[-2:]
    unknown = title.fresh and not (title.entry.kinds or title.entry.marker or title.entry.priced)
    is_place = bool(place.entry.kinds & _PLACES) and not place.entry.marker
    return unknown and is_place and new.text in place.rows


def _in_line_with(ended: Stack, node: Node) -> Node:
    """A row that starts a little left of the one before it, and ends nothing else, is askew."""
    if not ended or ended[0].closed:
        return node
    new, old = node.entry, ended[0].entry
    near = new.shift(old) < 0 and old.x0 - new.x0 < _ASKEW * new.letter
    if near and new.placed and new.priced and old.priced:
        return replace(node, entry=replace(new, x0=old.x0))
    return node


def _is_list(stack: Stack, new: Entry) -> bool:
    """Several like lines with nothing under them are a list, and no deep nest of titles."""
    last = [node for node in stack[-_MOST_IN_A_ROW:] if node.empty and not node.entry.marker]
    return not new.priced and sum(same_look(n.entry, new) for n in last) == _MOST_IN_A_ROW


def _enter_numbered(stack: Stack, new: Entry, marker: Marker) -> tuple[Stack, Node]:
    numbered = [depth for depth, node in enumerate(stack) if node.entry.marker]
    last = stack[numbered[-1]] if numbered else None
    nests = bool(last and last.fresh and _may_restart_under(last, new))
    path = descend(markers(stack), marker, nests)
    node = Node(replace(new, marker=path[-1]))
    if marker.absolute:
        return _ancestors(stack, path[:-1], new), node
    if len(path) > len(numbered):
        return _leave_unfit(stack, new, numbered[-1] + 1 if numbered else 0), node
    depth = numbered[len(path) - 1]
    # A new list keeps the label that was printed for it, after the list before.
    labels = [each for each in stack[depth:] if each.fresh and not each.entry.marker]
    labels = [each for each in labels if each.entry.reach == "all" and path[-1].ordinal == 1]
    return (*without_indented(stack[:depth], new), *labels), node


def _may_restart_under(last: Node, new: Entry) -> bool:
    if new.placed and new.shift(last.entry):
        return new.shift(last.entry) > 0
    if new.placed and last.prose:
        return False
    return bool(last.entry.text) and (new.priced or new.table is not None)


def _ancestors(stack: Stack, path: tuple[Marker, ...], new: Entry) -> Stack:
    """The sections above a fully numbered heading, and the page titles above them all."""
    titles = []
    worded = new.marker and new.marker.style == "section" and not new.marker.bare
    for node in () if worded else stack:
        if node.entry.marker or not (node.entry.placed and outranks(node.entry, new)):
            break
        titles.append(node)
    return (*titles, *(node for node in stack if node.entry.marker in path))


def _is_later_step(stack: Stack, new: Entry, vocabulary: Vocabulary) -> bool:
    """A row with nothing but dates is a later step of the row above it."""
    if not stack or "period" not in new.kinds or "period" in stack[-1].entry.kinds:
        return False
    only_dates = not vocabulary.dimensions["traffic"].without(without_period(new.text))
    return only_dates and stack[-1].entry.priced and new.shift(stack[-1].entry) >= 0


def _leave_alike(stack: Stack, new: Entry, vocabulary: Vocabulary) -> Stack | None:
    """A label that names a state ends the last label that named one, and so on."""
    for depth, node in enumerate(stack):
        old, shared = node.entry, new.kinds & node.entry.kinds - _CHARGE
        if old.marker or node.fresh or not shared:
            continue
        if new.placed and (new.shift(old) or outranks(old, new) or shared <= _GENERAL):
            continue
        if new.priced and not old.priced:
            shared -= {*_GENERAL, "traffic"}
        elif new.shift(old) > 0 and _indents(node):
            shared &= _PLACES
        restated = "states" in shared and not (new.priced or new.continued or new.placed)
        if shared and (old.priced or restated or _differ(new, old, shared, vocabulary)):
            labels = (each for each in stack[depth:] if each.fresh and not each.entry.marker)
            return (*stack[:depth], *labels)
    return None


def _differ(new: Entry, old: Entry, kinds: frozenset[str], vocabulary: Vocabulary) -> bool:
    ours, theirs = facets(new.text, vocabulary), facets(old.text, vocabulary)
    return any(kind in _GENERAL or ours.value(kind) != theirs.value(kind) for kind in kinds)


def _leave_twin(stack: Stack, new: Entry, vocabulary: Vocabulary) -> tuple[Stack, Node]:
    """A title ends the last title that looks the same and has had its content."""
    groups = (depth + 1 for depth, node in enumerate(stack) if _is_another_item(node, new))
    floor = max([_floor(stack, new), *groups])
    twins = [d for d in range(floor, len(stack)) if _is_twin(stack[d], new, stack[d + 1 :])]
    if not twins:
        return stack, Node(new)
    top = stack[-1]
    if top.empty and same_look(top.entry, new):
        # Two titles in a row nest. If the second is like the one just ended, the first is a
        # level higher than it seemed.
        if top.displaced and likeness(new, top.displaced) > likeness(top.entry, top.displaced):
            return (*stack[: twins[-1]], top), Node(new)
        return stack, Node(new)
    depth = max(twins, key=lambda each: (likeness(new, stack[each].entry), each))
    if awaits_prices(stack[depth], new, vocabulary):
        return stack, Node(new)
    unspent = (top,) if depth < len(stack) - 1 and awaits_content(top, new) else ()
    return (*stack[:depth], *unspent), Node(new, displaced=stack[depth].entry)


def _floor(stack: Stack, new: Entry) -> int:
    """The depth that a title cannot reach past. Only a printed look can end a numbered heading."""
    if new.placed and new.look.weight and not new.priced:
        return 0
    numbered = [
        depth + 1
        for depth, node in enumerate(stack)
        if node.entry.marker and (node.entry.marker.absolute or not _leaves(node, new))
    ]
    return max(numbered, default=0)


def _is_twin(node: Node, new: Entry, under: Stack) -> bool:
    old = node.entry
    if old.marker or old.priced or _joins_children(node, new):
        return False
    if not (same_look(old, new) or _is_askew_twin(node, new)):
        return False
    if node.empty and all(each.empty and same_look(each.entry, new) for each in under):
        return False
    if new.priced:
        return (
            (new.look.bold or new.look.underlined)
            and new.placed
            and not (node.prose and new.shift(old) > 0)
            and not (node.child and node.child.look == old.look)
        )
    # With no indents to go by, a state or an area is wider than a group that names none.
    limits = old.kinds - _GENERAL - _CHARGE
    step_of_rows = limits == {"period"} and node.child is not None and node.child.priced
    the_rest = bool(_THE_REST.match(new.text)) and not limits & _PLACES
    return new.placed or not limits or step_of_rows or the_rest


def _joins_children(node: Node, new: Entry) -> bool:
    """Whether an entry is set as the first one under a title is, and not as the title."""
    child = node.child
    if not (child and new.placed) or node.entry.priced:
        return False
    set_apart = node.entry.look != new.look and new.look.weight > 0
    as_child = child.look == new.look and new.shift(child) == 0
    return (as_child and set_apart) or _is_another_item(node, new)


def _is_another_item(node: Node, new: Entry) -> bool:
    """Whether a line goes on, with no gap, from the items that are not indented under a title.

    It does if it names a charge as they do, or if it indents its own rows as the title did not.
    """
    old, child = node.entry, node.child
    if not (child and new.placed) or new.spaced or old.is_charge or old.priced or old.marker:
        return False
    level = old.look == child.look == new.look and new.shift(child) == new.shift(old) == 0
    subgroup = child.priced and new.over_indent and not end_alike(old, new)
    return level and (subgroup or (child.is_charge and new.is_charge))


def _is_askew_twin(node: Node, new: Entry) -> bool:
    """Whether a title is of the rank of an earlier one, though the typist indented it more."""
    old = node.entry
    if not new.placed or new.priced or node.fresh or not node.child or old.look != new.look:
        return False
    in_tables = old.table is not None and new.table is not None
    if in_tables and old.page != new.page and new.look.weight:
        return True  # each page sets its table where it fits
    short_of_children = new.look.weight > 0 and new.shift(old) > 0 > new.shift(node.child)
    return (short_of_children and end_alike(old, new)) or is_reworded(old, new)


def _indents(node: Node) -> bool:
    return node.child is not None and node.child.shift(node.entry) > 0


def _leave_unfit(stack: Stack, new: Entry, floor: int = 0) -> Stack:
    """End, from the innermost out, each node that `new` cannot be under."""
    depth = len(stack)
    while depth > floor and _leaves(stack[depth - 1], new):
        depth -= 1
    if not new.placed and depth == len(stack) - 1 > floor and _ends_places(stack, new):
        depth -= 1
    return stack[:depth]


def _ends_places(stack: Stack, new: Entry) -> bool:
    """Rows that only name places end where a row names a charge of its own."""
    group, last = stack[-2].entry, stack[-1].entry
    by_place = (
        last.kinds & _PLACES and last.kinds <= _PLACES | _CHARGE and not group.kinds & _PLACES
    )
    return bool(by_place and new.priced and new.kinds - _CHARGE == _GENERAL and not group.marker)


def _leaves(node: Node, new: Entry) -> bool:
    old, shift = node.entry, new.shift(node.entry)
    placed = old.placed and new.placed
    if old.marker and (old.marker.absolute or not placed):
        return False
    if old.priced and new.priced and shift == 0 and _elaborates(new, old):
        return False
    if old.priced or node.closed:
        return shift <= 0 or (placed and not new.priced and outranks(new, old))
    if old.reach == "indented" and placed:
        return shift < 0 or (not outranks(old, new) and (shift == 0 or new.look.centred))
    if _joins_children(node, new):
        return False
    if not placed:
        return not node.fresh and (shift < 0 or (shift == 0 and _indents(node)))
    if new.look.centred and old.clause == "rate" and not _starts_anew(new, old):
        return False  # the title of one of the clause's tables
    if new.look.centred and not old.look.centred:
        return new.table in (None, old.table) and outranks(new, old) and not node.empty
    if old.look.centred:
        return new.look.centred and outranks(new, old) and not node.empty
    return shift <= 0 and _leaves_level(node, new, shift)


def _starts_anew(new: Entry, old: Entry) -> bool:
    return bool(new.clause or new.presides or old.look.centred) or new.page != old.page


def _elaborates(new: Entry, old: Entry) -> bool:
    """ "(after hours)" is a case of the row above it."""
    return new.text.startswith("(") and new.text.endswith(")") and old.text[:1].isupper()


def _is_next_charge(title: Entry, child: Entry, new: Entry) -> bool:
    """As a row "Energy Charge" is after the title "Demand Charge" and its row "On-Peak"."""
    named = title.is_charge and new.is_charge and not child.is_charge
    return named and new.priced and title.look == new.look and not extends(new, title)


def _leaves_level(node: Node, new: Entry, shift: int) -> bool:
    """Whether an entry that is not indented under a title ends it."""
    old = node.entry
    if not new.priced and outranks(new, old):
        return not (node.empty and (shift == 0 or (old.marker and new.heads_rows)))
    if not node.child:
        # A table may be set wider than the heading that it is under.
        if new.heads_rows and old.kinds >= _GENERAL and not new.kinds & _GENERAL:
            return False
        return (
            not new.priced
            and new.table is None
            and not node.empty
            and (shift < 0 and not outranks(old, new))
        )
    if _is_next_charge(old, node.child, new):
        return True
    if outranks(old, new):
        reworded = not new.priced and shift == 0 and likeness(new, old) > 3
        return reworded or (shift < 0 and new.x0 < min(old.x0, node.child.x0) - 4 * new.letter)
    reset = new.priced and new.page != node.child.page  # each page sets its table where it fits
    return _indents(node) or (new.shift(node.child) < 0 and not reset)
