"""Which open headings and labels a new one ends. Each step gives the next outline."""

import re
from dataclasses import dataclass, replace

from tariffbook.extract.notation.dates import without_period
from tariffbook.extract.notation.facets import facets
from tariffbook.extract.notation.footnotes import without_marks
from tariffbook.extract.notation.markers import Marker
from tariffbook.extract.notation.sentences import sentences
from tariffbook.extract.outline.entries import Entry
from tariffbook.extract.outline.numbering import descend
from tariffbook.extract.pages.wording import wording_reader
from tariffbook.schema.vocabulary import Vocabulary

_PLACES = frozenset({"states", "territory", "switch"})
_GENERAL = frozenset({"element", "basis"})
_CHARGE = frozenset({"charge"})
_DEEPEST = 12
_MOST_IN_A_ROW = 4
_LONGEST_INTRODUCTION = 400
_FEWEST_SHARED, _MOST_WORDS = 3, 0.6
"""How many words, and what share of them, two titles have in common if one rewords the other."""
_WORD = re.compile(r"[a-z]{3,}")


@dataclass(frozen=True, slots=True, eq=False)
class Node:
    entry: Entry
    fresh: bool = True
    """Whether no price has yet come at or under it."""
    child: Entry | None = None
    """The first entry under it."""
    closed: bool = False
    """Whether its table has ended. Only indenting can then put anything under it."""
    displaced: Entry | None = None
    """The title of the same look that it ended."""
    prose: tuple[str, ...] = ()
    """The last few paragraphs printed directly under it."""

    @property
    def empty(self) -> bool:
        return self.fresh and not self.prose


Stack = tuple[Node, ...]
"""The open nodes, outermost first."""


def markers(stack: Stack) -> tuple[Marker, ...]:
    return tuple(node.entry.marker for node in stack if node.entry.marker)


def introduction(stack: Stack, last_paragraph: str = "") -> tuple[str, ...]:
    """Under each node, the last sentence, if it ends in a colon or ends `last_paragraph`."""
    found = []
    for paragraph in (node.prose[-1] for node in reversed(stack) if node.prose):
        if paragraph.endswith(":") or (last_paragraph and paragraph.endswith(last_paragraph)):
            *_, (_, last) = sentences(paragraph[-_LONGEST_INTRODUCTION:])
            found.append(without_marks(last))
    return tuple(found)


def enter(stack: Stack, new: Entry, vocabulary: Vocabulary) -> Stack:
    """The outline with a new entry at its end. Nothing on a page ends that page's masthead."""
    titles = (i + 1 for i, n in enumerate(stack) if n.entry.schedule and n.entry.page == new.page)
    floor = 0 if new.schedule or _names_schedule(new, vocabulary) else max(titles, default=0)
    return (*stack[:floor], *_entered(stack[floor:], new, vocabulary))


def _names_schedule(new: Entry, vocabulary: Vocabulary) -> bool:
    """Whether a title in the middle of a page may start another schedule."""
    titled = new.look.weight > 1 and not (new.priced or new.marker)
    return titled and bool(wording_reader(vocabulary).schedule(new.text))


def _entered(stack: Stack, new: Entry, vocabulary: Vocabulary) -> Stack:
    stack, node = _without_closed(stack, new), Node(new)
    if new.marker:
        stack, node = _enter_numbered(stack, new, new.marker)
    elif (alike := _leave_alike(stack, new, vocabulary)) is not None:
        stack = alike
    elif not _is_later_step(stack, new, vocabulary):
        before = stack
        stack, node = _leave_twin(stack, new)
        stack = _leave_unfit(stack, new)
        node = _in_line_with(before[len(stack) :], node)
    if _is_list(stack, new):
        stack = stack[:-_MOST_IN_A_ROW] + stack[1 - _MOST_IN_A_ROW :]
    if len(stack) > _DEEPEST:
        stack = _without_oldest(stack)
    if stack and not stack[-1].child:
        stack = (*stack[:-1], replace(stack[-1], child=new))
    return (*stack, node)


