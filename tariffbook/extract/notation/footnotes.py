"""Footnotes, and the marks that point to them."""

import re
from functools import lru_cache

from tariffbook.extract.files.markup import MARK

SIGNS = r"\*{1,4}|[†‡#]{1,3}"
# "** See the ..." | "^{1} Applies ..." | "Note 2: ..." | "[3] ..."
_NOTE = re.compile(
    rf"(?:\^\{{([^{{}}]+)\}}|({SIGNS})|(?i:(?:Foot)?note) ?(\d{{0,2}}|[A-Z]) ?[:.–-]"
    rf"|\[(\d)\])\s*(?:[-–] )?(?=[A-Za-z\"“$])"
)
_NUMBERED = re.compile(r"\(?(\d{1,2})[.)]\s+")
_POINTER = re.compile(
    rf"({SIGNS})(?=[\s,)]|$)|\(?(?:(?i:See) )?\b(?i:(?:Foot)?notes?) (\d{{1,2}}|[A-Z])\b"
    r"(?i:[.,]? (?:below|above)(?=\)))?\)?"
    rf"|(?<=[a-z\d)])(?: (?=.{3}$))?[(\[](\d)[)\]]"
)


def read_note(text: str, below_rule: bool = False) -> tuple[str, str] | None:
    """A footnote's mark and its words. "(1)" starts one only below the page's footnote rule."""
    match = _NOTE.match(text) or (_NUMBERED.match(text) if below_rule else None)
    return (match[match.lastindex or 0], text[match.end() :]) if match else None


@lru_cache(maxsize=1024)
def marks_in(text: str) -> tuple[str, ...]:
    raised = [mark for marks in MARK.findall(text) for mark in marks.split(",")]
    return (
        *raised,
        *(match[match.lastindex or 0] for match in _POINTER.finditer(MARK.sub("", text))),
    )


@lru_cache(maxsize=1024)
def without_marks(text: str) -> str:
    return " ".join(_POINTER.sub("", MARK.sub("", text)).split())
