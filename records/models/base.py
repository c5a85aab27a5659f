"""The base of every record."""

from collections.abc import Callable, Collection, Sequence
from datetime import tzinfo
from functools import cache, cached_property
from typing import Any, ClassVar, Self

from django.apps import apps
from django.conf import settings
from django.db import models
from django.db.models.sql import Query
from django.utils import timezone
from django.utils.module_loading import import_string

from records.django_internals.querysets import loaded
from records.django_internals.relations import by_id
from records.django_internals.subqueries import given_id, prepared_list


class InUse(models.Manager[Any]):
    def get_queryset(self) -> models.QuerySet[Any]:
        rows = super().get_queryset()
        rows.query = _in_use(self.model).chain()  # type: ignore[arg-type]
        return rows


@cache
def _in_use(model: type[models.Model]) -> Query:
    """Nearly every query starts from this one, and copying it takes a third of the time of building it."""
    return models.QuerySet(model).filter(retired=False).query


class Record(models.Model):
    """A row with history. The database counts its versions, logs each change and refuses to delete it.

    `objects`, and so every related manager, leaves out retired rows; `everything` has them all.
    A join does not use managers: filter `other__retired=False` there.
    """

    version = models.PositiveIntegerField(default=1, db_default=1, editable=False)
    retired = models.BooleanField(default=False, db_default=False, editable=False)

    objects: ClassVar[models.Manager[Self]] = InUse()
    everything: ClassVar[models.Manager[Self]] = models.Manager()

    # An SQL condition on OLD under which the database refuses any update; "true" for never editable.
    frozen: ClassVar[str] = ""
    # Columns kept out of the history, such as secrets. Changing only these makes no new version.
    unlogged: ClassVar[tuple[str, ...]] = ()
    # Foreign keys whose target cannot be retired while this row is in use.
    needs: ClassVar[tuple[str, ...]] = ()
    # Moments whose coming changes no status, so that a large table need not be searched for the next one.
    never_awaited: ClassVar[tuple[str, ...]] = ()

    class Meta:
        abstract = True

    def __hash__(self) -> int:
        """As Django's, which takes four calls. Tests are judged in dictionaries, by the thousand."""
        return vars(self).get("id") or super().__hash__()

    def save(self, *args: Any, **kwargs: Any) -> None:
        adding = self._state.adding
        super().save(*args, **kwargs)
        if not adding:
            (self.version,) = prepared_list(_version, [self.pk], type(self))

    def get_absolute_url(self) -> str:
        """The record's page, or "" where it has none."""
        return _url_finder()(self)

    @classmethod
    def from_db(cls, db: str | None, field_names: Collection[str], values: Collection[object]) -> Self:  # type: ignore[override]
        return loaded(cls, zip(field_names, values, strict=True), {})

    @property
    def zone(self) -> tzinfo:
        """The time zone in which its times are typed and shown: that of its `line`, where it has one."""
        line = getattr(self, "line", None)
        return line.zone if line else timezone.get_default_timezone()


def _version(model: type[Record]) -> models.QuerySet[Record, int]:
    return model._base_manager.filter(pk=given_id()).order_by().values_list("version", flat=True)


@cache
def _url_finder() -> Callable[[Record], str]:
    """Storage knows nothing of pages, so a setting names the function that does."""
    return import_string(settings.RAILCASE_RECORD_URL)


class About(models.Model):
    """Points at a record of any kind."""

    about_table = models.CharField(max_length=63, editable=False)
    about_id = models.BigIntegerField(editable=False)

    class Meta:
        abstract = True

    @cached_property
    def about(self) -> Any:
        return model_of(self.about_table)._base_manager.get(pk=self.about_id)


def load_about(pointers: Sequence[About]) -> None:
    """Read what each points at, with one query for each kind of record."""
    for table in {each.about_table for each in pointers}:
        own = [each for each in pointers if each.about_table == table]
        subjects = by_id(model_of(table), [each.about_id for each in own])
        for each in own:
            each.about = subjects[each.about_id]


def about(record: models.Model) -> dict[str, Any]:
    """The fields of an `About` that points at this record, for filters and constructors."""
    return {"about_table": record._meta.db_table, "about_id": record.pk}


def unique(*fields: str, name: str, message: str) -> models.UniqueConstraint:
    """Unique among the rows in use, so that a retired record frees its name."""
    return models.UniqueConstraint(
        fields=fields, name=name, condition=models.Q(retired=False), violation_error_message=message
    )


@cache
def tracked() -> dict[str, type[models.Model]]:
    """Every table with history, by name: the records and their link tables."""
    return {
        model._meta.db_table: model
        for model in apps.get_models(include_auto_created=True)
        if issubclass(model._meta.auto_created or model, Record) and not model._meta.proxy  # type: ignore[arg-type]
    }


def model_of(table: str) -> type[models.Model]:
    return tracked()[table]
