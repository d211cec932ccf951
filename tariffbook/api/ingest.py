"""Store a filing: one transaction, all or nothing."""

import hashlib
from dataclasses import dataclass
from typing import Literal

import sqlalchemy as sa

from tariffbook.api import histories
from tariffbook.db import read, write
from tariffbook.db.connection import Database
from tariffbook.db.write import ValidFiling, validate
from tariffbook.pipeline import read_content
from tariffbook.schema.errors import InputError
from tariffbook.schema.identity import check_id, default_id, same_issuer
from tariffbook.schema.records import Filing, Tariff
from tariffbook.schema.vocabulary import vocabulary_with


@dataclass(frozen=True, slots=True)
class Prepared:
    """A file that has been read and validated, and needs only storing."""

    name: str
    content: bytes
    valid: ValidFiling
    vocabulary: str | None


@dataclass(frozen=True, slots=True, kw_only=True)
class Ingested:
    """What came of ingesting one file."""

    file: str
    tariff: str
    """The ID that it is, or would be, stored under."""
    status: Literal["stored", "unchanged", "dry_run"]
    """`unchanged` if the same file was already on file."""
    filing: Filing
    """What was read."""


def prepare(content: bytes, name: str, vocabulary: str | None) -> Prepared:
    filing = read_content(content, name, vocabulary_with(vocabulary))
    return Prepared(name, content, validate(filing, name), vocabulary)


def store_filing(database: Database, prepared: Prepared, tariff: str | None) -> Ingested:
    filing = prepared.valid.filing
    with database.reading() as connection:
        choose_id(connection, prepared, tariff)  # refuse before a new store is made
    with database.writing() as connection:
        tariff = choose_id(connection, prepared, tariff)
        digest = hashlib.sha256(prepared.content).hexdigest()
        if any(not f.withdrawn for f in read.filings(connection, tariff=tariff, sha256=digest)):
            return Ingested(file=prepared.name, tariff=tariff, status="unchanged", filing=filing)
        number = write.add_filing(connection, tariff, prepared.name, prepared.content, False)
        write.add_reading(connection, number, prepared.valid, prepared.vocabulary)
        histories.refresh(connection, tariff)
    return Ingested(file=prepared.name, tariff=tariff, status="stored", filing=filing)


def choose_id(connection: sa.Connection | None, prepared: Prepared, given: str | None) -> str:
    """The ID given; else that of the same tariff on file; else a new one from its name."""
    if given is not None:
        return check_id(given)
    ours = prepared.valid.filing.tariff
    known = [tariff for tariff in read.tariffs(connection) if tariff.filings] if connection else []
    digest = hashlib.sha256(prepared.content).hexdigest()
    if connection and (
        held := [f for f in read.filings(connection, sha256=digest) if not f.withdrawn]
    ):
        return held[0].tariff
    slug = default_id(ours)
    same = [tariff.id for tariff in known if _same_tariff(ours, tariff, misprint=False)]
    if not same and not prepared.valid.filing.whole:
        # A transmittal has no title page to overrule a running head that OCR misspelt.
        same = [tariff.id for tariff in known if _same_tariff(ours, tariff, misprint=True)]
    if len(same) == 1 or slug in same:
        return slug if slug and slug in same else same[0]
    if same:
        raise InputError(
            f"{prepared.name} could belong to {' or '.join(same)}. Say which with --as ID."
        )
    if slug is None:
        raise InputError(f"Cannot tell whose tariff {prepared.name} is. Name it with --as ID.")
    if any(tariff.id == slug for tariff in known):
        raise InputError(
            f"The ID {slug} is taken by another tariff. Give {prepared.name} one with --as ID."
        )
    return slug


def _same_tariff(a: Tariff, b: Tariff, misprint: bool) -> bool:
    alike = (a.number, a.jurisdiction) == (b.number, b.jurisdiction)
    alike &= a.state == b.state or None in (a.state, b.state)
    return bool(alike and a.issuer and b.issuer and same_issuer(a.issuer, b.issuer, misprint))
