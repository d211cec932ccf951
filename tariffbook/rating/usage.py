"""Sum call records by kind of traffic and day, accounting for every row."""

import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any

from tariffbook.rating.call_files import literal
from tariffbook.rating.call_reader import CallReader, Source, reading
from tariffbook.rating.call_sql import WORDS
from tariffbook.rating.kinds import Kind, read_kind
from tariffbook.rating.profile import Profile
from tariffbook.rating.repeats import MOST_REPORTED, HashLog
from tariffbook.rating.written_dates import DayReader
from tariffbook.schema.bills import Rejected, Repeated
from tariffbook.schema.errors import InputError

_MOST_REJECTED = 10_000
_KIND_KEYS = (*WORDS, "answered", "numbers")


@dataclass(slots=True)
class Tally:
    rows: int = 0
    seconds: Decimal = Decimal(0)
    calls: int = 0

    def add(self, rows: int, seconds: Decimal, calls: int) -> None:
        self.rows += rows
        self.seconds += seconds
        self.calls += calls


@dataclass(slots=True)
class Usage:
    sums: dict[Kind, dict[date, Tally]] = field(default_factory=dict)
    read: int = 0
    not_billable: int = 0
    rejected_rows: int = 0
    rejected: list[Rejected] = field(default_factory=list)
    repeated: list[Repeated] = field(default_factory=list)

    def days(self, kind: Kind) -> dict[date, Tally]:
        return self.sums.setdefault(kind, defaultdict(Tally))

    def merge(self, other: "Usage") -> None:
        for kind, days in other.sums.items():
            ours = self.days(kind)
            for day, tally in days.items():
                ours[day].add(tally.rows, tally.seconds, tally.calls)
        self.read += other.read
        self.not_billable += other.not_billable
        self.rejected_rows += other.rejected_rows
        self.rejected += other.rejected


class Interpreter:
    """Understands one file's values, each distinct one once."""

    def __init__(self, profile: Profile, day_texts: Iterable[str], file: str) -> None:
        self._profile = profile
        texts = set(day_texts)
        reader = DayReader(texts, profile.calls.date_order, file)
        self.days = {text: reader.read(text) for text in texts}
        if profile.calls.utc and (other := sorted(text for text in texts if self.days[text])):
            raise InputError(
                f"The times in {file} cannot be converted from UTC, since it has dates such as"
                f" {other[0]}. Write them as YYYY-MM-DD HH:MM:SS."
            )
        self._kinds: dict[tuple[Any, ...], Kind | InputError | None] = {}

    def kind(self, key: tuple[Any, ...]) -> Kind | InputError | None:
        if key not in self._kinds:
            try:
                self._kinds[key] = read_kind(
                    dict(zip(WORDS, key, strict=False)), key[-2], key[-1], self._profile
                )
            except InputError as error:
                self._kinds[key] = error
        return self._kinds[key]

    def row(self, row: Mapping[str, Any]) -> tuple[Kind | InputError | None, date | None]:
        """One whole row's kind, or what is wrong with it, and its day."""
        kind, day = (
            self.kind(tuple(row[name] for name in _KIND_KEYS)),
            row["day"] or self.days.get(row["day_text"]),
        )
        faults = (
            (day, "start_time", "start_text", "a date and time"),
            (
                row["seconds"],
                "duration_seconds",
                "duration_text",
                "a number of seconds, zero or more",
            ),
            (row["calls"], "calls", "calls_text", "a whole number"),
        )
        for value, name, text, expected in faults if isinstance(kind, Kind) else ():
            if value is None:
                return InputError(
                    f"{name} {row[text][:40]!r} is not {expected}"
                    if row[text]
                    else f"it has no {name}"
                ), day
        return kind, day


def sum_source(
    source: Source, profile: Profile, area_codes: Mapping[int, str], ids: HashLog
) -> Usage:
    with reading(source, profile, area_codes) as reader:
        usage, width = Usage(), len(_KIND_KEYS)
        groups = reader.groups(ids)
        interpreter = Interpreter(
            profile, filter(None, (group[width + 1] for group in groups)), reader.table.name
        )
        faulty: set[tuple[Any, ...]] = set()
        for group in groups:
            day, day_text, blank, sound, rows, seconds, calls = group[width:]
            if blank:
                continue
            usage.read += rows
            kind, day = interpreter.kind(group[:width]), day or interpreter.days.get(day_text)
            if kind is None:
                usage.not_billable += rows
            elif isinstance(kind, InputError) or not (day and sound):
                usage.rejected_rows += rows
                faulty.add(group[:width] if isinstance(kind, InputError) else ())
            else:
                usage.days(kind)[day].add(rows, seconds, calls)
        faults = _faulty_rows(reader, interpreter, faulty - {()}) if faulty else []
        malformed = reader.table.malformed
        usage.read += len(malformed)
        usage.rejected_rows += len(malformed)
        listed = sorted([*malformed, *faults])[:_MOST_REJECTED]
        usage.rejected = [
            Rejected(file=reader.table.name, line=line, reason=reason) for line, reason in listed
        ]
        return usage


def _faulty_rows(
    reader: CallReader, interpreter: Interpreter, kinds: set[tuple[Any, ...]]
) -> list[tuple[int, str]]:
    """A second pass, for the lines of the rows that the first found fault with."""

    def among(expression: str, values: Iterable[str]) -> str:
        return (
            f"{expression} IN (SELECT"
            f" unnest([{', '.join(map(literal, sorted(values)[:_MOST_REJECTED]))}]::VARCHAR[]))"
        )

    words = " || chr(31) || ".join(f"coalesce({name}, '')" for name in WORDS)
    bad_words = among(
        words, {"\x1f".join(word or "" for word in key[: len(WORDS)]) for key in kinds}
    )
    bad_days = among("day_text", (text for text, day in interpreter.days.items() if day is None))
    where = (
        f"NOT blank AND (seconds IS NULL OR calls IS NULL OR (day IS NULL AND coalesce(day_text,"
        f" '') = '') OR {bad_days} OR {bad_words})"
    )
    found = (
        (row["line"], interpreter.row(row)[0]) for row in reader.rows(where, 2 * _MOST_REJECTED)
    )
    return [(line, str(fault)) for line, fault in found if isinstance(fault, InputError)]


Summer = Callable[[Sequence[Source], Profile, Mapping[int, str], HashLog], Iterable[Usage]]
"""Sums each source, logging its call IDs."""


def sum_here(
    sources: Sequence[Source], profile: Profile, area_codes: Mapping[int, str], ids: HashLog
) -> Iterable[Usage]:
    return (sum_source(source, profile, area_codes, ids) for source in sources)


def sum_calls(
    sources: Sequence[Source],
    profile: Profile,
    area_codes: Mapping[int, str],
    summer: Summer = sum_here,
) -> Usage:
    usage = Usage()
    with tempfile.TemporaryDirectory(prefix="tariffbook-") as folder:
        ids = HashLog(Path(folder))
        for part in summer(sources, profile, area_codes, ids):
            usage.merge(part)
        hashes = ids.repeated()
    places: dict[str, list[str]] = defaultdict(list)
    for source in sources if hashes else ():
        with reading(source, profile, area_codes) as reader:
            for row in reader.rows(
                f"hash(call_id) IN (SELECT unnest({hashes}::UBIGINT[]))", 20 * MOST_REPORTED
            ):
                places[row["call_id"]].append(f"{reader.table.name}:{row['line']}")
    usage.repeated = [
        Repeated(call_id=key, places=tuple(found[:20]))
        for key, found in places.items()
        if len(found) > 1
    ]
    return usage
