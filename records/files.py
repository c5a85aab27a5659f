"""Stored files, named by their SHA-256: a file is never overwritten, and storing it twice costs nothing."""

import hashlib
from typing import IO, Any

from django.core.files import File
from django.core.files.storage import default_storage
from django.http import FileResponse

from records.errors import Refused


def path_of(sha256: str) -> str:
    return f"files/{sha256[:2]}/{sha256}"


def store(source: IO[bytes] | File) -> str:
    """Keep the content, and return its SHA-256. Store a file before committing the record that names it."""
    content = source if isinstance(source, File) else File(source)
    sha256 = _hash(content)
    path = path_of(sha256)
    try:
        if default_storage.exists(path) and default_storage.size(path) != content.size:
            default_storage.delete(path)  # Left by a write that was cut off.
        if not default_storage.exists(path) and (saved := default_storage.save(path, content)) != path:
            default_storage.delete(saved)  # Someone else stored the same content first.
    except OSError as error:
        raise Refused(f"The file could not be stored: {error.strerror or error}.") from error
    return sha256


def open_stored(sha256: str) -> File:
    return default_storage.open(path_of(sha256), "rb")


def is_intact(sha256: str) -> bool:
    if not default_storage.exists(path_of(sha256)):
        return False
    with open_stored(sha256) as stored:
        return _hash(stored) == sha256


def download(sha256: str, name: str, content_type: str = "application/octet-stream") -> FileResponse:
    """Always a download, so that no uploaded file runs as part of the site."""
    if not is_intact(sha256):
        raise Refused(f"The stored copy of {name} is missing or no longer matches its hash.")
    return FileResponse(open_stored(sha256), as_attachment=True, filename=name, content_type=content_type)


def _hash(content: "File[Any]") -> str:
    digest = hashlib.sha256()
    for chunk in content.chunks():
        digest.update(chunk)
    return digest.hexdigest()
