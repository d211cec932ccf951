"""Mend the look-alikes that Tesseract swaps: O and 0, I, l and 1, S and $."""

import re
from collections.abc import Callable

from tariffbook.schema.page_numbers import revision_name

_AS_DIGITS = str.maketrans("OoQIl|!]", "00011111")
# $O.O25 | 1,2l0.00¢ | Ol/01/25, with what stands before and after it
_FIGURE = re.compile(
    r"(?P<lead>[-(]{0,2}\$?[-(]?)(?P<digits>[\dOoQIl|.,/]*[\dOo](?:[\dOoQIl|!](?![a-z]))*)"
    r"(?P<rest>(?:[¢%),.:;]|/[A-Za-z]).*|)"
)
_SIGNED = re.compile(r"^([-(]?)S(?=\(?[\dO]*[.,][\dO]{2})")  # S4.10
_CENTS = re.compile(r"(?<=\d)(?:[€£]|[¢c€]¢|¢[c€])")
SWITCH_CODE = re.compile(r"[A-Z]{6}[A-Z\d]{2}[A-Z][A-Z\d]\d")  # ALBYNYXADS0
_CODE = re.compile(r"[A-Z][A-Za-z\d$]{7}[DR][Ss$5]+([Oo0]+|[1Il])")  # ALBYNYXADS0
_SPELLINGS: list[tuple[re.Pattern[str], str | Callable[[re.Match[str]], str]]] = [
    (re.compile(pattern), right)
    for pattern, right in (
        (r"^\$(?=[a-z]{4}|[A-Z]{4})", "S"),  # $chedule
        (r"(?<=\d)\.\.(?=\d)", "."),
        (r"(?<=[$.])/(?=\d)|(?<=\d)/(?=¢)", "1"),  # in italics
        (r"(?<=[A-Z]{2})(?<!US)\$(?=\w)", "S"),  # an underline gives S and O a tail
        (r"^Q(?=[a-tv-z]{2})", "O"),
        (r"^\([!|]\)$", "(I)"),
        (r"^R[1lI]([RI])$", r"R/\1"),
        (r"^(\W?)Jun[co]\b", r"\1June"),
        (r"(?<=\$\d):(?=\d\d)", "."),  # a speck above the point
        (r"(?<=[a-z]{3}[tcr]ia)[\]|!]$", "l"),  # Commercia]
        (r"(?<![A-Za-z])(?:kK|Kk)(?=[WV])", "k"),
        (r"^[“”‘’°]+(?=\$?\d*\.\d)|(?<=\.\d\d)(\d*)[“”‘’°]+$", r"\1"),  # a speck beside a price
        (r"^\\[NV]\b", "W"),
        (r"^(\d{1,2}|[Il]) ?of ?(\d{1,2})$", lambda n: f"{n[1].translate(_AS_DIGITS)} of {n[2]}"),
        (r"^/(?=\d+\.\d)", "/ "),  # the second of "2.54 / 2.45"
        (r"^No,$", "No."),
        (
            r"^(\d\d?)(?:[-*~+=]{1,2})(\d\d?)(?:[-*~+=]{1,2})((?:19|20)\d\d)$",
            r"\1-\2-\3",
        ),  # a speck
        (r"^[Iil|]st\b", "1st"),
        (r"(?<=[a-z]{2})[.‘](?=[a-z]{2})(?!com|coop|org|gov|net|us\b|pdf|htm)", " "),  # a speck
        (r"(?<=\d,)(?=(?:19|20)\d\d\W?$)", " "),  # 1,2021
        (r"(?<=[A-Za-z]{3})(?=\d\d?,(?: |$))", " "),  # April1,
        (
            r"\b(Type|Class|Part|Zone|Tier|Phase)([Il!]{1,3})(?=[A-Z]{2}|$)",
            lambda name: f"{name[1]} {'I' * len(name[2])} ",
        ),
        (r"^(I{2,3})(?=[A-Z]{3})", r"\1 "),
        (r"(?<=[a-z])q(?=[aeiory])", "g"),  # an underline hides its hook
        (r"^1(?=[nsft]$)", "i"),
        (r"^(\W*\d{1,3})\.(?=\d{3}\.\d\d\W*$)", r"\1,"),  # $1.586.13
        (r"^(\W*0),(?=\d\d)", r"\1."),  # 0,0038
        (r"\((?:S\$|\$S)\)", "($)"),
        (r"\b[8BS$&3]{1,2}[Y¥]{2,3}\b", "8YY"),
        (r"\b(D[S$]-?)[Il|!\]1]{1,2}(?!\w)", r"\g<1>1"),
        (r"\b(DS-?)O\b", r"\g<1>0"),
        (r"^l(?=owa|ndiana|daho|llinois|ssue|nc\b|nter|ntra|nstall|nform|nitial|CB)", "I"),
        (r"^(I{1,2})[\]!](?=[.,]$)", r"\1I"),
        (r"^[Il|]{2,3}(?=[.,)]?$)", lambda stems: "I" * len(stems[0])),
        (r"^[l|](?=V\.$)", "I"),
        (r"\bkw(?=h?s?\b)|\bK[wW](?=h\b)", "kW"),
        (r"(?<=[a-z])1(?=[a-z]{2})", "i"),
        (r"(?<=\d\.\d)[\]|]$", "1"),
        (r"^[{\[](\w{1,2})\)|^\((\w{1,2})[}\]]", r"(\1\2)"),
    )
]


def respelt(word: str) -> str:
    if "://" in word:
        return word
    if " " in word:
        return " ".join(map(respelt, word.split()))
    for wrong, right in _SPELLINGS:
        word = wrong.sub(right, word)
    word = _CENTS.sub("¢", _SIGNED.sub(r"\1$", word.strip()))
    figure = _FIGURE.fullmatch(word)
    if figure and re.search(r"\d", figure["digits"]):
        return figure["lead"] + figure["digits"].translate(_AS_DIGITS) + figure["rest"]
    if (code := _CODE.fullmatch(word)) and sum(map(str.isupper, word)) > 6:
        return word[:9].upper() + ("S0" if code[1][0] in "Oo0" else "S1")
    return word


def ordinal_ending(number: int) -> str:
    return revision_name(number or 4).split()[0][-2:]
