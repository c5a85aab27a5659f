"""The actions that a resource gets without asking: attach a file, retire and restore."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from django import forms

from records.errors import Refused
from records.files.attachments import attach
from records.framework.editing import refuse_if_locked
from records.framework.forms import Form
from records.framework.resource import Action, Resource
from records.history.acts import Act
from records.models import Record, tracked
from records.roles import STAFF


class AttachForm(Form):
    file = forms.FileField(max_length=255)
    note = forms.CharField(max_length=300, required=False)


def standard_actions(resource: Resource) -> Iterator[Action]:
    if resource.attachments:
        yield Action(
            name="attach",
            label="Attach a file",
            run=attach,
            roles=STAFF,
            form=AttachForm,
            needs_version=False,
        )
    if resource.writers and resource.retirable:
        yield Action(
            name="retire",
            label="Retire",
            help="It leaves lists and calculations, keeps its history, and can be restored.",
            run=partial(retire, resource),
            roles=resource.writers,
            needs_reason=True,
            offered=lambda record: not (resource.locked and resource.locked(record)),
        )
        yield Action(name="restore", label="Restore", run=restore, roles=resource.writers, needs_reason=True)


def retire(resource: Resource, act: Act, record: Record) -> None:
    refuse_if_locked(resource, record)
    for model in tracked().values():
        for name in getattr(model, "needs", ()):
            needed: Any = model._meta.get_field(name).related_model
            points_here = needed._meta.db_table == record._meta.db_table
            if points_here and model._default_manager.filter(**{name: record.pk}).exists():
                raise Refused(
                    f"{record} cannot be retired while {model._meta.verbose_name_plural} depend on it."
                )
    record.retired = True
    record.save(update_fields=["retired"])


def restore(act: Act, record: Record) -> None:
    if not record.retired:
        raise Refused(f"{record} is not retired.")
    record.retired = False
    record.save(update_fields=["retired"])
