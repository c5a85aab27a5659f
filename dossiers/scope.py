"""What a dossier is about: its kind, subject, period, moment and sections."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta, tzinfo
from typing import Any, NamedTuple

from dateutil.relativedelta import relativedelta
from django.db import models
from django.utils import timezone

from assets.models import Asset, Line, Location
from hazards.models import Hazard
from records import clock
from records.errors import Refused
from records.framework import moments


class Kind(models.TextChoices):
    LINE = "line", "Safety dossier"
    HAZARD = "hazard", "Hazard dossier"
    ASSET = "asset", "Asset dossier"
    TESTS = "tests", "Test records"
    COVERAGE = "coverage", "PTC coverage"


class Section(NamedTuple):
    """`holds` names the keys of the data that are embedded only with this section."""

    title: str
    holds: tuple[str, ...] = ()


SECTIONS = {
    "summary": Section("Summary"),
    "changes": Section("Changes since the last issue"),
    "occurrences": Section("Accidents, failures and reports", ("occurrences", "malfunctions", "duties")),
    "layout": Section("The line", ("layout",)),
    "indicators": Section("Safety indicators", ("indicators",)),
    "conditions": Section("Condition of assets", ("conditions", "observed")),
    "equipment": Section("The asset and its history", ("equipment",)),
    "hazards": Section("Hazards and their controls", ("hazards", "matrix", "matrices")),
    "findings": Section("Findings and their evidence", ("findings", "options")),
    "work": Section("Work orders and alerts", ("orders", "alerts")),
    "leads": Section("Where else to look", ("leads",)),
    "clearances": Section("Changes that wait for a second person", ("clearances",)),
    "sheets": Section("Calculation sheets", ("runs",)),
    "occupancy": Section("Lost trains and failed circuits", ("occupancy",)),
    "tests": Section("Test status", ("due",)),
    "punctuality": Section("On-time tests and gaps", ("punctuality", "gaps")),
    "mix": Section("Manufacturer mix", ("configurations",)),
    "coverage": Section("Coverage of requirements", ("systems", "unassessed", "documents")),
    "recommendations": Section("Recommendations", ("recommendations",)),
    "limits": Section("Assumptions and missing data"),
    "records": Section("Test records", ("tests", "measurements")),
}
# No choice of sections hides bad news or missing data.
ALWAYS = ("summary", "limits")
# Hazards, findings and claims have no date on the railway: they are known only as they were recorded.
CASEWORK = (
    "occurrences",
    "hazards",
    "findings",
    "work",
    "leads",
    "indicators",
    "clearances",
    "sheets",
    "coverage",
    "recommendations",
)
CONTENTS: dict[str, list[str]] = {
    kind: ["summary", "changes", *names.split()]
    for kind, names in {
        Kind.LINE: (
            "occurrences layout indicators conditions hazards findings work leads clearances sheets "
            "occupancy tests punctuality mix coverage recommendations limits records"
        ),
        Kind.HAZARD: (
            "occurrences conditions hazards findings work leads clearances sheets occupancy tests "
            "recommendations limits"
        ),
        Kind.ASSET: (
            "occurrences conditions equipment hazards findings work leads clearances sheets occupancy "
            "tests punctuality records limits"
        ),
        Kind.TESTS: "conditions tests punctuality clearances records limits",
        Kind.COVERAGE: "coverage findings clearances sheets limits",
    }.items()
}
_NARROWED_BY = {"hazard": [Kind.HAZARD], "asset": [Kind.ASSET, Kind.TESTS], "location": [Kind.TESTS]}


def _moment(when: date | None, zone: tzinfo) -> datetime | None:
    """A time is the line's, unless it has an offset. A date is its end, as far as it has come."""
    if when is None or isinstance(when, datetime):
        return when and moments.place(when, zone)
    return timezone.now() if when == clock.today(zone) else clock.end_of(when, zone)


