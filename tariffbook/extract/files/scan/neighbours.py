"""Mend or doubt a word by the words beside it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from tariffbook.extract.files.scan.lexicon import is_known
from tariffbook.extract.files.scan.spelling import SWITCH_CODE, ordinal_ending, respelt
from tariffbook.extract.files.words import MISSPELT, Word

_DAY = re.compile(r"[Il|]{1,2}(?=,$)")  # I, in "July I, 2024"
_DAY_AND_POINT = re.compile(r"(?<![\d$.,])(?:[1-9]|[12]\d|3[01])\.$")
_NUMBERED = re.compile(r"(?i)page|sheet|leaf|no\.")
_SYMBOL = re.compile(r"[A-Z|]|\([A-Z]\)")  # R | (R), and a change bar
_BRACKETED_SYMBOL = re.compile(r"\([CDINRT]\)")
_PRICE_END = re.compile(r"\.\d\d|¢")
_LIKE_DOLLAR = re.compile(r"[Ss§358&]")
_CITED = re.compile(r"(?:Ord\.|Res\.|Code|C\.?F\.?R\.?|U\.S\.C\.)(?: No\.)?(?: [\d.-]+,?)?$")
_SECTION = re.compile(r"(?:\$ ?|[S58] )\d+(?!\d*\.00)")
_MARKER = re.compile(r"\([A-Za-z]\)")
_STEMS = ("1", "I", "(1)")
_THOUSANDS = re.compile(r"[(<>]{0,2}[1-9]\d{0,2}\.\d00")  # 4.000, whose comma has lost its tail
_QUANTITY = re.compile(r"(?i)(?:kwh?|kva|therms|[cm]cf|lumens?|feet|minutes)\W*")
_YEAR = re.compile(r"(?:19|20)\d\d\W?")
_HEAD = re.compile(r"[-(]{0,2}(?:\$[\d,]*\d|0|\$?[\d,]*\.\d*|[\d,]*\d)")  # $36 | 0.06 | 12.
_TAIL = re.compile(r"\d+(?:[¢%).,*]+|/[A-Za-z].*)?")  # 44 | 0631¢ | 49/kW
_DECIMAL = re.compile(r"[-($]{0,3}[\d,]*\.\d{2,}[¢)*]*")  # $18.91
_WHOLE = re.compile(r"[-($]{0,3}\d{2,}[¢)*]*")  # $1891
_SHORTEST_PRICE = 3
"""Characters. A shorter number above a column may be its heading, such as a term in months."""
_IN_CODE = 0.2
"""Lines. The letters of a code are closer than this, and two words are farther apart."""
_IN_WORD, _MOST_PARTS = 0.4, 3
"""Lines, and parts. A typewriter's space is wider."""
_ORDINAL = re.compile(r"\d{1,3}(?:st|nd|rd|th)")
_SAME_TABLE = 8
"""Lines."""
_NEXT_ROW = 2.6
"""Lines, which allows for a label that wraps."""
_ONE_SPACE = 1.7
"""Characters. A typewriter's point, once it has faded, leaves less paper than this."""


def with_parts_rejoined(words: Sequence[Word]) -> list[Word]:
    """Tesseract parts a code between two upright strokes, and a typed word at a narrow letter."""
    whole: list[Word] = []
    for word in words:
        whole.append(word)
        for count in range(2, min(len(whole), _MOST_PARTS) + 1):
            if joined := _as_one(whole[-count:]):
                whole[-count:] = [joined]
                break
    return whole


def _as_one(parts: Sequence[Word]) -> Word | None:
    first, last = parts[0], parts[-1]
    widest = max(b.x0 - a.x1 for a, b in pairwise(parts)) / last.height
    code = respelt("".join(part.text for part in parts))
    if widest < _IN_CODE and SWITCH_CODE.fullmatch(code):
        text: str | None = code
    else:
        level = len({part.raised for part in parts}) == 1
        text = _one_word([part.text for part in parts]) if level and widest < _IN_WORD else None
    doubt = next((part.doubt for part in parts if part.doubt not in (None, MISSPELT)), None)
    return replace(first, text=text, x1=last.x1, doubt=doubt) if text else None


