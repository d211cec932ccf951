"""What the words over or beside a number say that it is."""

import re
from typing import Literal

from tariffbook.extract.notation.money import currency_named
from tariffbook.extract.notation.sentences import sentences
from tariffbook.schema.vocabulary import Vocabulary

Verdict = Literal["money", "quantity", None]
_LONGEST_TITLE = 10
_PER = re.compile(r"(?i)(?:\bper\b|/).*")
_CITED = re.compile(r"(?i)\b(?:section|sheet|page|leaf|paragraph) (?:no\. ?)?\d+")
"""As in "SECTION 8 - RATES", which is no column of section numbers."""
_ITSELF = re.compile(r"(?i)\bthis (?:section|sheet|page|leaf|paragraph)\b")
"""As in "the charges in this section", which does not say what the figures are."""
_COUNTED = re.compile(r"\d[\d,]*[ -]?[A-Za-z]+")
"""As in "2-Year" or "175 Watt", which name a column and do not say what is in it."""


def verdict(text: str, vocabulary: Vocabulary) -> Verdict:
    """What a header or a label says that its figures are. "Per kWh" is money; "kWh" is not."""
    if currency_named(text):
        return "money"
    if is_never_money(text, vocabulary):
        return "quantity"
    head, words = _head(text), vocabulary.words
    if words["money"].within(head):
        return "money"
    if words["quantity"].within(_COUNTED.sub("", head)):
        return "money" if words["money"].within(text) and head != text else "quantity"
    if vocabulary.is_priced_per(text):
        return "money"
    return "quantity" if words["factor"].within(head) else None


def is_never_money(text: str, vocabulary: Vocabulary) -> bool:
    head = _head(text)
    return "%" in head or vocabulary.words["never_money"].within(head)


def _head(text: str) -> str:
    """The words that say what a figure is, without those that say per what."""
    return _CITED.sub("", _PER.sub("", text))


def title_verdict(text: str, vocabulary: Vocabulary) -> Verdict:
    """A sentence mentions rates in passing, so it must speak more plainly than a title."""
    if len(text.split()) <= _LONGEST_TITLE:
        return verdict(text, vocabulary)
    *_, (_, last) = sentences(text)
    if currency_named(last):
        return "money"
    if vocabulary.words["never_money"].within(_ITSELF.sub("", last)[-60:]):
        return "quantity"
    return "money" if vocabulary.is_priced_per(last) else None
