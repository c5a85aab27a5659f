"""Posts one message straight to a checked address: no proxy, no redirect, and a limit on the time."""

import socket
import ssl
import time
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from threading import Timer
from typing import NamedTuple

from webhooks import targets

TIMEOUT_SECONDS = 15.0
MOST_ADDRESSES = 2


class Answer(NamedTuple):
    status: int
    retry_after: str


def post(url: str, body: bytes, headers: dict[str, str]) -> int:
    return send(url, body, headers).status


def send(url: str, body: bytes, headers: dict[str, str]) -> Answer:
    """The answer's body is never read, so the log cannot be used to read a server."""
    place = targets.parse(url)
    return send_to(place, targets.addresses(place), body, headers)[0]


def send_to(
    place: targets.Place, addresses: list[str], body: bytes, headers: dict[str, str], most_bytes: int = 0
) -> tuple[Answer, bytes]:
    """`addresses` come from `targets.addresses`. Up to `most_bytes` of the answer's body are read."""
    # `watched` is the same connection, and stays usable when TLS takes the other over.
    with _connect(addresses, place.port) as connection, connection.dup() as watched:
        # A socket's own timeout starts again with every byte.
        began, deadline = time.monotonic(), Timer(TIMEOUT_SECONDS, _cut, [watched])
        deadline.start()
        client = HTTPConnection(place.host, place.port)
        try:
            client.sock = connection
            if place.scheme == "https":
                client.sock = ssl.create_default_context().wrap_socket(connection, server_hostname=place.host)
            client.request("POST", place.path, body, headers | {"Host": place.origin.partition("//")[2]})
            with client.getresponse() as answer:
                return Answer(answer.status, answer.getheader("Retry-After", "")), answer.read(most_bytes)
        except (OSError, HTTPException):
            if time.monotonic() - began >= TIMEOUT_SECONDS:
                raise TimeoutError from None
            raise
        finally:
            deadline.cancel()
            client.close()


def _connect(addresses: list[str], port: int) -> socket.socket:
    *first, last = addresses[:MOST_ADDRESSES]
    for address in first:
        with suppress(OSError):
            return socket.create_connection((address, port), TIMEOUT_SECONDS)
    return socket.create_connection((last, port), TIMEOUT_SECONDS)


def _cut(connection: socket.socket) -> None:
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
