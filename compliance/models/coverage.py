"""Requirements, what is claimed of them for each train control system, and the documents behind that."""

from datetime import date

from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.db import models

from assets.models import Line
from hazards.models import Finding, Hazard, Imported
from records import clock
from records.models import Record, unique


def _names(label: str) -> "ArrayField[list[str], list[str]]":
    return ArrayField(
        models.CharField(max_length=80), default=list, db_default=[], blank=True, verbose_name=label
    )


class Catalogue(Record):
    code = models.CharField("catalogue", max_length=60)
    title = models.CharField(max_length=200, blank=True)
    source = models.TextField(blank=True, help_text="The rule or standard, with the date of its text.")
    regime = models.CharField(
        "binds lines under",
        max_length=10,
        choices=Line.Regime.choices,
        blank=True,
        help_text="On any other line it is a benchmark. Blank means that it binds all.",
    )
    shipped = models.BooleanField("supplied with Railcase", default=False, editable=False)
    revision = models.PositiveSmallIntegerField(default=1, db_default=1, editable=False)

    class Meta:
        ordering = ["id"]
        constraints = [unique("code", name="catalogue_code", message="Another catalogue has this name.")]

    def __str__(self) -> str:
        return f"{self.code} {self.title}".strip()

    def is_benchmark_on(self, line: Line) -> bool:
        if not self.regime:
            # An agency's own rules do not bind a line that it knows only from published reports.
            return not self.shipped and line.origin == Line.Origin.PUBLISHED
        return self.regime != line.regime


class Requirement(Record):
    # Empty only in records from before there were catalogues, until the supplied ones are loaded.
    catalogue = models.ForeignKey(Catalogue, models.PROTECT, null=True, related_name="requirements")
    code = models.CharField("citation", max_length=60)
    text = models.TextField("requirement")
    analyses = _names("analyses that bear on it")
    procedures = _names("tests that bear on it")
    categories = _names("hazard categories that bear on it")
    documents = models.BooleanField("documents bear on it", default=False, db_default=False)
    covers = _names("assets that it must cover")

    needs = ("catalogue",)

    class Meta:
        ordering = ["id"]
        constraints = [unique("code", name="requirement_code", message="That citation is already listed.")]

    def __str__(self) -> str:
        return self.code


class System(Record):
    line = models.ForeignKey(Line, models.PROTECT, related_name="systems")
    code = models.CharField("system", max_length=60)
    source = models.TextField(blank=True)

    needs = ("line",)

    class Meta:
        verbose_name = "train control system"
        ordering = ["code", "id"]
        constraints = [
            unique("line", "code", name="system_code", message="The line has this system already.")
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def is_benchmark(self) -> bool:
        """Part 236 binds FRA lines alone."""
        return self.line.regime != Line.Regime.FRA


class Document(Imported):
    """A report, plan or certificate. It is evidence from its approval until it expires."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    code = models.CharField("document", max_length=60)
    title = models.CharField(max_length=300)
    reference = models.CharField("kept at", max_length=300, blank=True, help_text="Or attach its file.")
    issued_on = models.DateField(null=True, blank=True)
    expires_on = models.DateField(help_text="It counts through this day.")
    approved_at = models.DateTimeField("approved", null=True, blank=True)

    needs = ("line",)

    class Meta:
        ordering = ["code", "id"]
        constraints = [
            unique("line", "code", name="document_code", message="The line has a document with this number.")
        ]

    def __str__(self) -> str:
        return f"{self.code} {self.title}"

    def clean(self) -> None:
        if self.issued_on and self.expires_on and self.expires_on < self.issued_on:
            raise ValidationError({"expires_on": "That is before it was issued."})

    @property
    def status(self) -> str:
        today = clock.today(self.zone)
        if self.expires_on < today:
            return "expired"
        approved = self.approved_at and self.approved_at <= clock.now(self.zone)
        return "current" if approved and (self.issued_on or date.min) <= today else "draft"


class Claim(Record):
    class Says(models.TextChoices):
        MET = "met"
        PARTIAL = "partial"
        NOT_MET = "not met", "Not met"
        NOT_APPLICABLE = "not applicable", "Not applicable"

    system = models.ForeignKey(System, models.PROTECT, related_name="claims")
    requirement = models.ForeignKey(Requirement, models.PROTECT, related_name="claims")
    claim = models.CharField(max_length=20, choices=Says.choices)
    means = models.TextField(blank=True, help_text="How the system does it, or why it need not.")
    findings = models.ManyToManyField(
        Finding, blank=True, related_name="claims", help_text="The checks whose evidence supports the claim."
    )
    analyses = ArrayField(models.CharField(max_length=20), default=list, blank=True)
    procedures = ArrayField(models.CharField(max_length=30), default=list, blank=True, verbose_name="tests")
    documents = models.ManyToManyField(Document, blank=True, related_name="claims")
    hazards = models.ManyToManyField(
        Hazard,
        blank=True,
        related_name="claims",
        help_text="Their findings count as the claim's, and each must be controlled.",
    )

    needs = ("requirement",)

    class Meta:
        ordering = ["system", "requirement"]
        constraints = [
            unique(
                "system", "requirement", name="claim_once", message="The system has a claim on that already."
            )
        ]

    def __str__(self) -> str:
        return f"{self.system}, {self.requirement}"

    @property
    def line(self) -> Line:
        return self.system.line
