"""Choose the rates that price one kind of call on one day."""

from dataclasses import dataclass, field, replace
from datetime import date

from tariffbook.db.lookup import RateIndex, Wanted, specificity
from tariffbook.rating.shelf import Shelf
from tariffbook.schema.identity import target_name
from tariffbook.schema.page_numbers import page_key
from tariffbook.schema.places import clli_state
from tariffbook.schema.records import ELEMENTS
from tariffbook.schema.stored import History, PageRevision, StoredRate
from tariffbook.schema.vocabulary import Lexicon, vocabulary_with

QUERY = "toll_free_query"
TANDEM_ONLY = (
    "transport_termination",
    "transport_facility",
    "tandem_switching",
    "multiplexing",
    "trunk_port",
)
_PER_MINUTE = tuple(
    name for name in ELEMENTS if name not in ("composite", QUERY, "network_blocking")
)
_MOST_HOPS = 3


class Unpriced(Exception):
    """Why an element has no usable rate."""


@dataclass(slots=True)
class Choice:
    rates: list[StoredRate] = field(default_factory=list)
    """Each has an amount, or is N/A."""
    via: dict[str, StoredRate] = field(default_factory=dict)
    """The reference that led to a rate, by the rate's ID."""
    problems: list[str] = field(default_factory=list)


def best(found: list[StoredRate], wanted: Wanted) -> StoredRate:
    """The most specific of these matches. Equally specific ones must agree."""
    top = [rate for rate in found if specificity(rate) == specificity(found[0])]
    if found[0].territory and not wanted.territory and not found[0].switch:
        areas = {rate.territory for rate in top}
        if len(areas) < 2 or len({(rate.kind, rate.amount) for rate in top}) > 1:
            raise Unpriced(
                f"it is given only for some territories ({', '.join(sorted(map(str, areas)))});"
                f" set the end office's territory in the profile"
            )
    if other := next(
        (r for r in top if (r.kind, r.amount, r.per) != (top[0].kind, top[0].amount, top[0].per)),
        None,
    ):
        raise Unpriced(
            f"ambiguous, since #{top[0].id} ({top[0].citation}) and #{other.id}"
            f" ({other.citation}) both match and differ"
        )
    return top[0]


def pick(index: RateIndex, wanted: Wanted, day: date) -> StoredRate | None:
    """The rate for one element; None if the tariff does not charge it on such calls."""
    if found := index.find(wanted, day):
        return best(found, wanted)
    if limits := index.listed(wanted, day):
        raise Unpriced(f"only its {limits[0].bound} is on file ({limits[0].citation})")
    if page := _unread_on(index, wanted, day):
        raise Unpriced(f"a figure for it on Page {page} was not read; see `tariffbook check`")
    history = index.history
    if ever := index.find(wanted, None):
        governing = {(page.page.filing, page.page.page_index) for page in history.on(day)}
        between_steps = any((rate.filing, rate.page_index) in governing for rate in ever)
        if between_steps or index.missing(wanted, day):
            raise Unpriced("not on file for that date")
        return None
    elsewhere = index.find(replace(wanted, state=None, territory=None, switch=None), None)
    state = wanted.state or clli_state(wanted.switch or "")
    in_state = [rate for rate in elsewhere if state in (rate.states or (rate.state or state,))]
    if in_state or (
        elsewhere and not any(rate.state == state for rate in history.periods if rate.element)
    ):
        raise Unpriced(
            f"not on file for {', '.join(filter(None, [wanted.switch or state, wanted.territory]))}"
        )
    return None


def _unread_on(index: RateIndex, wanted: Wanted, day: date) -> str | None:
    """The page with an unread figure that may be the element's, which is not silence about it."""
    names = vocabulary_with(index.history.vocabulary).element
    pages = [
        revision.page
        for revision in index.history.on(day)
        for finding in revision.findings
        if (finding.code, finding.severity) == ("unread_amount", "error")
        and finding.source
        and wanted.element in (names.find(finding.source.text) or _named_on(revision, names))
    ]
    if not pages:
        return None
    # A page that prices this traffic by another tariff has no figure of its own for it.
    referring = {rate.page for rate in _blanket_references(index, wanted, day)}
    return next((page.key for page in pages if page.number not in referring), None)


def _blanket_references(index: RateIndex, wanted: Wanted, day: date) -> list[StoredRate]:
    found = index.find(replace(wanted, element=None, charge="usage"), day)
    return [r for r in found if r.kind == "reference" and not r.element and r.context.sentence]


def _named_on(revision: PageRevision, names: Lexicon) -> set[str | None]:
    return {*names.find(revision.page.text), *(rate.element for rate in revision.rates)}


def _hole_in(history: History, day: date) -> str | None:
    """Why the pages on file cannot be taken for all of a tariff's usage rates."""
    if not history.gaps:
        return None
    if history.partial:
        return f"only some pages of {history.tariff.id} are on file; ingest the whole tariff"
    priced = [page_key(r.page.key) for r in history.on(day) if any(x.element for x in r.rates)]
    for gap in history.gaps if priced else ():
        if gap.absent and gap.since <= day and min(priced) < page_key(gap.page) < max(priced):
            return f"Page {gap.page} of {history.tariff.id}, among its usage rates, is not on file"
    return None


