"""Loggers, the files that they write, and what each day of those came to."""

from typing import Any
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.core.validators import RegexValidator
from django.db import models

from assets.models import Asset, Line
from assets.models.lines import known_zone
from occupancy.logs.formats import LogFormat
from records.models import Record, unique
from tabular import Options
from tabular.options import mapping_pair

FORMAT_FIELDS = ("mapping", "occupied_word", "vacant_word", "suffix", "date_order", "time_zone")


def pairs_in(text: str) -> Any:
    """The header for each field. As a validator, it refuses what is not FIELD=COLUMN."""
    try:
        return dict(mapping_pair(pair) for pair in text.split(";") if pair.strip())
    except ValueError as error:
        raise ValidationError(str(error)) from None


class Format(models.Model):
    """How a logger writes. A blank leaves the matter to the file."""

    mapping = models.CharField(
        "columns",
        max_length=500,
        blank=True,
        validators=[pairs_in],
        help_text="Such as time=dt; circuit=asset.",
    )
    occupied_word = models.CharField(
        "word for occupied",
        max_length=40,
        blank=True,
        help_text="Needed for Up and Down, 1 and 0, true and false.",
    )
    vacant_word = models.CharField(
        "word for vacant", max_length=40, blank=True, help_text="Needed only if it is not the usual opposite."
    )
    suffix = models.CharField(
        max_length=20,
        blank=True,
        help_text="What follows a circuit's name in that of its relay. TR is known.",
    )
    date_order = models.CharField(
        max_length=3, blank=True, choices=[("mdy", "Month first"), ("dmy", "Day first")]
    )
    time_zone = models.CharField(
        max_length=60,
        blank=True,
        validators=[known_zone],
        help_text="Of its clock, if that is not the line's.",
    )

    class Meta:
        abstract = True

    def overridden(self, stated: dict[str, Any]) -> dict[str, Any]:
        """Its settings, but for those that are stated."""
        return {name: stated.get(name) or getattr(self, name) for name in FORMAT_FIELDS}

    @property
    def format(self) -> LogFormat:
        file = Options(pairs_in(self.mapping), self.date_order)
        return LogFormat(file, self.occupied_word, self.vacant_word, self.suffix)


class Logger(Record, Format):
    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    code = models.CharField(
        max_length=40,
        validators=[RegexValidator(r"^[A-Za-z0-9][A-Za-z0-9_-]*\Z", "Use letters, digits, - and _.")],
        help_text="It also names the logger's watched folder.",
    )

    needs = ("line",)

    class Meta:
        ordering = ["code", "id"]
        constraints = [
            unique("line", "code", name="logger_code", message="The line has a logger with this code.")
        ]

    def __str__(self) -> str:
        return self.code


class Log(Record, Format):
    """A file as it came, and its rows as Parquet. Withdrawing it retires it."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    name = models.CharField(max_length=255)
    sha256 = models.CharField("SHA-256 of the file", max_length=64)
    parquet_sha256 = models.CharField("SHA-256 of its Parquet", max_length=64)
    positions_sha256 = models.CharField("SHA-256 of its position reports", max_length=64, blank=True)
    rows = models.PositiveBigIntegerField()
    start = models.DateTimeField("from")
    end = models.DateTimeField("to")
    unknown = models.JSONField("unknown circuits", default=list, blank=True)
    warnings = models.JSONField(default=list, blank=True)
    unreadable = models.JSONField(default=list, blank=True)

    class Meta:
        verbose_name = "occupancy log"
        ordering = ["-end", "-id"]
        indexes = [models.Index(fields=["line", "end"]), models.Index(fields=["-end", "-id"])]

    def __str__(self) -> str:
        return self.name

    @property
    def clock_zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone or self.line.time_zone)


class LogDay(Record):
    """The run of the detector over one local day of one territory, which is named for its first circuit."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    day = models.DateField()
    territory = models.CharField(max_length=100)
    circuits = models.PositiveIntegerField()
    passages = models.PositiveIntegerField("clean passages")
    unjudged = models.JSONField("not judged", default=list, blank=True)
    files = models.JSONField("SHA-256 of each log read", default=dict)
    thresholds = models.JSONField(default=dict)
    method_version = models.PositiveIntegerField()
    # The clean passages of each circuit that has a row, by id. The first method kept none.
    logged = models.JSONField(null=True, blank=True)
    # The ids of the circuits that were occupied as the next day's analysis begins.
    held = models.JSONField(default=list, db_default=[], blank=True)
    # Digests of the network, thresholds and method; and of those with everything else that was read.
    basis = models.CharField(max_length=16, blank=True, default="", db_default="")
    inputs = models.CharField(max_length=16, blank=True, default="", db_default="")

    class Meta:
        verbose_name = "analyzed day"
        ordering = ["-day", "territory", "id"]
        indexes = [models.Index(fields=["-day", "territory", "id"])]
        constraints = [
            unique("line", "day", "territory", name="log_day_once", message="That day is already analyzed.")
        ]

    def __str__(self) -> str:
        return f"{self.day} from {self.territory}"


class Traffic(models.Model):
    """A circuit's clean passages on a day. It is worked out from the logs, so it has no history."""

    SLOT_S = 600

    run = models.ForeignKey(LogDay, models.PROTECT, related_name="traffic")
    circuit = models.ForeignKey(Asset, models.PROTECT, related_name="+", db_index=False)
    day = models.DateField()
    passages = models.PositiveIntegerField()
    # A byte for each slot of the day: the passages that began in it.
    slots = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["circuit", "day"], include=["passages"], name="traffic_once")
        ]

    def __str__(self) -> str:
        return f"{self.passages} passages on {self.day}"
