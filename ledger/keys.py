"""Secrets that live in the keys folder, outside the database."""

import os
import tempfile
from collections.abc import Callable
from contextlib import suppress

from django.conf import settings


def kept(name: str, make: Callable[[], bytes]) -> bytes:
    """The content of a key file, made on first use and readable by its owner alone."""
    path = settings.KEYS / name
    if not path.exists():
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent) as draft:
            draft.write(make())
            draft.flush()
            os.fsync(draft.fileno())
            # Of two processes that race, both use the key of the first.
            with suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_bytes()
