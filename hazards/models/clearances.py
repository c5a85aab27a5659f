"""A clearance: bad news that one act made go away, until a second person confirms or rejects it."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils import timezone

from assets.models import Asset, Line
from records import clock
from records.django_internals.subqueries import PreparedExists, outer
from records.models import About, Record, User

# The kind of bad news that a finding is.
FINDING = "finding"
# What a clearance reads as, when it was never decided and nothing depends on it any longer.
OVERTAKEN = "overtaken"


class Clearance(Record):
    class Status(models.TextChoices):
        WAITING = "waiting"
        CONFIRMED = "confirmed"
        REJECTED = "rejected"

    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name="changed by")
    at = models.DateTimeField("changed", default=timezone.now)
    why = models.TextField("reason given", blank=True)
    revision = models.BigIntegerField(db_index=True, help_text="The act that it belongs to.")
    # That act, and every other whose change the improvement rests on. None of their authors may confirm it.
    revisions = ArrayField(models.BigIntegerField(), default=list)
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.WAITING, db_index=True)
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField("decided", null=True)

    # Its improvements in words, set before it is shown.
    effects: str

    frozen = "OLD.status <> 'waiting'"

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.code

    @property
    def code(self) -> str:
        return f"C-{self.pk}"

    @property
    def status_then(self) -> str:
        """Its status as of the clock. One from `made_by_then` can also read as overtaken."""
        if shown := vars(self).get("shown_status"):
            return str(shown)
        decided_later = self.decided_at and clock.has_hindsight() and self.decided_at > clock.now()
        return self.Status.WAITING.value if decided_later else str(self.status)


class Improvement(Record, About):
    """One status that a clearance's act made better. `part` tells apart several of one record."""

    clearance = models.ForeignKey(Clearance, models.PROTECT, related_name="improvements")
    kind = models.CharField(max_length=60)
    part = models.CharField(max_length=200, blank=True)
    name = models.TextField()
    before = models.TextField()
    after = models.TextField()
    told_before = models.TextField("evidence before", blank=True)
    told_after = models.TextField("evidence after", blank=True)
    weight = models.FloatField(default=1, help_text="How bad the news was.")
    line = models.ForeignKey(Line, models.PROTECT, null=True, related_name="+")
    asset = models.ForeignKey(Asset, models.PROTECT, null=True, related_name="+")
    # When it takes effect, which is later than its clearance where the change is dated ahead.
    at = models.DateTimeField(default=timezone.now)
    # When it ceased to matter: the bad news came back, or a measurement or a later clearance took its place.
    overtaken_at = models.DateTimeField("overtaken", null=True)

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["kind", "about_id"])]

    def __str__(self) -> str:
        return f"{self.name}: {self.before.replace('_', ' ')} → {self.after.replace('_', ' ')}"


def made_by_then() -> models.QuerySet[Clearance]:
    """Each has `shown_status`, as of the clock."""
    made, decided = Clearance.objects.all(), ~models.Q(status=Clearance.Status.WAITING)
    if clock.has_hindsight():
        made, decided = made.filter(at__lte=clock.now()), models.Q(decided_at__lte=clock.now())
    matters = models.Exists(unconfirmed().filter(clearance=models.OuterRef("pk")))
    return made.annotate(
        shown_status=models.Case(
            models.When(decided, then="status"),
            models.When(matters, then=models.Value(Clearance.Status.WAITING.value)),
            default=models.Value(OVERTAKEN),
            output_field=models.CharField(),
        )
    )


def unconfirmed() -> models.QuerySet[Improvement]:
    """The improvements that nothing may rest on, as of the clock: they wait, or were rejected."""
    confirmed = models.Q(clearance__status=Clearance.Status.CONFIRMED)
    if not clock.has_hindsight():
        return Improvement.objects.filter(~confirmed, overtaken_at=None)
    # One that came later counts too, since the change behind it may have been dated back.
    then = clock.now()
    confirmed &= models.Q(clearance__decided_at__lte=then)
    overtaken = models.Q(overtaken_at__isnull=False, overtaken_at__lte=then)
    return Improvement.objects.exclude(confirmed).exclude(overtaken)


def is_rejected(kind: str, subject: models.OuterRef) -> PreparedExists:
    """Like `is_unconfirmed`, for only those that were rejected."""
    return PreparedExists(_rejected, models.Value(kind), vars(subject)["name"])


def is_unconfirmed(kind: str, path: str = "pk") -> PreparedExists:
    """A filter or annotation for the subjects with such an improvement. `path` leads to the subject's id."""
    return PreparedExists(_unconfirmed, models.Value(kind), path)


def _unconfirmed() -> models.QuerySet[Improvement, object]:
    return unconfirmed().filter(kind=outer(0), about_id=outer(1)).order_by().values("pk")


def _rejected() -> models.QuerySet[Improvement, object]:
    rejected = _unconfirmed().filter(clearance__status=Clearance.Status.REJECTED)
    return rejected.filter(clearance__decided_at__lte=clock.now()) if clock.has_hindsight() else rejected
