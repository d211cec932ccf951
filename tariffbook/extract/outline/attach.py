"""Give every block and every priced row its place in the outline."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise, takewhile

from tariffbook.extract.blocks import Block
from tariffbook.extract.files.layout import Cell
from tariffbook.extract.notation.dates import DATE
from tariffbook.extract.outline.entries import Entry, entry, reach_of, run_in_title
from tariffbook.extract.outline.nesting import enter
from tariffbook.extract.outline.numbering import full_number
from tariffbook.extract.outline.page_turn import Opening, resume, retrace, turn_page, under_titles
from tariffbook.extract.outline.presiding import with_titles_presiding
from tariffbook.extract.outline.stack import Node, Stack, introduction, markers
from tariffbook.extract.pages.wording import wording_reader
from tariffbook.extract.panel import panel_edges
from tariffbook.extract.tables.labels import (
    corner_words,
    is_title_of_rows,
    justified_labels,
    label_levels,
)
from tariffbook.extract.tables.money_columns import PricedRow, PricedTable
from tariffbook.extract.tables.regions import HeaderLine, is_unpriced_row
from tariffbook.extract.tables.table import PageRuns
from tariffbook.schema.vocabulary import Vocabulary, plain

_PARAGRAPHS_KEPT = 3
_TITLE_LINES = 4

_Entries = Mapping[Block, Sequence[tuple[Entry, PricedRow | None]]]
"""Each block's entries, outermost first. A row comes with the last of its own."""


@dataclass(frozen=True, slots=True)
class Passage:
    """A block with its place in the outline."""

    block: Block
    page_index: int
    section: str | None
    headings: tuple[str, ...]
    introduction: tuple[str, ...]
    """The sentences under its headings that end in a colon, nearest first."""
    title: str | None = None
    """The title of the numbered paragraph that it opens, if it opens one."""


@dataclass(frozen=True, slots=True)
class Outline:
    passages: Sequence[Passage]
    paths: Mapping[PricedRow, Stack]
    """What stands over each priced row, down to its own label."""
    corners: Mapping[int, tuple[str, ...]]
    """By table, the headers over its row labels."""


@dataclass(frozen=True, slots=True)
class _Roles:
    """What the tables make of the blocks."""

    table: dict[Block, int]
    headers: dict[Block, HeaderLine]
    rows: dict[Block, list[PricedRow]]
    over_rows: dict[Block, int]
    """The table of each priced row, and of each label right above or between such rows."""
    justified: dict[tuple[int | None, Cell], float]
    """By table, where each centred or right-aligned label would start if it were set left."""


@dataclass(frozen=True, slots=True)
class _State:
    stack: Stack = ()
    opening: Opening | None = None
    table: int | None = None
    """The table that had the last row."""


def attach(
    pages: Sequence[PageRuns], tables: Sequence[PricedTable], vocabulary: Vocabulary
) -> Outline:
    roles, state = _roles(tables), _State()
    passages, paths, titles = [], {}, dict[str, str]()
    running: frozenset[str] = frozenset()
    for page in pages:
        carried = state.stack if page.follows else ()
        entries = _page_entries(page, not carried, roles, tables, vocabulary)
        framed = _framed_title(page, entries, vocabulary)
        stack = under_titles(carried, [*framed, *_own_titles(page, entries)], vocabulary)
        if not any(node.entry.schedule for node in stack):
            stack = (*map(Node, framed), *stack)
        state = _State(stack, turn_page(stack, page.index, running), state.table)
        running = frozenset(plain(b.text) for b in page.blocks[:3] if b.kind == "other")
        starts, ends = panel_edges(page.blocks, page.panels)
        before: dict[Block, _State] = {}
        for block in page.blocks:
            state = before[block] = before[starts[block]] if block in starts else state
            state = _with_table(state, roles.table.get(block), block, roles)
            title = None
            for new, row in entries[block]:
                headless = bool(row and not tables[roles.table[block]].table.header)
                state = _with_entry(state, new, headless, titles, vocabulary)
                title = new.text if new.marker else title
                if row:
                    state = replace(state, stack=_priced(state.stack))
                    paths[row] = state.stack
            if block.kind == "prose" or (_runs_in(block) and block not in page.masthead.blocks):
                state = _with_prose(state, block, block in roles.table)
            passages.append(_passage(block, page.index, state, title))
            if block in ends:
                state = _State(_opened_before(state.stack, before[ends[block]].stack))
    corners = {index: corner_words(each, vocabulary) for index, each in enumerate(tables)}
    return Outline(passages, paths, corners)


def _runs_in(block: Block) -> bool:
    """Whether a line is a bold title with its own plain words: "HOURS: Same as Rate 1"."""
    first = block.line.cells[0]
    title, colon, words = first.text.partition(": ")
    return block.kind == "other" and bool(colon and words) and 0 < first.bold <= len(title) + 1


