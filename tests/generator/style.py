"""A house style: every choice about how a tariff looks, drawn from a seed."""

from dataclasses import dataclass
from random import Random
from typing import TypeVar

T = TypeVar("T")

FORMS = ("text", "ocr", "pdf", "word", "utility", "utility")
"""Taken in turn, so that any six seeds in a row cover them all. A utility tariff is a PDF."""

LAYOUTS_FROM = 100_000
"""The first seed that may set blocks beside each other. Lower seeds keep their pages."""


@dataclass(frozen=True)
class Style:
    form: str

    # The frame
    stamp: str
    """A key of `stamps.IDENTITIES`, or "boxed" for labels and values on separate lines."""
    stamp_place: str
    stamp_left: bool
    cancels: str
    """The verb of the line that names the cancelled revision; empty for no such line."""
    date_labels: tuple[str, str]
    dates_place: str
    dates_shape: str
    date_spelling: str
    """A key of `wording.DATE_SPELLINGS`."""
    order_line: bool
    """A footer that cites a commission's order, with that order's date."""
    rubber_stamp: bool
    page_numbers: str
    title_page: bool
    check_sheet_columns: int
    """Lists side by side; 0 for no check sheet."""

    # The outline
    numbering: tuple[str, ...]
    """Patterns for the levels below the decimal ones; empty for a title with no number."""
    continued: str
    """Which headings a following page repeats: "all", "chapter" or "none"."""
    continued_word: str
    heading_in_row: bool
    tight: bool
    """No blank line between tables, or between a table and its heading."""

    # Tables
    parents: str
    """Children are "indented", "flush", or beside a parent that has a "column" of its own."""
    label_width: int
    price_line: str
    """The line of a wrapped label that has the price: "first" or "last"."""
    leaders: bool
    run_in: bool
    """A price list is not aligned: "Customer Charge: $9.50 per month"."""
    stretched: bool
    """Tables fill the page's width, which may leave a price far from its label."""
    rules: str
    price_align: str
    unit_place: str
    asides_right: bool
    repeat_header: bool
    capitals: bool
    short_forms: bool

    # Figures
    dollars: str
    """Where the sign is: "each", "first" row, "apart" from its figure, "header" or "none"."""
    cents: str
    """How cents are shown: "never", "sign", "word", "first" row, "header" or "note"."""
    credits: str
    leading_zero: bool

    # Margins and footnotes
    symbols: str
    """In the "margin", "bare" there, joined by "bars", "inline", or "adrift" from their rows."""
    note_marks: tuple[str, ...]
    notes_at_foot: bool

    # The medium
    page_lines: int
    font: str
    size: float
    gap: int
    """Characters between columns."""
    pipes: bool
    """OCR tables are Markdown; otherwise they are tab-separated."""
    damaged: bool

    # The layout of a PDF or a text
    abreast: bool = False
    """Two short tables stand side by side, each under its heading."""
    hanging: bool = False
    """Headings wrap in a narrow column, left of what they head."""

    @property
    def utility(self) -> bool:
        return self.form == "utility"


_DATE_LABELS = (
    ("Issued", "Effective"),
    ("Issued", "Effective"),
    ("ISSUED", "EFFECTIVE"),
    ("Issue Date", "Effective Date"),
    ("Date of Issue", "Date Effective"),
    ("Filed", "Effective"),
    ("Issued", "Effective for service on and after"),
)
_ACCESS_NUMBERING = (
    ("A.", "1."),
    ("(A)", "(1)"),
    ("A.", "(1)"),
    ("A.", ""),
    ("", ""),
    ("1.1",) * 2,
)
_UTILITY_NUMBERING = (("", ""), ("", ""), ("A.", "(1)"), ("I.", "A."), ("1.", "(a)"))
_NOTE_MARKS = (("*", "**", "#"), ("(1)", "(2)", "(3)"), ("[1]", "[2]", "[3]"), ("¹", "²", "³"))


def draw_style(seed: int) -> Style:
    rng = Random(f"style {seed}")
    form = FORMS[seed % len(FORMS)]
    utility, ocr = form == "utility", form == "ocr"

    def pick(*choices: T) -> T:
        return rng.choice(choices)

    def weigh(**weights: float) -> str:
        return rng.choices(list(weights), list(weights.values()))[0]

    def chance(share: float) -> bool:
        return rng.random() < share

    stamp = weigh(page=4, sheet=3, leaf=2, revision_of=1, suffix=1, boxed=1.5, unrevised=utility)
    unchecked = stamp == "unrevised" or chance(0.6 if utility else 0.1)
    continued = weigh(all=6, chapter=2, none=1)
    cents = weigh(never=4 if utility else 60, sign=2, word=0.5, first=0.7, header=1.5, note=1)
    # Beside a note that says "cents", a bare figure in dollars would be a guess.
    dollars = weigh(each=5, first=1.5, apart=1.5, header=1, none=cents != "note")
    return Style(
        form=form,
        stamp=stamp,
        stamp_place=weigh(header=5, footer=not ocr),
        stamp_left=chance(0.2),
        cancels=pick("Cancels", "Cancels", "Canceling", "Superseding", "Replaces", ""),
        date_labels=pick(*_DATE_LABELS),
        dates_place=weigh(footer=3, header=1),
        dates_shape=weigh(across=5, stacked=2, label_above=1, label_below=not ocr and 0.5),
        date_spelling=weigh(long=8, short=1, capitals=1, slashes=2, two_digit=1, dashes=1, day=0.5),
        order_line=chance(0.35),
        rubber_stamp=form in ("pdf", "utility") and chance(0.2),
        page_numbers=weigh(plain=3, inserted=2, by_chapter=1.5),
        title_page=chance(0.4 if utility else 0.8),
        check_sheet_columns=0 if unchecked else pick(1, 2, 3),
        numbering=pick(*(_UTILITY_NUMBERING if utility else _ACCESS_NUMBERING)),
        continued=continued,
        continued_word=pick("(Cont'd)", "(Cont'd.)", "(Continued)", "(cont.)", "- Continued"),
        heading_in_row=form in ("ocr", "word") and chance(0.35),
        tight=chance(0.3),
        parents=weigh(indented=4, flush=2, column=1),
        label_width=pick(26, 34, 60, 60),
        price_line=weigh(last=3, first=1),
        leaders=chance(0.3),
        run_in=utility and chance(0.3),
        stretched=chance(0.4),
        rules=weigh(none=3, half=2, full=2),
        price_align=weigh(right=3, left=1, centre=1),
        unit_place=weigh(comma=2, brackets=1, dash=1, after_price=2),
        asides_right=chance(0.3),
        repeat_header=continued != "all" or chance(0.75),
        capitals=chance(0.2),
        short_forms=chance(0.3),
        dollars=dollars,
        cents=cents,
        credits=weigh(brackets=2, inner_brackets=1, minus=2),
        leading_zero=chance(0.85),
        symbols=weigh(margin=3, bare=2 if utility else 0.7, bars=2, inline=2, adrift=2 * ocr),
        note_marks=pick(*_NOTE_MARKS),
        notes_at_foot=chance(0.5),
        page_lines=rng.randint(28, 42) if utility else rng.randint(32, 50),
        font=weigh(Times=3, Helvetica=2, Courier=1),
        size=pick(9.0, 10.0, 10.0, 11.0),
        gap=pick(2, 3, 4, 6),
        pipes=chance(0.5),
        damaged=ocr and chance(0.6),
        abreast=seed >= LAYOUTS_FROM and chance(0.5),
        hanging=seed >= LAYOUTS_FROM and utility and chance(0.4),
    )
