"""What a PDF page is drawn from: its lines, its pictures, and text that something may hide."""

import ctypes
import hashlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from tariffbook.extract.files.pdf.document import POINTS_PER_INCH
from tariffbook.extract.files.pdf.places import Edges, is_placed

_THIN = 2.6
"""Points. A shape no thicker than this is a line."""
_MOST_SHAPES = 20_000
"""Further shapes are a map's or a chart's, and are passed over. The text after them is not."""
_DEEPEST_FORM = 64
"""PDFium reads no deeper."""
_MOST_SEGMENTS = 2000
_BOX_SEGMENTS = 5
"""A filled shape with more is no rectangle, and may be letters drawn as their outlines."""
_TALLEST_LETTER = 40
"""Points. A taller shape is a border, unless it has the segments of many letters."""
LETTERING_SEGMENTS = 60
_WIDEST_ARROW, _SHORTEST_ARROW = 12, 40
"""Points."""
_TINT = 215
"""Of 255. A colour with no darker part is a background."""
_PALEST_LINE = 243
"""Of 255. A paler line shows only against shading."""
_MOST_GROUNDS = 1000
_COVERED = 0.4
"""The share of a text's height that a later shape must overlap to be able to hide it."""
_MOST_COVERS = 40
"""Each costs a drawing of the page. The texts under any further ones are tested together."""
_PALE = -1
_COARSEST = 20
"""Dots to an inch."""


@dataclass(frozen=True, slots=True, eq=False)
class Drawn:
    """A run of text or an image, as the file draws it."""

    handle: Any
    edges: Edges


@dataclass(slots=True)
class Drawing:
    strokes: list[Edges] = field(default_factory=list)
    """Its visible horizontal and vertical lines."""
    grounds: list[Edges] = field(default_factory=list)
    """Its shaded areas."""
    images: list[Drawn] = field(default_factory=list)
    outlines: list[tuple[Edges, int]] = field(default_factory=list)
    """Filled shapes that may be letters, each with how many segments it has."""
    texts: list[Drawn] = field(default_factory=list)
    invisible: list[Drawn] = field(default_factory=list)
    """The texts that the file says are not to be painted."""
    stencils: list[Drawn] = field(default_factory=list)
    """The texts that are not painted themselves, but shape what is painted next."""
    doubted: list[list[Drawn]] = field(default_factory=list)
    """The texts that are pale, and those under each shape or image that is drawn later."""


def read_drawing(page: Any) -> Drawing:
    drawing = Drawing()
    under: dict[Drawn, int] = {}
    covers = shapes = 0
    for handle, kind, matrix in _objects(page.raw, None, 0):
        shapes += kind != raw.FPDF_PAGEOBJ_TEXT
        if shapes > _MOST_SHAPES and kind != raw.FPDF_PAGEOBJ_TEXT:
            continue
        edges = matrix.on_rect(*_bounds(handle)) if matrix else _bounds(handle)
        if not is_placed(edges):
            continue
        across, down = edges[2] - edges[0], edges[3] - edges[1]
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            if across and down:  # a space has no extent
                _add_text(drawing, Drawn(handle, edges), under)
            continue
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            drawing.images.append(Drawn(handle, edges))
            opaque = True
        else:
            opaque = _add_shape(drawing, handle, edges, matrix)
        if opaque and (hidden := [t for t in drawing.texts if _may_hide(edges, t.edges)]):
            covers = min(covers + 1, _MOST_COVERS)
            for text in hidden:
                under.setdefault(text, covers)
    groups: dict[int, list[Drawn]] = defaultdict(list)
    for text, cover in under.items():
        groups[cover].append(text)
    drawing.doubted = list(groups.values())
    drawing.strokes += _sides_of_tiles(drawing.grounds)
    return drawing


def _add_text(drawing: Drawing, text: Drawn, under: dict[Drawn, int]) -> None:
    mode = raw.FPDFTextObj_GetTextRenderMode(text.handle)
    if mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE:
        drawing.invisible.append(text)
        return
    if mode == raw.FPDF_TEXTRENDERMODE_CLIP:
        drawing.stencils.append(text)
        return
    drawing.texts.append(text)
    shade = _shade(raw.FPDFPageObj_GetFillColor, text.handle)
    if shade is None or shade >= _TINT:
        under[text] = _PALE


def _add_shape(drawing: Drawing, handle: Any, edges: Edges, matrix: Any) -> bool:
    """Note a shape's lines, and say whether it paints over an area."""
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    raw.FPDFPath_GetDrawMode(handle, fill, stroke)
    pen = _shade(raw.FPDFPageObj_GetStrokeColor, handle) if stroke.value else None
    paint = _shade(raw.FPDFPageObj_GetFillColor, handle) if fill.value else None
    stroked, inked = (_shows(shade, edges, drawing.grounds) for shade in (pen, paint))
    short, long = sorted((edges[2] - edges[0], edges[3] - edges[1]))
    if short <= _THIN + stroked:
        if (stroked or inked) and long > 3:
            drawing.strokes.append(edges)
        return False
    segments = raw.FPDFPath_CountSegments(handle)
    if (stroked or inked) and _is_arrow(edges, segments):
        middle = (edges[0] + edges[2]) / 2
        drawing.strokes.append((middle, edges[1], middle, edges[3]))
        return False
    if stroked and segments < _MOST_SEGMENTS:
        drawing.strokes += _straight_parts(handle, matrix)
    fewest = _BOX_SEGMENTS if short < _TALLEST_LETTER else LETTERING_SEGMENTS
    if paint is not None and segments > fewest:  # white letters too, on a dark band
        drawing.outlines.append((edges, segments))
    elif paint is not None and paint < _PALEST_LINE and len(drawing.grounds) < _MOST_GROUNDS:
        drawing.grounds.append(edges)
    return bool(fill.value) or (pen is not None and pen >= _TINT)  # a thick white line, too


