"""Where an installation keeps its things."""

import hashlib
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from records.errors import Refused

# The files that mark a data folder as the demo's, or as one that `serve` has used.
DEMO_MARK, REAL_MARK = "demo", "served"
# Written last, and so missing from a demo that was stopped early. In 0.1.0 it was the demo's only mark.
DEMO_DOSSIER = "demo-dossier.pdf"


def home() -> Path:
    if chosen := os.environ.get("RAILCASE_HOME"):
        return Path(chosen).resolve()
    return _beside_demo() if _beside_demo().exists() else _usual()


def choose_home(command: str) -> None:
    """With no RAILCASE_HOME, let the demo and real data each have a folder, whichever came first.

    Once `serve` has made one beside the demo's, every command but `demo` uses it.
    """
    if os.environ.get("RAILCASE_HOME"):
        return
    holds_demo = any((_usual() / name).exists() for name in (DEMO_MARK, DEMO_DOSSIER))
    if command == "serve" and holds_demo:
        os.environ["RAILCASE_HOME"] = str(_beside_demo())
    elif command == "demo":
        own = _usual().with_name("railcase-demo")
        os.environ["RAILCASE_HOME"] = str(own if (_usual() / REAL_MARK).exists() else _usual())


def _usual() -> Path:
    return (Path.home() / ".local/share/railcase").resolve()


def _beside_demo() -> Path:
    return _usual().with_name("railcase-data")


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
