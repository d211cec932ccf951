"""From a picture of a page to its words and rules, one step after another."""

from dataclasses import dataclass
from statistics import mean

from PIL import Image, ImageFilter

from tariffbook.extract.files.scan import tesseract
from tariffbook.extract.files.scan.borders import mended_borders, without_border_pieces
from tariffbook.extract.files.scan.glyphs import Box, Ink, find_ink
from tariffbook.extract.files.scan.hairlines import with_hairlines
from tariffbook.extract.files.scan.margins import without_litter
from tariffbook.extract.files.scan.marks import find_marks
from tariffbook.extract.files.scan.picture import (
    MOST_GLYPHS,
    Picture,
    evened_scan,
    evened_screenshot,
)
from tariffbook.extract.files.scan.pieces import Piece, find_pieces, find_types
from tariffbook.extract.files.scan.rows import find_rows
from tariffbook.extract.files.scan.second_look import with_second_look
from tariffbook.extract.files.scan.sharpness import Sharpness, measure
from tariffbook.extract.files.scan.smudges import find_smudges
from tariffbook.extract.files.scan.strips import Reading, Setting, read_pieces
from tariffbook.extract.files.scan.verdicts import Verdict, illegible, judge
from tariffbook.extract.files.scan.wording import is_streak, make_words
from tariffbook.extract.files.words import Rule, Word

_IN_ITS_ROW = Setting(28, 36)
_GIBBERISH = 55
"""Tesseract's mean confidence, of 100, under which a page may be sideways or upside down."""
_SOUND, _BETTER = 88, 2
"""The same, under which a page is tried with thicker ink, and by which that must read better."""
_FEWEST_GLYPHS = 50
"""Fewer do not show which way is up."""


@dataclass(frozen=True, slots=True)
class _FirstReading:
    picture: Picture
    ink: Ink
    rows: list[list[Piece]]
    readings: list[Reading]

    @property
    def confidence(self) -> float:
        return mean(each.confidence for each in self.readings) if self.readings else 0


def read_page(
    image: Image.Image, dpi: float, native_dpi: float | None
) -> tuple[list[Word], list[Rule]]:
    image = image.convert("L")
    sharpness = measure(image, dpi, native_dpi)
    page = _read_once(image, dpi, sharpness)
    unreadable = len(page.ink.glyphs) > _FEWEST_GLYPHS and page.confidence < _GIBBERISH
    if unreadable and (turn := tesseract.orientation(image)):
        upright = image.rotate(-turn, expand=True)
        turned = _read_once(upright, dpi, sharpness)
        image, page = (upright, turned) if turned.confidence > page.confidence else (image, page)
    if sharpness.one_bit and page.readings and page.confidence < _SOUND:
        # A light copy has lost its hairlines, and each letter is in pieces until it is thickened.
        thickened = _read_once(image.filter(ImageFilter.MinFilter(3)), dpi, sharpness)
        page = thickened if thickened.confidence > page.confidence + _BETTER else page
    evident = [Verdict(p, p.evident) for row in page.rows for p in row if p.evident]
    smudged = map(illegible, find_smudges(page.rows, page.ink))
    verdicts = [*judge(page.readings, page.ink, sharpness), *evident, *smudged]
    rules = [_rule(box, 72 / dpi) for box in page.ink.rules if not is_streak(box, page.ink)]
    words = make_words(verdicts, page.ink, 72 / dpi)
    theirs = tesseract.read_whole(Image.fromarray(page.picture.grey), dpi)
    words = with_second_look(words, theirs, rules)
    mended = [] if sharpness.drawn else mended_borders(rules, words)
    return without_border_pieces(words, mended), [*rules, *mended]


def _read_once(image: Image.Image, dpi: float, sharpness: Sharpness) -> _FirstReading:
    if sharpness.drawn:
        picture = evened_screenshot(image, dpi, sharpness.dot)
    else:
        picture = evened_scan(image, dpi, sharpness.smoothing)
    ink = find_ink(picture)
    if len(ink.glyphs) > MOST_GLYPHS:
        raise tesseract.OcrError("it is too speckled to recognise. Scan it again, in grey.")
    ink = with_hairlines(ink, dpi)
    rows = find_rows(without_litter(ink, dpi), dpi)
    marks = find_marks(rows, ink)
    pieces = list(map(find_pieces, marks, find_types(rows, marks)))
    lettered = ([piece for piece in row if not piece.evident] for row in pieces)
    lines = read_pieces([(row, _IN_ITS_ROW) for row in lettered if row], ink)
    return _FirstReading(picture, ink, pieces, [reading for line in lines for reading in line])


def _rule(box: Box, unit: float) -> Rule:
    return Rule(box.left * unit, box.right * unit, box.top * unit, box.bottom * unit)
