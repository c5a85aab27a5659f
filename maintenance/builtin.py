"""Loads the procedures that ship with Railcase."""

from maintenance import supplied
from maintenance.models import LedgerCursor
from maintenance.rules import follow_ledger
from records.history.acts import Act


def load(act: Act) -> None:
    supplied.install()
    if not LedgerCursor.objects.exists():
        # A new installation, or one whose indexes were built by an earlier version.
        follow_ledger()