def _in_line_with(ended: Stack, node: Node) -> Node:
    """A row that starts left of the one before it, and ends nothing else, is only set askew."""
    new, old = node.entry, ended[0].entry if ended else node.entry
    if new.placed and new.priced and old.priced and new.shift(old) < 0 and not ended[0].closed:
        return replace(node, entry=replace(new, x0=old.x0))
    return node


def _is_list(stack: Stack, new: Entry) -> bool:
    """Several like lines with nothing under them are a list, and no deep nest of titles."""
    last = [node for node in stack[-_MOST_IN_A_ROW:] if node.empty and not node.entry.marker]
    return not new.priced and sum(_same_look(n.entry, new) for n in last) == _MOST_IN_A_ROW


def _without_oldest(stack: Stack) -> Stack:
    """No outline is so deep, so the outermost line that is no numbered heading is a stray."""
    stray = next((node for node in stack if not node.entry.marker), None)
    return tuple(node for node in stack if node is not stray)


def _without_closed(stack: Stack, new: Entry) -> Stack:
    ended = [node for node in stack if node.closed and new.shift(node.entry) <= 0]
    return tuple(node for node in stack if node not in ended) if ended else stack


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
    return stack[:depth] + (tuple(labels) if path[-1].ordinal == 1 else ()), node


def _may_restart_under(last: Node, new: Entry) -> bool:
    if new.placed and new.shift(last.entry):
        return new.shift(last.entry) > 0
    if new.placed and last.prose:
        return False
    return bool(last.entry.text) and (new.priced or new.table is not None)


def _ancestors(stack: Stack, path: tuple[Marker, ...], new: Entry) -> Stack:
    """The sections above a fully numbered heading, and the page titles above them all."""
    titles = []
    for node in stack if new.marker and new.marker.style != "section" else ():
        if node.entry.marker or not (node.entry.placed and _outranks(node.entry, new)):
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
        if new.placed and (new.shift(old) or _outranks(old, new) or shared <= _GENERAL):
            continue
        if new.priced and not old.priced:
            shared -= {*_GENERAL, "traffic"}
        elif new.shift(old) > 0 and _indents(node):
            shared &= _PLACES
        if shared and (old.priced or _differ(new, old, shared, vocabulary)):
            labels = (each for each in stack[depth:] if each.fresh and not each.entry.marker)
            return (*stack[:depth], *labels)
    return None


def _differ(new: Entry, old: Entry, kinds: frozenset[str], vocabulary: Vocabulary) -> bool:
    ours, theirs = facets(new.text, vocabulary), facets(old.text, vocabulary)
    return any(kind in _GENERAL or ours.value(kind) != theirs.value(kind) for kind in kinds)


def _leave_twin(stack: Stack, new: Entry) -> tuple[Stack, Node]:
    """A title ends the last title that looks the same and has had its content."""
    floor = _floor(stack, new)
    twins = [d for d in range(floor, len(stack)) if _is_twin(stack[d], new, stack[d + 1 :])]
    if not twins:
        return stack, Node(new)
    top = stack[-1]
    if top.empty and _same_look(top.entry, new):
        # Two titles in a row nest. If the second is like the one just ended, the first is a
        # level higher than it seemed.
        if top.displaced and _likeness(new, top.displaced) > _likeness(top.entry, top.displaced):
            return (*stack[: twins[-1]], top), Node(new)
        return stack, Node(new)
    depth = max(twins, key=lambda each: (_likeness(new, stack[each].entry), each))
    if _awaits_prices(stack[depth]) and new.heads_rows and "charge" not in new.kinds:
        return stack, Node(new)
    return stack[:depth], Node(new, displaced=stack[depth].entry)


