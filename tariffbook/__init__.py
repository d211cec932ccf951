"""Read US telecom access tariffs into a dated, cited store of rates, and price usage from it.

The names here are the public API; every submodule is internal. They load on first use, so that
the command line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tariffbook.api.ingest import Ingested
    from tariffbook.api.loaded import LoadedTariff
    from tariffbook.api.reading import read_filing
    from tariffbook.api.store import Store
    from tariffbook.schema.errors import InputError, NotFoundError, StoreError, TariffbookError
    from tariffbook.schema.records import Filing, Finding, Rate
    from tariffbook.schema.stored import StoredPage, StoredRate, StoredTariff

__all__ = [
    "Filing",
    "Finding",
    "Ingested",
    "InputError",
    "LoadedTariff",
    "NotFoundError",
    "Rate",
    "Store",
    "StoreError",
    "StoredPage",
    "StoredRate",
    "StoredTariff",
    "TariffbookError",
    "read_filing",
]
_MODULES = (
    "schema.errors",
    "schema.records",
    "schema.stored",
    "api.reading",
    "api.ingest",
    "api.loaded",
    "api.store",
)
"""Where the names live, the lightest to import first."""

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module in _MODULES if name in __all__ else ():
            if found := getattr(import_module(f"tariffbook.{module}"), name, None):
                globals()[name] = found
                return found
        raise AttributeError(f"module 'tariffbook' has no attribute {name!r}")
