"""What the routes share."""

import secrets
from typing import Annotated

from fastapi import Depends, Form, HTTPException, Request

from tariffbook.api.ingest import Ingested
from tariffbook.api.store import Store
from tariffbook.web.guards import same
from tariffbook.web.settings import Settings
from tariffbook.web.uploads import Reviews, Upload
from tariffbook.web.workers import Workers


class Shared:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.store = Store(settings.db)
        self.workers = Workers(settings.db)
        self.reviews = Reviews()
        self.form_key = secrets.token_urlsafe()
        """Every form carries it, and another site cannot read it."""

    def ingest(self, upload: Upload, tariff: str | None, **options: bool) -> Ingested:
        return self.workers.run(
            Store.ingest,
            upload.path,
            name=upload.name,
            tariff=tariff or None,
            vocabulary=self.settings.vocabulary,
            **options,
        )

    def close(self) -> None:
        self.workers.close()
        self.reviews.close()
        self.store.close()


def _shared(request: Request) -> Shared:
    shared: Shared = request.app.state.desk
    return shared


Desk = Annotated[Shared, Depends(_shared)]
Text = Annotated[str, Form()]


def _own_form(desk: Desk, form_key: Text = "") -> None:
    if not same(form_key, desk.form_key):
        raise HTTPException(403, "This form is out of date, or from another site. Reload its page.")


def _writable(desk: Desk) -> None:
    if desk.settings.read_only:
        raise HTTPException(403, "This desk is read-only. Nothing was changed.")


FORM = [Depends(_own_form)]
"""For a route that takes a form."""
WRITE = [Depends(_writable), *FORM]
"""For one that also changes the store."""
