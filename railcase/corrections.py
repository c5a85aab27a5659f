"""Applies the rules that a new version has corrected, and lists each status that changes."""

from django.conf import settings
from django.db import transaction

from assets.models import Line
from records import builtin
from records.evidence.snapshots import corrected_methods
from records.history.acts import advisory_lock, without_catching_up


def load_and_check_again() -> str:
    """Load what ships with Railcase. Where a rule has changed, return the report of what that did."""
    with without_catching_up():
        if not _is_due():
            builtin.load()
            return ""
        # Only now, since every command comes this way and these take time to import.
        from railcase import corrected_statuses

        # All or nothing, so that an upgrade that is cut off still gives its list the next time.
        with transaction.atomic():
            advisory_lock("builtin")
            if not _is_due():
                return ""
            return corrected_statuses.apply(settings.RAILCASE_HOME / "upgrades")


def _is_due() -> bool:
    return bool(corrected_methods()) and Line.everything.exists()
