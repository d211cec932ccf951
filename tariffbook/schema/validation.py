"""Validation against the published JSON Schemas in `json/`."""

import json
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from jsonschema import Draft202012Validator


@cache
def _validator(name: str) -> "Draft202012Validator":
    from jsonschema import Draft202012Validator

    schema = json.loads(files(__package__).joinpath(f"json/{name}.schema.json").read_text("utf-8"))
    return Draft202012Validator(schema, format_checker=Draft202012Validator.FORMAT_CHECKER)


def first_violation(name: str, values: object) -> str | None:
    """How `values` breaks the schema `name`, in one line; None if it is valid."""
    error = next(_validator(name).iter_errors(values), None)
    if error is None:
        return None
    where = ".".join(map(str, error.absolute_path)) or "the top level"
    return f"at {where}, {error.message[:200]}."
