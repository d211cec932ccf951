"""All that one PDF page holds: the text that shows, the text that does not, and its pictures."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from tariffbook.extract.files.pdf.annotations import Annotations, read_annotations
from tariffbook.extract.files.pdf.characters import PageText, read_text
from tariffbook.extract.files.pdf.document import displayed_turns, draw, finest_dpi
from tariffbook.extract.files.pdf.drawing import (
    LETTERING_SEGMENTS,
    Drawing,
    digest,
    native_dpi,
    read_drawing,
)
from tariffbook.extract.files.pdf.ink import Sight, address, set_aside, without
from tariffbook.extract.files.pdf.places import (
    Edges,
    Upright,
    area,
    around,
    is_placed,
    joined,
    meet,
)
from tariffbook.extract.files.pdf.prepared import prepared
from tariffbook.extract.files.scan.ocr import DPI
from tariffbook.extract.files.words import Rule, Word

if TYPE_CHECKING:
    from PIL.Image import Image

_GLANCE_DPI, _CLOSE_DPI = 72, 216
_SMALLEST = (5, 14)
"""Points. A picture lower or narrower than this holds no figure: it is a line or a bullet."""
_WORD_GAP = 14
"""Points between outlined or garbled letters that are taken together, and the room around them."""
_STRIP_GAP = 1.5
"""Points between the strips into which a program may slice one image."""
_MOST_PICTURES = 4
"""More are recognised as one, since each costs a start of the recogniser."""
_SCANNED = 0.4
"""The share of a page that its pictures must cover for it to be a scan."""
_LARGE = 0.25
"""The share of the largest image's area from which another may hold the picture's text."""
_SMOOTHED = 2.7
"""PDFium smooths an image that it enlarges up to √8 times."""
_COARSEST_DRAWING = 190
"""Dots to an inch, for the sake of whatever is drawn over the image."""
_TYPED_ON_SCAN = 400
"""Characters. A scan may carry so many of its own, such as a commission's stamp."""


@dataclass(frozen=True, slots=True)
class Picture:
    """A part of the page that shows something besides legible text."""

    box: Rule
    image: "Image"
    dpi: float
    native_dpi: float | None = None
    images: bytes = b""
    """A digest of the images that it is drawn from."""
    lettered: bool = False
    """Whether it is known to hold text, in a font that cannot be read."""


@dataclass(slots=True)
class PageContent:
    """Boxes are measured with the page's main text upright."""

    box: Rule
    turns: int
    """The direction of its main text, in quarter turns."""
    scanned: bool
    words: list[Word]
    sideways: dict[int, list[Word]]
    """By their quarter turns from the main text, and measured with their own text upright."""
    rules: list[Rule]
    slanted: list[str]
    hidden: list[Word]
    """Words that are in the file and leave no ink, such as a scan's text layer."""
    typed: list[tuple[str, Rule]]
    """What its form fields and typed notes say that they hold."""
    pictures: list[Picture] = field(default_factory=list)

    def share(self, box: Rule) -> float:
        """How much of the page a box covers."""
        return area(box) / max(area(self.box), 1)


def read_page(page: Any, index: int) -> PageContent:
    annotations = read_annotations(page)
    with prepared(page, index, annotations) as ready:
        return _content(ready, annotations)


def draw_page(page: Any, index: int, dpi: float) -> tuple["Image", float]:
    """The page as its boxes are measured, and the picture's dots per inch."""
    annotations = read_annotations(page)
    with prepared(page, index, annotations) as ready:
        dpi = min(dpi, finest_dpi(ready))
        return draw(ready, dpi, _content(ready, annotations).turns, annotations=True), dpi


def _content(page: Any, annotations: Annotations) -> PageContent:
    drawing = read_drawing(page)
    strokes = [*drawing.strokes, *filter(is_placed, annotations.strikes)]
    shown, hidden = _shown_and_hidden(page, drawing, strokes)
    garbled = [text for text in drawing.texts if address(text.handle) in shown.garbled]
    garbled += drawing.stencils
    scanned = _is_scanned(page, drawing, shown, [text.edges for text in garbled])
    turns = next(iter((hidden if scanned else shown).words), displayed_turns(page))
    upright = Upright(page, turns)
    content = PageContent(
        upright.page,
        turns,
        scanned,
        shown.words.get(turns, []),
        {(other - turns) % 4: words for other, words in shown.words.items() if other != turns},
        [Rule(*upright(edges)) for edges in strokes],
        shown.slanted,
        [*hidden.words.get(turns, ()), *shown.unseen.get(turns, ())],
        [(text, Rule(*upright(edges))) for text, edges in annotations.typed if is_placed(edges)],
    )
    lettering = [Rule(*upright(text.edges)) for text in garbled]
    if boxes := _picture_boxes(content, drawing, lettering, upright):
        with without(set(drawing.texts).difference(garbled)):
            content.pictures = [_picture(page, turns, box, drawing, lettering) for box in boxes]
    return content


