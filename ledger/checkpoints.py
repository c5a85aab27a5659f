"""Signed notes of the chain's head. They and their key are kept outside the database."""

import json
import os
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.conf import settings
from django.utils import timezone

from ledger import chain
from ledger.keys import kept
from records import clock
from records.errors import Refused


@dataclass(frozen=True)
class Checkpoint:
    position: int
    hash: str
    at: str
    signature: str = ""

    @property
    def message(self) -> bytes:
        return f"railcase checkpoint 1\n{self.position}\n{self.hash}\n{self.at}".encode()


def path() -> Path:
    return settings.KEYS / "checkpoints.jsonl"


def lines() -> list[bytes]:
    """Read these before taking a snapshot of the database, so that none is newer than the snapshot."""
    return path().read_bytes().splitlines() if path().exists() else []


def public_key() -> str:
    return _key().public_key().public_bytes_raw().hex()


def genuine(line: bytes) -> Checkpoint | None:
    """The checkpoint on a line of the file, if this installation signed it."""
    try:
        checkpoint = Checkpoint(**json.loads(line))
        _key().public_key().verify(bytes.fromhex(checkpoint.signature), checkpoint.message)
    except (ValueError, TypeError, InvalidSignature):
        return None
    return checkpoint


def latest(written: list[bytes]) -> Checkpoint | None:
    return next(filter(None, map(genuine, reversed(written))), None)


def faults(written: list[bytes]) -> Iterator[str]:
    for number, line in enumerate(written, 1):
        checkpoint = genuine(line)
        if checkpoint is None:
            yield f"Line {number} of {path().name} is damaged, or was signed with another key."
        elif fault := _fault(checkpoint):
            yield fault


def make() -> Checkpoint | None:
    """Sign the head, if it has moved. A chain that broke since the last checkpoint is never signed."""
    last = latest(lines())
    with clock.known_at(None):
        head = chain.head()
        fault = (_fault(last) or chain.first_fault(last.position, last.hash)) if last else chain.first_fault()
        if fault:
            raise Refused(f"No checkpoint was signed. {fault}")
    if head is None or (last and last.position == head.position):
        return None
    unsigned = Checkpoint(head.position, head.hash, timezone.now().isoformat(timespec="seconds"))
    checkpoint = replace(unsigned, signature=_key().sign(unsigned.message).hex())
    with path().open("a+b") as file:
        file.seek(max(file.tell() - 1, 0))
        # A line that a power cut left unfinished must not spoil this one.
        start = b"" if file.read() in (b"", b"\n") else b"\n"
        file.write(start + json.dumps(asdict(checkpoint)).encode() + b"\n")
        file.flush()
        os.fsync(file.fileno())
    return checkpoint


def _fault(checkpoint: Checkpoint) -> str | None:
    return chain.head_fault(checkpoint.position, checkpoint.hash, f"the checkpoint of {checkpoint.at}")


def _key() -> Ed25519PrivateKey:
    return Ed25519PrivateKey.from_private_bytes(kept("ledger.key", lambda: os.urandom(32)))
