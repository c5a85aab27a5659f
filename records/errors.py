"""Refusals. Pages, the API and commands each turn these into their own kind of answer."""

from collections.abc import Sequence
from typing import Any

from django.conf import settings


class Refused(Exception):
    """The request breaks a rule. The message names the cause, in words meant for the user."""

    status = 400

    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field


class Forbidden(Refused):
    """This person may not do it, though someone else might."""

    status = 403


class LockedOut(Refused):
    """Too many wrong passwords or codes."""

    status = 429

    def __init__(self, *, field: str | None = None) -> None:
        minutes = settings.AXES_COOLOFF_TIME.seconds // 60
        super().__init__(
            f"Too many wrong tries. Wait {minutes} minutes, or ask an administrator to unlock the account.",
            field=field,
        )


class Outdated(Refused):
    """The record is no longer the version that the user saw. `entries` is what happened since."""

    status = 409

    def __init__(self, message: str, entries: Sequence[Any] = ()) -> None:
        super().__init__(message)
        self.entries = entries


class Unversioned(Refused):
    """An edit that does not say which version it changes."""

    status = 428


class Unavailable(Refused):
    """The request is sound, but the storage or the database cannot take it now."""

    status = 503


class Invalid(Refused):
    """A form has errors, which it carries."""

    def __init__(self, form: Any) -> None:
        problems = (f"{name}: {' '.join(errors)}" for name, errors in form.errors.items())
        super().__init__(" ".join(problems).replace("__all__: ", ""))
        self.form = form
