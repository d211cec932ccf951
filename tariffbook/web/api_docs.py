"""The OpenAPI document, laid out for a page that needs no scripts."""

from dataclasses import dataclass
from typing import Any

Json = dict[str, Any]


@dataclass(frozen=True, slots=True)
class Field:
    name: str
    kind: str
    description: str
    required: bool = False


@dataclass(frozen=True, slots=True)
class Route:
    method: str
    path: str
    description: str
    fields: list[Field]
    answer: str


def _kind(schema: Json) -> str:
    """Such as "list of StoredRate" or "string or null"."""
    if "$ref" in schema:
        return str(schema["$ref"]).rpartition("/")[2]
    if "anyOf" in schema:
        return " or ".join(map(_kind, schema["anyOf"]))
    if "enum" in schema:
        return " or ".join(map(str, schema["enum"]))
    if "items" in schema:
        return f"list of {_kind(schema['items'])}"
    if "contentMediaType" in schema or schema.get("format") == "binary":
        return "file"
    return str(schema.get("format") or schema.get("type", "any"))


def _fields(schema: Json) -> list[Field]:
    return [
        Field(name, _kind(each), each.get("description", ""), name in schema.get("required", ()))
        for name, each in schema.get("properties", {}).items()
    ]


def describe(document: Json) -> tuple[list[Route], dict[str, list[Field]]]:
    schemas = {name: _fields(each) for name, each in document["components"]["schemas"].items()}
    routes = []
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            fields = [
                Field(p["name"], _kind(p["schema"]), p.get("description", ""), p["required"])
                for p in operation.get("parameters", ())
            ]
            for body in operation.get("requestBody", {}).get("content", {}).values():
                fields += schemas.pop(_kind(body["schema"]))
            answer = operation["responses"]["200"]["content"]["application/json"]["schema"]
            routes.append(Route(method, path, operation["description"], fields, _kind(answer)))
    return routes, schemas