def _opened_before(stack: Stack, before: Stack) -> Stack:
    """No title or label outlives the panel that it is in."""
    older = {node.entry.text for node in before}
    return tuple(takewhile(lambda node: node.entry.text in older, stack))


def _roles(tables: Sequence[PricedTable]) -> _Roles:
    roles = _Roles({}, {}, {}, {}, {})
    for index, each in enumerate(tables):
        roles.headers.update({line.block: line for p in each.table.pieces for line in p.run.header})
        if not any(row.prices or row.unread for row in each.rows):
            continue
        blocks = [block for piece in each.table.pieces for block in piece.run.blocks]
        roles.over_rows.update(dict.fromkeys(blocks, index))
        roles.justified.update({(index, c): x for c, x in justified_labels(each).items()})
        if each.table.header:
            blocks += [line.block for p in each.table.pieces for line in p.run.header]
        else:  # the lines above a price list are titles, which may outlive it
            blocks = blocks[blocks.index(each.rows[0].block) :]
        roles.table.update(dict.fromkeys(blocks, index))
        for row in each.rows:
            roles.rows.setdefault(row.block, []).append(row)
    return roles


def _with_table(state: _State, table: int | None, block: Block, roles: _Roles) -> _State:
    """A table's row labels end when another table starts, or a paragraph outside it."""
    if table is None and block.kind != "prose":
        return state
    stack = tuple(
        replace(node, closed=node.entry.table != table) if _ends_with_table(node) else node
        for node in state.stack
    )
    opening = replace(state.opening, stack=stack) if state.opening else None
    return _State(stack, opening, state.table)


def _ends_with_table(node: Node) -> bool:
    """A title that stands out from its rows may be that of the next table too."""
    old = node.entry
    like_rows = node.child is not None and node.child.priced and node.child.look == old.look
    stands_out = old.look.weight > 0 and not (old.priced or like_rows)
    return old.table is not None and not old.marker and not stands_out


def _page_entries(
    page: PageRuns,
    first: bool,
    roles: _Roles,
    tables: Sequence[PricedTable],
    vocabulary: Vocabulary,
) -> _Entries:
    found = {each: list(_entries(each, page, roles, tables, vocabulary)) for each in page.blocks}
    over_text = {a for a, b in pairwise(page.blocks) if not found[b]}
    in_order = [
        replace(new, stands_alone=block.kind == "other" and block not in over_text)
        for block, own in found.items()
        for new, _ in own
    ]
    in_order[:-1] = (replace(a, over_indent=b.shift(a) > 0) for a, b in pairwise(in_order[:]))
    marked = iter(with_titles_presiding(in_order, first))
    return {block: [(next(marked), row) for _, row in own] for block, own in found.items()}


def _framed_title(page: PageRuns, entries: _Entries, vocabulary: Vocabulary) -> list[Entry]:
    """The schedule that the frame names, if nothing in the body names one."""
    names = wording_reader(vocabulary).schedule
    if not page.framed_title or any(names(new.text) for own in entries.values() for new, _ in own):
        return []
    line, cell = page.framed_title
    found = entry([cell], line, None, page.index, page.measure, vocabulary)
    return [replace(found, schedule=names(cell.text), presides=True, opens_page=True)]


def _own_titles(page: PageRuns, entries: _Entries) -> list[Entry]:
    return [
        new
        for block, own in entries.items()
        for new, _ in own
        if new.presides and (new.opens_page or block in page.masthead.blocks)
    ]


def _entries(
    block: Block,
    page: PageRuns,
    roles: _Roles,
    tables: Sequence[PricedTable],
    vocabulary: Vocabulary,
) -> Iterator[tuple[Entry, PricedRow | None]]:
    marker, table = page.markers.get(block), roles.table.get(block)
    owner = roles.over_rows.get(block, table)

    def made(cells: Sequence[Cell], numbered: bool, priced: bool = False) -> Entry:
        own = marker if numbered else None
        found = entry(cells, block.line, own, page.index, page.measure, vocabulary, priced=priced)
        x0 = found.x0 + roles.justified.get((owner, cells[0]), cells[0].x0) - cells[0].x0
        opens = block in takewhile(lambda b: b.kind == "other", page.blocks[:_TITLE_LINES])
        heads = block in roles.over_rows or _is_over_rows(block, page)
        found = replace(found, x0=x0, table=table, opens_page=opens, heads_rows=heads)
        if block in page.masthead.blocks:
            return replace(found, schedule=page.masthead.schedule, presides=True)
        return found

    if block in roles.rows:
        for row in roles.rows[block]:
            first = row is roles.rows[block][0]
            levels = label_levels(row, bool(marker) and first)
            for depth, cells in enumerate(levels):
                last = depth == len(levels) - 1
                yield made(cells, first and not depth, priced=True), row if last else None
    elif block in roles.headers:
        line = roles.headers[block]
        if line.left and (
            marker or table is None or is_title_of_rows(line, tables[table], vocabulary)
        ):
            yield made(line.left, True), None
    elif block.kind == "other":
        unpriced = table is not None and is_unpriced_row(block, vocabulary)
        cells = block.cells[: 2 if marker else 1] if unpriced else block.cells
        if block in page.blocks[:_TITLE_LINES] and block not in roles.over_rows:
            cells = tuple(cell for cell in cells if not DATE.fullmatch(cell.text))  # an edition's
        known = table is not None or block in page.masthead.blocks
        if cells and (marker or _may_be_title(block, known, vocabulary)):
            found = made(cells, True, priced=unpriced)
            yield replace(found, reach=reach_of(found, block)), None
    elif block.kind == "prose" and ((title := run_in_title(block, marker)) or marker):
        found = made([title or replace(block.line.cells[0], text="")], False)
        look = replace(found.look, centred=False)
        found = replace(found, marker=marker, look=look, continued=False)
        yield replace(found, reach=reach_of(found, block)), None
    elif marker:
        yield made(block.rows[0].label, True), None


