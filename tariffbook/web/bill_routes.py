"""Upload calls and a profile, and get the bill."""

from typing import Annotated, Literal

from fastapi import APIRouter, File, Form, Request, Response, UploadFile

from tariffbook.reports import bill as report
from tariffbook.reports.export import as_csv, as_workbook
from tariffbook.reports.html import render
from tariffbook.schema.errors import InputError
from tariffbook.web.desk import FORM, Desk, Text
from tariffbook.web.rating import bill_uploads
from tariffbook.web.responses import download, page

router = APIRouter()


@router.get("/bill")
def bill_form(request: Request, desk: Desk) -> Response:
    return page(request, "billing.html", tariffs=desk.store.tariffs(), bill=None, problem="")


@router.post("/bill", dependencies=FORM)
def bill(
    request: Request,
    desk: Desk,
    calls: Annotated[list[UploadFile] | None, File()] = None,
    profile: UploadFile | None = None,
    inventory: UploadFile | None = None,
    wire_centers: UploadFile | None = None,
    area_codes: UploadFile | None = None,
    tariff: Text = "",
    month: Text = "",
    format: Annotated[Literal["page", "html", "xlsx", "csv"], Form()] = "page",
) -> Response:
    files = {
        "profile": profile,
        "inventory": inventory,
        "wire_centers": wire_centers,
        "area_codes": area_codes,
    }
    tariffs = desk.store.tariffs()
    try:
        found = bill_uploads(desk, calls or (), files, tariff, [month.strip()])
    except InputError as error:
        return page(request, "billing.html", status=422, tariffs=tariffs, bill=None, problem=error)
    if format == "xlsx":
        return download(as_workbook(report.as_sheets(found)), "bill.xlsx")
    if format == "csv":
        return download(as_csv(report.line_grid(found)), "bill.csv")
    if format == "html":
        return download(render("bill.html", bill=found), "bill.html")
    return page(request, "billing.html", tariffs=tariffs, bill=found, problem="")
