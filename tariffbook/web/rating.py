"""Bill uploaded usage."""

import tempfile
import tomllib
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from fastapi import UploadFile

from tariffbook.api.arguments import check_profile
from tariffbook.api.store import Store
from tariffbook.schema.bills import Bill
from tariffbook.schema.encoding import decode
from tariffbook.schema.errors import InputError
from tariffbook.web.desk import Shared
from tariffbook.web.uploads import Upload, save


def _profile(upload: Upload | None, tables: dict[str, Upload | None]) -> dict[str, Any]:
    """The profile's keys. The files that it names must be uploads, never the server's own."""
    try:
        text = decode(upload.path.read_bytes()) if upload else ""
        values = tomllib.loads(text, parse_float=Decimal)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"The profile is not valid TOML: {error}.", "profile") from error
    for key, table in tables.items():
        if table:
            values[key] = table.path
        elif key in values:
            raise InputError(f"The profile names a file under {key}. Upload that file too.", key)
    check_profile(values)
    return values


def bill_uploads(
    desk: Shared,
    calls: Sequence[UploadFile],
    files: dict[str, UploadFile | None],
    tariff: str | None,
    months: Sequence[str],
) -> Bill:
    """`files` are the profile, inventory, wire_centers and area_codes."""
    with tempfile.TemporaryDirectory(dir=desk.reviews.folder) as folder:
        usage = [save(file, Path(folder), "calls") for file in calls if file.filename]
        saved = {
            key: save(file, Path(folder), key) if file and file.filename else None
            for key, file in files.items()
        }
        uploads = [*usage, *filter(None, saved.values())]

        def named(text: str) -> str:
            for upload in uploads:
                text = text.replace(str(upload.path), upload.name)
                text = text.replace(upload.path.name, upload.name)
            return text

        inventory = saved.pop("inventory")
        profile = _profile(saved.pop("profile"), saved)
        if not profile and not tariff:
            raise InputError("Give a profile, or choose a tariff.", "profile")
        try:
            bill = desk.workers.run(
                Store.rate,
                [upload.path for upload in usage],
                profile=profile,
                tariff=tariff or None,
                inventory=inventory.path if inventory else None,
                months=[month for month in months if month],
            )
        except InputError as error:
            blamed = "profile" if error.field == "tariff" and not tariff else error.field
            if inventory and inventory.path.name in str(error):
                blamed = "inventory"
            raise InputError(named(str(error)), blamed or "calls") from error
    return replace(
        bill,
        rejected=tuple(replace(row, file=named(row.file)) for row in bill.rejected),
        repeated=tuple(replace(r, places=tuple(map(named, r.places))) for r in bill.repeated),
    )
