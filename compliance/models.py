"""Requirements, what is claimed of them for each train control system, and recommendations."""

from django.db import models

from assets.models import Line
from hazards.models import Finding, Hazard
from records.models import Record, unique


class Requirement(Record):
    code = models.CharField("citation", max_length=60)
    text = models.TextField("requirement")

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


class Claim(Record):
    class Says(models.TextChoices):
        MET = "met"
        PARTIAL = "partial"
        NOT_MET = "not met"
        NOT_APPLICABLE = "not applicable"

    system = models.ForeignKey(System, models.PROTECT, related_name="claims")
    requirement = models.ForeignKey(Requirement, models.PROTECT, related_name="claims")
    claim = models.CharField(max_length=20, choices=Says.choices)
    means = models.TextField(blank=True, help_text="How the system does it, or why it need not.")
    findings = models.ManyToManyField(
        Finding, blank=True, related_name="claims", help_text="The checks whose evidence supports the claim."
    )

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


class Recommendation(Record):
    line = models.ForeignKey(Line, models.PROTECT, related_name="recommendations")
    code = models.CharField("number", max_length=40)
    title = models.TextField("recommendation")
    addressee = models.CharField(max_length=150, blank=True)
    source = models.TextField(blank=True)
    actions = models.TextField(blank=True, help_text="The corrective actions that are planned.")
    responsible = models.CharField(max_length=150, blank=True)
    due = models.DateField(null=True, blank=True)
    approved_on = models.DateField("approved by the oversight agency on", null=True, blank=True)
    progress = models.TextField(blank=True)
    depends_on = models.ManyToManyField("self", symmetrical=False, blank=True, related_name="enables")
    hazards = models.ManyToManyField(Hazard, blank=True, related_name="recommendations")
    findings = models.ManyToManyField(Finding, blank=True, related_name="recommendations")

    needs = ("line",)

    class Meta:
        ordering = ["line", "id"]
        constraints = [
            unique("line", "code", name="recommendation_code", message="The line has one with this number.")
        ]

    def __str__(self) -> str:
        return self.code