def _is_over_rows(block: Block, page: PageRuns) -> bool:
    """Whether only a few titles and headers come between a typeset line and the next prices."""
    start = page.blocks.index(block) + 1 if block.kind == "other" and page.measure.placed else 0
    below = (each for each in page.blocks[start : start + _TITLE_LINES] if each.kind != "other")
    return bool(start) and any(each.kind == "rows" for each in islice(below, 1))


def _may_be_title(block: Block, known: bool, vocabulary: Vocabulary) -> bool:
    """Debris is none, and nor is "Plus", or a row of a table that has no prices.

    `known` says that the line is in a priced table or in the masthead.
    """
    filler = vocabulary.words["no_title"]
    if filler.within(block.text) and not filler.without(block.text):
        return False
    code = known and block.line.scale == "points" and block.text.isupper()
    worded = (len(block.text) > 1 or code) and any(map(str.isalnum, block.text))
    return worded and (known or (len(block.cells) < 3 and not block.rows))


def _with_entry(
    state: _State, new: Entry, headless: bool, titles: dict[str, str], vocabulary: Vocabulary
) -> _State:
    """`titles` remembers each section's title, for a page that continues it by number alone."""
    if state.opening and (opening := retrace(state.opening, new)):
        return _State(opening.stack, opening, state.table)
    if _completes_section(state.stack, new):
        top = state.stack[-1]
        stack = (*state.stack[:-1], replace(top, entry=replace(top.entry, text=new.text)))
    elif state.opening:
        goes_on = new.table is not None and (new.table == state.table or headless)
        stack = resume(state.opening, new, goes_on, vocabulary)
    else:
        stack = enter(state.stack, new, vocabulary)
    if new.marker and (number := full_number(markers(stack))):
        titles[number] = new.text or (titles.get(number, "") if new.continued else "")
        top = stack[-1]
        stack = (*stack[:-1], replace(top, entry=replace(top.entry, text=titles[number])))
    return _State(stack, None, new.table if new.priced else state.table)


def _completes_section(stack: Stack, new: Entry) -> bool:
    """ "SECTION 6" may have its title on the next line."""
    if not stack or new.marker or new.priced or not stack[-1].empty:
        return False
    top = stack[-1].entry
    return bool(top.marker and top.marker.style == "section" and not top.text)


def _priced(stack: Stack) -> Stack:
    return tuple(replace(node, fresh=False) if node.fresh else node for node in stack)


def _with_prose(state: _State, block: Block, in_table: bool) -> _State:
    """A paragraph belongs to the innermost heading or title that is still open."""
    stack = state.stack
    if state.opening and state.opening.by_number and not in_table:
        stack = stack[: state.opening.depth]
    if stack and _is_left_of_run_in(block, stack[-1].entry):
        stack = stack[:-1]
    for depth in reversed(range(len(stack))):
        node = stack[depth]
        if not (node.closed or node.entry.priced):
            prose = (*node.prose, block.text)[-_PARAGRAPHS_KEPT:]
            stack = (*stack[:depth], replace(node, prose=prose), *stack[depth + 1 :])
            break
    return _State(stack, None, state.table)


def _is_left_of_run_in(block: Block, title: Entry) -> bool:
    """A title that runs into its own paragraph, as a bullet's may, ends at a wider paragraph."""
    start = block.line.cells[0].x0 - block.line.inset
    return title.reach == "indented" and title.placed and start < title.x0 - 2 * title.letter


def _passage(block: Block, page: int, state: _State, title: str | None) -> Passage:
    stack = state.stack
    if state.opening and state.opening.by_number:
        stack = stack[: state.opening.depth]
    open_ = [n.entry for n in stack if n.entry.marker or not (n.closed or n.entry.priced)]
    headings = tuple(each.text for each in open_ if each.text)
    return Passage(block, page, full_number(markers(stack)), headings, introduction(stack), title)
