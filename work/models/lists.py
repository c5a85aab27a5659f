"""The agency's lists of symptoms, causes and remedies."""

from django.db import models

from assets.models import Kind
from records.models import Record, unique


class Entry(Record):
    code = models.CharField(max_length=40, help_text="What files and programs call it.")
    name = models.CharField(max_length=100)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name


class Symptom(Entry):
    asset_kind = models.CharField(
        "seen on", max_length=20, choices=Kind.choices, blank=True, help_text="Blank means any asset."
    )
    unsafe = models.BooleanField(
        default=False,
        help_text="A report of it sends an alert, and the asset reads unsafe until it is repaired.",
    )

    class Meta:
        ordering = ["id"]
        constraints = [
            unique("code", name="symptom_code", message="Another symptom has this code."),
            unique("name", name="symptom_name", message="Another symptom has this name."),
        ]


class Cause(Entry):
    no_fault = models.BooleanField("counts as no fault found", default=False)

    class Meta:
        ordering = ["name", "id"]
        constraints = [
            unique("code", name="cause_code", message="Another cause has this code."),
            unique("name", name="cause_name", message="Another cause has this name."),
        ]


class Remedy(Entry):
    class Meta:
        ordering = ["name", "id"]
        verbose_name_plural = "remedies"
        constraints = [
            unique("code", name="remedy_code", message="Another remedy has this code."),
            unique("name", name="remedy_name", message="Another remedy has this name."),
        ]
