"""Records to and from plain JSON values."""

from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter

T = TypeVar("T")


@cache
def adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def to_json(record: object) -> dict[str, Any]:
    """A record as JSON values: dates in ISO 8601, figures as decimal strings."""
    kind: type = type(record)
    values: dict[str, Any] = adapter(kind).dump_python(record, mode="json")
    return values


def from_json(kind: type[T], values: object) -> T:
    cls: type = kind
    record: T = adapter(cls).validate_python(values)
    return record