class Selector:
    def __init__(self, shelf: Shelf, wanted: Wanted, day: date, has_remote: bool) -> None:
        self._shelf, self._wanted, self._day = shelf, wanted, day
        self._elements = tuple(
            name
            for name in _PER_MINUTE
            if (wanted.route == "tandem" or name not in TANDEM_ONLY)
            and (has_remote or not name.startswith("host_remote"))
        )

    def minutes(self, tariff: str) -> Choice:
        choice, index = Choice(), self._shelf.index(tariff)
        self._per_minute(index, self._elements, choice, ())
        if hole := _hole_in(index.history, self._day):
            choice.problems.append(hole)
        if not choice.rates and not choice.problems:
            choice.problems.append(
                f"{tariff} has no per-minute rate on file for this traffic and date"
            )
        if (
            any(rate.element == "composite" for rate in choice.rates)
            and sum(bool(r.amount) for r in choice.rates) > 1
        ):
            return Choice(
                problems=[
                    (
                        f"ambiguous, since {tariff} prices some elements itself and refers the"
                        f" rest to a composite rate"
                    )
                ]
            )
        return choice

    def query(self, tariff: str) -> Choice:
        choice, index = Choice(), self._shelf.index(tariff)
        if not self._element(index, QUERY, choice, ()):
            for reference in _blanket_references(index, self._wanted, self._day):
                if reference.traffic == "8yy" and (
                    target := self._target(index, reference, QUERY, choice, ())
                ):
                    self._element(target, QUERY, choice, (reference,))
                    break
        if not choice.rates and not choice.problems:
            choice.problems.append(f"{QUERY}: not on file in {tariff} for that date")
        return choice

    def _per_minute(
        self,
        index: RateIndex,
        elements: tuple[str, ...],
        choice: Choice,
        path: tuple[StoredRate, ...],
    ) -> None:
        if self._is_composite(index):
            self._element(index, "composite", choice, path)
            return
        choice.problems += (
            f"#{rate.id} ({rate.citation}) is charged by the minute as no known element; see"
            " `tariffbook check`"
            for rate in index.find(replace(self._wanted, element="composite"), self._day)
            if rate.amount and elements == self._elements
        )
        left = tuple(name for name in elements if not self._element(index, name, choice, path))
        # "Terminating access is billed at the rates in ..." covers what the tariff does not price.
        followed = set()
        for reference in _blanket_references(index, self._wanted, self._day):
            target = self._target(index, reference, "per-minute rates", choice, path)
            if target and target.history.tariff.id not in followed:
                followed.add(target.history.tariff.id)
                self._per_minute(target, left, choice, (*path, reference))

    def _is_composite(self, index: RateIndex) -> bool:
        def find(element: str, day: date | None) -> list[StoredRate]:
            return index.find(replace(self._wanted, element=element), day)

        itemised = find("end_office_switching", self._day)
        if composites := find("composite", self._day):
            # A rate that was only taken to be composite yields to elements that the tariff names.
            return not itemised or any("element" not in rate.inferred for rate in composites)
        anywhere = replace(
            self._wanted, element="composite", state=None, territory=None, switch=None
        )
        return not find("end_office_switching", None) and bool(index.find(anywhere, None))

    def _element(
        self, index: RateIndex, element: str, choice: Choice, path: tuple[StoredRate, ...]
    ) -> bool:
        """Add the element's rate, or why it has none. False if the tariff is silent on it."""
        tariff = index.history.tariff.id
        try:
            rate = pick(index, replace(self._wanted, element=element), self._day)
        except Unpriced as problem:
            choice.problems.append(f"{element} in {tariff}: {problem}")
            return True
        if rate is None:
            return False
        if rate.kind == "reference":
            if target := self._target(index, rate, element, choice, path):
                if element == QUERY:
                    self._element(target, QUERY, choice, (*path, rate))
                else:
                    self._per_minute(
                        target,
                        self._elements if element == "composite" else (element,),
                        choice,
                        (*path, rate),
                    )
        elif rate.kind in ("icb", "percent"):
            choice.problems.append(
                f"{element} in {tariff}: {'ICB' if rate.kind == 'icb' else 'a percentage'},"
                f" with no price ({rate.citation})"
            )
        elif all(rate.id != chosen.id for chosen in choice.rates):
            choice.rates.append(rate)
            choice.via |= {rate.id: path[0]} if path else {}
        return True

    def _target(
        self,
        index: RateIndex,
        reference: StoredRate,
        what: str,
        choice: Choice,
        path: tuple[StoredRate, ...],
    ) -> RateIndex | None:
        source, target = index.history.tariff, reference.target
        if not target or not target.external:
            problem = (
                f"unresolved reference on {reference.citation}; price it with `tariffbook"
                f" correct rate`"
            )
        elif len(path) >= _MOST_HOPS:
            problem = "its references run in a circle"
        elif found := self._shelf.follow(target, source):
            return found
        else:
            problem = (
                f"unresolved reference to {target_name(target, source)}; ingest it, or bind it"
                f" under [references] in the profile"
            )
        choice.problems.append(f"{what} in {source.id}: {problem}")
        return None
