"""A PDF page's characters, gathered into words that are turned upright."""

import ctypes
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from statistics import median
from typing import Any

import pypdfium2.raw as raw

from tariffbook.extract.files.pdf.fonts import garbled_fonts, is_unreadable
from tariffbook.extract.files.pdf.geometry import (
    are_spaced_oddly,
    close_if_tracked,
    closed_up,
    levelled,
)
from tariffbook.extract.files.pdf.ink import Ink, Sight, address
from tariffbook.extract.files.pdf.misnamed import as_shown, with_ligatures_spelt
from tariffbook.extract.files.pdf.places import Edges, Upright, is_placed
from tariffbook.extract.files.pdf.spaces import Spaces, Token
from tariffbook.extract.files.text import LEADER
from tariffbook.extract.files.words import Rule, Word

_TOKEN = re.compile(rf"({LEADER.pattern})|(?:(?!\.{{4}}|_{{4}})[^\s\x00\ufffe])+")
_PLAIN = re.compile(r"[(\"“]?[A-Za-z][A-Za-z'’/-]+[.,;:)\"”]{0,2}")
_BOLD = re.compile(rb"(?i)bold|black|heavy|demi|[-,]bd")
"""In a font's name, such as Arial-BoldMT."""
_CAPITAL = 0.7
"""A capital's height, as a share of its font's size."""
_LEAN = 0.25
"""Quarter turns. Italics and crooked stamps lean by less."""


@dataclass(slots=True)
class PageText:
    words: dict[int, list[Word]] = field(default_factory=dict)
    """By the direction of their text, in quarter turns; the main direction first."""
    unseen: dict[int, list[Word]] = field(default_factory=dict)
    """Those that leave no ink, by their direction."""
    slanted: list[str] = field(default_factory=list)
    garbled: set[int] = field(default_factory=set)
    """The addresses of the runs of text whose font does not say which characters it draws."""


def read_text(page: Any, strokes: Sequence[Edges], sight: Sight | None) -> PageText:
    """With no `sight`, every word is taken to show."""
    with closing(page.get_textpage()) as textpage:
        characters = _Characters(textpage, sight)
        for turns, tokens in characters.by_direction():
            upright = Upright(page, turns)
            characters.add_words(tokens, upright, [Rule(*upright(each)) for each in strokes])
    found = characters.found
    order = sorted(found.words, key=lambda turns: -sum(len(w.text) for w in found.words[turns]))
    respaced = closed_up if characters.oddly_spaced else list
    found.words = {
        turns: levelled(respaced(found.words[turns])) for turns in order if found.words[turns]
    }
    return found


