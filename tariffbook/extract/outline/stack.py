"""The headings and labels that are open at a place in a filing."""

from dataclasses import dataclass

from tariffbook.extract.notation.footnotes import without_marks
from tariffbook.extract.notation.markers import Marker
from tariffbook.extract.notation.sentences import sentences
from tariffbook.extract.outline.entries import Entry

_LONGEST_INTRODUCTION = 400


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
    rows: frozenset[str] = frozenset()
    """The labels of the priced rows directly under it."""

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
