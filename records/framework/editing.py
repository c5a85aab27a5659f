"""Changes a record on a user's behalf. Pages and the API both come through here."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.db.models import F

from records.errors import Invalid, Outdated, Refused, Unversioned
from records.framework import history
from records.framework.forms import RecordForm
from records.framework.resource import Action, Resource
from records.history.acts import Act
from records.models import Record

R = TypeVar("R", bound=Record)


def lock(record: R) -> R:
    """A fresh copy that nobody else can change until the act ends."""
    return type(record).everything.select_for_update(of=["self"], no_key=True).get(pk=record.pk)


def lock_version(record: R, version: int | None) -> R:
    """Lock the record, and refuse unless it is still the version that the user saw."""
    noun = record._meta.verbose_name
    if version is None:
        raise Unversioned(f"Say which version of the {noun} you are changing.")
    fresh = lock(record)
    if fresh.version != version:
        raise Outdated(
            f"This {noun} was changed after you opened it: you saw version {version}, "
            f"and it is now at {fresh.version}. Nothing of yours was saved.",
            history.since(fresh, version),
        )
    return fresh


def touch(record: Record) -> None:
    """Count a new version of a record whose links changed, so that an older form cannot undo them."""
    type(record).everything.filter(pk=record.pk).update(version=F("version") + 1)
    record.refresh_from_db(fields=["version"])


def refuse_if_locked(resource: Resource, record: Record) -> None:
    if record.retired:
        raise Refused(f"This {resource.noun} is retired.")
    if resource.locked and (reason := resource.locked(record)):
        raise Refused(reason)


def save(
    act: Act,
    resource: Resource,
    bind: Callable[[Record | None], RecordForm],
    record: Record | None,
    version: int | None,
) -> Record:
    """Add a record, or edit one. `bind(instance)` makes the form, which is checked under the row's lock."""
    if record:
        record = lock_version(record, version)
        refuse_if_locked(resource, record)
    form = bind(record)
    if not form.is_valid():
        raise Invalid(form)
    relinked = any(link.name in form.changed_data for link in resource.model._meta.many_to_many)
    saved = resource.save(act, form) if resource.save else form.save()
    if record and relinked and saved.version == version:
        touch(saved)
    return saved


def perform(act: Act, action: Action, record: Any, version: int | None, values: dict[str, Any]) -> Any:
    if action.on_list:
        return action.run(act, **values)
    record = lock_version(record, version) if action.needs_version else lock(record)
    if record.retired and action.name != "restore":
        raise Refused(f"This {record._meta.verbose_name} is retired.")
    return action.run(act, record, **values)
