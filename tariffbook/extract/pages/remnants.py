"""What is left of the frames in a text that has no page breaks."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise

from tariffbook.extract.files.layout import Line
from tariffbook.extract.notation.dates import DATE
from tariffbook.extract.notation.markers import read_marker
from tariffbook.extract.pages.labels import POSSIBLE, Labelled, label_reader, without_figures
from tariffbook.extract.pages.slots import slot_finder
from tariffbook.extract.pages.wording import PRICE, Wording, lower_case_words, wording_reader
from tariffbook.schema.vocabulary import Vocabulary

# "Issued by: Counsel" | "410 Main Street, Suite 9" | "Macon, GA 31201"
_SIGNATURE = re.compile(
    r"(?:Issued )?by\b:?.{0,90}|d/b/a .{1,60}|.{0,90}[a-z.],? \d{5}(?:-\d{4})?"
    r"|(?:P\.?O\.? Box|\d{1,6}) .{0,50}\b(?-i:Street|St|Road|Rd|Avenue|Ave|Drive|Dr|Blvd"
    r"|Boulevard|Parkway|Way|Suite)\b.{0,30}",
    re.I,
)
_TARIFF_NAME = re.compile(r".{0,50}\b(?:tariff|[A-Z]\.[A-Z]\.[A-Z]\.)\s.{0,20}No\.? ?\d+\w?", re.I)
# "5. CONTRACTS" | "2. GENERAL RULES (Cont'd)"
_CAPITAL_SECTION = re.compile(r"\d{1,2}\. [A-Z][A-Z ,&/-]{4,70}(?:\(.{0,14}\))?$")
# "JUL 2 - 2013" | "NOV 1 3 1997", as a rubber stamp prints it
_STAMPED_DATE = re.compile(r"[A-Z]{3}\.? ?\d ?\d?[ ,-]{0,3}(?:19|20)\d\d")
_BARE_RATE = re.compile(r"\(?[\d,]*\.\d{2,}\)?(?: ?\([A-Z]\)|\^\{.*\}|\*+)?")  # .0093 | 4.10 (R)
_SEEDS = ("name", "issued", "transmittal")
_LONGEST_LINE = 160
_STRAY_WORDS = 2
"""How many words in lower case may share a line with a figure of the frame."""
_LABEL_GAP = 45
"""The most characters from the start of a label to its date."""


def could_be_furniture(line: Line) -> bool:
    """Headings, prices and sentences repeat at page edges too, but belong to the body."""
    text = line.text
    if len(text) > 130 or _has_price(line) or text.startswith(("*", "^", "Note")):
        return False
    marker = read_marker(text)
    return not (marker and marker.title and marker.style != "A.") and "cont'd" not in text.lower()


def _has_price(line: Line) -> bool:
    bare = any(_BARE_RATE.fullmatch(cell.text) for cell in line.cells[1:])
    return bare or "$" in line.text or bool(PRICE.search(line.text))


def names_page(line: Line, vocabulary: Vocabulary) -> bool:
    """Whether the line is a page's revision and number, with at most a name beside them."""
    text = line.text
    figures = label_reader(vocabulary).read(text) if len(text) <= _LONGEST_LINE else ()
    if not {"number", "revision"} <= {each.role for each in figures}:
        return False
    rest = without_figures(text, figures)
    return lower_case_words(rest) <= _STRAY_WORDS and not read_marker(text)


def opens_section(line: Line) -> bool:
    marker = read_marker(line.text)
    return bool(marker and marker.style == "section" and len(line.cells) < 4)


def furniture_kinds(lines: list[Line], vocabulary: Vocabulary) -> list[str | None]:
    """What each line is, if it is part of a header or footer."""
    stamped = vocabulary.words["commission_stamp"]
    own = [_own_kind(line, vocabulary) for line in lines]
    for index, kind in _boxes(lines, own, vocabulary):
        own[index : index + 2] = kind, kind
    for index, line in enumerate(lines[:-1]):
        if own[index + 1] == "name" and wording_reader(vocabulary).is_division(line.text):
            own[index] = "name"
    kinds = [kind if kind in _SEEDS else None for kind in own]
    sections = [opens_section(line) or bool(_CAPITAL_SECTION.match(line.text)) for line in lines]
    places: dict[str, list[int]] = {}
    for index, line in enumerate(lines):
        if (
            not own[index]
            and len(line.text) < 80
            and len(line.cells) < 3
            and could_be_furniture(line)
        ):
            places.setdefault(line.text.rstrip(" .,"), []).append(index)
    repeated = [found for text, found in places.items() if len(found) > 1 and len(text) > 5]
    weak = [index for index, kind in enumerate(own) if kind and kind not in _SEEDS]

    def touches(index: int) -> bool:
        after = index + 1 < len(lines) and (kinds[index + 1] or sections[index + 1])
        last = index + 1 == len(lines) and own[index] == "signature"
        return bool(after or last or (index and kinds[index - 1]))

    if not _dates_stand_bare(lines, own, touches, vocabulary):
        weak = [index for index in weak if own[index] != "date"]
    pages = max(own.count("issued"), sum(sections))
    for _ in range(6):
        for index in (*weak, *reversed(weak)):
            if touches(index) or lines[index].text.lower() in ("by:", "by"):
                kinds[index] = own[index]
        for found in repeated:
            beside = sum(map(touches, found))
            if not kinds[found[0]] and beside >= max(0.6 * len(found), min(4, max(2, pages / 3))):
                leads = sum(
                    i + 1 < len(lines)
                    and not (kinds[i + 1] or own[i + 1])
                    and own[i + 2 : i + 3] != ["issued"]  # a commission's stamp, over the footer
                    for i in found
                )
                heads = 2 * leads > len(found) and not stamped.within(lines[found[0]].text)
                for index in found:
                    kinds[index] = "head" if heads else "running"
    _join_to_names(lines, kinds)
    return kinds


