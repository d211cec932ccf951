"""Records as rows of plain values."""

from collections.abc import Sequence
from dataclasses import fields
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

_NESTED = frozenset(
    {
        "context",
        "source",
        "target",
        "correction",
        "text",
        "old",
        "new",
        "diff",
        "findings",
        "rate_changes",
    }
)


def flat_names(kind: Any) -> list[str]:
    """The columns of a record type's table: its plain fields, and where it is printed."""
    names = [field.name for field in fields(kind)]
    place = ["line", "pdf_page"] if "source" in names else []
    return [*(name for name in names if name not in _NESTED), *place]


def flat_row(record: Any, names: Sequence[str]) -> list[Any]:
    source = getattr(record, "source", None)
    place = {
        "line": getattr(source, "line", None) or getattr(source, "first_line", None),
        "pdf_page": getattr(source, "pdf_page", None),
    }
    return [getattr(record, name) if hasattr(record, name) else place[name] for name in names]


def as_frame(records: Sequence[Any], kind: Any) -> "pd.DataFrame":
    """Columns hold Python objects, so that money stays `Decimal` and a missing value stays None."""
    import pandas as pd

    names = flat_names(kind)
    return pd.DataFrame(
        [flat_row(record, names) for record in records], columns=names, dtype=object
    )
