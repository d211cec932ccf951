"""The kind of traffic that a call record's words describe."""

from typing import NamedTuple

from tariffbook.rating import call_sql
from tariffbook.rating.profile import Profile, carrier_code
from tariffbook.schema.errors import InputError
from tariffbook.schema.places import clli_state
from tariffbook.schema.vocabulary import plain

_SPELLINGS = {
    "direction": {
        "originating": "o,orig,origination,out,outbound,outgoing",
        "terminating": "t,term,termination,in,inbound,incoming",
    },
    "route": {"tandem": "t,tandem routed,indirect", "direct": "d,direct routed,deot"},
    "provisioning": {"facilities": "facility,facilities based,own", "une_p": "une p,unep"},
    "jurisdiction": {
        "interstate": "inter,international",
        "intrastate": "intra",
        "unknown": "indeterminate",
    },
    "traffic": {"8yy": "8xx,toll free", "non_8yy": "non 8yy,non 8xx,non toll free"},
}
_UNANSWERED = ("no answer", "noanswer", "unanswered", "busy", "failed", "congestion")


class Kind(NamedTuple):
    """Calls of one kind are priced alike on one day."""

    carrier: str | None
    end_office: str
    direction: str
    traffic: str
    route: str | None
    provisioning: str | None
    jurisdiction: str | None
    """None where the PIU must split it."""


def spelt(name: str, text: str | None) -> str | None:
    """A dimension's value from any of its usual spellings; None for a blank."""
    if not text or not text.strip():
        return None
    for value, others in _SPELLINGS[name].items():
        if plain(text) in (value, *others.split(",")):
            return value
    raise InputError(f"{name} {text.strip()[:40]!r} is not {' or '.join(_SPELLINGS[name])}")


def read_kind(
    words: dict[str, str | None], answered: bool, numbers: int, profile: Profile
) -> Kind | None:
    """None for a call that is not billable. The profile supplies what the record lacks."""
    disposition = plain(words["disposition"] or "answered")
    if not answered or disposition in _UNANSWERED:
        return None
    if disposition not in ("answered", "answer", "completed"):
        raise InputError(
            f"disposition {words['disposition']!r} is not ANSWERED, NO ANSWER, BUSY or FAILED"
        )
    defaults, contexts = profile.defaults, profile.calls
    by_context = dict.fromkeys(contexts.originating_contexts, "originating") | dict.fromkeys(
        contexts.terminating_contexts, "terminating"
    )
    direction = (
        spelt("direction", words["direction"])
        or by_context.get(words["context"] or "")
        or defaults.direction
    )
    office = (words["end_office"] or "").strip().upper() or defaults.end_office
    if not direction or not office:
        raise InputError(f"it has no {'end_office' if direction else 'direction'}")
    if not clli_state(office):
        raise InputError(f"end_office {office[:40]!r} is not a CLLI code")
    carrier = carrier_code(words["carrier"] or "") or carrier_code(defaults.carrier or "") or None
    settings = profile.settings(carrier, office)
    by_numbers = {call_sql.INTRASTATE: "intrastate", call_sql.INTERSTATE: "interstate"}.get(numbers)
    stated = spelt("jurisdiction", words["jurisdiction"])
    return Kind(
        carrier,
        office,
        direction,
        "8yy" if numbers == call_sql.TO_TOLL_FREE and direction == "originating" else "non_8yy",
        spelt("route", words["route"]) or settings.route,
        spelt("provisioning", words["provisioning"]) or settings.provisioning,
        stated if stated not in (None, "unknown") else by_numbers,
    )
