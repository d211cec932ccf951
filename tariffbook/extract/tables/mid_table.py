"""Words in the columns between two priced rows: a row, a group's title, or a new header."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from tariffbook.extract.blocks import Block
from tariffbook.extract.files.layout import Cell, overlap
from tariffbook.extract.tables.regions import HeaderLine, Run, Zone
from tariffbook.extract.tables.rows import Row
from tariffbook.extract.tables.run_together import kinds_named, split_phrases
from tariffbook.extract.tables.unpriced import are_statements, are_units, are_values
from tariffbook.schema.vocabulary import Vocabulary, plain

Header = tuple[HeaderLine, ...]
_MOST_RULED_LINES = 2
"""In a header with a label and a cell for each column on every line."""
_MAY_BE_ROW = "the line that heads its column may be only a row of the table above"


@dataclass(frozen=True, slots=True)
class MidTable:
    """The place between a page's last priced row so far and its next."""

    earlier: Header
    """The last header before it."""
    above: Sequence[Row]
    """The rows since that header."""
    gap: Sequence[Block]
    zone: Zone
    vocabulary: Vocabulary

    @staticmethod
    def of(runs: list[Run], gap: Sequence[Block], zone: Zone, vocabulary: Vocabulary) -> "MidTable":
        last = max((index for index, run in enumerate(runs) if run.header), default=len(runs) - 1)
        above = [row for run in runs[last:] for row in run.rows]
        return MidTable((*runs[last].inherited, *runs[last].header), above, gap, zone, vocabulary)

    def header_among(self, lines: Header) -> Header:
        """Those of the lines that head the next rows. The rest are in the table's body."""
        while lines and self._is_row(lines[0], lines[1:]):
            lines = lines[1:]
        return () if lines and self._is_group_title(lines) else lines

    def with_earlier_header(self, run: Run, unbroken: bool) -> Run:
        """The run with the part of the earlier header that its own does not replace."""
        if not self.earlier or any(block.kind != "other" for block in self.gap):
            return run
        kept, doubt = self._kept_above(run.header), None
        if not kept and unbroken and self._may_be_row(run.header):
            kept, doubt = self.earlier, _MAY_BE_ROW
        elif not kept and unbroken:
            kept = self._kept_beside(run.header)
        return replace(run, inherited=tuple(replace(line, left=()) for line in kept), doubt=doubt)

    @property
    def _same_columns(self) -> bool:
        """Whether the next row's figures all stand under those of the rows above."""
        theirs = max(reversed(self.above), key=lambda row: len(row.slots)).slots
        return self.zone.row.line.scale == self.above[-1].line.scale and all(
            any(overlap(slot.extent, each.extent) > 0 for each in theirs)
            for slot in self.zone.row.slots
        )

    @property
    def _under_header(self) -> bool:
        """Whether the earlier header tells several columns apart, and the next row is in them."""
        tells = any(not _is_one_phrase(line) for line in self.earlier)
        return tells and len(self.zone.row.slots) > 1 and self._same_columns

    @property
    def _is_ruled_body(self) -> bool:
        """Whether the gap is more lines than a header has, all ruled as the row above is."""
        ruling = [cell.box for cell in self.above[-1].line.cells]
        alike = all([cell.box for cell in block.cells] == ruling for block in self.gap)
        return len(self.gap) > _MOST_RULED_LINES and all(ruling) and alike

    def _is_row(self, line: HeaderLine, below: Header) -> bool:
        """A row has a label, and values that are set as plainly as the figures are."""
        if not line.left or line.ordered or any(map(_stands_out, line.cells)):
            return False
        if are_statements(line.cells, self.vocabulary) or self._is_ruled_body:
            return True
        if not self._under_header or self._says_what_headers_say(line):
            return False
        values = are_values(line.cells, self.vocabulary)
        if self._earlier_stands_out and self._is_labelled_as_row(line):
            return values or not (below or self._opens_group(line))
        if not values or are_values(self.earlier[0].cells, self.vocabulary):
            return False
        return len(line.cells) < self.zone.columns or not self._opens_group(line)

    def _may_be_row(self, lines: Header) -> bool:
        """Whether lines that could be a header are set just as the rows around them are."""
        first = lines[0]
        as_rows = all(
            line.left and self._is_labelled_as_row(line) and not any(map(_stands_out, line.cells))
            for line in lines
        )
        if not as_rows or not self._under_header or first.block.line.scale == "grid":
            return False
        if self._opens_group(first):  # a group's first row, or the header under a table's title
            values = are_values(first.cells, self.vocabulary)
            return values and not (first.block.line.spaced or self._says_what_headers_say(first))
        return self._earlier_stands_out or not any(map(self._says_what_headers_say, lines))

    @property
    def _earlier_stands_out(self) -> bool:
        return any(_stands_out(cell) for line in self.earlier for cell in line.cells)

    def _says_what_headers_say(self, line: HeaderLine) -> bool:
        vocabulary, texts = self.vocabulary, [cell.text for cell in line.cells]
        said = {plain(cell.text) for each in self.earlier for cell in each.cells}
        if are_units(line.cells, vocabulary) or said.issuperset(map(plain, texts)):
            return True
        lists = vocabulary.words["money"], vocabulary.words["column_name"]
        named = (kinds_named(t, vocabulary) or any(w.within(t) for w in lists) for t in texts)
        return any(named) and not are_values(line.cells, vocabulary)

    def _is_labelled_as_row(self, line: HeaderLine) -> bool:
        """Whether its label starts where the next row's does, and looks the same."""
        own, labels = line.left[0], self.zone.row.label
        return any(
            abs(own.x0 - label.x0) < self.zone.letter and _stands_out(own) == _stands_out(label)
            for label in labels[:1]
        )

    def _opens_group(self, line: HeaderLine) -> bool:
        """Whether a space comes between the last row and it, as none does between two rows."""
        lead = self.gap[: self.gap.index(line.block) + 1]
        all_spaced = len(self.above) > 1 and self.above[-1].line.spaced
        return any(block.line.spaced for block in lead) and not all_spaced

    def _is_group_title(self, lines: Header) -> bool:
        """One phrase across a table's several columns tells none apart, so their header holds."""
        if not self._under_header or not all(map(_is_one_phrase, lines)):
            return False
        fused = split_phrases(lines[0].cells[0].text, self.zone.columns, self.vocabulary)
        return not fused and not self._kept_above(lines)

    def _kept_above(self, lines: Header) -> Header:
        """The earlier header's upper lines, if the new one only takes the place of its last."""
        line, *more = lines
        *upper, last = self.earlier
        if more or len(line.cells) < 2 or not self._same_columns:
            return ()
        if are_units(line.cells, self.vocabulary):
            if are_units(last.cells, self.vocabulary):
                return tuple(upper)
            return () if _is_one_phrase(line) or not self._under_header else self.earlier
        if len(line.cells) != len(last.cells):
            return ()
        titled = bool(line.left and last.left)
        if _is_one_phrase(line) and _is_one_phrase(last):
            both_titles = all(each.cells[0].text.endswith(":") for each in (line, last))
            return tuple(upper) if both_titles or (titled and _words(line) == _words(last)) else ()
        follows_on = bool(line.cells[0].box) or len(self.gap) == 1
        return tuple(upper) if titled and follows_on and _words(line) == _words(last) else ()

    def _kept_beside(self, lines: Header) -> Header:
        """In a ruled table, the earlier header of each column that the new one leaves bare."""
        boxes = [cell.span for line in lines for cell in line.block.cells]
        slots = [slot.extent for slot in self.zone.row.slots]
        bare = [slot for slot in slots if all(overlap(slot, box) <= 0 for box in boxes)]

        def holds(cell: Cell) -> bool:
            clear = bool(cell.box) and all(overlap(cell.span, box) <= 0 for box in boxes)
            return clear and any(overlap(cell.span, slot) > 0 for slot in bare)

        kept = (replace(line, cells=tuple(filter(holds, line.cells))) for line in self.earlier)
        return tuple(line for line in kept if line.cells)


def _stands_out(cell: Cell) -> bool:
    return bool(cell.bold or cell.underlined)


def _words(line: HeaderLine) -> list[str]:
    return [plain(cell.text) for cell in line.cells]


def _is_one_phrase(line: HeaderLine) -> bool:
    return len({cell.text for cell in line.cells}) == 1
