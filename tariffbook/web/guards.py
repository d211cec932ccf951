"""What every request must pass before it reaches a route."""

import hmac
from urllib.parse import urlsplit

from starlette.datastructures import MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tariffbook.web.responses import is_api, refusal
from tariffbook.web.settings import Settings

COOKIE = "tariffbook"
_OPEN_PATHS = ("/login", "/desk.css")
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; img-src 'self' data:;"
    " form-action 'self'; frame-ancestors 'none'; base-uri 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def same(given: str, secret: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), secret.encode(errors="replace"))


def cookie_for(token: str) -> str:
    """Proof of having given the token, which does not reveal it."""
    return hmac.new(token.encode(), b"signed in", "sha256").hexdigest()


def _host_name(request: Request) -> str:
    try:
        return urlsplit("//" + request.headers.get("host", "")).hostname or ""
    except ValueError:
        return ""


def _cross_site(request: Request) -> bool:
    """Browsers say where a request comes from; programs, which carry no cookies, say nothing."""
    if site := request.headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("origin")
    return origin is not None and origin.partition("://")[2] != request.headers["host"]


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings
        self._most = settings.max_upload * 1_000_000
        self._too_large = (
            f"The upload is over the limit of {settings.max_upload} MB. Use the command line, or"
            " restart the server with a higher --max-upload."
        )

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        received = 0

        async def counting() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > self._most:  # a chunked body declares no length
                raise HTTPException(413, self._too_large)
            return message

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        await (self._refusal(Request(scope)) or self._app)(scope, counting, with_headers)

    def _refusal(self, request: Request) -> Response | None:
        if not self._settings.answers_to(_host_name(request)):
            message = "This server does not answer to that name. Start it with --allow-host NAME."
            return refusal(request, 400, message, "Host")
        if request.method not in ("GET", "HEAD") and _cross_site(request):
            return refusal(request, 403, "A request from another site is refused.", "Origin")
        if not self._signed_in(request) and request.scope["path"] not in _OPEN_PATHS:
            if not is_api(request):
                return RedirectResponse("/login", 303)
            message = "Send the access token as `Authorization: Bearer TOKEN`."
            response = refusal(request, 401, message, "Authorization")
            response.headers["WWW-Authenticate"] = "Bearer"
            return response
        length = request.headers.get("content-length", "")
        if length.isdecimal() and int(length) > self._most:
            return refusal(request, 413, self._too_large, "Content-Length")
        return None

    def _signed_in(self, request: Request) -> bool:
        if not (token := self._settings.token):
            return True
        scheme, _, given = request.headers.get("authorization", "").partition(" ")
        bearer = scheme.lower() == "bearer" and same(given, token)
        return bearer or same(request.cookies.get(COOKIE, ""), cookie_for(token))
