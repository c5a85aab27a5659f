"""Loads what ships with Railcase: catalogues, procedures, matrices and the versions of its checks."""

from records.discovery import discover
from records.evidence.snapshots import update_methods
from records.history.acts import acting, advisory_lock


def load() -> None:
    """Call `load(act)` in each app's `builtin`. It runs at every start, so each adds only what is missing."""
    with acting(None, "Supplied with Railcase") as act:
        advisory_lock("builtin")
        update_methods()
        for module in discover("builtin"):
            if module.__name__ != __name__:
                module.load(act)
