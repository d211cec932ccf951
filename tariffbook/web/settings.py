"""How the server is run."""

import ipaddress
import socket
from dataclasses import dataclass, field

from tariffbook.schema.errors import InputError

_SHORTEST_TOKEN = 8


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


def _is_loopback(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else name.lower() == "localhost"


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    db: str | None = field(default=None, repr=False)
    host: str = "127.0.0.1"
    token: str | None = field(default=None, repr=False)
    allowed_hosts: tuple[str, ...] = ()
    read_only: bool = False
    max_upload: int = 200
    """Megabytes in one request."""
    vocabulary: str | None = None

    def __post_init__(self) -> None:
        if self.token is not None and len(self.token) < _SHORTEST_TOKEN:
            raise InputError(f"The access token needs at least {_SHORTEST_TOKEN} characters.")
        outside = [name for name in (self.host, *self.allowed_hosts) if not _is_loopback(name)]
        if outside and not self.token:
            raise InputError(
                f"Other machines could reach the store at {outside[0]!r}. Set an access token"
                " with --token or $TARIFFBOOK_TOKEN."
            )

    def answers_to(self, name: str) -> bool:
        """Whether a Host header names us. Any other name may be a site that rebound its DNS."""
        names = [self.host, *self.allowed_hosts]
        if not _is_loopback(self.host):
            if _address(name):
                return True
            names.append(socket.gethostname())
        return _is_loopback(name) or name.lower() in map(str.lower, names)
