"""What programs may rely on, one fact to a line.

To pin additions: python -m tests.release.surface
"""

import dataclasses
import inspect
import tempfile
import typing
from contextlib import closing
from pathlib import Path

import sqlalchemy as sa
import typer

import tariffbook
from tariffbook.api.loaded import RateFilters
from tariffbook.cli import app
from tariffbook.db.connection import Database
from tariffbook.web.app import create_app
from tariffbook.web.settings import Settings

PINNED = Path(__file__).with_name("surface.txt")


def parameters(name, function):
    yield name
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        default = "" if each.default is each.empty else f"={each.default!r}"
        if each.kind is each.VAR_KEYWORD:
            yield from (f"{name}(*, {key}=None)" for key in RateFilters.__annotations__)
        elif each.kind is each.KEYWORD_ONLY:
            yield f"{name}(*, {each.name}{default})"
        elif each.name != "self":
            yield f"{name}({position}: {each.name}{default})"


def records_in(hint):
    if dataclasses.is_dataclass(hint):
        yield hint
    for argument in typing.get_args(hint):
        yield from records_in(argument)


def python():
    exported = [getattr(tariffbook, name) for name in tariffbook.__all__]
    yield from (f"tariffbook.{name}" for name in tariffbook.__all__)
    seen = set()
    while exported:
        each = exported.pop()
        name = each.__name__
        if inspect.isfunction(each):
            yield from parameters(name, each)
        elif issubclass(each, Exception):
            yield f"{name} is {each.__base__.__name__}"
        elif dataclasses.is_dataclass(each):
            hints = typing.get_type_hints(each)
            own = [f.name for f in dataclasses.fields(each) if f.name in each.__annotations__]
            yield from (f"{name}.{field}" for field in own)
            parents = [base for base in each.__bases__ if dataclasses.is_dataclass(base)]
            yield from (f"{name} is {base.__name__}" for base in parents)
            reached = {*parents, *(r for field in own for r in records_in(hints[field]))}
            exported += reached - seen
            seen |= reached
        for member, value in vars(each).items():
            if isinstance(value, property):
                yield f"{name}.{member}"
            elif inspect.isfunction(value) and member[0] != "_":
                yield from parameters(f"{name}.{member}", value)
    yield from parameters("Store", tariffbook.Store)


def commands(command=None, path="tariffbook"):
    command = command or typer.main.get_command(app)
    yield path
    for position, each in enumerate(command.params):
        flags = [flag for flag in each.opts if flag.startswith("--")] or [f"<{position}>"]
        yield from (f"{path} {flag}" + " required" * each.required for flag in flags)
    for name, below in getattr(command, "commands", {}).items():
        yield from commands(below, f"{path} {name}")


def routes():
    described = create_app(Settings()).openapi()
    for path, methods in described["paths"].items():
        for method, route in methods.items():
            name = f"{method.upper()} {path}"
            yield name
            fields = {p["name"]: p["required"] for p in route.get("parameters", ())}
            for body in route.get("requestBody", {}).get("content", {}).values():
                form = described["components"]["schemas"][body["schema"]["$ref"].split("/")[-1]]
                fields |= {key: key in form.get("required", ()) for key in form["properties"]}
            yield from (f"{name} {key}" + " required" * needed for key, needed in fields.items())


def view():
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Database(Path(folder, "store.db"))) as database,
        database.writing() as connection,
    ):
        columns = sa.inspect(connection).get_columns("rate_periods")
    return (f"SQL rate_periods.{column['name']}" for column in columns)


def surface():
    return {*python(), *commands(), *routes(), *view()}


if __name__ == "__main__":
    pinned = set(PINNED.read_text("utf-8").splitlines())
    PINNED.write_text("\n".join(sorted(pinned | surface())) + "\n", "utf-8")
