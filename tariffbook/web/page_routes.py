"""Pages and their revisions, changes between dates, and wire centers."""

from datetime import date
from itertools import groupby
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response

from tariffbook.api import sources
from tariffbook.api.arguments import as_day
from tariffbook.reports.diff import as_sheets
from tariffbook.reports.export import as_workbook
from tariffbook.reports.html import render
from tariffbook.schema.errors import InputError, NotFoundError
from tariffbook.schema.records import CHOICES
from tariffbook.schema.stored import StoredPage
from tariffbook.web.desk import Desk
from tariffbook.web.responses import download, page, see

router = APIRouter(prefix="/tariffs/{tariff}")


@router.get("")
def home(desk: Desk, tariff: str) -> Response:
    return see(f"/tariffs/{desk.store.load(tariff).tariff.id}/rates")


@router.get("/pages")
def pages(request: Request, desk: Desk, tariff: str, on: str = "") -> Response:
    revisions = desk.store.page_history(tariff)
    return page(
        request,
        "pages.html",
        tariff=desk.store.load(tariff).tariff,
        day=as_day(on or None),
        pages=[list(group) for _, group in groupby(revisions, lambda each: each.key)],
        filings=desk.store.filings(tariff),
    )


@router.get("/page")
def page_by_key(desk: Desk, tariff: str, key: str, on: str = "") -> Response:
    """Go to the revision of a page that governs on a day, or else to its latest."""
    revisions, day = desk.store.page_history(tariff, key), as_day(on or None)
    found = next((each for each in revisions if each.in_force(day)), revisions[-1])
    return see(f"/tariffs/{tariff}/pages/{found.filing}/{found.page_index}")


def _find(desk: Desk, tariff: str, filing: int, index: int) -> StoredPage:
    for each in desk.store.page_history(tariff):
        if (each.filing, each.page_index) == (filing, index):
            return each
    raise NotFoundError(f"That page is not in use in {tariff}: another copy of it prevails.")


@router.get("/pages/{filing}/{index}")
def one_page(request: Request, desk: Desk, tariff: str, filing: int, index: int) -> Response:
    sheet, loaded = _find(desk, tariff, filing, index), desk.store.load(tariff)
    start = sheet.in_force_from or date.min
    day = min(max(date.today(), start), sheet.in_force_to or date.max)
    pictured = sheet.source.pdf_page
    return page(
        request,
        "page.html",
        tariff=loaded.tariff,
        sheet=sheet,
        revisions=desk.store.page_history(tariff, sheet.key),
        day=day,
        rates=[r for r in loaded.rates(day) if (r.filing, r.page_index) == (filing, index)],
        lines=None if pictured else sources.text_lines(desk.store.original(filing), sheet),
        choices=CHOICES,
    )


@router.get("/pages/{filing}/{index}/source.png")
def page_picture(desk: Desk, tariff: str, filing: int, index: int) -> Response:
    if not (pdf_page := _find(desk, tariff, filing, index).source.pdf_page):
        raise NotFoundError("That page was not read from a PDF.")
    return Response(sources.picture(desk.store.original(filing), pdf_page), media_type="image/png")


@router.get("/filings/{filing}")
def original(desk: Desk, tariff: str, filing: int) -> Response:
    for each in desk.store.filings(tariff):
        if each.id == filing:
            response = download(desk.store.original(filing), each.file)
            response.headers["Content-Type"] = "application/octet-stream"
            return response
    raise NotFoundError(f"{tariff} has no filing {filing}.")


@router.get("/changes")
def changes(
    request: Request,
    desk: Desk,
    tariff: str,
    start: Annotated[str, Query(alias="from")] = "",
    end: Annotated[str, Query(alias="to")] = "",
    format: Literal["html", "xlsx"] | None = None,
) -> Response:
    stored = desk.store.load(tariff).tariff
    if not start and (last := as_day(end) if end else stored.effective):
        start, end = str(date.fromordinal(max(1, last.toordinal() - 1))), str(last)
    try:
        diff, problem = desk.store.diff(tariff, start, end or None) if start else None, ""
    except InputError as error:
        diff, problem = None, str(error)
    if diff and format:
        report = (
            as_workbook(as_sheets(diff)) if format == "xlsx" else render("diff.html", diff=diff)
        )
        return download(report, f"{tariff}-changes.{format}")
    return page(
        request,
        "compare.html",
        status=422 if problem else 200,
        tariff=stored,
        diff=diff,
        problem=problem,
        given={"from": start, "to": end},
    )


@router.get("/wire-centers")
def wire_centers(
    request: Request, desk: Desk, tariff: str, a: str = "", b: str = "", q: str = ""
) -> Response:
    loaded = desk.store.load(tariff)
    try:
        miles, problem = desk.store.miles(a, b, tariff=tariff) if a and b else None, ""
    except InputError as error:
        miles, problem = None, str(error)
    listed = loaded.wire_centers()
    return page(
        request,
        "wire_centers.html",
        tariff=loaded.tariff,
        listed=listed,
        centers=[c for c in listed if q.lower() in f"{c.clli} {c.host} {c.source.text}".lower()],
        a=a,
        b=b,
        q=q,
        miles=miles,
        problem=problem,
    )
