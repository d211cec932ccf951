"""Work through findings: correct what was read, or dismiss the finding."""

from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response

from tariffbook.api.upkeep import CorrectionKind
from tariffbook.schema.errors import InputError
from tariffbook.schema.stored import in_effect
from tariffbook.web.desk import WRITE, Desk, Text
from tariffbook.web.responses import page, see

router = APIRouter(prefix="/tariffs/{tariff}")


@router.get("/findings")
def findings(request: Request, desk: Desk, tariff: str) -> Response:
    found, corrections = desk.store.check(tariff, dismissed=True), desk.store.corrections(tariff)
    return page(
        request,
        "findings.html",
        tariff=desk.store.load(tariff).tariff,
        open=[finding for finding in found if not finding.dismissed],
        dismissed=[finding for finding in found if finding.dismissed],
        corrections=corrections,
        standing={correction.id for correction in in_effect(corrections)},
        sheets={(each.filing, each.page_index) for each in desk.store.page_history(tariff)},
    )


@router.post("/findings/{finding}/dismiss", dependencies=WRITE)
def dismiss(desk: Desk, tariff: str, finding: str, reason: Text = "") -> Response:
    desk.store.dismiss(tariff, finding, reason=reason)
    return see(f"/tariffs/{tariff}/findings", "dismissed")


async def _changed(request: Request) -> dict[str, str]:
    """The fields sent as new.NAME that differ from their was.NAME."""
    form = await request.form()
    return {
        name.removeprefix("new."): value.strip()
        for name, value in form.items()
        if name.startswith("new.")
        and isinstance(value, str)
        and value.strip() != form.get(name.replace("new.", "was.", 1), "")
    }


@router.post("/corrections/{kind}", dependencies=WRITE)
def correct(
    desk: Desk,
    tariff: str,
    kind: CorrectionKind,
    subject: Text,
    values: Annotated[dict[str, str], Depends(_changed)],
    reason: Text = "",
) -> Response:
    if not values:
        raise InputError("No field was changed, so nothing was saved.")
    desk.store.correct(tariff, kind, subject, values, reason=reason)
    return see(
        f"/tariffs/{tariff}/{f'rates/{subject}' if kind == 'rate' else 'findings'}", "corrected"
    )


@router.post("/corrections/{number}/undo", dependencies=WRITE)
def undo(desk: Desk, tariff: str, number: int, reason: Text = "") -> Response:
    desk.store.undo_correction(tariff, number, reason=reason)
    return see(f"/tariffs/{tariff}/findings", "undone")
