"""Whether a band is two tables side by side, or one table with words between its prices."""

import re
from collections.abc import Sequence

from tariffbook.extract.arrangement.bands import Band, Parted
from tariffbook.extract.arrangement.strips import WORDS, Side, is_unit
from tariffbook.extract.files.layout import Cell, middle
from tariffbook.extract.notation.dates import DATE
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.notation.money import amounts
from tariffbook.extract.tables.regions import is_code
from tariffbook.extract.tables.tiers import BLOCK
from tariffbook.schema.vocabulary import Vocabulary

_DESCRIBED = 4
"""Words, as in "$0.12 per on-peak kWh". With fewer, a price leans on a row label."""
_CENTRED = 5
"""Letters that a title may be off its panel's centre."""
_NUMBER = re.compile(r"[$¢\d.,]+")


def is_two_tables(band: Band, vocabulary: Vocabulary) -> bool:
    if band.in_table:
        return False
    rows = [row for row in band.rows if row.both_priced]
    if not band.seed.left.labels:
        return _is_titled(band) and _lists_stand_alone(band, rows)
    if _shares_row_labels(band, rows):
        return False
    if any(len(row.strip.lines) > 1 and row.left.cells[0].box for row in rows):
        return True  # each has borders of its own
    if any(_repeats_label_header(row, band.seed) for row in band.head):
        return True
    if _is_titled(band) and _is_count(band.seed.left) >= _is_count(band.seed.right):
        return True
    if len(rows) < 2 or not _are_labels([row.right for row in rows], vocabulary):
        return False
    headers = [row for row in band.head if row.right]
    alike = not headers or any(_repeats_price_header(row) for row in headers)
    return _repeats_labels(rows) or (alike and _are_of_one_sort(rows))


def _shares_row_labels(band: Band, rows: Sequence[Parted]) -> bool:
    """Whether the left side has one more column of labels, which then serves both sides."""
    left = max((row.left.labels for row in rows), key=len)
    if len(left) <= max(len(row.right.labels) for row in rows):
        return False
    if _repeats_labels(rows) or not _is_titled(band):
        return True
    title = next(row.left for row in band.rows if row.left).cells[0]
    whole = left[0].x0, band.seed.left.prices[-1].x1
    return title.span[0] > left[0].x1 and not _is_centred(title, whole, band)


def _is_count(row: Side) -> bool:
    """Whether it starts with a bare number, which between two prices is usually a quantity."""
    return bool(_NUMBER.fullmatch(row.cells[0].text))


def _is_titled(band: Band) -> bool:
    """Whether each side opens with a title of its own, which is more than its prices' header."""
    left = next(row.left for row in band.rows if row.left)
    right = next(row.right for row in band.rows if row.right)
    if left.is_words and right.is_words and _are_numbered_alike(left, right):
        return True
    if not (left.is_words and right.is_words and len(left.cells) == 1):
        return False
    first, *further = right.cells
    beyond = all(cell.span[0] > band.seed.right.prices[0].x0 for cell in further[:1])
    only_titles = not further or (beyond and len(band.seed.right.prices) > len(further))
    covered = _covers(left.cells[0], band.seed.left, band) and _covers(first, band.seed.right, band)
    return only_titles and covered


def _are_numbered_alike(left: Side, right: Side) -> bool:
    """As "(1) Originating" and "(2) Terminating" are, unlike the bare numbers of columns."""
    ours, theirs = read_marker(left.text), read_marker(right.text)
    if not (ours and theirs and ours.title and theirs.title) or len(left.cells) > 2:
        return False
    return ours.style == theirs.style and not read_marker(ours.title) and len(right.cells) <= 2


def _covers(title: Cell, row: Side, band: Band) -> bool:
    """Whether a title starts over a row's label, or is centred over the whole row."""
    first, price = row.cells[0], row.prices[0]
    if title.span[0] < max(first.x1, middle((first.x0, price.x0))):
        return True
    return any(_is_centred(title, (first.x0, each.x1), band) for each in row.prices)


def _is_centred(title: Cell, over: tuple[float, float], band: Band) -> bool:
    return abs(middle(title.span) - middle(over)) < _CENTRED * band.seed.strip.line.letter


def _lists_stand_alone(band: Band, rows: Sequence[Parted]) -> bool:
    """Where prices come first, each side must say for itself what they are for."""
    if any(row.opens_both and _same(row.left.cells[0], row.right.cells[0]) for row in band.rows):
        return True
    sides = [side for row in rows for side in (row.left, row.right)]
    described = (WORDS in side.shape or len(side.text.split()) >= _DESCRIBED for side in sides)
    several = len(rows) > 1 or sum(bool(each.currency) for each in amounts(sides[0].text)) > 1
    return several and all(described)


def _same(ours: Cell, theirs: Cell) -> bool:
    """Whether they are one title, and not one unit."""
    return ours.text == theirs.text and not ours.text[0].islower()


def _repeats_label_header(row: Parted, seed: Parted) -> bool:
    """ "Month  Rate  Month  Rate"."""
    if not (row.left and row.right and _same(row.left.cells[0], row.right.cells[0])):
        return False
    return row.left.cells[0].x1 < seed.left.prices[0].x0 and len(row.left.cells) > 1


def _repeats_price_header(row: Parted) -> bool:
    """ "Lamp  Rate  Pole  Rate"."""
    last = len(row.left.cells) - 1
    return 0 <= last < len(row.right.cells) and _same(row.left.cells[last], row.right.cells[last])


def _are_labels(sides: Sequence[Side], vocabulary: Vocabulary) -> bool:
    """Unlike a column of codes, dates or counts, labels are words, and differ from row to row."""
    texts = {side.labels[0].text for side in sides if side.labels}
    instead = vocabulary.words["instead_of_price"]
    others = (is_code, DATE.fullmatch, _NUMBER.fullmatch, instead.opens)
    worded = [text for text in texts if not any(test(text) for test in others)]
    named = [text for text in worded if BLOCK.match(text) or not is_unit(text, vocabulary)]
    return 2 * sum(not text[0].islower() for text in named) > len(sides)


def _repeats_labels(rows: Sequence[Parted]) -> bool:
    """Whether half of the rows have the same words on both sides, whatever their numbers."""

    def words(cell: Cell) -> list[str]:
        return _NUMBER.sub("", cell.text).lower().split()

    labelled = (row for row in rows if row.right.labels)
    same = sum(words(row.right.labels[0]) in map(words, row.left.labels) for row in labelled)
    return 2 * same >= len(rows)


def _are_of_one_sort(rows: Sequence[Parted]) -> bool:
    """Not so where the left side names classes, and the right only the blocks of each."""
    on_left = any(BLOCK.match(row.left.text) for row in rows)
    return on_left or not all(BLOCK.match(row.right.text) for row in rows)
