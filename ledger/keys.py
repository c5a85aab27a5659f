"""Secrets that live in the keys folder, outside the database."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.conf import settings


def kept(name: str, make: Callable[[], bytes]) -> bytes:
    """The content of a key file, made on first use and readable by its owner alone."""
    path = settings.KEYS / name
    if not path.exists():
        # Of two processes that race, both use the key of the first.
        with _written(make()) as draft, suppress(FileExistsError):
            os.link(draft, path)
    return path.read_bytes()


def replace(name: str, content: bytes) -> None:
    """A reader sees the old content or the new, and never part of either."""
    with _written(content) as draft:
        draft.replace(settings.KEYS / name)


@contextmanager
def _written(content: bytes) -> Iterator[Path]:
    settings.KEYS.mkdir(mode=0o700, parents=True, exist_ok=True)
    handle, name = tempfile.mkstemp(dir=settings.KEYS)
    try:
        with os.fdopen(handle, "wb") as draft:
            draft.write(content)
            draft.flush()
            os.fsync(handle)
        yield Path(name)
    finally:
        Path(name).unlink(missing_ok=True)
