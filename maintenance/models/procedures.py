"""Test procedures as versioned data. Each row is one revision, and an approved one never changes."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property, lru_cache

from dateutil.relativedelta import relativedelta
from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models

from assets.models import Asset, Kind
from assets.models.types import EquipmentType
from records.models import Record, unique

# A measurement is a column of the table of tests, and a field of the entry form.
RESERVED = frozenset(
    [
        "asset",
        "circuit",
        "line",
        "procedure",
        "performed",
        "date",
        "tester",
        "note",
        "repairs",
        "replacements",
        "adjustments",
        "condition_left",
        "instrument",
        "verdict",
        "stated",
        "reason",
        "origin",
        "railroad",
        "site",
        "key",
        "confirmed",
        "why",
        "password",
        "version",
    ]
)


def _limit(label: str, help_text: str = "") -> "models.DecimalField[Decimal | None, Decimal | None]":
    return models.DecimalField(
        label, max_digits=16, decimal_places=4, null=True, blank=True, help_text=help_text
    )


def _count(label: str, help_text: str) -> "models.PositiveSmallIntegerField[int | None, int | None]":
    sane = [MinValueValidator(1), MaxValueValidator(4000)]
    return models.PositiveSmallIntegerField(
        label, null=True, blank=True, validators=sane, help_text=help_text
    )


@lru_cache(maxsize=20_000)
def interval_in_words(interval: int, units: str) -> str:
    return f"{interval} {units.replace('s', '', 1) if interval == 1 else units}"


def months_after(day: date, months: int) -> date:
    """Clamped to the month's end."""
    return day + relativedelta(months=months)


def due_after(passed: date, interval: int | None, counting: str) -> date | None:
    """The last day on which the next test is in time. Months are clamped to the month's end."""
    if not interval:
        return None
    if counting == Procedure.Counting.DAYS:
        return passed + timedelta(interval)
    if counting == Procedure.Counting.MONTHS:
        return months_after(passed, interval)
    into_period = (passed.year * 12 + passed.month - 1) % interval
    return passed + relativedelta(months=2 * interval - into_period - 1, day=31)


def _names(
    label: str, help_text: str, choices: Sequence[tuple[str, object]] | None = None
) -> "ArrayField[list[str], list[str]]":
    name = models.CharField(max_length=30, choices=choices)
    return ArrayField(name, verbose_name=label, default=list, db_default=[], blank=True, help_text=help_text)


class Procedure(Record):
    class Event(models.TextChoices):
        BOND = "bond", "A bond is changed"
        MODULE = "module", "A module is changed"
        SETTING = "setting", "A setting is changed"
        MODIFICATION = "modification", "A modification is made"

    class Counting(models.TextChoices):
        MONTHS = "months", "months"
        DAYS = "days", "days"
        PERIODS = "periods", "months, as calendar periods"

    code = models.CharField(max_length=30, validators=[RegexValidator(r"^[A-Z0-9][A-Z0-9.-]*\Z")])
    revision = models.PositiveSmallIntegerField(default=1)
    title = models.CharField(max_length=200)
    basis = models.CharField(max_length=300, blank=True, help_text="The rule or manual that it comes from.")
    asset_kind = models.CharField("kind of asset", max_length=20, choices=Kind.choices)
    automatic = models.BooleanField(
        "applies to every asset of the kind", default=False, help_text="Otherwise, only where it is assigned."
    )
    also_kinds = _names("also for", "Other kinds of asset that it is for.", Kind.choices)
    for_types = _names("applies to these types", "It needs no assignment there.", EquipmentType.choices)
    except_types = _names("does not apply to", "Types that it leaves out.", EquipmentType.choices)
    at_crossings = models.BooleanField(
        "applies by itself only to a crossing's parts", default=False, db_default=False
    )
    replaces = _names("takes the place of", "Procedures that an asset does not need where this one applies.")
    federal = models.BooleanField(default=False)
    interval = _count("interval", "Blank means on demand.")
    counting = models.CharField(
        "counted in", max_length=10, choices=Counting.choices, default=Counting.MONTHS
    )
    adjustment = models.CharField(
        max_length=30,
        blank=True,
        help_text="The procedure that sets the baseline and alone clears a failure.",
    )
    retest_after_change = models.BooleanField("retest after a change of equipment or settings", default=False)
    retest_events = ArrayField(
        models.CharField(max_length=20, choices=Event.choices),
        verbose_name="retest only when",
        default=list,
        blank=True,
        help_text="With none chosen, any change calls for the retest.",
    )
    retest_on_return = models.BooleanField(
        "retest on return to service",
        default=False,
        db_default=False,
        help_text="Where any test of the asset was skipped while it was out of service.",
    )
    on_failure = models.CharField("after a failure", max_length=300, blank=True)
    on_repeat_failure = models.CharField("after a second failure", max_length=300, blank=True)
    unconfirmed = models.CharField(
        "not confirmed from the text",
        max_length=300,
        blank=True,
        default="",
        db_default="",
        help_text="What could not be checked against the rule, and so is not enforced.",
    )
    edition = models.PositiveSmallIntegerField(
        "supplied revision", null=True, editable=False, help_text="Blank where the agency wrote it."
    )
    approved_at = models.DateTimeField("approved", null=True, blank=True)

    frozen = "OLD.approved_at IS NOT NULL"

    class Meta:
        ordering = ["code", "revision"]
        constraints = [
            unique("code", "revision", name="procedure_revision", message="That procedure exists. Revise it.")
        ]

    def __str__(self) -> str:
        return f"{self.code} revision {self.revision}"

    @cached_property
    def steps(self) -> list["Measurement"]:
        return list(self.measurements.all())

    @cached_property
    def steady_steps(self) -> list["Measurement"]:
        return [step for step in self.steps if step.steady]

    @cached_property
    def watched_steps(self) -> list["Measurement"]:
        return [step for step in self.steps if step.watch_below is not None]

    @cached_property
    def alternatives(self) -> list[list["Measurement"]]:
        """The groups of measurements of which a test needs at least one."""
        labels = dict.fromkeys(step.one_of for step in self.steps if step.one_of)
        return [[step for step in self.steps if step.one_of == label] for label in labels]

    @property
    def kinds(self) -> list[str]:
        return [self.asset_kind, *(self.also_kinds or ())]

    def applies_by_itself(self, asset: Asset) -> bool:
        if self.federal and asset.line.regime != asset.line.Regime.FRA:
            return False
        if self.at_crossings and not asset.crossing_id:
            return False
        return self.automatic or asset.equipment_type in (self.for_types or ())

    def retests_after(self, event: str) -> bool:
        if event == "return":
            return self.retest_on_return
        return self.retest_after_change and (not self.retest_events or event in self.retest_events)

    @property
    def period(self) -> str:
        return (
            interval_in_words(self.interval, self.Counting(self.counting).label)
            if self.interval
            else "on demand"
        )

    def due_after(self, passed: date) -> date | None:
        return due_after(passed, self.interval, self.counting)


