"""The library, and the index that search reads."""

import re

from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchVectorField
from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models
from django.db.models.functions import Lower

from hazards.models import Hazard
from records.models import Record, unique

CONTROL = re.compile(r"([1-5]) +(\S.*)")
ONE_A_LINE = "One on each line."
code_form = RegexValidator(
    r"^[a-z0-9]+(-[a-z0-9]+)*\Z", "Use small letters, digits and hyphens: wet-ballast."
)


def lines_of(text: str) -> list[str]:
    return [line.strip() for line in text.splitlines() if line.strip()]


class FailureMode(Record):
    """One revision. The latest approved revision of a code is in force, and never changes."""

    code = models.CharField(
        "short name", max_length=60, validators=[code_form], help_text="Such as wet-ballast."
    )
    revision = models.PositiveIntegerField(default=1, editable=False)
    title = models.CharField(max_length=200)
    category = models.CharField("hazard category", max_length=80, blank=True)
    also_called = models.TextField(blank=True, help_text="Other words for it, separated by semicolons.")
    mechanism = models.TextField(help_text="How it comes about, and why it is dangerous.")
    signs = models.TextField("how it shows", blank=True)
    confused_with = models.TextField("what it is confused with", blank=True)
    causes = models.TextField(blank=True, help_text=ONE_A_LINE)
    controls = models.TextField(
        blank=True,
        help_text="One on each line, after its order of precedence: 1 eliminate by design, "
        "2 reduce by design, 3 device, 4 warning, 5 procedure. For example: 5 Inspect the drains.",
    )
    caught_by = models.TextField("checks that would catch it", blank=True, help_text=ONE_A_LINE)
    missed_by = models.TextField("checks that would not", blank=True, help_text=ONE_A_LINE)
    rules = models.TextField("rules that bear on it", blank=True, help_text=ONE_A_LINE)
    precedents = models.TextField(blank=True, help_text="One on each line, with its report and section.")
    uncertain = models.TextField("what is uncertain or disputed", blank=True)
    findings = models.TextField("finding rules that it explains", blank=True, help_text=ONE_A_LINE)
    screen = models.CharField(max_length=60, blank=True)
    shipped = models.BooleanField("supplied with Railcase", default=False, editable=False)
    approved_at = models.DateTimeField("approved", null=True, editable=False)

    frozen = "OLD.shipped"

    class Meta:
        ordering = ["title", "-revision"]
        constraints = [
            unique("code", "revision", name="failure_mode_once", message="The library has this short name.")
        ]

    def __str__(self) -> str:
        return self.title

    def clean(self) -> None:
        for line in lines_of(self.controls):
            if not CONTROL.fullmatch(line):
                raise ValidationError(
                    {"controls": f"Start “{line}” with its order of precedence, from 1 to 5."}
                )

    @property
    def ranked_controls(self) -> list[tuple[int, str]]:
        """Each control's order of precedence and title, most effective first."""
        found = filter(None, map(CONTROL.fullmatch, lines_of(self.controls)))
        return sorted(((int(match[1]), match[2]) for match in found), key=lambda control: control[0])


class ModeLink(Record):
    """A hazard addresses a failure mode, in whichever revision."""

    hazard = models.ForeignKey(Hazard, models.PROTECT, related_name="modes")
    mode = models.CharField("failure mode", max_length=60)

    class Meta:
        verbose_name = "link to a failure mode"
        verbose_name_plural = "links to failure modes"
        constraints = [unique("hazard", "mode", name="mode_link_once", message="They are already linked.")]

    def __str__(self) -> str:
        return self.mode


class Case(Record):
    code = models.CharField(max_length=60)
    title = models.CharField(max_length=200)
    summary = models.TextField()
    timeline = models.TextField()
    lessons = models.TextField()
    modes = models.TextField("failure modes")
    line_code = models.CharField("line in the demo", max_length=30)
    assets = models.TextField("assets in the demo", blank=True)
    source = models.TextField()

    class Meta:
        ordering = ["id"]
        constraints = [unique("code", name="case_once", message="Another case has this code.")]

    def __str__(self) -> str:
        return self.title


class Term(Record):
    name = models.CharField("term", max_length=100)
    also_called = models.CharField(
        max_length=300, blank=True, help_text="Abbreviations and other names, separated by semicolons."
    )
    meaning = models.TextField()
    shipped = models.BooleanField("supplied with Railcase", default=False, editable=False)

    class Meta:
        verbose_name = "glossary term"
        ordering = [Lower("name")]
        constraints = [unique("name", name="term_once", message="The glossary has this term.")]

    def __str__(self) -> str:
        return self.name

    @property
    def names(self) -> list[str]:
        return [self.name, *filter(None, map(str.strip, self.also_called.split(";")))]


class SearchEntry(models.Model):
    """The words of one record. It is not a record itself, and can always be rebuilt."""

    table_name = models.CharField(max_length=63)
    row_id = models.BigIntegerField()
    text = models.TextField()
    words = SearchVectorField()
    # An attached file whose content has not been read yet.
    unread = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["table_name", "row_id"], name="search_entry_once")]
        indexes = [
            GinIndex(fields=["words"], fastupdate=False),
            models.Index(fields=["id"], condition=models.Q(unread=True), name="search_entry_unread"),
        ]

    def __str__(self) -> str:
        return f"{self.table_name} {self.row_id}"


class SearchCursor(models.Model):
    """One row: how far along the ledger the index is, and a hash of which fields it holds."""

    position = models.BigIntegerField()
    layout = models.CharField(max_length=64)

    def __str__(self) -> str:
        return f"position {self.position}"