def _sides_of_tiles(grounds: list[Edges]) -> Iterator[Edges]:
    """Shaded cells with a little paper between them have borders all the same."""
    levels: dict[int, list[Edges]] = defaultdict(list)
    for ground in grounds:
        levels[round(ground[3])].append(ground)
    tiles = {
        tile
        for level in levels.values()
        for one, other in pairwise(sorted(level))
        if _THIN / 2 < other[0] - one[2] < _THIN and _are_cells(one, other, level)
        for tile in (one, other)
    }
    for left, bottom, right, top in sorted(tiles):
        yield from ((x, bottom, x, top) for x in (left, right))
        yield from ((left, y, right, y) for y in (bottom, top))


def _are_cells(one: Edges, other: Edges, level: list[Edges]) -> bool:
    """Word shades one cell with several shapes: its margins, and each of its lines."""
    return not any(
        each is not tile and each[0] <= tile[2] and tile[0] <= each[2]
        for tile in (one, other)
        for each in level
    )


def _is_arrow(edges: Edges, segments: int) -> bool:
    """A change bar that was drawn by hand slopes a little, and may end in an arrowhead."""
    width, height = edges[2] - edges[0], edges[3] - edges[1]
    is_box = _BOX_SEGMENTS - 1 <= segments <= _BOX_SEGMENTS
    return width < _WIDEST_ARROW and height > _SHORTEST_ARROW and not is_box


def _shows(shade: int | None, line: Edges, grounds: list[Edges]) -> bool:
    """A table's borders are often pale grey, or white between shaded cells."""
    if shade is None or shade < _PALEST_LINE:
        return shade is not None
    x, y = (line[0] + line[2]) / 2, (line[1] + line[3]) / 2
    return any(
        left - _THIN < x < right + _THIN and bottom - _THIN < y < top + _THIN
        for left, bottom, right, top in grounds
    )


def _may_hide(cover: Edges, text: Edges) -> bool:
    if cover[1] >= text[3] or cover[3] <= text[1]:
        return False
    across = min(cover[2], text[2]) - max(cover[0], text[0])
    down = min(cover[3], text[3]) - max(cover[1], text[1])
    return min(across, down) > _COVERED * min(text[2] - text[0], text[3] - text[1])


def _objects(parent: Any, matrix: Any, depth: int) -> Iterator[tuple[Any, int, Any]]:
    """Texts, shapes and images in the order drawn, with the matrix of any forms around each."""
    count, get = (
        (raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject)
        if depth
        else (raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject)
    )
    for index in range(count(parent)):
        handle = get(parent, index)
        kind = raw.FPDFPageObj_GetType(handle)
        if kind in (raw.FPDF_PAGEOBJ_TEXT, raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_IMAGE):
            yield handle, kind, matrix
        elif kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
            yield from _objects(handle, _matrix(handle, matrix), depth + 1)


def _matrix(handle: Any, outer: Any) -> Any:
    own = raw.FS_MATRIX()
    raw.FPDFPageObj_GetMatrix(handle, own)
    matrix = pdfium.PdfMatrix.from_raw(own)
    return matrix.multiply(outer) if outer else matrix


def _bounds(handle: Any) -> Edges:
    a, b, c, d = ctypes.c_float(), ctypes.c_float(), ctypes.c_float(), ctypes.c_float()
    raw.FPDFPageObj_GetBounds(handle, a, b, c, d)
    return a.value, b.value, c.value, d.value


def native_dpi(image: Drawn) -> float | None:
    """None for a patch of colour, whose detail is all in its mask."""
    width, height = ctypes.c_uint(), ctypes.c_uint()
    raw.FPDFImageObj_GetImagePixelSize(image.handle, width, height)
    left, bottom, right, top = image.edges
    square_points = max((right - left) * (top - bottom), 1)
    dpi = float(POINTS_PER_INCH * (width.value * height.value / square_points) ** 0.5)
    return dpi if dpi >= _COARSEST else None


def digest(images: list[Drawn]) -> bytes:
    """What tells these images from others."""
    found = hashlib.sha256()
    for image in images:
        data = (ctypes.c_ubyte * raw.FPDFImageObj_GetImageDataRaw(image.handle, None, 0))()
        raw.FPDFImageObj_GetImageDataRaw(image.handle, data, len(data))
        found.update(data)
    return found.digest()


def _shade(get_colour: Any, handle: Any) -> int | None:
    """The darkest part of a colour, of 255, unless it is clear."""
    red, green, blue, alpha = ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint(), ctypes.c_uint()
    get_colour(handle, red, green, blue, alpha)
    return min(red.value, green.value, blue.value) if alpha.value else None


def _straight_parts(handle: Any, outer: Any) -> Iterator[Edges]:
    matrix, points = _matrix(handle, outer), []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(raw.FPDFPath_CountSegments(handle)):
        segment = raw.FPDFPath_GetPathSegment(handle, index)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        points.append((raw.FPDFPathSegment_GetType(segment), *matrix.on_point(x.value, y.value)))
    for (_, x0, y0), (kind, x1, y1) in pairwise(points):
        short, long = sorted((abs(x1 - x0), abs(y1 - y0)))
        if kind == raw.FPDF_SEGMENT_LINETO and short < 1 < long:
            yield min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
