"""Stored files, named by their SHA-256: a file is never overwritten, and storing it twice costs nothing."""

import hashlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import IO, Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.http import FileResponse

from records.errors import Refused, Unavailable
from records.files.storage import DRAFT


def path_of(sha256: str) -> str:
    return f"files/{sha256[:2]}/{sha256}"


def store(source: IO[bytes] | File) -> str:
    """Keep the content, and return its SHA-256. Store a file before committing the record that names it."""
    content = source if isinstance(source, File) else File(source)
    sha256 = _hash(content)
    path = path_of(sha256)
    with reaching("The file could not be stored"):
        if not default_storage.exists(path) or default_storage.size(path) != content.size:
            default_storage.save(path, content)
    return sha256


@contextmanager
def reaching(failure: str) -> Iterator[None]:
    """Turn the errors of a full disk or an unreachable bucket into a refusal."""
    try:
        yield
    except Exception as error:
        if not isinstance(error, OSError) and not type(error).__module__.startswith(("boto", "s3transfer")):
            raise
        raise Unavailable(f"{failure}: {getattr(error, 'strerror', None) or error}.") from error


def stored_paths(folder: str = "files") -> Iterator[str]:
    try:
        folders, names = default_storage.listdir(folder)
    except FileNotFoundError:
        return
    yield from (f"{folder}/{name}" for name in sorted(names) if not name.startswith(DRAFT))
    for each in sorted(folders):
        yield from stored_paths(f"{folder}/{each}")


def open_stored(sha256: str) -> File:
    return default_storage.open(path_of(sha256), "rb")


def is_intact(sha256: str) -> bool:
    with reaching("The stored files cannot be read"):
        if not default_storage.exists(path_of(sha256)):
            return False
        with open_stored(sha256) as stored:
            return _hash(stored) == sha256


def download(sha256: str, name: str, content_type: str = "application/octet-stream") -> FileResponse:
    """Always a download, so that no uploaded file runs as part of the site."""
    with reaching("The stored files cannot be read"), ExitStack() as closing:
        stored = (
            closing.enter_context(open_stored(sha256)) if default_storage.exists(path_of(sha256)) else None
        )
        if stored is None or _hash(stored) != sha256:
            raise Refused(f"The stored copy of {name} is missing or no longer matches its hash.")
        stored.seek(0)
        closing.pop_all()
    return FileResponse(stored, as_attachment=True, filename=name, content_type=content_type)


def _hash(content: "File[Any]") -> str:
    digest = hashlib.sha256()
    for chunk in content.chunks():
        digest.update(chunk)
    return digest.hexdigest()