@dataclass(frozen=True)
class Scope:
    """`as_of` sets both clocks, and `known_at` the record's; given alone, it too sets both."""

    line: Line
    as_of: date | None = None
    full: bool = False
    kind: str = Kind.LINE
    hazard: Hazard | None = None
    asset: Asset | None = None
    location: Location | None = None
    since: date | None = None
    until: date | None = None
    known_at: datetime | None = None
    sections: Sequence[str] = ()

    @classmethod
    def of(cls, line: Line, kind: str = "", **choices: Any) -> "Scope":
        """Where no kind is named, the subject decides it."""
        choices["known_at"] = _moment(choices.get("known_at"), line.zone)
        implied = (kinds[0] for name, kinds in _NARROWED_BY.items() if choices.get(name))
        return cls(line, kind=kind or next(implied, Kind.LINE), **choices)

    def check(self) -> None:
        self._check_subject()
        self._check_dates()
        if foreign := [name for name in self.sections if name not in CONTENTS[self.kind]]:
            raise Refused(
                f"The kind “{self.kind}” has no section “{foreign[0]}”. "
                f"It has: {', '.join(CONTENTS[self.kind])}.",
                field="sections",
            )

    @property
    def subject(self) -> Hazard | Asset | Location | Line:
        return self.hazard or self.asset or self.location or self.line

    @property
    def dated(self) -> bool:
        return bool(self.as_of or self.known_at)

    @property
    def usual(self) -> list[str]:
        """A line's test records run to hundreds of pages, so they come only when asked for."""
        brief = self.kind == Kind.LINE and not self.full and "records" not in self.sections
        unfit = {"records": brief, "occupancy": self.asset and self.asset.kind != Asset.Kind.CIRCUIT}
        return [name for name in CONTENTS[self.kind] if not unfit.get(name)]

    @property
    def printed(self) -> list[str]:
        chosen = {*self.sections, *ALWAYS}
        if "hazards" in chosen:
            # A hazard is never shown without what it has led to.
            chosen.add("occurrences")
        return [name for name in self.usual if not self.sections or name in chosen]

    def period(self, today: date) -> tuple[date | None, date]:
        """Its first and last days. Unless given: a year, or all time for one subject or a full dossier."""
        last = self.until or today
        if self.since or self.full or self.kind in (Kind.HAZARD, Kind.ASSET):
            return self.since, last
        return last - relativedelta(years=1) + timedelta(days=1), last

    def _check_subject(self) -> None:
        for name, kinds in _NARROWED_BY.items():
            chosen = getattr(self, name)
            if chosen is None and self.kind == name:
                raise Refused(f"Say which {name} the dossier is about.", field=name)
            if chosen and self.kind not in kinds:
                raise Refused(f"Only the kind “{'” or “'.join(kinds)}” takes this {name}.", field=name)
            if chosen and chosen.line_id != self.line.pk:
                raise Refused(f"{chosen} is on {chosen.line}, not on {self.line}.", field=name)
        if self.asset and self.location:
            raise Refused("Choose an asset or a location, not both.", field="location")

    def _check_dates(self) -> None:
        zone = self.line.zone
        if self.as_of and self.as_of > clock.today(zone):
            raise Refused(f"{self.as_of} is in the future.", field="as_of")
        if self.known_at and self.known_at > timezone.now():
            raise Refused("Nothing has been recorded in the future.", field="known_at")
        day = self.as_of or (self.known_at or clock.now()).astimezone(zone).date()
        for name in "since", "until":
            if (edge := getattr(self, name)) and "punctuality" not in CONTENTS[self.kind]:
                raise Refused(f"The kind “{self.kind}” lists no tests, so it has no period.", field=name)
            if edge and edge > day:
                raise Refused(f"{edge} is after {day}, the day that the dossier shows.", field=name)
        if self.since and self.until and self.since > self.until:
            raise Refused(f"The period ends on {self.until}, before it begins.", field="until")
