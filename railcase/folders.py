"""Where an installation keeps its things."""

import hashlib
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from records.errors import Refused


def home() -> Path:
    return Path(os.environ.get("RAILCASE_HOME") or Path.home() / ".local/share/railcase").resolve()


def socket(data: Path) -> Path:
    """A short path with no spaces, whatever the data folder is called: sockets allow about 100 characters."""
    return Path("/tmp") / f"railcase-{hashlib.sha256(bytes(data)).hexdigest()[:16]}"


@contextmanager
def making(data: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Refused(
            f"The data folder {data} cannot be used: {error.strerror}. Set RAILCASE_HOME."
        ) from error


def prepare(data: Path) -> None:
    """Create the data folder and this installation's secret key."""
    data.mkdir(mode=0o700, parents=True, exist_ok=True)
    keys = data / "keys"
    keys.mkdir(mode=0o700, exist_ok=True)
    if not (keys / "secret").exists():
        draft = keys / f"secret.{os.getpid()}"
        draft.touch(mode=0o600)
        draft.write_text(secrets.token_urlsafe(50))
        try:
            (keys / "secret").hardlink_to(draft)
        except FileExistsError:
            pass  # Another command was first.
        finally:
            draft.unlink()
