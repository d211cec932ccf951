"""The columns under each cell of a header line, by where the cell is set."""

from dataclasses import dataclass, field
from math import inf

from tariffbook.extract.files.layout import Cell, Extent, middle, overlap
from tariffbook.extract.notation.dates import DATE
from tariffbook.extract.tables.seams import splits_date
from tariffbook.extract.tables.verdicts import verdict
from tariffbook.schema.vocabulary import Vocabulary

_WIDEST_SPAN = 12
"""The most columns that one header is taken to stand over."""
_NEAR = 7
"""Letters. A header this close to a column's figures may be theirs without touching them."""


@dataclass(slots=True, eq=False)
class Draft:
    """A column, while its headers are gathered from the bottom up."""

    figures: Extent
    """Where its figures stand, or its lowest header if it is `anchored`."""
    reach: Extent
    """The figures, with the headers that are its alone."""
    headers: list[str] = field(default_factory=list)
    empty: bool = False
    """Whether only a header shows that it is there."""
    anchored: bool = False
    doubt: str | None = None
    highest: Extent | None = None
    """Where the highest header that is its alone stands."""

    @property
    def places(self) -> list[Extent]:
        """What the next line of its own header would line up with."""
        return [self.figures, self.reach, *filter(None, [self.highest])]

    def is_centred(self, letter: float) -> bool:
        """Whether its header's lines are centred on each other, so that none is set flush."""
        if len(self.headers) < 2 or not self.highest:
            return False
        margins = self.highest[0] - self.reach[0], self.reach[1] - self.highest[1]
        return min(margins) > letter and abs(margins[0] - margins[1]) <= letter

    def take(self, cell: Cell, alone: bool) -> None:
        """Put a cell on top of its headers."""
        self.headers.insert(0, cell.text)
        if alone:
            self.reach = min(self.reach[0], cell.x0), max(self.reach[1], cell.x1)
            self.highest = cell.span


def columns_under(
    cells: list[Cell],
    drafts: list[Draft],
    all_cells: list[Cell],
    letter: float,
    vocabulary: Vocabulary,
) -> list[list[Draft]]:
    """The columns under each cell of one line. `all_cells` are those of the whole header."""
    if _dates_all(cells, all_cells):
        return [[draft for draft in drafts if not draft.empty]]
    return _repeating_groups(cells, drafts) or _groups(cells, drafts, all_cells, letter, vocabulary)


def _dates_all(cells: list[Cell], all_cells: list[Cell]) -> bool:
    """Whether a line's one cell is the header's only date, and a field such as "Effective: ..."."""
    dated = [cell for cell in all_cells if DATE.search(cell.text)]
    return len(cells) == 1 and dated == cells and not cells[0].box and ":" in cells[0].text


def _repeating_groups(cells: list[Cell], drafts: list[Draft]) -> list[list[Draft]] | None:
    """Two headers over "Orig. Term. Orig. Term." take a pair each, however they are aligned."""
    distinct = len({cell.text for cell in cells}) == len(cells) > 1
    ruled = cells[0].box or all(cell.brace for cell in cells)
    for size in range(2, 7) if distinct and not ruled else ():
        tail = drafts[-size * len(cells) :]
        texts = [draft.headers for draft in tail]
        repeats = len(tail) == size * len(cells) and texts == texts[:size] * len(cells)
        if repeats and texts[0] != texts[1]:
            return [tail[start : start + size] for start in range(0, len(tail), size)]
    return None


def _groups(
    cells: list[Cell],
    drafts: list[Draft],
    all_cells: list[Cell],
    letter: float,
    vocabulary: Vocabulary,
) -> list[list[Draft]]:
    filled = [draft for draft in drafts if not draft.empty]
    unheaded = not any(draft.headers for draft in filled)
    if unheaded and len(cells) == len(filled) and _pair_off(cells, filled, letter):
        return [[draft] for draft in filled]
    claims = {draft: _claimant(draft, cells) for draft in drafts}
    groups = []
    for cell in cells:
        own = [draft for draft in drafts if claims[draft] is cell]
        if cell.box:
            groups.append([d for d in drafts if cell.box[0] < middle(d.figures) < cell.box[1]])
            continue
        if len(own) == 1 and own[0].headers and splits_date(cell.text, own[0].headers[0]):
            groups.append(own)
            continue
        braced = [d for d in drafts if cell.brace and overlap(cell.brace, d.figures) > letter]
        if len(braced) > 1:
            groups.append(braced)
            continue
        free = [
            draft
            for draft in drafts
            if claims[draft] in (cell, None)
            if draft in own
            or (_open_to(draft, cell, all_cells) and may_cover(cell, draft, vocabulary))
        ]
        group = _centred_run(cell, own, free, drafts, letter)
        claims |= dict.fromkeys(group, cell)
        groups.append(group)
    return groups


def _pair_off(cells: list[Cell], drafts: list[Draft], letter: float) -> bool:
    """As many headers as columns, and none far from its own."""
    return all(
        overlap(cell.span, draft.figures) > -_NEAR * letter
        for cell, draft in zip(cells, drafts, strict=True)
    )


def _claimant(draft: Draft, cells: list[Cell]) -> Cell | None:
    best = max(cells, key=lambda cell: overlap(draft.reach, cell.span))
    return best if overlap(draft.reach, best.span) > 0 else None


def _open_to(draft: Draft, cell: Cell, all_cells: list[Cell]) -> bool:
    """A column with no header yet is left for the one that is printed over it higher up."""
    return bool(draft.headers) or not any(
        other is not cell and overlap(other.span, draft.figures) > 0 for other in all_cells
    )


def _centred_run(
    cell: Cell, own: list[Draft], free: list[Draft], drafts: list[Draft], letter: float
) -> list[Draft]:
    """The neighbouring columns on which a header is best centred, with all that it touches."""
    best: tuple[float, list[Draft]] = (inf, [])
    for start in range(len(drafts)):
        for end in range(start + 1, min(len(drafts), start + _WIDEST_SPAN) + 1):
            run = drafts[start:end]
            if run[-1] not in free:
                break
            if all(draft in run for draft in own):
                best = min(best, (_misfit(cell, run, letter), run), key=lambda pair: pair[0])
    return best[1] if best[0] < inf else own


def _misfit(cell: Cell, run: list[Draft], letter: float) -> float:
    left, right = run[0].reach[0], run[-1].reach[1]
    near = _NEAR * letter if len(run) == 1 and not run[0].headers else 0
    if overlap((left, right), cell.span) <= -near:
        return inf
    misfit = abs(middle((left, right)) - middle(cell.span))
    if len(run) == 1 and run[0].is_centred(letter):
        return misfit
    if len(run) == 1:
        flush = min(abs(left - cell.x0), abs(right - cell.x1))
        # One header is flush with another exactly, and with a figure only roughly.
        # Either is a weaker sign than being centred on two columns.
        return min(misfit, (4 if run[0].anchored else 2) * flush + 0.6 * letter)
    return misfit + letter * (len(run) - 1) / 2


def may_cover(cell: Cell, draft: Draft, vocabulary: Vocabulary) -> bool:
    """ "Nonrecurring" is not over "Monthly", nor "Rate" over "Lumens", however it is centred."""
    below = " ".join(draft.headers)
    for words in (vocabulary.charge, *vocabulary.dimensions.values()):
        ours, theirs = words.find(cell.text), words.find(below)
        if ours and theirs and not set(ours) & set(theirs):
            return False
    return (verdict(cell.text, vocabulary), verdict(below, vocabulary)) != ("money", "quantity")
