"""A finding: one checkable shortfall, keyed by its rule and its subject."""

from typing import TYPE_CHECKING, TypedDict, cast

from django.db import models
from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, Coalesce
from django.db.models.lookups import Exact, IsNull

from assets.models import Asset, Line
from hazards.models.clearances import FINDING, is_rejected, is_unconfirmed
from records import clock
from records.django_internals.inlining import Inlined
from records.django_internals.subqueries import is_one_of
from records.history.stillness import WorkedOut
from records.models import About, Change, Evidence, Record, Signature, is_current
from records.models.evidence import existed

if TYPE_CHECKING:
    from django_stubs_ext import WithAnnotations

DISMISSED = "Dismissed"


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

    # Annotated by `with_status`, `with_severity` and `with_evidence`, or set before it is shown.
    status: str
    confirmed: bool
    severity: str
    rests_on: int
    summary_then: str
    holds: bool
    age_days: int | None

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


if TYPE_CHECKING:

    class _Status(TypedDict):
        status: str
        confirmed: bool

    WithStatus = QuerySet[WithAnnotations[Finding, _Status]]


def status_at(path: str = "") -> Case | Inlined:
    """The status, as of the clock, of the finding that a path such as `finding__` leads to.

    Stale or inconclusive evidence leaves a finding open, and so does a rejected clearance.
    """
    if clock.has_hindsight():
        return _status_then(f"{path}pk")
    return Inlined(Finding, _status_now, path=path)


def _status_now() -> Case:
    return Case(
        When(~is_current("evidence"), then=Value("open")),
        When(dismissed=True, then=Value("dismissed")),
        When(~Q(evidence__passed=True), then=Value("open")),
        When(is_rejected(FINDING, OuterRef("pk")), then=Value("open")),
        default=Value("closed"),
    )


def _status_then(finding: str) -> Case:
    dismissals = Signature.objects.filter(
        about_table=Finding._meta.db_table,
        about_id=OuterRef(OuterRef(finding)),
        meaning=DISMISSED,
        at__gte=OuterRef("at"),
        at__lte=clock.now(),
    )
    status = Case(
        When(~is_current(), then=Value("open")),
        When(is_rejected(FINDING, OuterRef(OuterRef(finding))) & ~Exists(dismissals), then=Value("open")),
        When(passed=True, then=Value("closed")),
        When(Exists(dismissals), then=Value("dismissed")),
        default=Value("open"),
    )
    latest = Subquery(_evidence_by_then(finding).values(status=status)[:1])
    return Case(default=Coalesce(latest, Value("open")), output_field=models.TextField())


def _evidence_by_then(finding: str) -> QuerySet[Evidence]:
    """What the finding has rested on up to the clock's time, latest first. Its history lists it."""
    versions = Change.objects.filter(table_name=Finding._meta.db_table, row_id=OuterRef(OuterRef(finding)))
    ever = versions.values(evidence=Cast(KT("data__evidence_id"), models.BigIntegerField()))
    return Evidence.objects.filter(existed(), is_one_of("pk", ever)).order_by("-pk")


def of_evidence(field: str) -> F | Subquery:
    """A field of the evidence that a finding rests on as of the clock."""
    if clock.has_hindsight():
        return Subquery(_evidence_by_then("pk").values(field)[:1])
    return F(f"evidence__{field}")


_built: "WorkedOut[type[Finding], WithStatus]" = WorkedOut()


def with_status(findings: QuerySet[Finding] | None = None) -> "WithStatus":
    """Findings with `status`, and `confirmed`, which is false while a clearance of theirs is not.

    As of a date, those of which nothing was known by then are left out.
    """
    if findings is None:
        # Building the query takes longer than running it.
        built = _built.so_far()
        if Finding not in built:
            built[Finding] = with_status(Finding.objects.all())
        return built[Finding].all()
    if clock.has_hindsight():
        # Not `Exists`, which the planner would turn into a join of every finding with all evidence.
        findings = findings.filter(IsNull(of_evidence("id"), False))
    derived = {"status": status_at(), "confirmed": ~is_unconfirmed(FINDING)}
    return cast("WithStatus", findings.annotate(**derived))


def is_settled(path: str = "") -> Q:
    """A filter for the findings that something may rest on: closed or dismissed, and confirmed."""
    not_open = ~Q(Exact(status_at(path), "open"))
    return not_open & ~Q(is_unconfirmed(FINDING, f"{path}pk"))
