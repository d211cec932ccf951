"""The errors a caller can act on. Each message is one line: the cause, then the remedy."""


class TariffbookError(Exception):
    """Base of every error that Tariffbook raises on purpose."""


class InputError(TariffbookError):
    """A file or an argument cannot be used as given."""


class NotFoundError(InputError):
    """A tariff, page, filing or other named thing is not on file."""


class StoreError(TariffbookError):
    """The store cannot be opened, read or written."""