def _shown_and_hidden(
    page: Any, drawing: Drawing, strokes: list[Edges]
) -> tuple[PageText, PageText]:
    # A quick look can miss a thin digit of small type, so nothing is hidden on its word alone.
    for dpi in (_GLANCE_DPI, _CLOSE_DPI):
        sight = Sight(page, drawing, dpi)
        with set_aside(sight.hidden):
            shown = read_text(page, strokes, sight)
        if not shown.unseen and sight.hidden == drawing.invisible:
            break
    if not sight.hidden:
        return shown, PageText()
    with without(set(drawing.texts).difference(sight.hidden)):
        return shown, read_text(page, (), None)


def _is_scanned(page: Any, drawing: Drawing, shown: PageText, garbled: list[Edges]) -> bool:
    """Whether most of what the page says can only be had from its picture."""
    characters = sum(len(word.text) for words in shown.words.values() for word in words)
    upright = Upright(page, 0)
    pictured = sum(area(Rule(*upright(each.edges))) for each in drawing.images) / area(upright.page)
    drawn = len(garbled) + len(drawing.outlines)
    mostly_drawn = drawn > characters
    return mostly_drawn or (characters < _TYPED_ON_SCAN and pictured > _SCANNED)


def _picture_boxes(
    content: PageContent, drawing: Drawing, lettering: list[Rule], upright: Upright
) -> list[Rule]:
    if content.scanned:
        return [content.box]
    # A lone symbol in the margin is only legible together with the rest of its font's text.
    garbled = [around(lettering)] if lettering else []
    letters = joined([*garbled, *_outlined(drawing, upright)], _WORD_GAP)
    images = joined([Rule(*upright(image.edges)) for image in drawing.images], _STRIP_GAP)
    boxes = [
        *(_on_page(box, content.box, _WORD_GAP / 2) for box in filter(_may_hold_text, letters)),
        *(_on_page(box, content.box, 0) for box in images),
    ]
    boxes = joined(list(filter(_may_hold_text, boxes)), 0)
    return [around(boxes)] if len(boxes) > _MOST_PICTURES else boxes


def _outlined(drawing: Drawing, upright: Upright) -> list[Rule]:
    """The clusters of shapes that are intricate enough to be words."""
    shapes = [(Rule(*upright(edges)), segments) for edges, segments in drawing.outlines]
    return [
        cluster
        for cluster in joined([box for box, _ in shapes], _WORD_GAP)
        if sum(count for box, count in shapes if meet(box, cluster)) > LETTERING_SEGMENTS
    ]


def _may_hold_text(box: Rule) -> bool:
    return box.bottom - box.top > _SMALLEST[0] and box.x1 - box.x0 > _SMALLEST[1]


def _on_page(box: Rule, page: Rule, room: float) -> Rule:
    return Rule(
        max(box.x0 - room, 0),
        min(box.x1 + room, page.x1),
        max(box.top - room / 2, 0),
        min(box.bottom + room / 2, page.bottom),
    )


def _picture(page: Any, turns: int, box: Rule, drawing: Drawing, lettering: list[Rule]) -> Picture:
    dpi = min(DPI, finest_dpi(page))
    if any(meet(box, each) for each in lettering):
        return Picture(box, draw(page, dpi, turns, box), dpi, lettered=True)
    upright = Upright(page, turns)
    places = {each: Rule(*upright(each.edges)) for each in drawing.images}
    images = [each for each, place in places.items() if meet(box, place)]
    # A logo on a page of outlined type says nothing of how sharp that type is.
    pictured = sum(area(places[each]) for each in images) / max(area(box), 1)
    if not images or (drawing.outlines and pictured < _SCANNED):
        return Picture(box, draw(page, dpi, turns, box), dpi)
    # A compressed scan has its type in a fine mask, over a coarse picture of the paper.
    largest = max(area(places[each]) for each in images)
    large = (each for each in images if area(places[each]) >= _LARGE * largest)
    native = max(filter(None, map(native_dpi, large)), default=None)
    image = _drawn_smoothly(page, dpi, native or dpi, turns, box)
    return Picture(box, image, dpi, native, digest(images))


def _drawn_smoothly(page: Any, dpi: float, native: float, turns: int, box: Rule) -> "Image":
    """PDFium enlarges a coarse image much by repeating its dots, so we do the last of it."""
    smooth = max(_SMOOTHED * native, _COARSEST_DRAWING)
    image = draw(page, min(dpi, smooth), turns, box)
    if smooth >= dpi:
        return image
    return image.resize((round(image.width * dpi / smooth), round(image.height * dpi / smooth)))
