"""Charges stated in sentences."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from tariffbook.extract.files.layout import Cell, Line
from tariffbook.extract.notation.dates import DATE, find_dates
from tariffbook.extract.notation.footnotes import without_marks
from tariffbook.extract.notation.money import Amount, amounts, in_dollars
from tariffbook.extract.outline.attach import Passage
from tariffbook.extract.printed import Doubt, PrintedRate
from tariffbook.extract.tables.figures import YARDSTICK
from tariffbook.schema.records import Context, Kind, Target
from tariffbook.schema.vocabulary import Vocabulary

_CHARGING = re.compile(
    r"(?i)charge|\bfees?\b|\brates?\b|assess|\bbill(?:ed|s)?\b|\bpay"
    r"|\bcosts?\b|\bprice|penalt|\bper\b|credit|discount|minimum|\d ?/ ?[a-z]"
)
# Words just before an amount that make it a threshold or a sum, not a price.
_THRESHOLD = re.compile(
    r"(?i)\b(?:than|least|exceeds?|exceeding|excess of|over|under|below|above|limited to"
    r"|limits? of) (?:[\w -]{0,30}\()?$"
)
# "a fee not to exceed" | "the bill shall be at least" | "the charge will not be less than"
_BOUNDED_CHARGE = re.compile(
    r"(?i)\b(?:charge|fee|bill)\b[^.$]{0,45}"
    r"(?:not (?:to )?exceed|(?:be|is) (?:at least|not? less than)|not be less than)"
)
_MULTIPLE = re.compile(r"(?i) ?(?:million|billion|thousand|or (?:more|less))")
# "a fee equal to 10% of ..." | "the surcharge is 3.5 percent of ..." | "a 4% surcharge"
_PERCENT_FEE = re.compile(
    r"(?i)(?:(?:\b(?:fee|charge|surcharge|assessment|rate)"
    r"|(?-i:\b[A-Z]{3,5}(?= is)))\b[^.%]{0,40}?\b(?:is|of|equal to|equals|be|at) "
    r"(?:[a-z -]{3,40}\()?(?P<after>\d{0,2}\.?\d{1,4}) ?(?:%|percent)(?! ?(?:interstate"
    r"|intrastate|points))"
    r"|(?<![\w/.])(?P<before>\d{0,2}\.?\d{1,4}) ?(?:%|percent)"
    r" (?:\w+ ){0,3}(?:fee|surcharge|charge)\b)"
)
# "... are billed at the rates set forth in ..."
_PRICED_ELSEWHERE = re.compile(
    r"(?i)\b(?:billed|charged|assessed|rated|priced|provided)\b[^.]{0,40}?\b(?:at|under"
    r"|pursuant to|in accordance with)\b[^.]{0,20}\brates\b"
    r"|\b(?:rates|charges)\b[^.]{0,90}?\b(?:mirror|are those|(?:are|be|as) (?:set forth"
    r"|found|contained|specified|shown|listed|stated|the same)|can be found|appear in)"
    r"|\bconcurs in the rates|\bsee\b.{0,90}\bfor\b.{0,40}\brates"
)
_ICB = re.compile(
    r"(?i)^(?:[\w.()]{1,8} )?(?:all|rates|charges|pricing)\b[^,]{0,80}\b(?:is|are"
    r"|will be) (?:offered |priced |determined |provided )?on an individual case basis(?:"
    r" \(ICB\))?\.$"
)
_JOINT = re.compile(r" and | or | plus |; |, ")
_ALL_USAGE = re.compile(r"(?i)(?:all )?switched access (?:usage|minutes)\b")
_VOIP = re.compile(r"(?i)voip")


_PLAINLY = re.compile(
    r"(?i)(?:charge|fee|rate|credit)(?: of| is|:| shall be| will be) (?:[\w -]{0,30}\()?$"
)
# "... per year......$79.20" | "... or less - $20."
_SET_OFF = re.compile(r"(?:…\.*|\.{4}|[a-z)] [-–—]) ?$")
_ROUNDS = re.compile(r"(?i)\b(?:nearest|round(?:ed|ing)|decimal)\b")
_CREDIT_FOLLOWS = re.compile(r"\b(?:of|is|be|at|equals?|:) $")
_SIGNED = re.compile(r"(?i)[$¢₵ȼ]|\d ?(?:cents?|cts|mills?)\b|\dc/")
# "per line" | "for each additional trunk" | "/kWh"
_BASIS = re.compile(
    r" ?((?:(?:per|a|each|for each) |/ ?)[\w-]+(?:,\d{3})*"
    r"(?: (?!(?:and|or|will|shall|is|applies|charge|for|to|if|when|on|in|of|that)\b)[\w-]+){0,4})"
)


@dataclass(frozen=True, slots=True)
class Sentence:
    text: str
    start: int
    """Its offset in its passage."""
    passage: Passage
    earlier: str
    """The sentence before it in the paragraph."""
    supposed: bool
    """Whether it works through an example."""
    targets: Sequence[tuple[int, Target]]


def charges(sentence: Sentence, vocabulary: Vocabulary) -> Iterator[PrintedRate]:
    text = sentence.text
    if sentence.supposed:
        return
    if _SIGNED.search(text):
        signed = [each for each in amounts(text) if each.currency]
        for index, each in enumerate(signed):
            if _is_charged(each, sentence, vocabulary):
                yield _amount(sentence, each, _clause(text, signed, index))
    if ("%" in text or "percent" in text) and not vocabulary.words["not_money"].within(text):
        for match in _PERCENT_FEE.finditer(text):
            name = "after" if match["after"] else "before"
            yield _rate(sentence, "percent", match.start(name), amount=Decimal(match[name]))
    elsewhere = next((target for _, target in sentence.targets if target.external), None)
    if elsewhere and _prices_elsewhere(sentence, vocabulary):
        yield _rate(sentence, "reference", 0, target=elsewhere)
    if len(text) < 160 and _ICB.match(text):
        yield _rate(sentence, "icb", 0)


def _is_charged(amount: Amount, sentence: Sentence, vocabulary: Vocabulary) -> bool:
    """Whether an amount is a price, and not a threshold, a limit of liability or an example."""
    text = sentence.text
    before = text[max(0, amount.start - 80) : amount.start] + "(" * amount.bracketed
    if _MULTIPLE.match(text, amount.end) or YARDSTICK.search(before):
        return False
    is_decimal_place = amount.value < 1 and amount.value.normalize().as_tuple().digits == (1,)
    if is_decimal_place and _ROUNDS.search(text):
        return False
    if _SET_OFF.search(before) and not text[amount.end :].strip(" ."):
        return True
    if _THRESHOLD.search(before):
        return bool(_BOUNDED_CHARGE.search(before))
    if _PLAINLY.search(before):
        return True
    if vocabulary.words["not_money"].within(text):
        basis = _BASIS.match(text, amount.end)
        return bool(basis and vocabulary.is_priced_per(basis[1])) and not vocabulary.words[
            "example"
        ].within(text)
    return bool(_CHARGING.search(" ".join([*sentence.passage.headings[-2:], text])))


def _prices_elsewhere(sentence: Sentence, vocabulary: Vocabulary) -> bool:
    """Whether it says that some kind of traffic is billed under the tariff that it names."""
    headings, text = sentence.passage.headings, sentence.text
    if not _PRICED_ELSEWHERE.search(text) or _VOIP.search(" ".join([*headings[-1:], text])):
        return False
    if vocabulary.words["read_more"].within(text) and not re.search(r"billed|mirror", text):
        return False
    subject = " ".join([*headings[-2:], text])
    lists = (
        vocabulary.dimensions["direction"],
        vocabulary.dimensions["traffic"],
        vocabulary.element,
    )
    return any(words.find(subject) for words in lists) or bool(_ALL_USAGE.match(text))


def _clause(text: str, signed: Sequence[Amount], index: int) -> str:
    """In a sentence with several amounts, the part that speaks of one."""

    def cut(position: int) -> int:
        if not 0 < position < len(signed):
            return 0 if position == 0 else len(text)
        after, start = signed[position - 1].end, signed[position].start
        # Where each amount follows its date, the date opens its clause.
        leading = find_dates(text[after:start])[:1] if find_dates(text[: signed[0].start]) else []
        end = after + leading[0].start if leading else start
        joints = list(_JOINT.finditer(_without_date_commas(text), after, end))
        return joints[-1].end() if joints else end

    return text[cut(index) : cut(index + 1)]


def _without_date_commas(text: str) -> str:
    """The comma of "July 1, 2022" parts no clauses. Every offset stays as it is."""
    return DATE.sub(lambda date: date[0].replace(",", " "), text)


def _amount(sentence: Sentence, found: Amount, clause: str) -> PrintedRate:
    text = sentence.text
    credit = found.bracketed and _CREDIT_FOLLOWS.search(text[: found.start])
    digits = -abs(found.value) if credit and found.value else found.value
    basis = _BASIS.match(text, found.end)
    printed = text[found.start : found.end]
    rate = _rate(sentence, "amount", found.end - 1, amount=digits, printed=printed)
    return replace(
        rate,
        amount=in_dollars(digits, found.currency),
        currency=found.currency,
        context=replace(rate.context, qualifier=basis[1] if basis else "", sentence=clause),
        introduction=(*([text] if clause != text else []), *rate.introduction),
    )


def _rate(
    sentence: Sentence,
    kind: Kind,
    offset: int,
    *,
    amount: Decimal | None = None,
    printed: str = "",
    target: Target | None = None,
) -> PrintedRate:
    passage, block = sentence.passage, sentence.passage.block
    line = block.line_at(sentence.start + offset)
    doubt = next((cell.doubt for cell in line.cells if cell.doubt), None)
    return PrintedRate(
        kind,
        amount,
        line,
        line.source(_place(line, printed)),
        Context(headings=tuple(map(without_marks, passage.headings)), sentence=sentence.text),
        passage.section,
        passage.page_index,
        figure=printed,
        digits=amount,
        symbols=tuple(dict.fromkeys(s for each in block.lines for s in each.symbols)),
        target=target,
        prose=(block.text,),
        introduction=tuple(each for each in passage.introduction if each not in block.text),
        doubts=(Doubt("doubtful_digit", doubt),) if doubt and amount is not None else (),
    )


def _place(line: Line, printed: str) -> Cell | None:
    for cell in line.cells if printed else ():
        if (start := cell.text.find(printed)) >= 0:
            return cell.part(start, start + len(printed))
    return None
