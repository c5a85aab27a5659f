"""What a screen gives, and the facts about a line that several screens read."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from django.db.models import FloatField, Max, Min, Q, QuerySet
from django.db.models.fields.json import KT
from django.db.models.functions import Cast

from analyses.models import ModelApproval
from assets.models import Asset, Installation, Kind, Line, Observation, Setting
from assets.models.periods import holds
from assets.models.settings import POWER
from calculations.braking import Model
from hazards.findings import open_findings
from maintenance.models import PeriodicTest
from records import clock
from records.django_internals.subqueries import among
from records.framework.display import plain
from records.models import Record
from work.models import TroubleReport
from work.models.orders import open_orders


@dataclass(frozen=True)
class Lead:
    """A reason to look at a subject; or, where `exposed` is false, why the screen could not judge it."""

    subject: Record
    reason: str
    exposed: bool = True

    @property
    def asset(self) -> Asset | None:
        return self.subject if isinstance(self.subject, Asset) else None


def unjudged(subject: Record, reason: str) -> Lead:
    return Lead(subject, reason, exposed=False)


class Reading(NamedTuple):
    performed: datetime
    value: float


class Facts:
    """Each is read once, as of the clock."""

    def __init__(self, line: Line) -> None:
        self.line, self.now = line, clock.now(line.zone)

    def day(self, moment: datetime) -> str:
        return plain(moment.astimezone(self.line.zone).date())

    @cached_property
    def assets(self) -> dict[int, Asset]:
        # Through the line, so that each asset has it without another query.
        return {asset.pk: asset for asset in self.line.assets.order_by("code")}

    def of_kind(self, kind: Kind) -> list[Asset]:
        return [asset for asset in self.assets.values() if asset.kind == kind]

    @cached_property
    def installations(self) -> dict[int, list[Installation]]:
        """Past and present, by circuit."""
        rows = Installation.objects.filter(circuit__line=self.line).exclude(installed__gt=self.now)
        found = defaultdict(list)
        for row in rows.select_related("unit__manufacturer"):
            found[row.circuit_id].append(row)
        return found

    def fitted(self, circuit: Asset, kind: str) -> list[Installation]:
        """Its present bonds, or modules."""
        rows = self.installations[circuit.pk]
        return [
            row for row in rows if row.slot.endswith(kind) and holds(row.installed, row.removed, self.now)
        ]

    def bond_changes(self, circuit: Asset) -> list[datetime]:
        """When a bond was put in, oldest first."""
        rows = self.installations[circuit.pk]
        return sorted({row.installed for row in rows if row.slot.endswith("bond") and row.installed})

    @cached_property
    def settings(self) -> dict[int, list[Setting]]:
        """Past and present, by asset, oldest first."""
        found = defaultdict(list)
        rows = Setting.objects.filter(asset__line=self.line).exclude(start__gt=self.now)
        for row in sorted(rows, key=lambda row: row.start.timestamp() if row.start else float("-inf")):
            found[row.asset_id].append(row)
        return found

    def present_settings(self, asset: Asset) -> dict[str, Setting]:
        return {row.name: row for row in self.settings[asset.pk] if holds(row.start, row.end, self.now)}

    @cached_property
    def models(self) -> dict[int, Model]:
        """The braking model in service, by fleet."""
        approvals = ModelApproval.objects.filter(line=self.line).select_related("model").order_by("pk")
        return {approval.model.fleet_id: approval.model.parameters for approval in approvals}

    def tests(self) -> QuerySet[PeriodicTest]:
        """Without those that a correction has replaced."""
        return PeriodicTest.objects.filter(asset__line=self.line, performed__lte=self.now, correction=None)

    def last_tested(self, *procedures: str, holding: Q | None = None) -> dict[int, datetime]:
        """By asset, whatever the verdict."""
        tests = self.tests().filter(holding or Q())
        if procedures:
            tests = tests.filter(procedure__in=procedures)
        return dict(tests.order_by().values_list("asset").annotate(Max("performed")))

    def levels(self, name: str, spread: float = 1) -> dict[int, list[Reading]]:
        """By asset, oldest first. If none is over `spread` times the lowest, one stands for all."""
        tests = self.tests().filter(readings__has_key=name)
        # An agency's own procedure may have a check of the same name, which is not a number.
        tests = tests.exclude(**{f"readings__{name}__in": ["pass", "fail"]})
        tests = tests.annotate(value=Cast(KT(f"readings__{name}"), FloatField())).order_by()
        ranges = tests.values_list("asset").annotate(Min("value"), Max("value"), Max("performed"))
        found, varied = {}, []
        for asset, lowest, highest, last in ranges:
            if highest > lowest * spread:
                varied.append(asset)
            else:
                found[asset] = [Reading(last, highest)]
        readings = tests.filter(asset__in=among(varied)).order_by("performed", "pk")
        for asset, performed, value in readings.values_list("asset", "performed", "value"):
            found.setdefault(asset, []).append(Reading(performed, value))
        return found

    @cached_property
    def power_found(self) -> dict[int, list[Reading]]:
        return self.levels(POWER)

    def open_trouble(self, *symptoms: str) -> Iterator[Lead]:
        reports = TroubleReport.objects.filter(
            order__in=open_orders().filter(line=self.line), symptom__code__in=symptoms, seen_at__lte=self.now
        )
        for report in reports.select_related("asset", "symptom", "order").order_by("seen_at"):
            told = f"“{report.symptom.name}” was reported on {self.day(report.seen_at)}"
            yield Lead(report.asset, f"{told}, and work order {report.order.code} is open.")

    @cached_property
    def _observations(self) -> list[Observation]:
        return list(Observation.objects.filter(asset__line=self.line).exclude(start__gt=self.now))

    def observed(self, words: str) -> Iterator[Lead]:
        """What a report or a log book has said of an asset, where its title matches the pattern."""
        for seen in self._observations:
            if seen.asset_id in self.assets and re.search(words, seen.title, re.IGNORECASE):
                until = f", until {self.day(seen.end)}" if seen.end and seen.end <= self.now else ""
                yield Lead(self.assets[seen.asset_id], f"“{seen.title}” was observed{until}.")

    def open_findings(self, *rules: str) -> Iterator[Lead]:
        for finding in (
            open_findings(line=self.line, rule__in=rules).select_related("evidence").order_by("pk")
        ):
            subject = (finding.asset_id and self.assets.get(finding.asset_id)) or finding.about
            yield Lead(subject, f"Finding {finding.code} is open: {finding.evidence.summary}")

    def needing(self, kind: Kind) -> Iterator[Lead]:
        """Says so where the line has no asset of the kind, since an empty result would look clean."""
        if not self.of_kind(kind):
            yield unjudged(self.line, f"No {kind.label.lower()} is in the register.")


Screen = Callable[[Facts], Iterable[Lead]]
