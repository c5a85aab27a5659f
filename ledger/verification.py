"""Runs every check of the ledger on one snapshot, and keeps the outcome outside the database."""

import json
import tempfile
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError, transaction
from django.urls import reverse
from django.utils import timezone

from ledger import chain, checkpoints, live
from records.history import past


@dataclass(frozen=True)
class Report:
    """`checks` gives the first fault of each check, or None where it found none."""

    at: str
    entries: int
    signed_up_to: int
    checks: dict[str, str | None]

    @property
    def faults(self) -> list[str]:
        return [fault for fault in self.checks.values() if fault]

    def get_absolute_url(self) -> str:
        return reverse("ledger")


def verify(progress: Callable[[float, str], None] = lambda fraction, check: None) -> Report:
    written = checkpoints.lines()
    signed = checkpoints.latest(written)
    checks: dict[str, Callable[[], str | None]] = {
        "Hash chain": lambda: chain.first_fault() or next(chain.stray_faults(), None),
        "Checkpoints": lambda: next(checkpoints.faults(written), None),
        "Live rows": lambda: next(live.row_faults(), None),
        "Continuity": lambda: next(live.break_faults(), None),
        "Stored files": lambda: next(live.file_faults(), None),
    }
    with past.known_at(None):
        head = chain.head()
        outcomes: dict[str, str | None] = {}
        for name, check in checks.items():
            progress(len(outcomes) / len(checks), name)
            outcomes[name] = _attempt(check)
    at = timezone.now().isoformat(timespec="seconds")
    report = Report(at, head.position if head else 0, signed.position if signed else 0, outcomes)
    with tempfile.NamedTemporaryFile("w", dir=_path().parent, delete=False) as draft:
        json.dump(asdict(report), draft)
    Path(draft.name).replace(_path())
    return report


def last_report() -> Report | None:
    try:
        return Report(**json.loads(_path().read_text()))
    except (OSError, ValueError, TypeError):
        return None


def _attempt(check: Callable[[], str | None]) -> str | None:
    """A check that cannot run, because a table or column is gone, has not passed."""
    try:
        with transaction.atomic():
            return check()
    except DatabaseError as error:
        return f"The check could not run: {str(error).splitlines()[0]}."


def _path() -> Path:
    return settings.RAILCASE_HOME / "verification.json"
