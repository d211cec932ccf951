"""Naming a tariff, and telling whether two names are the same carrier's."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher

from tariffbook.schema.errors import InputError
from tariffbook.schema.records import Target, Tariff
from tariffbook.schema.stored import StoredTariff
from tariffbook.schema.vocabulary import plain

_CORPORATE = re.compile(
    r"\b(?:the|inc|incorporated|llc|l l c|lp|l p|ltd|corp|corporation|company|companies|co)\b"
)
_GENERIC = re.compile(
    r" (?:(?:tele)?communications?|telephone|telecom|long distance|cooperative|services?"
    r"|association)\b"
)
_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,99}")


def _name(issuer: str) -> str:
    return " ".join(_CORPORATE.sub(" ", plain(issuer).split(" d b a ")[0]).split())


def short_name(issuer: str) -> str:
    """ "Alder Bluff Telephone Company, Inc." is "alder bluff"."""
    return _GENERIC.sub("", _name(issuer))


def same_issuer(a: str, b: str, allow_misprint: bool = False) -> bool:
    ours, theirs = (short_name(name).replace(" ", "") for name in (a, b))
    return ours == theirs or (
        allow_misprint and SequenceMatcher(None, ours, theirs).ratio() >= 0.85
    )


def default_id(tariff: Tariff) -> str | None:
    """A slug of issuer, jurisdiction and number, such as "alder-bluff-fcc-2"."""
    place = "fcc" if tariff.jurisdiction == "interstate" else tariff.state
    if not (tariff.issuer and short_name(tariff.issuer) and (place or tariff.number)):
        return None
    words = " ".join(filter(None, [short_name(tariff.issuer)[:80], place, tariff.number]))
    return "-".join(words.replace("&", "").lower().split())


def check_id(tariff_id: str) -> str:
    if not _ID.fullmatch(tariff_id):
        raise InputError(
            f"{tariff_id!r} cannot be a tariff ID. Use up to 100 letters, digits, dots and dashes."
        )
    return tariff_id


def resolve(target: Target, source: Tariff, on_file: Iterable[StoredTariff]) -> StoredTariff | None:
    """The tariff that `source` points to. Issuer and number must both match."""
    issuer = target.issuer or source.issuer
    found = [
        tariff
        for tariff in on_file
        if target.number and target.number == tariff.number
        if target.jurisdiction in (None, tariff.jurisdiction)
        if tariff.state in (None, source.state) or not source.state
        if issuer and tariff.issuer and same_issuer(issuer, tariff.issuer)
    ]
    return found[0] if len(found) == 1 else None


def target_name(target: Target, source: Tariff) -> str:
    """Such as "Alder Bluff Telephone Company FCC No. 2"."""
    kind = "FCC" if target.jurisdiction == "interstate" else "Tariff"
    tariff = (
        f"{kind} No. {target.number}"
        if target.number
        else f"{target.jurisdiction or 'other'} tariff"
    )
    return " ".join(filter(None, [target.issuer or source.issuer, tariff]))
