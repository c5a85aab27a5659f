"""Tells an agency where its own record differs from a supplied one, which never overwrites it."""

from collections.abc import Mapping

from records.framework.display import plain
from records.jobs.notices import holders, notify
from records.models import Record
from records.roles import Role


def differences(own: Mapping[str, object], shipped: Mapping[str, object]) -> list[str]:
    """A sentence for each supplied value that the agency has otherwise. The keys are words for people."""
    return [
        f"{name[0].upper()}{name[1:]}: yours has {_quoted(own.get(name))}, "
        f"and the supplied one has {_quoted(value)}."
        for name, value in shipped.items()
        if own.get(name) != value
    ]


def tell_of_difference(record: Record, revision: int, found: list[str], *roles: Role) -> None:
    """Whoever holds one of the roles is told once for each supplied revision."""
    if not found:
        return
    noun = record._meta.verbose_name
    text = f"Your {noun} {record} is kept, but differs from supplied revision {revision}. {' '.join(found)}"
    occasion = f"differs {record._meta.db_table} {record.pk} {revision}"
    notify(holders(*roles), occasion, text, record.get_absolute_url())


def _quoted(value: object) -> str:
    return f"“{words}”" if (words := plain(value)) else "none"