def _one_word(texts: Sequence[str]) -> str | None:
    """What they spell together, if that is a word and they are not words apart."""
    first, *rest = texts
    word = first + ("".join(rest) if "".join(texts).isupper() else "".join(rest).lower())
    letters = [text.rstrip(":,.") for text in (word, *texts)]
    if _ORDINAL.fullmatch(word):
        return word
    words_apart = all(is_known(each) and len(each) > 1 for each in letters[1:])
    is_code = any(len(each) == 1 and each.isupper() for each in letters[2:])  # Rate S
    is_word = letters[0].isalpha() and letters[-1].isalpha() and is_known(letters[0])
    return word if is_word and not (words_apart or is_code) else None


def mend_row(words: Sequence[Word]) -> None:
    _mend_section_signs(words)
    for one, other in pairwise(words):
        if other.raised:
            _mend_ordinal(one, other)
        elif _YEAR.fullmatch(other.text) and (stems := _DAY.match(one.text)):
            one.text = "1" * len(stems[0]) + ","
        elif _YEAR.fullmatch(other.text) and _DAY_AND_POINT.search(one.text):
            one.text = one.text[:-1] + ","  # the comma of a date has lost its tail
        elif other.text == "I" and _NUMBERED.fullmatch(one.text):
            other.text, other.doubt = "1", "it may be a 1 or an I"
        elif _THOUSANDS.fullmatch(one.text) and _QUANTITY.fullmatch(other.text):
            one.text = one.text.replace(".", ",")
        elif _may_be_one_figure(one, other):
            doubt = f"{one.text} {other.text} may be one figure"
            one.doubt, other.doubt = one.doubt or doubt, other.doubt or doubt


def _mend_section_signs(words: Sequence[Word]) -> None:
    """Tesseract reads the § of "Ord. No. 12, § 3" as a dollar sign or a 5."""
    for index, word in enumerate(words):
        before, after = (" ".join(w.text for w in side) for side in (words[:index], words[index:]))
        if _CITED.search(before[-40:]) and _SECTION.match(after):
            word.text, word.doubt = f"§{word.text[1:]}", None


def mend_symbols(rows: Sequence[Sequence[Word]]) -> None:
    """Among symbols of change, a 1 is an I; and if they are bracketed, a bare stem is a bar."""
    ends = [row[-1] for row in rows if len(row) == 1 or row[-1].x0 - row[-2].x1 > row[-1].height]
    for word in (each for each in ends if each.text in _STEMS):
        column = [
            each.text
            for each in ends
            if each.text not in _STEMS
            and each.x0 - word.height < word.x0 < each.x1 + word.height
            and abs(each.top - word.top) < _SAME_TABLE * word.height
        ]
        if not column or not all(map(_SYMBOL.fullmatch, column)):
            continue
        is_bar = len(word.text) == 1 and all(text[0] in "(|" for text in column)
        word.text, word.doubt = "|" if is_bar else word.text.replace("1", "I"), None


