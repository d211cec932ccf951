"""Uploaded files. Each is kept under a name of ours; the sender's is only a label."""

import re
import secrets
import shutil
import tempfile
import threading
from dataclasses import dataclass
from pathlib import Path

from fastapi import UploadFile

from tariffbook.api.ingest import Ingested
from tariffbook.reports.export import as_text
from tariffbook.schema.errors import InputError, NotFoundError, StoreError

_MOST_WAITING = 50


@dataclass(frozen=True, slots=True)
class Upload:
    path: Path
    name: str


def save(file: UploadFile, folder: Path, field: str) -> Upload:
    if not file.filename:
        raise InputError("Choose a file.", field)
    path = folder / secrets.token_hex(12)
    try:
        with path.open("wb") as out:
            shutil.copyfileobj(file.file, out)
    except OSError as error:
        path.unlink(missing_ok=True)
        raise StoreError(f"Cannot keep the upload: {error.strerror}. Free some space.") from error
    return Upload(path, as_text(re.split(r"[/\\]", file.filename)[-1])[-200:] or "upload")


class Reviews:
    """Filings that wait to be accepted or discarded, for as long as the server runs."""

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="tariffbook-")
        self.folder = Path(self._folder.name)
        self._waiting: dict[str, tuple[Upload, Ingested]] = {}
        self._lock = threading.Lock()

    def put(self, upload: Upload, preview: Ingested) -> str:
        with self._lock:
            if upload.path.name not in self._waiting and len(self._waiting) >= _MOST_WAITING:
                raise InputError(f"{_MOST_WAITING} uploads are waiting. Accept or discard some.")
            self._waiting[upload.path.name] = upload, preview
        return upload.path.name

    def get(self, key: str) -> tuple[Upload, Ingested]:
        if found := self._waiting.get(key):
            return found
        raise NotFoundError("That upload was accepted or discarded, or the server has restarted.")

    def previews(self) -> dict[str, Ingested]:
        with self._lock:
            return {key: preview for key, (_, preview) in self._waiting.items()}

    def remove(self, key: str) -> None:
        with self._lock:
            if found := self._waiting.pop(key, None):
                found[0].path.unlink(missing_ok=True)

    def close(self) -> None:
        self._folder.cleanup()
