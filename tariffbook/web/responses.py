"""Pages, JSON, downloads and refusals."""

import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, RedirectResponse, Response

from tariffbook.reports.export import as_json
from tariffbook.reports.html import environment

_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "json": "application/json",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_DONE = {
    "accepted": "The filing is stored.",
    "unchanged": "That file was already on file. Nothing changed.",
    "discarded": "The upload is discarded. Nothing was stored.",
    "corrected": "The correction is saved, with the printed value beside it.",
    "undone": "The correction is undone, and stays on record.",
    "dismissed": "The finding is dismissed.",
}


def is_api(request: Request) -> bool:
    return bool(request.scope["path"].startswith(("/api/", "/openapi.json")))


def link(path: str, /, **query: object) -> str:
    given = urlencode({name: value for name, value in query.items() if value not in (None, "")})
    return f"{path}?{given}" if given else path


def page(request: Request, template: str, /, status: int = 200, **values: Any) -> Response:
    desk = request.app.state.desk
    common = {
        "path": request.scope["path"],
        "read_only": desk.settings.read_only,
        "form_key": desk.form_key,
        "done": _DONE.get(request.query_params.get("done", "")),
        "tariff": None,
        "link": link,
    }
    html = environment("tariffbook.web").get_template(template).render(common | values)
    return HTMLResponse(html, status)


def see(path: str, done: str | None = None, **query: object) -> Response:
    return RedirectResponse(link(path, **query, done=done), 303)


def records(found: Any, headers: Mapping[str, str] | None = None) -> Response:
    """The same JSON as the command line writes."""
    return Response(as_json(found), headers=headers, media_type=_TYPES["json"])


def download(content: str | bytes, name: str) -> Response:
    plain = re.sub(r"[^A-Za-z0-9._-]+", "_", name)
    kind = _TYPES.get(name.rpartition(".")[2], "application/octet-stream")
    return Response(content, 200, {"Content-Disposition": f'attachment; filename="{plain}"'}, kind)


def refusal(request: Request, status: int, message: str, field: str | None = None) -> Response:
    if is_api(request):
        return JSONResponse({"detail": message, "field": field}, status)
    return page(request, "refusal.html", status=status, message=message)