def _boxes(
    lines: list[Line], own: list[str | None], vocabulary: Vocabulary
) -> Iterator[tuple[int, str]]:
    """The first of each two lines that hold labels over their figures, or under them."""
    labels = label_reader(vocabulary)
    for index, (line, below) in enumerate(pairwise(lines)):
        if own[index] or own[index + 1] or not 1 < len(line.cells) == len(below.cells) < 5:
            continue
        if not any(
            labels.date_label.search(each.text) or labels.cancels.search(each.text)
            for each in (line, below)
        ):
            continue
        figures = [
            slot.figure
            for slot in slot_finder(vocabulary).find([line, below])
            if len({row for row, _ in slot.places}) == 2
        ]
        roles = {figure.role for figure in figures}
        if {"number", "revision"} <= roles or {"issued", "effective"} <= roles:
            yield index, "name" if "number" in roles else "issued"


def _dates_stand_bare(
    lines: list[Line], own: list[str | None], touches: Callable[[int], bool], vocabulary: Vocabulary
) -> bool:
    """Whether the frames print "Effective May 1, 2020" alone, as otherwise only rows do."""
    beside = sum(kind == "date" and touches(index) for index, kind in enumerate(own))
    otherwise = sum(
        any(each.role == "effective" for each in label_reader(vocabulary).read(line.text))
        for line, kind in zip(lines, own, strict=True)
        if kind in ("issued", "effective")
    )
    return beside > otherwise or 0 < 2 * otherwise < own.count("issued")


def _join_to_names(lines: list[Line], kinds: list[str | None]) -> None:
    """A few words just before a page's name, or between its dates, are furniture too."""
    groups = [list(g) for _, g in groupby(range(len(lines)), lambda index: kinds[index] is None)]
    for before, gap, after in zip([[], *groups], groups, groups[1:], strict=False):
        above, below = ({kinds[index] for index in group} for group in (before, after))
        slight = len(gap) <= 2 and all(
            len(line.cells) == 1 and len(line.text) < 60 and could_be_furniture(line)
            for line in lines[gap[0] : gap[-1] + 1]
        )
        closed = not before or ("issued" in above and "name" not in above)
        inside = "issued" in above - below and "effective" in below - above
        if not kinds[gap[0]] and slight and (inside or (closed and "name" in below)):
            for index in gap:
                kinds[index] = "running"


def _own_kind(line: Line, vocabulary: Vocabulary) -> str | None:
    text = line.text
    if len(text) > _LONGEST_LINE or _has_price(line):
        return None
    if len(line.cells) < 4 and names_page(line, vocabulary):
        return "name"
    figures = label_reader(vocabulary).read(text)
    words = len(text.split())
    if kind := _date_kind(text, figures):
        return kind if len(line.cells) <= 4 and words <= 18 else None
    if words < 9 and any(each.role == "transmittal" for each in figures):
        return "transmittal"
    if _names_in_part(line, figures, vocabulary):
        return "name"
    signs = wording_reader(vocabulary).of(text) is Wording.IMPRINT and not text.endswith(".")
    if signs or DATE.fullmatch(text) or _STAMPED_DATE.fullmatch(text):
        return "signature"
    return "signature" if _SIGNATURE.fullmatch(text) or _TARIFF_NAME.fullmatch(text) else None


def _date_kind(text: str, figures: tuple[Labelled, ...]) -> str | None:
    """A "date" is an effective date with no colon, which a row of prices can have too."""
    dates = [
        each
        for each in figures
        if each.role in ("issued", "effective") and each.weight > POSSIBLE
        if each.at - each.start <= _LABEL_GAP and not (each.cancelled or each.doubtful)
    ]
    if any(each.role == "issued" for each in dates):
        return "issued"
    if not dates or lower_case_words(without_figures(text, figures)) > _STRAY_WORDS:
        return None
    return "effective" if ":" in text[dates[0].start : dates[0].at] else "date"


def _names_in_part(line: Line, figures: tuple[Labelled, ...], vocabulary: Vocabulary) -> bool:
    """Whether the line has a page's number or its revision, alone or beside a name."""
    named = [each for each in figures if each.role in ("number", "revision")]
    if not named or named[0].form == "title" or not line.text[named[0].end - 1].isdigit():
        return False
    rest = label_reader(vocabulary).cancels.sub("", without_figures(line.text, figures)).strip(" ,")
    if not rest:
        return len(line.cells) == 1
    words = wording_reader(vocabulary)
    beside_name = words.of(rest) is Wording.NAME and not words.is_running_head(rest)
    return beside_name and len(line.cells) < 3 and not words.is_division(rest)
