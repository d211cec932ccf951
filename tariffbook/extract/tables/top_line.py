"""A header's top line, whose cells may span more columns than they touch."""

import re
from dataclasses import dataclass

from tariffbook.extract.files.layout import Cell, middle
from tariffbook.extract.notation.sentences import breaks_off
from tariffbook.extract.tables.header_stacks import shift
from tariffbook.extract.tables.run_together import kinds_named
from tariffbook.extract.tables.spans import Draft, may_cover
from tariffbook.schema.vocabulary import Vocabulary

_OFF_CENTRE = 5
"""Letters. A header that was centred by hand over several columns may miss by so much."""
_CENTRED = 2
"""Letters. It must miss by less where it reaches further on one side than on the other."""
_ASKEW = 1.5
"""Letters. The lines of one wrapped header share an edge or a centre more closely than this."""
_TOWERING = 2
"""Lines. A header that is so much taller than its neighbours is one that wraps."""
_WORD = re.compile(r"[a-z]{2,}")
_MAY_SPAN = "the page does not show whether the header on its left spans it"


@dataclass(frozen=True, slots=True)
class TopLine:
    cells: list[Cell]
    drafts: list[Draft]
    """The columns, with their headers from the lines below."""
    apart: bool
    """Whether a gap parts it from the lines below, which have none between them."""
    letter: float
    vocabulary: Vocabulary

    def spread(self, groups: list[list[Draft]]) -> list[list[Draft]]:
        """`groups` are the columns that each cell stands right over."""
        if not all(groups) or all(cell.box or cell.brace for cell in self.cells):
            return groups
        if len(groups) == 1:
            return self._with_siblings([self._widened(self.cells[0], groups[0])])
        return self._with_siblings(self._shared_out(groups))

    def _widened(self, cell: Cell, own: list[Draft]) -> list[Draft]:
        """A lone cell stands over all the columns that it is centred on."""
        below = [
            draft
            for draft in self.drafts
            if draft in own or (not draft.empty and may_cover(cell, draft, self.vocabulary))
        ]
        if self._starts_header(cell, own):
            return own
        if self._stands_free(cell, own, below):
            return below
        first, end = below.index(own[0]), below.index(own[-1]) + 1
        if len(own) > 1 and self._is_centred(cell, below, _CENTRED):
            return below
        margins = range(min(first, len(below) - end), 0, -1)
        runs = (below[first - margin : end + margin] for margin in margins)
        return next((run for run in runs if self._is_centred(cell, run, _OFF_CENTRE)), own)

    def _is_centred(self, cell: Cell, run: list[Draft], slack: float) -> bool:
        off_centre = abs(middle((run[0].reach[0], run[-1].reach[1])) - middle(cell.span))
        return all(draft.headers for draft in run) and off_centre < slack * self.letter

    def _starts_header(self, cell: Cell, own: list[Draft]) -> bool:
        """Whether a cell is only the first line of one column's header."""
        if len(own) > 1:
            return False
        lines = own[0].headers
        if not self.vocabulary.words["money"].without(" ".join(lines)):
            return True  # "Charge" needs the "Nonrecurring" over it
        others = [draft.headers for draft in self.drafts if draft.headers and draft is not own[0]]
        runs_on = lines[0][0].islower() and not any(each[0][0].islower() for each in others)
        towers = len(lines) >= max(map(len, others), default=0) + _TOWERING
        return runs_on or towers or (breaks_off(cell.text) and not self.apart)

    def _stands_free(self, cell: Cell, own: list[Draft], below: list[Draft]) -> bool:
        """Whether a cell is set neither as one column's header nor as one of several's."""
        if len(own) > 1 or not all(draft.headers for draft in below):
            return False
        slack, places = _ASKEW * self.letter, own[0].places
        if self.apart:
            return all(abs(middle(cell.span) - middle(each)) > slack for each in places)
        return len(below) == 2 and all(shift(cell.span, each) > slack for each in places)

    def _shared_out(self, groups: list[list[Draft]]) -> list[list[Draft]]:
        """Cells, each centred on its columns, that between them could stand over all of them."""
        drafts = self.drafts
        if not all(draft.headers for draft in drafts):
            return groups
        shared, start = [], 0
        for group in groups:
            margin = drafts.index(group[0]) - start
            end = drafts.index(group[-1]) + 1 + margin
            if margin < 0 or end > len(drafts):
                return groups
            shared.append(drafts[start:end])
            start = end
        all_span = all(len(each) > 1 for each in shared)
        return shared if start == len(drafts) and (all_span or self._are_cases(groups)) else groups

    def _are_cases(self, groups: list[list[Draft]]) -> bool:
        """Whether the cells are cases of one thing, as "Below 69 kV" and "69 kV and Above" are."""
        if any(map(self._starts_header, self.cells, groups)):
            return False
        words = (set(_WORD.findall(cell.text.lower())) for cell in self.cells)
        kinds = (kinds_named(cell.text, self.vocabulary) for cell in self.cells)
        return bool(set.intersection(*words) or set.intersection(*kinds))

    def _with_siblings(self, groups: list[list[Draft]]) -> list[list[Draft]]:
        """A cell that starts over "8YY" is likely to span the bare "Non-8YY" beside it.

        It could also be the first line of one column's header, so the columns beside it are in
        doubt. That is the likelier over a direction, which is seldom the lower of two headers.
        """
        pairs = list(zip(self.cells, groups, strict=True))
        if any(len(own) == 1 and not self._is_flush_left(cell, own[0]) for cell, own in pairs):
            return groups
        taken = [draft for group in groups for draft in group]
        direction = self.vocabulary.dimensions["direction"]
        widened = []
        for cell, own in pairs:
            gained: list[Draft] = []
            for draft in self.drafts[self.drafts.index(own[0]) + 1 :] if len(own) == 1 else ():
                if draft in taken or not _are_siblings(cell, own[0], draft, self.vocabulary):
                    break
                draft.doubt = _MAY_SPAN
                if not direction.find(" ".join(draft.headers)):
                    gained.append(draft)
            widened.append([*own, *gained])
        return widened

    def _is_flush_left(self, cell: Cell, draft: Draft) -> bool:
        return not cell.box and abs(cell.x0 - draft.reach[0]) < self.letter


def _are_siblings(cell: Cell, own: Draft, other: Draft, vocabulary: Vocabulary) -> bool:
    """Whether two columns' headers are of one kind, and the cell adds another kind."""
    ours, theirs = (kinds_named(" ".join(each.headers), vocabulary) for each in (own, other))
    added = kinds_named(cell.text, vocabulary)
    return bool(ours and added) and ours == theirs and not added & ours and not other.empty