def _awaits_prices(node: Node) -> bool:
    """Whether a title names a charge, and has so far had only a paragraph about it."""
    names_charge = node.entry.text.lower().rstrip("s:").endswith("charge")
    return node.fresh and node.entry.placed and names_charge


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
    if not (_same_look(old, new) or _is_askew_twin(node, new)):
        return False
    if node.empty and all(each.empty and _same_look(each.entry, new) for each in under):
        return False
    if new.priced:
        return (
            (new.look.bold or new.look.underlined)
            and new.placed
            and not (node.prose and new.shift(old) > 0)
            and not (node.child and node.child.look == old.look)
        )
    # With no indents to go by, a state or an area is wider than a group that names none.
    return new.placed or not (old.kinds - _GENERAL - _CHARGE)


def _joins_children(node: Node, new: Entry) -> bool:
    """Whether an entry is set as the first one under a title is, and not as the title."""
    child = node.child
    if not (child and new.placed) or node.entry.look == new.look or node.entry.priced:
        return False
    return child.look == new.look and new.shift(child) == 0 and new.look.weight > 0


def _is_askew_twin(node: Node, new: Entry) -> bool:
    """Whether a title is of the rank of an earlier one, though the typist indented it more."""
    old = node.entry
    if not new.placed or new.priced or node.fresh or not node.child or old.look != new.look:
        return False
    short_of_children = new.look.weight > 0 and new.shift(old) > 0 > new.shift(node.child)
    return short_of_children or _is_reworded(old, new)


def _is_reworded(a: Entry, b: Entry) -> bool:
    """As "Service at primary voltage" is by "Service at secondary voltage"."""
    ours, theirs = (set(_WORD.findall(each.text.lower())) for each in (a, b))
    shared = len(ours & theirs)
    return shared >= _FEWEST_SHARED and shared >= _MOST_WORDS * max(len(ours), len(theirs))


def _same_look(old: Entry, new: Entry) -> bool:
    if not (old.placed and new.placed):
        return new.shift(old) == 0
    ours = replace(new.look, capitals=old.look.capitals) if new.priced else new.look
    if old.look.centred and new.look.centred:
        return ours == old.look
    # A title may happen to be about as wide as the page leaves it.
    level = new.shift(old) == 0 or (ours.weight > 0 and abs(new.x0 - old.x0) < 2 * new.letter)
    return level and replace(ours, centred=old.look.centred) == old.look


def _likeness(a: Entry, b: Entry) -> int:
    ours, theirs = (_WORD.findall(each.text.lower()) for each in (a, b))
    words = len(set(ours) & set(theirs)) + (ours[-1:] == theirs[-1:])
    return 2 * (words + len(a.kinds & b.kinds)) + (a.heads_rows == b.heads_rows)


def _outranks(a: Entry, b: Entry) -> bool:
    return a.placed and b.placed and a.look.weight > b.look.weight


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
        return shift <= 0 or (placed and not new.priced and _outranks(new, old))
    if old.run_in and placed:
        return shift <= 0
    if _joins_children(node, new):
        return False
    if not placed:
        return not node.fresh and (shift < 0 or (shift == 0 and _indents(node)))
    if new.look.centred and not old.look.centred:
        return new.table in (None, old.table) and _outranks(new, old) and not node.empty
    if old.look.centred:
        return new.look.centred and _outranks(new, old) and not node.empty
    return shift <= 0 and _leaves_level(node, new, shift)


def _elaborates(new: Entry, old: Entry) -> bool:
    """ "(after hours)" is a case of the row above it."""
    return new.text.startswith("(") and new.text.endswith(")") and old.text[:1].isupper()


def _leaves_level(node: Node, new: Entry, shift: int) -> bool:
    """Whether an entry that is not indented under a title ends it."""
    old = node.entry
    if not new.priced and _outranks(new, old):
        return not (node.empty and shift == 0)
    if not node.child:
        # A table may be set wider than the heading that it is under.
        return (
            not new.priced
            and new.table is None
            and not node.empty
            and (shift < 0 and not _outranks(old, new))
        )
    if _outranks(old, new):
        reworded = not new.priced and shift == 0 and _likeness(new, old) > 3
        return reworded or (shift < 0 and new.x0 < min(old.x0, node.child.x0) - 4 * new.letter)
    return _indents(node) or new.shift(node.child) < 0
