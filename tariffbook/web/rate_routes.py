"""Rates on a date, and one rate beside its source."""

from dataclasses import asdict
from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Request, Response

from tariffbook.api import sources
from tariffbook.reports.export import Grid, as_csv, as_json, as_workbook
from tariffbook.reports.wording import not_on_file
from tariffbook.schema.errors import InputError, NotFoundError
from tariffbook.schema.records import CHOICES
from tariffbook.schema.stored import StoredRate
from tariffbook.web import chart
from tariffbook.web.desk import Desk
from tariffbook.web.queries import Filters
from tariffbook.web.responses import download, page

router = APIRouter(prefix="/tariffs/{tariff}")


class RateForm(Filters):
    format: Literal["csv", "xlsx", "json"] | None = None
    done: str | None = None


@router.get("/rates")
def rates(
    request: Request, desk: Desk, tariff: str, form: Annotated[RateForm, Query()]
) -> Response:
    loaded, given = desk.store.load(tariff), form.given()
    day, status = form.on or date.today().isoformat(), 200
    try:
        found = desk.store.rates(tariff, **given)
        note = not_on_file(desk.store.not_on_file(tariff, **given), found, day)
    except InputError as error:
        found, note, status = [], str(error), 422
    if form.format and status == 200:
        grid = Grid.of(found, StoredRate)
        content = (
            as_workbook({"Rates": grid})
            if form.format == "xlsx"
            else as_csv(grid)
            if form.format == "csv"
            else as_json(found)
        )
        return download(content, f"{tariff}-{day}.{form.format}")
    return page(
        request,
        "rates.html",
        status=status,
        tariff=loaded.tariff,
        rates=found,
        note=note,
        given=given | {"on": day},
        choices=CHOICES,
        everything=loaded.rates(day),
    )


def _find(desk: Desk, tariff: str, rate: str) -> tuple[StoredRate, list[StoredRate]]:
    periods = desk.store.rate_history(tariff, rate)
    return next((each for each in reversed(periods) if each.id == rate), periods[-1]), periods


@router.get("/rates/{rate}")
def one_rate(request: Request, desk: Desk, tariff: str, rate: str) -> Response:
    found, periods = _find(desk, tariff, rate)
    sheet = next(
        each
        for each in desk.store.page_history(tariff)
        if (each.filing, each.page_index) == (found.filing, found.page_index)
    )
    pictured = found.source.pdf_page or sheet.source.pdf_page
    return page(
        request,
        "rate.html",
        tariff=desk.store.load(tariff).tariff,
        rate=found,
        fields=asdict(found),
        sheet=sheet,
        periods=periods,
        steps=chart.steps(periods, date.today()),
        findings=[f for f in desk.store.check(tariff) if found.id in f.rates],
        lines=None
        if pictured
        else sources.text_lines(desk.store.original(found.filing), sheet, found),
        pdf_page=pictured,
        choices=CHOICES,
    )


@router.get("/rates/{rate}/source.png")
def rate_picture(desk: Desk, tariff: str, rate: str) -> Response:
    found, _ = _find(desk, tariff, rate)
    if not found.source.pdf_page:
        raise NotFoundError("That rate was not read from a PDF.")
    content = desk.store.original(found.filing)
    image = sources.picture(content, found.source.pdf_page, found.source.bbox)
    return Response(image, media_type="image/png")