def mend_increases(rows: Sequence[Sequence[Word]]) -> None:
    """After a price, "(1)" is the symbol (I) if the page has no such footnote.

    It must also stand apart in the margin, unless the page has other symbols.
    """
    texts = {word.text for row in rows for word in row[1:]}
    lower = rows[len(rows) // 2 :]
    footnoted = "(2)" in texts or any(row[0].text.strip("().") == "1" for row in lower)
    marked = any(map(_BRACKETED_SYMBOL.fullmatch, texts))
    right = max((row[-1].x1 for row in rows), default=0)
    for price, word in () if footnoted else (pair for row in rows for pair in pairwise(row)):
        in_margin = word.x0 - price.x1 > word.height > right - word.x1
        after_price = _PRICE_END.search(price.text) and not word.raised
        if word.text in ("(1)", "(l)") and after_price and (marked or in_margin):
            word.text, word.doubt = "(I)", None


def mend_dollars(rows: Sequence[Sequence[Word]]) -> None:
    """A lone S or 5 before a price is a dollar sign, if it stands in a column of them."""
    signs = [word for row in rows for word in row if word.text == "$"]
    words = [word for row in rows for word in row]
    prices = [word for word in words if _DECIMAL.fullmatch(word.text)]
    for word in (each for each in words if _LIKE_DOLLAR.fullmatch(each.text)):
        level = any(p.x0 > word.x1 and abs(p.bottom - word.bottom) < p.height / 2 for p in prices)
        column = [sign for sign in signs if abs(sign.x0 - word.x0) < word.height / 4]
        if level and sum(abs(s.top - word.top) < _SAME_TABLE * word.height for s in column) > 1:
            word.text, word.doubt, word.raised = "$", None, False


def mend_markers(rows: Sequence[Sequence[Word]]) -> None:
    """A small c looks like a capital, so "(C)" under "(b)" is the next of that list."""
    last: Word | None = None
    for word in (row[0] for row in rows if row and _MARKER.fullmatch(row[0].text)):
        follows = last and ord(word.text[1].lower()) == ord(last.text[1]) + 1
        if last and follows and abs(word.x0 - last.x0) < word.height:
            word.text = word.text.lower()
        last = word if word.text.islower() else last


def doubt_lost_points(words: Sequence[Word]) -> None:
    """A whole number in a column of decimals may have lost its point to a digit that it touched."""
    decimals = [word for word in words if _DECIMAL.fullmatch(word.text)]
    for word in words:
        if word.doubt or word.raised or not _WHOLE.fullmatch(word.text):
            continue
        column = [each for each in decimals if _is_next_in_column(word, each)]
        may_head_it = len(word.text) < _SHORTEST_PRICE or _YEAR.fullmatch(word.text)
        if any(each.top < word.top or not may_head_it for each in column):
            word.doubt = "it has no decimal point, unlike the figure next to it in its column"
        elif any(_is_twin_in_row(word, each) for each in decimals):
            word.doubt = "it has no decimal point, but is as wide as a figure in its row that has"


def _is_twin_in_row(whole: Word, decimal: Word) -> bool:
    level = abs(whole.top - decimal.top) < whole.height / 3
    as_wide = abs((whole.x1 - whole.x0) - (decimal.x1 - decimal.x0)) < whole.height / 8
    return level and as_wide and len(decimal.text) == len(whole.text) + 1


def _is_next_in_column(one: Word, other: Word) -> bool:
    near = one.height / 2 < abs(one.top - other.top) < _NEXT_ROW * one.height
    aligned = min(abs(one.x0 - other.x0), abs(one.x1 - other.x1)) < one.height / 4
    as_long = abs((one.x1 - one.x0) - (other.x1 - other.x0)) < one.height
    return near and aligned and as_long


def _mend_ordinal(number: Word, raised: Word) -> None:
    """After a whole number, raised letters can only be its ordinal ending."""
    if re.fullmatch(r"\d{1,3}", number.text) and not re.search(r"[\d()]", raised.text):
        raised.text = ordinal_ending(int(number.text))


def _may_be_one_figure(one: Word, other: Word) -> bool:
    """A price whose point has faded, or that was parted at a narrow digit, looks like two."""
    if one.raised or not (_HEAD.fullmatch(one.text) and _TAIL.fullmatch(other.text)):
        return False
    letter = (one.x1 - one.x0 + other.x1 - other.x0) / (len(one.text) + len(other.text))
    dated = one.text.isdigit() and int(one.text) > 0 and _YEAR.fullmatch(other.text)
    return other.x0 - one.x1 < _ONE_SPACE * letter and not dated
