"""Writes the file that a command was asked for."""

import os
from collections.abc import Iterable
from pathlib import Path

from records.errors import Refused


def save_whole(path: Path, pieces: Iterable[bytes]) -> None:
    """A write that fails leaves an earlier file as it was."""
    try:
        if path.is_symlink() or (path.exists() and not path.is_file()):
            _write(path, pieces)  # Renaming would replace the link, device or pipe itself.
            return
        draft = path.with_name(f".{path.name}.{os.getpid()}")
        try:
            _write(draft, pieces)
            if path.exists():
                draft.chmod(path.stat().st_mode)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise Refused(f"{path} cannot be written: {error.strerror or error}.") from error


def _write(path: Path, pieces: Iterable[bytes]) -> None:
    with path.open("wb") as file:
        file.writelines(pieces)
