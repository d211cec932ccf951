"""Read each figure twice more, and doubt it unless the readings and the ink all agree."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tariffbook.extract.files.markup import ILLEGIBLE
from tariffbook.extract.files.scan.fitting import are_signed, digit_width, fit
from tariffbook.extract.files.scan.glyphs import Ink
from tariffbook.extract.files.scan.lexicon import (
    has_unknown_word,
    with_known_words,
    with_spaces,
    without_specks,
)
from tariffbook.extract.files.scan.lookalikes import by_shape, is_belied
from tariffbook.extract.files.scan.pieces import Piece
from tariffbook.extract.files.scan.sharpness import Sharpness
from tariffbook.extract.files.scan.spelling import SWITCH_CODE, respelt
from tariffbook.extract.files.scan.strips import Reading, Setting, read_pieces
from tariffbook.extract.files.words import MISSPELT

_AGAIN = (
    Setting(30, 37, stretch=1.05, space=0.9, upright=True),
    Setting(25, 35, stretch=1.2, space=1),
)
"""Only one stands italics up, so that a 7 which passed for italic cannot win the vote as a 1."""
# Tesseract's confidence, of 100.
_SURE_OF_WORD = 75
"""A word with less is read again."""
_SURE_OF_SPELLING = 95
"""A misread word can reach 93."""
_SURE_OF_FIGURE = 60
"""A figure is in doubt if no reading of it reached this."""
_SURE_OF_COARSE_FIGURE = 80
_POOR_PAGE, _FEWEST_DOUBTED = 0.3, 4
"""The share and the number of its figures in doubt from which a page is trusted with none."""
_NARROWEST_PRICE = 1.2
"""Capitals."""
_LONG_FIGURE = re.compile(r"\d[.,/]?\d")
# $4 | 4¢ | l, | O | DSl
_MAY_BE_FIGURE = re.compile(r"[\d$¢§]|^\W*[Il|Oo]\W*$|[A-Z]{2}[Il]\W?$")
# perMonth | Service, for service | c, for C | month. | .Rate
_SUSPECT = re.compile(r"[a-z][A-Z(]|^[COSUVWXZ][a-z]|^\(?[cosuvwxz]\)?$|[^\w)]$|^[^\w(]")
_INNER_POINT = re.compile(r"(?<=\d)\.(?=\d)")
_WORDED = re.compile(r"^[A-Za-z]{3}")  # April 1,
_STROKE_FOR_DIGIT = re.compile(r"\$[\d,]*\.?/+[\d.]|\.\d*/(?:¢|\d(?!,?000|00\b))")  # $0./8
_VALUE = re.compile(r"^\(?-(?=[$(.\d])|[$¢%]|\d|\.(?=\d)|(?<=\d)[,/-](?=\d)")
"""The characters that a figure's value depends on."""


@dataclass(frozen=True, slots=True)
class Verdict:
    piece: Piece
    text: str
    doubt: str | None = None


@dataclass(frozen=True, slots=True)
class _Vote:
    text: str
    fits: bool
    confidence: float

    @property
    def value(self) -> str:
        if SWITCH_CODE.fullmatch(self.text):
            return self.text
        return "".join(_VALUE.findall(self.text))


def judge(readings: Sequence[Reading], ink: Ink, sharpness: Sharpness) -> list[Verdict]:
    """A verdict on each reading, in order."""
    digit, signed = digit_width(readings), are_signed(readings)
    votes = {
        each.piece: [_vote(each, digit, signed, ink)] for each in readings if _needs_checking(each)
    }
    unsettled = list(votes)
    for setting in _AGAIN:
        again = read_pieces([([piece], setting) for piece in unsettled], ink)
        for piece, words in zip(unsettled, again, strict=True):
            votes[piece].append(_vote(_as_one(piece, words), digit, signed, ink))
        unsettled = [
            piece for piece in unsettled if not _is_settled(piece, votes[piece], sharpness)
        ]
    verdicts = [
        _verdict(each.piece, votes[each.piece], sharpness)
        if each.piece in votes
        else Verdict(each.piece, _plain_word(each, digit))
        for each in readings
    ]
    return _with_page_doubted(
        [
            _spell_checked(v, each, votes.get(v.piece, []))
            for v, each in zip(verdicts, readings, strict=True)
        ]
    )


def _spell_checked(verdict: Verdict, first: Reading, votes: list[_Vote]) -> Verdict:
    """A word that is not known is mended, unless it was read surely, as a name is."""
    text = with_spaces(without_specks(verdict.text), verdict.piece)
    if min((vote.confidence for vote in votes), default=first.confidence) < _SURE_OF_SPELLING:
        text = with_known_words(text)
    if verdict.doubt is None and has_unknown_word(text) and len({v.text for v in votes}) > 1:
        return Verdict(verdict.piece, text, MISSPELT)
    return replace(verdict, text=text)


