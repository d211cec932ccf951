"""From pages to their priced cells. Each page is read alone; then tables and outline are joined."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from tariffbook.extract.arrangement.page import Arranged, arrange
from tariffbook.extract.blocks import Block, read_blocks
from tariffbook.extract.files.layout import Line
from tariffbook.extract.masthead import Masthead, framed_title, read_masthead
from tariffbook.extract.notation.footnotes import read_note
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.outline.attach import Outline, Passage, attach
from tariffbook.extract.outline.entries import page_markers
from tariffbook.extract.pages.pagination import Pagination
from tariffbook.extract.pages.sheets import Sheet
from tariffbook.extract.panel import Panel
from tariffbook.extract.printed import PrintedRate, Unread
from tariffbook.extract.tables.figures import figure_reader
from tariffbook.extract.tables.grid import settle_grid
from tariffbook.extract.tables.list_leads import with_leads_parted
from tariffbook.extract.tables.money_columns import PricedTable, price_table
from tariffbook.extract.tables.prices import cited_marks, row_rates, row_unread
from tariffbook.extract.tables.regions import Run
from tariffbook.extract.tables.runs import find_runs
from tariffbook.extract.tables.scale import page_money, stated_currency
from tariffbook.extract.tables.spanning_labels import with_labels_raised
from tariffbook.extract.tables.table import PageRuns, join_runs
from tariffbook.extract.tables.whole_numbers import with_whole_dollars
from tariffbook.extract.tables.wraps import unwrap
from tariffbook.schema.vocabulary import Vocabulary


@dataclass(frozen=True, slots=True)
class Body:
    sheets: tuple[Sheet, ...]
    """The pages with their lines as they were read, which are those that the rates cite."""
    passages: Sequence[Passage]
    tables: Sequence[PricedTable]
    rates: Sequence[PrintedRate]
    unread: Sequence[Unread]

    @property
    def quantities(self) -> list[tuple[Line, Decimal]]:
        """The numbers in tables that are known not to be prices."""
        rows = (row for table in self.tables for row in table.rows)
        return [(r.row.line, f.amount) for r in rows for f in r.quantities if f.amount is not None]

    @property
    def cited_notes(self) -> set[tuple[int, str]]:
        """The page and mark of each footnote that prices a cell."""
        return {
            (row.piece.page, mark)
            for table in self.tables
            for row in table.rows
            for price in row.prices
            if price.figure.kind == "reference"
            for mark in cited_marks(price) or ("",)
        }


def read_body(pagination: Pagination, follows: Sequence[bool], vocabulary: Vocabulary) -> Body:
    """`follows[i]` says whether page i carries on from the one before it in the file."""
    sheets = {i: s for i, s in enumerate(pagination.sheets) if i not in pagination.listings}
    openings = (read_marker(line.text) for sheet in sheets.values() for line in sheet.body[:2])
    worded = any(marker and marker.style == "section" for marker in openings)
    follows = _carried_on(pagination, follows)
    arranged: dict[int, Arranged] = {}
    for i, sheet in sheets.items():
        arranged[i] = arrange(sheet, arranged.get(i - 1) if follows[i] else None, vocabulary)
    pages = [_read_page(each, i, follows[i], worded, vocabulary) for i, each in arranged.items()]
    tables = [
        price_table(table, settle_grid(table, vocabulary), vocabulary) for table in join_runs(pages)
    ]
    outline = attach(pages, tables, vocabulary)
    unread = [each for table in tables for row in table.rows for each in row_unread(row)]
    rates = list(_rates(pages, tables, outline, vocabulary))
    read = tuple(arranged[i].sheet if i in arranged else s for i, s in enumerate(pagination.sheets))
    return Body(read, outline.passages, tables, rates, unread)


def _carried_on(pagination: Pagination, follows: Sequence[bool]) -> list[bool]:
    """Nothing carries over a check sheet or an index, nor into another rate schedule."""
    carried, schedule = [], None
    for index, sheet in enumerate(pagination.sheets):
        another = sheet.stamp.schedule not in (None, schedule) and schedule is not None
        carried.append(follows[index] and not another and index - 1 not in pagination.listings)
        schedule = sheet.stamp.schedule or schedule
    return carried


def _read_page(
    page: Arranged, index: int, follows: bool, worded_sections: bool, vocabulary: Vocabulary
) -> PageRuns:
    blocks: list[Block] = []
    runs: list[Run] = []
    panels: dict[Block, Panel] = {}
    masthead = Masthead()
    for part in page.parts:
        width = page.measure_of(part)
        own = read_blocks((*part.carried, *part.lines), width, figure_reader(vocabulary))
        own = with_labels_raised(with_whole_dollars(own, vocabulary))
        own = list(with_leads_parted(unwrap(own, width, vocabulary)))
        titles = Masthead() if blocks or part.panel else read_masthead(own, width, vocabulary)
        masthead = masthead if blocks else titles
        runs += find_runs(own[len(titles.blocks) :], width, vocabulary)
        panels.update(dict.fromkeys(own, part.panel))
        blocks += own
    markers = page_markers(blocks, worded_sections)
    framed = framed_title(page.sheet.furniture, vocabulary)
    return PageRuns(index, follows, page.measure, blocks, masthead, markers, runs, panels, framed)


def _rates(
    pages: Sequence[PageRuns],
    tables: Sequence[PricedTable],
    outline: Outline,
    vocabulary: Vocabulary,
) -> Iterator[PrintedRate]:
    notes = {
        page.index: {
            block.mark: (read_note(block.text, True) or ("", ""))[1]
            for block in page.blocks
            if block.kind == "note"
        }
        for page in pages
    }
    stated = stated_currency(each.block for each in outline.passages)
    money = {page.index: page_money(page.blocks, stated) for page in pages if page.runs}
    for number, table in enumerate(tables):
        for row in table.rows:
            if row.prices:
                path, corner = outline.paths[row], outline.corners[number]
                page = row.piece.page
                yield from row_rates(
                    row, table, number, path, corner, notes[page], money[page], vocabulary
                )
