"""Titles that have not had their prices yet, and so outlast a title that looks like them."""

from tariffbook.extract.outline.entries import Entry
from tariffbook.extract.outline.presiding import names_service
from tariffbook.extract.outline.stack import Node
from tariffbook.extract.pages.wording import wording_reader
from tariffbook.extract.tables.seams import has_price
from tariffbook.schema.vocabulary import Vocabulary


def awaits_prices(node: Node, new: Entry, vocabulary: Vocabulary) -> bool:
    """Whether the words of a title with no price yet show that `new` is a part of it."""
    old = node.entry
    return node.fresh and (
        _is_charge_of_schedule(old, new, vocabulary)
        or _is_clause_of_service(old, new, vocabulary)
        or _is_case_of_charge(old, new)
        or _is_table_of_rate_clause(node, new)
    )


def _is_charge_of_schedule(old: Entry, new: Entry, vocabulary: Vocabulary) -> bool:
    """As "Monthly Charges" is after "Rate GS"."""
    names = wording_reader(vocabulary).schedule
    is_charge = "charge" in new.kinds and not names(new.text)
    return old.page == new.page and is_charge and bool(names(old.text))


def _is_clause_of_service(old: Entry, new: Entry, vocabulary: Vocabulary) -> bool:
    """As "Rate" or "Demand Charge" is after "Large Power Service"."""
    is_title = old.placed and old.look.weight > 0 and (old.page == new.page or old.opens_page)
    is_clause = bool(new.clause or new.is_charge) and not names_service(new, vocabulary)
    return is_title and is_clause and names_service(old, vocabulary)


def _is_case_of_charge(old: Entry, new: Entry) -> bool:
    """As "Heating" is after "Customer Charge" and a paragraph about it."""
    names_charge = old.text.lower().rstrip("s:").endswith("charge")
    return old.placed and names_charge and new.heads_rows and "charge" not in new.kinds


def _is_table_of_rate_clause(node: Node, new: Entry) -> bool:
    """As "Delivery Service" is after "Monthly Rate", unless that gave a price in a sentence."""
    old = node.entry
    waits = old.clause == "rate" and old.placed and not any(map(has_price, node.prose))
    return waits and old.page == new.page and new.heads_rows and not (new.clause or new.presides)


def awaits_content(node: Node, new: Entry) -> bool:
    """Whether a title has had nothing under it, and so is over `new` whatever that looks like."""
    old = node.entry
    is_title = old.look.weight > 0 and old.stands_alone and not (old.marker or old.clause)
    follows = old.page == new.page and old.placed and new.shift(old) >= 0 and not new.spaced
    return node.empty and is_title and follows and old.reach == "all" and not old.priced