def _with_page_doubted(verdicts: list[Verdict]) -> list[Verdict]:
    """Where many figures are read two ways, some will have been misread the same way each time."""
    figures = [verdict for verdict in verdicts if _LONG_FIGURE.search(verdict.text)]
    doubted = sum(verdict.doubt is not None for verdict in figures)
    if doubted < max(_FEWEST_DOUBTED, _POOR_PAGE * len(figures)):
        return verdicts
    reason = "OCR was unsure of many figures on its page"
    return [
        replace(v, doubt=v.doubt or reason) if re.search(r"\d", v.text) else v for v in verdicts
    ]


def _plain_word(reading: Reading, digit: float) -> str:
    """A word that Tesseract is sure of may still have a false capital or full stop."""
    suspect = _SUSPECT.search(reading.text)
    return respelt(fit(reading.text, reading.piece, digit).text if suspect else reading.text)


def _is_settled(piece: Piece, votes: list[_Vote], sharpness: Sharpness) -> bool:
    """Two readings are enough, unless they differ or they are of a coarse figure."""
    first, *others = votes
    if any(vote.text != first.text or not vote.fits for vote in others):
        return False
    sure = max(vote.confidence for vote in votes) >= _SURE_OF_FIGURE
    return sure and not (first.value and sharpness.is_coarse(piece.type.capital))


def _needs_checking(reading: Reading) -> bool:
    return reading.confidence < _SURE_OF_WORD or any(
        _MAY_BE_FIGURE.search(text) for text in (reading.text, respelt(reading.text))
    )


def _as_one(piece: Piece, words: list[Reading]) -> Reading:
    return Reading(piece, "".join(w.text for w in words), min(w.confidence for w in words))


def _vote(reading: Reading, digit: float, signed: bool, ink: Ink) -> _Vote:
    fitted = fit(respelt(reading.text), reading.piece, digit, signed)
    text = by_shape(respelt(fitted.text), reading.piece, ink)
    return _Vote(text, fitted.fits and not is_belied(text, reading.piece, ink), reading.confidence)


def _best(votes: list[_Vote]) -> _Vote:
    """Tesseract drops a point more often than it invents one, so "13" is a vote for "1.3" too."""

    def merit(vote: _Vote) -> tuple[bool, bool, bool, int, float]:
        texts = (vote.text, _INNER_POINT.sub("", vote.text))
        support = sum(each.text in texts for each in votes)
        return bool(vote.text), vote.fits, not has_unknown_word(vote.text), support, vote.confidence

    return max(votes, key=merit)


def _verdict(piece: Piece, votes: list[_Vote], sharpness: Sharpness) -> Verdict:
    best = _best(votes)
    if not re.search(r"\d", best.text):
        if _is_lost(piece, best, votes):
            return illegible(piece, best.text)
        return Verdict(piece, best.text)
    return Verdict(piece, best.text, _doubt(piece, best, votes, sharpness))


def illegible(piece: Piece, guess: str = "") -> Verdict:
    return Verdict(piece, guess + ILLEGIBLE, "OCR could not make it out")


def _is_lost(piece: Piece, best: _Vote, votes: list[_Vote]) -> bool:
    """Whether ink as large as a price was read as nothing, or as no two readings agree on."""
    if piece.box.width < _NARROWEST_PRICE * piece.type.capital or piece.raised:
        return False
    agreed = sum(vote.text == best.text for vote in votes) > 1
    return not re.search(r"[\w$¢%#*&]", best.text) or (
        not agreed and best.confidence < _SURE_OF_FIGURE
    )


def _doubt(piece: Piece, best: _Vote, votes: list[_Vote], sharpness: Sharpness) -> str | None:
    coarse = sharpness.is_coarse(piece.type.capital)
    # On a fine scan the ink can prove a reading wrong. On a coarse one, every reading counts.
    counted = [vote for vote in votes if vote.fits or (coarse and vote.text)]
    if rival := next((vote for vote in counted if vote.value != best.value), None):
        return f"OCR read it as {best.text}, and also as {rival.text}"
    if not best.fits:
        return f"OCR read it as {best.text}, which does not fit the ink"
    if _STROKE_FOR_DIGIT.search(best.text):
        return f"OCR read it as {best.text}, in which a stroke may be a 1"
    if len(counted) < 2:
        return f"OCR read it as {best.text} only once in {len(votes)} tries"
    if sharpness.is_illegible(piece.type.capital):
        return "the scan is too coarse to tell its digits apart for sure"
    if _WORDED.search(best.text):
        return None  # Tesseract's confidence is then in its spelling and spacing
    confidence = max(vote.confidence for vote in counted)
    if confidence < (_SURE_OF_COARSE_FIGURE if coarse else _SURE_OF_FIGURE):
        return f"OCR was only {confidence:.0f}% sure of it"
    return None