class _Characters:
    def __init__(self, textpage: Any, sight: Sight | None) -> None:
        self.found = PageText()
        self._page, self._sight, self._box = textpage.raw, sight, raw.FS_RECTF()
        self._name = ctypes.create_string_buffer(128)
        self._heights: dict[tuple[float, float, int], tuple[float, float]] = {}
        count = textpage.count_chars()
        text: str = textpage.get_text_range() if count else ""
        if len(text) != count:  # PDFium left some out, so offsets would not match
            codes = (raw.FPDFText_GetUnicode(self._page, index) for index in range(count))
            text = "".join(
                chr(c) if 0 < c < 0xD800 or 0xDFFF < c < 0x110000 else "\ufffd" for c in codes
            )
        self._text = as_shown(text)
        self._sizes: dict[bytes, float] = {}
        self._tight: dict[bytes, bool] = {}
        self._fonts = {token: self._font(token.start()) for token in _TOKEN.finditer(self._text)}
        self.oddly_spaced = are_spaced_oddly([token[0] for token in self._fonts])

    def _font(self, index: int) -> bytes:
        raw.FPDFText_GetFontInfo(self._page, index, self._name, len(self._name), None)
        if name := self._name.value:
            return name
        font = raw.FPDFTextObj_GetFont(raw.FPDFText_GetTextObject(self._page, index))
        return b"%d" % address(font)

    def by_direction(self) -> list[tuple[int, list[Token]]]:
        """The legible tokens by direction. Slanted text, such as a watermark, is set aside."""
        garbled = garbled_fonts(self._fonts, self)
        found: dict[int, list[Token]] = defaultdict(list)
        sizes: Counter[int] = Counter()
        for token, font in self._fonts.items():
            quarters = raw.FPDFText_GetCharAngle(self._page, token.start()) / (math.pi / 2)
            quarters += 2 * (raw.FPDFText_GetFontSize(self._page, token.start()) < 0)
            if font in garbled or is_unreadable(token[0]):
                self._note_garbled(token)
            elif math.isfinite(quarters) and abs(quarters - round(quarters)) < _LEAN:
                found[round(quarters) % 4].append(token)
                sizes[round(quarters) % 4] += len(token[0])
            else:
                self.found.slanted.append(token[0])
        return [(turns, found[turns]) for turns, _ in sizes.most_common()]

    def is_unmapped(self, index: int) -> bool:
        return bool(raw.FPDFText_HasUnicodeMapError(self._page, index) == 1)

    def _is_added(self, index: int) -> bool:
        return bool(raw.FPDFText_IsGenerated(self._page, index))

    def ink_size(self, index: int) -> float:
        left, bottom, right, top = self._glyph(index)
        return max(right - left, top - bottom)

    def is_one_contour(self, index: int) -> bool:
        font = raw.FPDFTextObj_GetFont(raw.FPDFText_GetTextObject(self._page, index))
        outline = raw.FPDFFont_GetGlyphPath(font, ord(self._text[index]), 1)
        count = raw.FPDFGlyphPath_CountGlyphSegments(outline) if outline else 0
        segments = (raw.FPDFGlyphPath_GetGlyphPathSegment(outline, i) for i in range(1, count))
        kinds = map(raw.FPDFPathSegment_GetType, segments)
        return count > 0 and raw.FPDF_SEGMENT_MOVETO not in kinds

    def _note_garbled(self, token: Token) -> None:
        for index in range(*token.span()):
            self.found.garbled.add(address(raw.FPDFText_GetTextObject(self._page, index)))

    def _edges(self, index: int) -> Edges:
        box = self._box
        raw.FPDFText_GetLooseCharBox(self._page, index, box)
        return box.left, box.bottom, box.right, box.top

    def _place(self, index: int, upright: Upright) -> tuple[float, float, float, float]:
        """A character's box, as tall as its font: PDFium's own varies with the glyph in some
        fonts."""
        x0, x1, top, bottom = upright(self._edges(index))
        key = (top, bottom, upright.turns)
        if key not in self._heights:
            matrix = raw.FS_MATRIX()
            raw.FPDFText_GetMatrix(self._page, index, matrix)
            size = abs(raw.FPDFText_GetFontSize(self._page, index)) * math.hypot(matrix.c, matrix.d)
            if not 0.2 * size < bottom - top < 2.2 * size:
                size = self._measured_size(self._font(index), upright)
            base = self._origin(index, upright)[1]
            self._heights[key] = (base - 0.9 * size, base + 0.22 * size) if size else (top, bottom)
        return x0, x1, *self._heights[key]

    def _origin(self, index: int, upright: Upright) -> tuple[float, float]:
        """Where a character's width starts, and its baseline."""
        x, y = ctypes.c_double(), ctypes.c_double()
        raw.FPDFText_GetCharOrigin(self._page, index, x, y)
        left, _, baseline, _ = upright((x.value, y.value, x.value, y.value))
        return left, baseline

    def _has_tight_boxes(self, font: bytes, index: int) -> bool:
        """A Type 3 font's boxes hold only the ink, so that a 1 seems to stand apart."""
        if font not in self._tight:
            self._tight[font] = self._edges(index)[1::2] == self._glyph(index)[1::2]
        return self._tight[font]

    def _glyph(self, index: int) -> Edges:
        left, right, bottom, top = (ctypes.c_double() for _ in range(4))
        raw.FPDFText_GetCharBox(self._page, index, left, right, bottom, top)
        return left.value, bottom.value, right.value, top.value

    def _measured_size(self, font: bytes, upright: Upright) -> float:
        """The size of a font that states no true one, as a printer's bitmap font does not."""
        if font not in self._sizes:
            starts = (token.start() for token, each in self._fonts.items() if each == font)
            capitals = (i for i in starts if self._text[i].isupper() or self._text[i].isdigit())
            heights = [self._origin(i, upright)[1] - upright(self._glyph(i))[2] for i in capitals]
            self._sizes[font] = max(median(heights), 0) / _CAPITAL if heights else 0
        return self._sizes[font]

    def add_words(self, tokens: list[Token], upright: Upright, rules: list[Rule]) -> None:
        words = self.found.words.setdefault(upright.turns, [])
        across: dict[int, list[Rule]] = defaultdict(list)
        for rule in rules:
            if not rule.vertical:
                for band in (-1, 0, 1):
                    across[int(rule.top // 4) + band].append(rule)
        leader_end: tuple[float, float] | None = None
        printed = self._sight is not None and not self.oddly_spaced
        spaces = Spaces(self._text, partial(self._place, upright=upright), self._is_added, printed)
        for token, font in ((t, self._fonts[each]) for each in tokens for t in spaces.parted(each)):
            last = self._place(token.end() - 1, upright)
            _, x1, top, bottom = last
            if token[1]:
                leader_end = x1, bottom
                continue
            if not is_placed(last):
                continue
            near = across.get(int((top + bottom) // 8), [])
            pieces = self._pieces(token, font, last, upright, near)
            if pieces:
                pieces[0][1].spaced = spaces.precede(token.start())
            if leader_end and pieces:
                level = abs(leader_end[1] - bottom) < 4
                pieces[0][1].led = level and pieces[0][1].x0 > leader_end[0] - 2
            leader_end = None
            words += (p for p in self._shown(pieces, upright) if not (near and _struck(p, near)))

    def _pieces(
        self, token: Token, font: bytes, last: tuple[float, ...], upright: Upright, near: list[Rule]
    ) -> list[tuple[int, Word]]:
        """A plain word whole, and a figure a character at a time, each with its offset."""
        start, text = token.start(), token[0]
        word = Word(with_ligatures_spelt(text), *self._place(start, upright))
        _, word.x1, _, bottom = last
        level = abs(word.bottom - bottom) < 0.5 and 0 <= word.x1 - word.x0 < len(text) * word.height
        plain = level and not self.oddly_spaced and (text.isalpha() or _PLAIN.fullmatch(text))
        pieces = [(start, word)]
        if not plain or (near and _struck(word, near, partly=True)):
            apart = [(i, Word(c, *self._place(i, upright))) for i, c in enumerate(text, start)]
            pieces = _without_ligature_twins(apart)
            if self._has_tight_boxes(font, start):
                for index, piece in pieces:
                    piece.x0 = min(piece.x0, self._origin(index, upright)[0])
            close_if_tracked([piece for _, piece in pieces])
        pieces[0][1].bold = bool(_BOLD.search(font))
        return [
            (i, p) for i, p in pieces if is_placed((p.x0, p.x1, p.top, p.bottom)) and p.height > 0
        ]

    def _shown(self, pieces: list[tuple[int, Word]], upright: Upright) -> Iterator[Word]:
        """A point or a comma is too small to be sure of, so it shows if its figure does."""
        if not (sight := self._sight):
            yield from (piece for _, piece in pieces)
            return
        inked = [self._is_inked(sight.ink_at(self._page, i), i, p, upright) for i, p in pieces]
        if not all(inked):
            large = [ink for ink, (_, p) in zip(inked, pieces, strict=True) if p.text.isalnum()]
            inked = [True] * len(pieces) if large and all(large) else inked
        cut = any(p.text.isdigit() and not ink for ink, (_, p) in zip(inked, pieces, strict=True))
        for shows, (_, piece) in zip(inked, pieces, strict=True):
            if shows:
                piece.doubt = "some of its digits are covered or cut off" if cut else None
                yield piece
            else:
                self.found.unseen.setdefault(upright.turns, []).append(piece)

    def _is_inked(self, ink: Ink, index: int, piece: Word, upright: Upright) -> bool:
        if ink.under(piece, upright.turns):
            return True
        # Some fonts misstate their height, so the glyph's own box has the last word.
        edges = self._glyph(index)
        if not is_placed(edges):
            return False
        glyph = Word(piece.text[0], *upright(edges))
        return ink.under(glyph, upright.turns)


def _without_ligature_twins(pieces: list[tuple[int, Word]]) -> list[tuple[int, Word]]:
    """The letters of a ligature share one box, and must not look like overprinting."""
    kept = pieces[:1]
    for index, piece in pieces[1:]:
        last = kept[-1][1]
        if last.text[-1] == "f" and (piece.x0, piece.x1) == (last.x0, last.x1):
            last.text += piece.text
        else:
            kept.append((index, piece))
    return kept


def _struck(word: Word, rules: list[Rule], partly: bool = False) -> bool:
    """Whether a line runs through it; an underline runs lower."""
    middle = (word.x0 + word.x1) / 2
    left, right = (word.x0, word.x1) if partly else (middle, middle)
    return any(
        rule.x0 < right
        and left < rule.x1
        and 0.36 < ((rule.top + rule.bottom) / 2 - word.top) / (word.height or 1) < 0.7
        for rule in rules
    )
