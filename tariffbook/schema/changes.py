"""What differs between two states of a tariff."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from tariffbook.schema.bills import Impact
from tariffbook.schema.records import Figure, Record
from tariffbook.schema.stored import StoredFinding, StoredPage, StoredRate, StoredTariff

Change = Literal["increased", "reduced", "added", "removed", "moved"]


@dataclass(frozen=True, slots=True, kw_only=True)
class RateChange(Record):
    """A rate that went up or down, came, went, or only moved to another page."""

    change: Change
    """What happened to it."""
    old_amount: Figure | None
    """The amount before; null for an added rate, or one with no amount, such as ICB."""
    new_amount: Figure | None
    """The amount after."""
    percent_change: Figure | None
    """To two decimals; null unless it rose or fell from an amount other than zero."""
    page: str | None
    """The page that it is on now, or was removed from."""
    old_page: str | None
    """The page that it was on."""
    marked: bool
    """Whether the page carries the right symbol for the change."""
    label: str
    """What a person would call the rate."""
    effective: date | None
    """When the change takes effect."""
    old: StoredRate | None
    """The rate before."""
    new: StoredRate | None
    """The rate after."""

    @property
    def rate(self) -> StoredRate:
        """The rate after, or before if it was removed."""
        rate = self.new or self.old
        assert rate
        return rate


@dataclass(frozen=True, slots=True, kw_only=True)
class OtherChange(Record):
    """A changed period, billing term or wire center."""

    kind: Literal["period", "term", "wire_center"]
    """What changed."""
    subject: str
    """The rate's label, the term's name, or the CLLI code."""
    before: str | None
    """Its value before; null if it is new."""
    after: str | None
    """Its value after; null if it is gone."""
    page: str | None
    """The page's number."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Edit(Record):
    """A run of words in a redline."""

    op: Literal["same", "deleted", "inserted"]
    """What happened to the words."""
    text: str
    """The words, with the spaces and line ends after each."""


@dataclass(frozen=True, slots=True, kw_only=True)
class PageChange(Record):
    """A page that was revised, added or removed."""

    change: Literal["revised", "added", "removed", "not_compared"]
    """`not_compared` where the earlier revision is not at hand."""
    page: str | None
    """The page's number."""
    old: StoredPage | None
    """The revision before."""
    new: StoredPage | None
    """The revision after."""
    redline: tuple[Edit, ...]
    """Its text, word by word."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Diff(Record):
    """The differences in meaning between two files, a file and the store, or two dates."""

    tariff: str
    """The tariff's ID."""
    old: str
    """The earlier side, in words."""
    new: str
    """The later side."""
    rate_changes: tuple[RateChange, ...] = ()
    """In page order."""
    other_changes: tuple[OtherChange, ...] = ()
    """Changed periods, terms and coordinates."""
    pages: tuple[PageChange, ...] = ()
    """The pages that differ."""
    findings: tuple[StoredFinding, ...] = ()
    """Faults in how the changes were filed."""
    impact: Impact | None = None
    """What the changes do to some usage, if calls were given."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Upcoming(Record):
    """What is on file to change on one day still to come."""

    tariff: str
    """The tariff's ID."""
    effective: date
    """The day."""
    pages: tuple[str, ...]
    """The page revisions that take effect, as citations."""
    rate_changes: tuple[RateChange, ...]
    """The rates that change, by a new page or by a dated step."""


@dataclass(frozen=True, slots=True, kw_only=True)
class DraftEntry(Record):
    """One line of a drafted check sheet."""

    page: str
    """The page's number."""
    revision: int | None
    """Its revision; null where nothing on file gives it."""
    starred: bool
    """Whether it is part of the new filing."""


@dataclass(frozen=True, slots=True, kw_only=True)
class CheckSheetDraft(Record):
    """The check sheet for the next filing."""

    tariff: StoredTariff
    """Whose it is."""
    page: str | None
    """The check sheet's own page number."""
    revision: int | None
    """Its own new revision."""
    entries: tuple[DraftEntry, ...]
    """Every page, in order."""
