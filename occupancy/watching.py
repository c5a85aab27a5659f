"""Takes the logs that loggers leave in the watched folder: in LINE/, or in LINE/LOGGER/."""

import logging
import os
import time
from collections.abc import Iterator
from pathlib import Path

from django.conf import settings

from assets.models import Line
from occupancy.models import Logger
from occupancy.queueing import queue_log
from occupancy.storage import store
from records.errors import Refused
from records.jobs.notices import holders, notify
from records.roles import Role

# A file that changed more recently than this may still be being written.
SETTLED_S = 30
UNFINISHED = (".part", ".partial", ".tmp", ".filepart", "~")
TAKEN = ".taken"

log = logging.getLogger(__name__)


def watched_folder() -> Path:
    return Path(os.environ.get("RAILCASE_LOG_FOLDER") or Path(settings.RAILCASE_HOME, "occupancy"))


def take_new_files() -> None:
    """A file is moved aside only once it is stored and its job is queued."""
    for path in _settled(watched_folder()):
        line_code, *inner, _ = path.relative_to(watched_folder()).parts
        try:
            line = Line.objects.filter(code=line_code).first()
            logger = Logger.objects.filter(line=line, code=inner[0]).first() if inner else Logger()
            if line is None or logger is None:
                raise Refused("Its folder is not named for a line, or for one of the line's loggers.")
            sha256 = store(path)
            queue_log(None, line, _printable(path.name), sha256, **logger.overridden({}))
            (path.parent / TAKEN).mkdir(exist_ok=True)
            path.replace(path.parent / TAKEN / f"{sha256[:8]}-{path.name}"[:240])
        except (Refused, OSError) as error:
            where = _printable(str(path.relative_to(watched_folder())))
            log.warning("%s was not taken: %s", where, error)
            text = f"{where}, in the watched folder, was not taken. {error}"
            notify(holders(Role.ENGINEER), f"occupancy folder {where}"[:200], text)


def _settled(folder: Path) -> Iterator[Path]:
    for path in sorted([*folder.glob("*/*"), *folder.glob("*/*/*")]):
        hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if hidden or path.name.endswith(UNFINISHED) or not path.resolve().is_relative_to(folder.resolve()):
            continue
        try:
            if path.is_file() and time.time() - path.stat().st_mtime >= SETTLED_S:
                yield path
        except FileNotFoundError:
            continue  # Another worker took it.


def _printable(name: str) -> str:
    return "".join(char if char.isprintable() else "?" for char in name)
