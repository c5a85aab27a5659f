"""Loads the procedures that ship with Railcase."""

import tomllib

from django.conf import settings
from django.utils import timezone

from maintenance.models import LedgerCursor, Measurement, Procedure
from maintenance.rules import follow_ledger
from records.history.acts import Act

SHIPPED = settings.FIXTURES / "procedures.toml"
ONE_CHECK = [{"name": "result", "title": "Meets the railroad's specification", "numeric": False}]


def load(act: Act) -> None:
    known = set(Procedure.everything.values_list("code", flat=True))
    new = [entry for entry in tomllib.loads(SHIPPED.read_text())["procedure"] if entry["code"] not in known]
    steps = [entry.pop("measurements", ONE_CHECK) for entry in new]
    procedures = Procedure.objects.bulk_create(
        Procedure(approved_at=timezone.now(), **entry) for entry in new
    )
    Measurement.objects.bulk_create(
        Measurement(procedure=procedure, **step)
        for procedure, listed in zip(procedures, steps, strict=True)
        for step in listed
    )
    if not LedgerCursor.objects.exists():
        # A new installation, or one whose indexes were built by an earlier version.
        follow_ledger()
