"""Evidence, what it read, and what has changed since."""

from django.db import models
from django.utils import timezone

from records import clock
from records.django_internals.subqueries import PreparedExists, given_id, outer, prepared_list
from records.evidence.terms import Size
from records.models.base import Record, model_of
from records.models.history import Change


class Method(Record):
    """The version of a check that this installation runs. Evidence pins it like any other input."""

    name = models.CharField(max_length=60, unique=True)
    revision = models.PositiveIntegerField("method version")

    def __str__(self) -> str:
        return f"method {self.name}"


class Evidence(Record):
    """The outcome of one check on pinned inputs. `passed` is empty where the check could not tell."""

    method = models.CharField(max_length=60)
    method_version = models.PositiveIntegerField()
    passed = models.BooleanField(null=True)
    summary = models.TextField()
    details = models.JSONField(default=dict, blank=True)
    files = models.JSONField(default=dict, blank=True, help_text="The SHA-256 of each file read, by name.")
    at = models.DateTimeField("checked", default=timezone.now)
    expires_at = models.DateTimeField("expires", null=True, blank=True)
    lacking = models.JSONField(default=dict, db_default={}, blank=True, help_text="How each term is not met.")
    size = models.FloatField(null=True, blank=True)
    size_unit = models.CharField(max_length=60, blank=True, default="", db_default="")
    severity = models.CharField(max_length=12, blank=True, default="", db_default="")
    since = models.DateTimeField("so since", null=True, blank=True)
    seen = models.BigIntegerField(editable=False, help_text="The ledger's position when reading began.")
    source_table = models.CharField(max_length=63, blank=True, editable=False)
    source_id = models.BigIntegerField(null=True, editable=False)

    frozen = "true"

    class Meta:
        verbose_name_plural = "evidence"
        indexes = [models.Index(fields=["expires_at"])]

    def __str__(self) -> str:
        return f"{self.verdict.capitalize()}: {self.summary}"

    @property
    def verdict(self) -> str:
        return {True: "pass", False: "fail", None: "unknown"}[self.passed]

    @property
    def size_in_words(self) -> str:
        return "" if self.size is None else str(Size(self.size, self.size_unit))

    @property
    def source(self) -> models.Model | None:
        if self.source_id is None:
            return None
        return model_of(self.source_table)._base_manager.get(pk=self.source_id)

    @property
    def current(self) -> bool:
        """Whether all that it read is still as it was. For many rows, filter with `is_current`."""
        return bool(prepared_list(_current_ids, [self.pk]))


class Pin(Record):
    """One input: the rows of a table whose `column` equals `key`, with the versions that were read."""

    evidence = models.ForeignKey(Evidence, models.PROTECT, related_name="pins")
    table_name = models.CharField(max_length=63)
    column_name = models.CharField(max_length=63, help_text='"id" for one record; "*" for the whole table.')
    key = models.BigIntegerField()
    label = models.TextField()
    versions = models.JSONField(help_text="The version of each row read, by id.")

    frozen = "true"

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["table_name", "column_name", "key"])]

    def __str__(self) -> str:
        return self.label


class Lapse(Record):
    """A change made this evidence stale. Written by the history triggers, in the change's transaction."""

    evidence = models.ForeignKey(Evidence, models.DO_NOTHING, db_constraint=False, related_name="lapses")
    change = models.ForeignKey(Change, models.DO_NOTHING, db_constraint=False, related_name="+")

    frozen = "true"

    def __str__(self) -> str:
        change = self.change
        model = model_of(change.table_name)
        row = model._base_manager.filter(pk=change.row_id).first() if issubclass(model, Record) else None
        verb = {"insert": "added", "update": "changed", "delete": "removed"}[change.action]
        return f"The evidence went stale: {model._meta.verbose_name} {row or change.row_id} was {verb}"


def is_current(path: str = "") -> models.Q:
    """A filter for evidence that is current as of the clock: `Run.objects.filter(is_current("evidence"))`."""
    field, now = f"{path}__" if path else "", clock.now()
    exists = models.Q((f"{path or 'pk'}__isnull", False))
    in_date = models.Q((f"{field}expires_at__isnull", True)) | models.Q((f"{field}expires_at__gt", now))
    if clock.has_hindsight():
        exists &= existed(path)
    return exists & ~models.Q(PreparedExists(_lapses, path or "pk")) & in_date


def _current_ids() -> models.QuerySet[Evidence, int]:
    return Evidence.objects.filter(is_current(), pk=given_id()).values_list("pk", flat=True)


def _lapses() -> models.QuerySet[Lapse, object]:
    lapses, now = Lapse.everything.filter(evidence_id=outer(0)).order_by(), clock.now()
    if clock.has_hindsight():
        # What was recorded afterward speaks for that time only while it has never lapsed.
        lapses = lapses.filter(models.Q(change__revision__at__lte=now) | models.Q(evidence__at__gt=now))
    return lapses.values("pk")


def existed(path: str = "") -> models.Q:
    """A filter for evidence that was made by the clock's time, or tells of something that was so by then."""
    field, now = f"{path}__" if path else "", clock.now()
    told = models.Q((f"{field}since__isnull", False), (f"{field}since__lte", now))
    return models.Q((f"{field}at__lte", now)) | told
