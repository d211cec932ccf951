"""Upload a filing, review it, and accept or discard it."""

from fastapi import APIRouter, Request, Response, UploadFile

from tariffbook.schema.errors import ConflictError, InputError, TariffbookError
from tariffbook.web.desk import FORM, WRITE, Desk, Text
from tariffbook.web.responses import page, see
from tariffbook.web.uploads import save

router = APIRouter()


def _form(request: Request, desk: Desk, problem: str = "") -> Response:
    return page(
        request,
        "upload.html",
        status=422 if problem else 200,
        problem=problem.replace("with --as ID", "under Tariff ID"),
        tariffs=desk.store.tariffs(),
        waiting=desk.reviews.previews(),
    )


@router.get("/upload")
def upload_form(request: Request, desk: Desk) -> Response:
    return _form(request, desk)


@router.post("/upload", dependencies=FORM)
def upload(request: Request, desk: Desk, file: UploadFile, tariff: Text = "") -> Response:
    saved = save(file, desk.reviews.folder, "file")
    try:
        key = desk.reviews.put(saved, desk.ingest(saved, tariff.strip(), dry_run=True))
    except TariffbookError as error:
        saved.path.unlink()
        if not isinstance(error, InputError):
            raise
        return _form(request, desk, str(error))
    return see(f"/reviews/{key}")


@router.get("/reviews/{key}")
def review(request: Request, desk: Desk, key: str) -> Response:
    _, preview = desk.reviews.get(key)
    shown = preview.diff.findings if preview.diff else ()
    return page(
        request,
        "review.html",
        key=key,
        preview=preview,
        others=[finding for finding in preview.findings if finding not in shown],
        conflict=any(finding.code == "revision_conflict" for finding in shown),
    )


@router.post("/reviews/{key}/accept", dependencies=WRITE)
def accept(desk: Desk, key: str, replace: Text = "") -> Response:
    saved, preview = desk.reviews.get(key)
    try:
        stored = desk.ingest(saved, preview.tariff, replace=bool(replace))
    except ConflictError:
        # Another filing may have been accepted since the preview, so show the conflict afresh.
        desk.reviews.put(saved, desk.ingest(saved, preview.tariff, dry_run=True))
        return see(f"/reviews/{key}")
    desk.reviews.remove(key)
    done = "accepted" if stored.status == "stored" else "unchanged"
    days = [c.effective for c in stored.diff.rate_changes if c.effective] if stored.diff else []
    return see(f"/tariffs/{stored.tariff}/rates", done, on=max(days, default=None))


@router.post("/reviews/{key}/discard", dependencies=FORM)
def discard(desk: Desk, key: str) -> Response:
    desk.reviews.remove(key)
    return see("/upload", "discarded")
