"""Limits webhooks to the servers that an administrator allows. It is asked again at every attempt."""

import re
import socket
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import NamedTuple

from records.errors import Refused
from webhooks.models import Target

PORTS = {"http": 80, "https": 443}
# Stricter than a URL parser, so that no two readers can disagree on the host.
URL = re.compile(
    r"(?P<scheme>https?)://(?P<host>[a-z0-9_-]{1,63}(\.[a-z0-9_-]{1,63})*|\[[0-9a-f:.]+\])(:(?P<port>[0-9]{1,5}))?"
    r"(?P<path>/[\w.~%!$&'()*+,;=:@/-]*)?",
    re.ASCII | re.IGNORECASE,
)
Address = IPv4Address | IPv6Address


class Place(NamedTuple):
    scheme: str
    host: str
    port: int
    path: str

    @property
    def origin(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return f"{self.scheme}://{host}" + ("" if self.port == PORTS[self.scheme] else f":{self.port}")


def parse(url: str, field: str = "address") -> Place:
    match = URL.fullmatch(url)
    if not match or not 0 < int(match["port"] or 1) < 2**16:
        raise Refused(
            "Write an address such as https://cmms.example.org/hook, with no password, ? or #: "
            "it is kept in the history, and so cannot hold a secret.",
            field=field,
        )
    scheme = match["scheme"].lower()
    port = int(match["port"] or PORTS[scheme])
    return Place(scheme, match["host"].lower().strip("[]"), port, match["path"] or "/")


def tidy(target: Target) -> None:
    """Check what an administrator typed, and put it in the form in which it is compared."""
    place = parse(target.origin, "origin")
    if place.path != "/":
        raise Refused("Give only the server, with no path.", field="origin")
    if (address := _literal(place.host)) and _is_never_a_server(address):
        raise Refused(f"{address} is a link-local, multicast or reserved address.", field="origin")
    target.origin = place.origin
    try:
        target.network = target.network and str(ip_network(target.network))
    except ValueError:
        raise Refused("Write a network such as 10.20.0.0/16, or one address.", field="network") from None


def allowing(place: Place) -> Target:
    target = Target.objects.filter(origin=place.origin).first()
    if target is None:
        raise Refused(f"No administrator has allowed {place.origin} as a webhook target.", field="address")
    return target


def addresses(place: Place) -> list[str]:
    """Where the name leads now. Connect to these, never to the name, which may lead elsewhere next time."""
    target = allowing(place)
    answers = socket.getaddrinfo(place.host, place.port, type=socket.SOCK_STREAM)
    found = list(dict.fromkeys(_plain(ip_address(answer[4][0])) for answer in answers))
    permitted = [str(address) for address in found if _permits(target, place, address)]
    if not permitted:
        raise Refused(f"{place.host} leads to {found[0]}, which its target does not allow.")
    return permitted


def _permits(target: Target, place: Place, address: Address) -> bool:
    if _is_never_a_server(address):
        return False
    if target.network:
        return address in ip_network(target.network)
    return address.is_global or address == _literal(place.host)


def _is_never_a_server(address: Address) -> bool:
    """Link-local addresses include the one at which a cloud hands out its machine's credentials."""
    reserved = address.is_reserved and not address.is_loopback
    return address.is_link_local or address.is_multicast or address.is_unspecified or reserved


def _literal(host: str) -> Address | None:
    try:
        return _plain(ip_address(host))
    except ValueError:
        return None


def _plain(address: Address) -> Address:
    return getattr(address, "ipv4_mapped", None) or address
