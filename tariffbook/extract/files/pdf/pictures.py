"""Read a page's pictures, and keep the words of those that say something."""

import hashlib
import re
from collections import deque
from dataclasses import dataclass, field, replace

from tariffbook.extract.files.pdf import text_layer
from tariffbook.extract.files.pdf.legibility import usable
from tariffbook.extract.files.pdf.page import PageContent, Picture
from tariffbook.extract.files.pdf.places import around, holds
from tariffbook.extract.files.scan import ocr
from tariffbook.extract.files.scan.lexicon import is_known
from tariffbook.extract.files.words import Rule, Word, joined_words
from tariffbook.extract.notation.dates import find_dates, stamped_dates

# $4 | 0.0042 | 4¢ | Sheet No. 4
_FIGURE = re.compile(r"(?i)\$ ?\.?\d|\d?\.\d\d|\d ?¢|\b(?:page|sheet|leaf)\b\D{0,8}\d")
_SENTENCE = re.compile(r"(?:\b[a-z]{2,},? ){5}")
_TITLE = re.compile(
    r"(?i)\b(?:rates?|schedules?|rider|tariff|charges?|pricing|kwh?|therms?"
    r"|(?<!public )service(?! co))\b"
)
"""What a banner or a printed form says, and a logo does not."""
_KNOWN = 0.6
"""The share of a title's words that tariffs use."""
_FRAME = re.compile(r"(?i)\b(?:original|revised|revision|sheet|leaf)\b")
"""What a tariff's own header says, and a commission's stamp does not."""
WORDLESS = "no price, date, title or sentence could be made out in it."
_ILLEGIBLE = "too much of it is illegible."
_CONTRAST = 70
"""Of 255. A picture with less between its lightest and darkest is blank, or a tint."""
_TALLEST_STEM = 14
"""Points. On a page of outlined type, a shorter line is an l, an I or a hyphen."""
_MOST_REMEMBERED = 64

_Recognised = tuple[list[Word], list[Rule]]
_remembered: dict[bytes, _Recognised] = {}
"""By their pixels. A stamp is on every page, and is recognised once."""
_wordless: deque[bytes] = deque(maxlen=_MOST_REMEMBERED)
"""The images that said nothing, such as logos, wherever on a page they were put."""


@dataclass(slots=True)
class Seen:
    """A page's words and lines, from its text and its pictures together."""

    words: list[Word]
    rules: list[Rule]
    unread: list[tuple[Picture, str]] = field(default_factory=list)
    """The pictures that gave no words, each with the reason."""


def with_pictures(page: PageContent, typed: list[Word]) -> Seen:
    """`typed` are the words of its own text."""
    if page.scanned:
        words, rules = _read_scan(page)
        if _has_typed_frame(typed) and words and not (words := usable(words)):
            return Seen(typed, page.rules, [(page.pictures[0], _ILLEGIBLE)])
        return Seen([*typed, *_clear_of(words, typed)], [*filter(_is_long, page.rules), *rules])
    seen = Seen(typed, page.rules)
    for picture in page.pictures:
        try:
            words, rules = _read_picture(picture)
        except ocr.OcrError as error:
            seen.unread.append((picture, str(error)))
            continue
        cause = _ILLEGIBLE if words else WORDLESS
        if not (words := usable(words)):
            seen.unread.append((picture, cause))
            continue
        # The thin letters among outlines were taken for rules.
        outside = [rule for rule in seen.rules if around([picture.box, rule]) != picture.box]
        seen.words, seen.rules = [*seen.words, *_clear_of(words, typed)], [*outside, *rules]
    return seen


def _is_long(rule: Rule) -> bool:
    return max(rule.x1 - rule.x0, rule.bottom - rule.top) > _TALLEST_STEM


def _has_typed_frame(typed: list[Word]) -> bool:
    """Then it is a text page around a large picture, such as a map or a sample bill."""
    return any(_FRAME.search(word.text) for word in joined_words(typed))


def _read_scan(page: PageContent) -> _Recognised:
    try:
        words, rules = _recognised(page.pictures[0])
    except ocr.OcrError:
        if not page.hidden:
            raise
        return text_layer.unchecked(page.hidden), []
    return text_layer.checked(page.hidden, words) if page.hidden else words, rules


def _read_picture(picture: Picture) -> _Recognised:
    if picture.images in _wordless:
        return [], []
    words, rules = _recognised(picture)
    if picture.lettered or _says_something(words):
        return words, rules
    if picture.images:
        _wordless.append(picture.images)
    return [], []


def _says_something(words: list[Word]) -> bool:
    """A logo, a signature or a map has letters too, but no price, date, sentence or title."""
    text = " ".join(word.text for word in words)
    dated = find_dates(text) or stamped_dates(text)
    return bool(_FIGURE.search(text) or _SENTENCE.search(text) or dated or _is_title(text))


def _is_title(text: str) -> bool:
    words = re.findall(r"[A-Za-z]{3,}", text)
    return bool(_TITLE.search(text)) and sum(map(is_known, words)) >= _KNOWN * len(words)


def _clear_of(recognised: list[Word], typed: list[Word]) -> list[Word]:
    return [word for word in recognised if not any(holds(word, other) for other in typed)]


def _recognised(picture: Picture) -> _Recognised:
    """Its words and lines, placed on the page."""
    shades = [shade for shade, count in enumerate(picture.image.histogram()) if count]
    if shades[-1] - shades[0] < _CONTRAST:
        return [], []
    key = hashlib.sha256(picture.image.tobytes() + repr(picture.image.size).encode()).digest()
    found = _remembered.get(key) or ocr.recognise(picture.image, picture.dpi, picture.native_dpi)
    if len(_remembered) >= _MOST_REMEMBERED:
        _remembered.clear()
    words, rules = _remembered[key] = found
    x, y = picture.box.x0, picture.box.top
    return (
        [replace(w, x0=w.x0 + x, x1=w.x1 + x, top=w.top + y, bottom=w.bottom + y) for w in words],
        [Rule(r.x0 + x, r.x1 + x, r.top + y, r.bottom + y) for r in rules],
    )
