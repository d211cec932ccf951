"""The store, as programs use it."""

from pathlib import Path
from typing import TYPE_CHECKING, Self, Unpack

from tariffbook.api import histories
from tariffbook.api.arguments import Day, FilePath, as_day, as_moment
from tariffbook.api.ingest import Ingested, prepare, store_filing
from tariffbook.api.loaded import LoadedTariff, RateFilters
from tariffbook.db import read
from tariffbook.db.connection import Database
from tariffbook.db.lookup import RateIndex, Wanted, checked, specificity
from tariffbook.pipeline import read_file
from tariffbook.rating.mileage import Coordinates, Point, airline_miles, as_point
from tariffbook.reports.frames import as_frame
from tariffbook.schema.stored import History, StoredPage, StoredRate, StoredTariff
from tariffbook.schema.vocabulary import load_vocabulary

if TYPE_CHECKING:
    import pandas as pd


class Store:
    """Tariffs on file, in SQLite or PostgreSQL.

    `db` is a path or a URL; without it, $TARIFFBOOK_DB, else ./tariffbook.db. Only a write creates
    a store. Wherever a method takes `known_on`, it answers from what had been ingested by then.
    """

    def __init__(self, db: FilePath | None = None) -> None:
        self._database = Database(db)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._database.close()

    def _histories(self, tariff: str | None, known_on: Day | None = None) -> list[History]:
        return histories.load_all(self._database, tariff, as_moment(known_on))

    def ingest(
        self, file: FilePath, *, tariff: str | None = None, vocabulary: FilePath | None = None
    ) -> Ingested:
        """Store a filing under the ID `tariff`, by default one made from its name."""
        path = Path(file)
        prepared = prepare(read_file(path), path.name, load_vocabulary(vocabulary).additions)
        return store_filing(self._database, prepared, tariff)

    def tariffs(self) -> list[StoredTariff]:
        """The tariffs on file."""
        with self._database.reading() as connection:
            return (
                [tariff for tariff in read.tariffs(connection) if tariff.filings]
                if connection
                else []
            )

    def load(self, tariff: str, *, known_on: Day | None = None) -> LoadedTariff:
        """A tariff held in memory, for many look-ups."""
        return LoadedTariff(self._histories(tariff, known_on)[0])

    def pages(
        self, tariff: str, on: Day | None = None, *, known_on: Day | None = None
    ) -> list[StoredPage]:
        """The revision of each page that governs on a day, today by default."""
        return self.load(tariff, known_on=known_on).pages(on)

    def rates(
        self,
        tariff: str | None = None,
        on: Day | None = None,
        *,
        known_on: Day | None = None,
        **filters: Unpack[RateFilters],
    ) -> list[StoredRate]:
        """The rates in force on a day, today by default, the most specific first."""
        day, indexes = as_day(on), [RateIndex(h) for h in self._histories(tariff, known_on)]
        wanted = checked(Wanted(**filters), indexes)
        found = [rate for index in indexes for rate in index.find(wanted, day)]
        return (
            sorted(found, key=specificity, reverse=True) if wanted.narrows and not tariff else found
        )

    def rates_frame(
        self,
        tariff: str | None = None,
        on: Day | None = None,
        *,
        known_on: Day | None = None,
        **filters: Unpack[RateFilters],
    ) -> "pd.DataFrame":
        """`rates` as a pandas DataFrame, whose amounts are `Decimal`."""
        return as_frame(self.rates(tariff, on, known_on=known_on, **filters), StoredRate)

    def not_on_file(
        self,
        tariff: str | None = None,
        on: Day | None = None,
        *,
        known_on: Day | None = None,
        **filters: Unpack[RateFilters],
    ) -> list[StoredRate]:
        """Later rates that match, on pages of which no revision is on file for the day."""
        day, indexes = as_day(on), [RateIndex(h) for h in self._histories(tariff, known_on)]
        wanted = checked(Wanted(**filters), indexes)
        return [rate for index in indexes for rate in index.missing(wanted, day)]

    def miles(self, a: str | Point, b: str | Point, *, tariff: str | None = None) -> int:
        """Airline miles between two CLLI codes or V,H pairs."""
        searched = [] if as_point(a) and as_point(b) else self._histories(tariff)
        listed = (center for history in searched for center in LoadedTariff(history).wire_centers())
        places = Coordinates((center.clli, center.v, center.h) for center in listed)
        return airline_miles(places.locate(a), places.locate(b))