class Measurement(Record):
    procedure = models.ForeignKey(Procedure, models.PROTECT, related_name="measurements")
    name = models.CharField(
        max_length=40, validators=[RegexValidator(r"^[a-z][a-z0-9_]*\Z")], help_text="Its column: receiver_v."
    )
    title = models.CharField(max_length=100)
    numeric = models.BooleanField(default=True, help_text="Otherwise it is a check that passes or fails.")
    unit = models.CharField(max_length=10, blank=True)
    optional = models.BooleanField(
        default=False, help_text="It is judged where it is recorded, and a test may pass without it."
    )
    whole = models.BooleanField("whole numbers only", default=False)
    lowest_entry = _limit("lowest possible", "Anything lower is refused as a slip. Blank means 0.")
    highest_entry = _limit("highest possible", "Anything higher is refused as a slip.")
    least = _limit("at least")
    above = _limit("above")
    most = _limit("at most")
    below = _limit("below")
    percent_of = models.CharField(max_length=40, blank=True, help_text="Limits are a percentage of this one.")
    not_under = models.CharField(
        max_length=40, blank=True, default="", db_default="", help_text="It must also reach this reading."
    )
    one_of = models.CharField(
        max_length=40,
        blank=True,
        default="",
        db_default="",
        help_text="Of the optional measurements with this label, a test needs at least one.",
    )
    newer = models.BooleanField(
        "a transcribed record may lack it",
        default=False,
        db_default=False,
        help_text="For a reading that older forms did not ask for. The pass is labeled.",
    )
    drift_pct = _limit("drift from the baseline (%)")
    steady = models.BooleanField(
        "a change from the baseline needs a note and a new adjustment", default=False
    )
    only_when = models.CharField(
        max_length=60,
        blank=True,
        validators=[RegexValidator(r"^[a-z][a-z0-9_]*=[0-9]+\Z")],
        help_text="It is required and judged only then: oscillation_type=4.",
    )
    watch_from = _limit("watch from")
    watch_below = _limit("watch below", "A reading in this range passes, with the advice below.")
    advice = models.CharField(max_length=300, blank=True)
    watch_months = _count("months to the next test, while watched", "")

    class Meta:
        ordering = ["id"]
        constraints = [unique("procedure", "name", name="measurement_name", message="That name is in use.")]

    def __str__(self) -> str:
        return f"{self.title} in {self.procedure}"

    @cached_property
    def bounds(self) -> list[tuple[str, Decimal]]:
        """The limits that need no baseline."""
        named = ((name, getattr(self, name)) for name in ("least", "above", "most", "below"))
        return [(name, bound) for name, bound in named if bound is not None]

    @property
    def caption(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title

    def clean(self) -> None:
        if self.name in RESERVED:
            raise ValidationError({"name": f"Every test already has a field named {self.name}."})
