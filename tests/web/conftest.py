import contextlib

import pytest
from starlette.testclient import TestClient

from tariffbook.web.app import create_app
from tariffbook.web.settings import Settings


class Desk(TestClient):
    def submit(self, path, data=(), **more):
        """Post a form as one of the desk's own pages would."""
        return self.post(
            path, data={"form_key": self.app.state.desk.form_key, **dict(data)}, **more
        )

    def upload(self, path, name=None, **data):
        return self.submit("/upload", data, files={"file": (name or path.name, path.read_bytes())})


@pytest.fixture
def open_desk(db):
    with contextlib.ExitStack() as stack:
        yield lambda **settings: stack.enter_context(
            Desk(create_app(Settings(db=db, **settings)), base_url="http://127.0.0.1:8000")
        )


@pytest.fixture
def desk(sample_store, open_desk):
    return open_desk()
