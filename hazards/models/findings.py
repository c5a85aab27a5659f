"""A finding: one checkable shortfall, keyed by its rule and its subject."""

from typing import Any

from django.db import models
from django.db.models.lookups import Exact

from assets.models import Asset, Line
from hazards.models.clearances import FINDING, is_unconfirmed
from records.models import About, Evidence, Record, is_current


class Finding(Record, About):
    class Status(models.TextChoices):
        OPEN = "open"
        CLOSED = "closed"
        DISMISSED = "dismissed"

    line = models.ForeignKey(Line, models.PROTECT, related_name="findings")
    rule = models.CharField(max_length=60)
    subject = models.TextField()
    asset = models.ForeignKey(Asset, models.PROTECT, null=True, blank=True, related_name="findings")
    evidence = models.ForeignKey(Evidence, models.PROTECT, related_name="findings")
    # A dismissal covers the evidence that its signer saw, and no other.
    dismissed = models.BooleanField(default=False)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(fields=["rule", "about_table", "about_id"], name="finding_once")
        ]

    def __str__(self) -> str:
        return f"{self.code} {self.subject}"

    @property
    def code(self) -> str:
        return f"F-{self.pk}"

    def current_status(self) -> str:
        return str(with_status().values_list("status", flat=True).get(pk=self.pk))


def status_at(path: str = "") -> models.Case:
    """The status of the finding that a path such as `finding__` leads to.

    Stale or inconclusive evidence leaves a finding open.
    """
    return models.Case(
        models.When(~is_current(f"{path}evidence"), then=models.Value("open")),
        models.When(models.Q((f"{path}evidence__passed", True)), then=models.Value("closed")),
        models.When(models.Q((f"{path}dismissed", True)), then=models.Value("dismissed")),
        default=models.Value("open"),
    )


def with_status(findings: Any = None) -> Any:
    """Findings with `status`, and `confirmed`, which is false while a clearance of theirs is not."""
    findings = Finding.objects if findings is None else findings
    return findings.annotate(status=status_at(), confirmed=~is_unconfirmed(FINDING))


def is_settled(path: str = "") -> models.Q:
    """A filter for the findings that something may rest on: closed or dismissed, and confirmed."""
    not_open = ~models.Q(Exact(status_at(path), "open"))
    return not_open & ~models.Q(is_unconfirmed(FINDING, f"{path}pk"))
