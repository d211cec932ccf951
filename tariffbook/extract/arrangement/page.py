"""Arrange one page's body for reading."""

from dataclasses import dataclass, replace

from tariffbook.extract.arrangement.beside_boxes import hoist_headings
from tariffbook.extract.arrangement.carried import carry_heads
from tariffbook.extract.arrangement.class_names import join_class_names
from tariffbook.extract.arrangement.full_boxes import open_boxes
from tariffbook.extract.arrangement.hanging import lift_headings
from tariffbook.extract.arrangement.hung_labels import join_hung_labels
from tariffbook.extract.arrangement.nested import part_nested
from tariffbook.extract.arrangement.panels import part_panels
from tariffbook.extract.arrangement.parts import Part, with_titles_flush
from tariffbook.extract.arrangement.remarks import lift_remarks
from tariffbook.extract.blocks import Measure, measure
from tariffbook.extract.files.layout import Line, middle
from tariffbook.extract.pages.sheets import Sheet
from tariffbook.schema.vocabulary import Vocabulary


@dataclass(frozen=True, slots=True)
class Arranged:
    sheet: Sheet
    """With its body as the parts have it."""
    measure: Measure
    parts: tuple[Part, ...]

    def measure_of(self, part: Part) -> Measure:
        if not part.panel:
            return self.measure
        left, right = part.extent
        return replace(self.measure, left=left, right=right, centre=middle((left, right)))


def arrange(sheet: Sheet, before: Arranged | None, vocabulary: Vocabulary) -> Arranged:
    """`before` is the page that it carries on from."""
    page = measure(sheet.lines)
    lines = lift_remarks(join_class_names(open_boxes(hoist_headings(sheet.body))), vocabulary)
    lines = lift_headings(lines, page, vocabulary)
    found = part_panels(lines, vocabulary)
    found = [each for part in found for each in part_nested(part, vocabulary)]
    found = [replace(p, lines=tuple(join_hung_labels(p.lines, vocabulary))) for p in found]
    parts = tuple(carry_heads(before.parts if before else (), [*map(with_titles_flush, found)]))
    body = tuple(line for part in parts for line in part.lines)
    return Arranged(sheet if body == sheet.body else _with_body(sheet, body), page, parts)


def _with_body(sheet: Sheet, body: tuple[Line, ...]) -> Sheet:
    old, top = set(sheet.body), sheet.lines.index(sheet.body[0])
    foot = tuple(line for line in sheet.lines[top:] if line not in old)
    return replace(sheet, lines=(*sheet.lines[:top], *body, *foot), body=body)
