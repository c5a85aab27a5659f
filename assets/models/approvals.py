"""Records that can clear a finding, and so need a second person's signature."""

from django.core.exceptions import ValidationError
from django.db import models

from assets.models.equipment import Manufacturer
from assets.models.fields import measure, source_field
from assets.models.lines import Line
from assets.models.register import Asset
from assets.models.settings import in_words, setting_name, unit_of
from records.models import Record


class Specification(Record):
    """The value that a setting should have. It is never edited: a later one takes its place."""

    asset = models.ForeignKey(Asset, models.PROTECT, related_name="specifications")
    name = models.CharField("setting", max_length=60, validators=[setting_name])
    value = measure("specified value", 1_000_000, 0, help_text="In the setting's own unit.")
    source = source_field()
    approved_at = models.DateTimeField("approved", null=True, editable=False)

    frozen = "OLD.approved_at IS NOT NULL"

    class Meta:
        ordering = ["id"]
        verbose_name = "specified value"

    def __str__(self) -> str:
        return f"{in_words(self.name)} of {self.asset}: {self.shown}"

    @property
    def line(self) -> Line:
        return self.asset.line

    @property
    def shown(self) -> str:
        return f"{self.value:g} {unit_of(self.name)}"

    def clean(self) -> None:
        if self.name and not unit_of(self.name):
            raise ValidationError({"name": "The name must end in a unit, as delay_s does."})


class Assessment(Record):
    """Says that these makers' bonds work safely with these makers' modules, on one line."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="assessments")
    title = models.CharField(max_length=200)
    bond_makers = models.ManyToManyField(Manufacturer, related_name="+", verbose_name="bonds by")
    module_makers = models.ManyToManyField(Manufacturer, related_name="+", verbose_name="modules by")
    basis = models.TextField(help_text="The tests and analysis behind it, and any conditions.")
    expires_at = models.DateTimeField("expires", null=True, blank=True)
    approved_at = models.DateTimeField("approved", null=True, editable=False)

    class Meta:
        ordering = ["-id"]
        verbose_name = "compatibility assessment"

    def __str__(self) -> str:
        return self.title
