"""Signed notes of the chain's head. They and their key are kept outside the database."""

import json
import os
from collections.abc import Iterable, Iterator, Reversible
from dataclasses import asdict, dataclass, replace
from itertools import islice
from pathlib import Path

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from django.conf import settings
from django.db import transaction
from django.utils import timezone

from ledger import chain
from ledger.keys import kept
from records.errors import Refused
from records.history import past
from records.history.acts import advisory_lock

BLOCK = 4096


@dataclass(frozen=True)
class Checkpoint:
    position: int
    hash: str
    at: str
    signature: str = ""

    @property
    def message(self) -> bytes:
        return f"railcase checkpoint 1\n{self.position}\n{self.hash}\n{self.at}".encode()

    @property
    def witness(self) -> tuple[int, str, str]:
        return self.position, self.hash, f"the checkpoint of {self.at}"


def path() -> Path:
    return settings.KEYS / "checkpoints.jsonl"


class Lines:
    """The file's lines as far as it reached at first. It grows for years, so it is never read whole."""

    def __init__(self) -> None:
        self.size = path().stat().st_size if path().exists() else 0

    def __iter__(self) -> Iterator[bytes]:
        if self.size:
            with path().open("rb") as file:
                while line := file.readline(self.size - file.tell()):
                    yield line.rstrip(b"\r\n")

    def __reversed__(self) -> Iterator[bytes]:
        end, rest = self.size, b""
        while end:
            start = max(0, end - BLOCK)
            with path().open("rb") as file:
                file.seek(start)
                rest, *whole = (file.read(end - start) + rest).split(b"\n")
            yield from filter(None, reversed(whole))
            end = start
        yield from filter(None, [rest])


def lines() -> Lines:
    """Take these before a snapshot of the database, so that none is newer than the snapshot."""
    return Lines()


def public_key() -> str:
    return _key().public_key().public_bytes_raw().hex()


def genuine(line: bytes, key: Ed25519PublicKey | None = None) -> Checkpoint | None:
    """The checkpoint on a line of the file, if this installation signed it."""
    try:
        checkpoint = Checkpoint(**json.loads(line))
        (key or _key().public_key()).verify(bytes.fromhex(checkpoint.signature), checkpoint.message)
    except (ValueError, TypeError, InvalidSignature):
        return None
    return checkpoint


def latest(written: Reversible[bytes]) -> Checkpoint | None:
    return next(filter(None, map(genuine, reversed(written))), None)


def faults(written: Iterable[bytes]) -> Iterator[str]:
    key, numbered = _key().public_key(), enumerate(written, 1)
    while batch := {number: genuine(line, key) for number, line in islice(numbered, 2000)}:
        found = iter(chain.head_faults([each.witness for each in batch.values() if each]))
        for number, checkpoint in batch.items():
            if checkpoint is None:
                yield f"Line {number} of {path().name} is damaged, or was signed with another key."
            elif fault := next(found):
                yield fault


def make() -> Checkpoint | None:
    """Sign the head, if it has moved. A chain that broke since the last checkpoint is never signed."""
    last = latest(lines())
    with past.known_at(None):
        head = chain.head()
        fault = (
            (chain.head_fault(*last.witness) or chain.first_fault(last.position, last.hash))
            if last
            else chain.first_fault()
        )
        if fault:
            raise Refused(f"No checkpoint was signed. {fault}")
    if head is None or (last and last.position == head.position):
        return None
    unsigned = Checkpoint(head.position, head.hash, timezone.now().isoformat(timespec="seconds"))
    checkpoint = replace(unsigned, signature=_key().sign(unsigned.message).hex())
    # Appending is not atomic on a folder that several hosts share.
    with transaction.atomic():
        advisory_lock("checkpoints")
        _append(checkpoint)
    return checkpoint


def _append(checkpoint: Checkpoint) -> None:
    with path().open("a+b") as file:
        file.seek(max(file.tell() - 1, 0))
        # A line that a power cut left unfinished must not spoil this one.
        start = b"" if file.read() in (b"", b"\n") else b"\n"
        file.write(start + json.dumps(asdict(checkpoint)).encode() + b"\n")
        file.flush()
        os.fsync(file.fileno())


def _key() -> Ed25519PrivateKey:
    return Ed25519PrivateKey.from_private_bytes(kept("ledger.key", lambda: os.urandom(32)))
