"""What was done to protect a circuit that failed a test. Until someone says, the question stays open."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils import timezone

from assets.conditions import Level, Reason
from assets.models import Asset, Kind, Line, Setting
from assets.models.settings import IN_SERVICE
from assets.service import out_of_service
from hazards.finding_spells import last_failed_sources
from hazards.findings import with_evidence
from hazards.models import Finding
from hazards.models.clearances import FINDING, is_rejected
from hazards.models.findings import of_evidence
from maintenance.models import PeriodicTest
from occupancy import board, repairs
from occupancy.faults import LOSSES
from occupancy.models import Failure
from occupancy.models import Kind as Fault
from records import clock
from records.django_internals.relations import by_id, load_related
from records.django_internals.subqueries import given_ids, prepared_list
from records.errors import Refused
from records.history.acts import Act, advisory_lock
from records.remembering import may_name
from records.roles import STAFF
from work.models import Protection

Measure = Protection.Measure
REJECTED = "It failed a test, and the edit that cleared the failure was rejected."
QUESTION = "Nobody has said what was done to protect it."


@dataclass(frozen=True)
class Failed:
    """A circuit with a failure that no test has cleared, and the last answer given since."""

    circuit: Asset
    finding: Finding
    test: PeriodicTest
    summary: str
    answer: Protection | None
    out_of_service: bool
    restricted: bool

    @property
    def status(self) -> str:
        """An answer counts only while what it says still holds."""
        if self.out_of_service:
            return Measure.OUT_OF_SERVICE.value
        if self.restricted:
            return Measure.RESTRICTED.value
        if self.answer and self.answer.measure == Measure.IN_SERVICE:
            return "left_in_service"
        return "unprotected"

    @property
    def is_unanswered(self) -> bool:
        return self.status == "unprotected"

    @property
    def in_words(self) -> str:
        if self.out_of_service:
            return "It is out of service."
        if self.restricted:
            return "Trains are restricted over it."
        if self.answer and self.answer.measure == Measure.IN_SERVICE:
            return f"{self.answer.by} left it in service: {self.answer.reason}"
        if self.answer:
            return "Its protection has ended, and no test has cleared the failure."
        return QUESTION

    @property
    def url(self) -> str:
        return f"{reverse('protections-record')}?asset=%23{self.circuit.pk}"


def failed_circuits(assets: Collection[int] | None = None) -> list[Failed]:
    """As of the clock, with the unanswered first. They are among the assets with these ids, or among all."""
    if assets is not None and not may_name(Finding, "asset", assets, rule="test_failed"):
        return []
    if not (found := prepared_list(_failing, assets, assets is None)):
        return []
    # One whose clearance was rejected rests on a pass, but the failure before it stands.
    if rejected := [each for each in found if each.passed]:
        sources = last_failed_sources([each.pk for each in rejected])
        for each in rejected:
            each.test, each.summary_then = sources.get(each.pk), REJECTED
        found = [each for each in found if each.test]
    tests = by_id(PeriodicTest, [each.test for each in found])
    load_related(found, "asset__line")
    circuits = {finding.asset_id: finding.asset for finding in found}
    for test in tests.values():
        test.asset = circuits.get(test.asset_id) or test.asset
    answers = {answer.asset_id: answer for answer in prepared_list(_answers, circuits)}
    outages = out_of_service(list(circuits.values()))
    restricted = set(prepared_list(_restricted, circuits))
    failed = []
    for finding in found:
        pk, test = finding.asset_id, tests[finding.test]
        answer = answers.get(pk)
        if answer and answer.test_id != test.pk and answer.at <= test.performed:
            answer = None
        failed.append(
            Failed(
                finding.asset, finding, test, finding.summary_then, answer, pk in outages, pk in restricted
            )
        )
    return sorted(failed, key=lambda each: not each.is_unanswered)


def _failing(anywhere: bool) -> QuerySet[Any]:
    on_circuits = Q(rule="test_failed", asset__kind=Kind.CIRCUIT, asset__retired=False)
    findings = with_evidence().filter(on_circuits).exclude(line__origin=Line.Origin.PUBLISHED)
    findings = findings if anywhere else findings.filter(asset__in=given_ids())
    failing = findings.annotate(passed=of_evidence("passed"), test=of_evidence("source_id"))
    is_held = Q(is_rejected(FINDING, OuterRef("pk")), passed=True)
    return failing.filter(Q(passed=False) | is_held, status="open").order_by("pk")


def _answers() -> QuerySet[Protection]:
    given = Protection.objects.filter(asset__in=given_ids(), at__lte=clock.now())
    return given.select_related("by").order_by("at", "pk")


def _restricted() -> QuerySet[Failure, int]:
    return board.in_force(circuit__in=given_ids(), kind__in=LOSSES).values_list("circuit", flat=True)


def questions(assets: Sequence[Asset]) -> Iterator[Reason]:
    circuits = [asset.pk for asset in assets if asset.kind == Kind.CIRCUIT]
    for each in failed_circuits(circuits):
        if not (each.out_of_service or each.restricted):
            url = each.answer.get_absolute_url() if each.answer else each.test.get_absolute_url()
            yield Reason(each.circuit.pk, Level.UNSAFE, f"It failed a test. {each.in_words}", url)


def protect(
    act: Act,
    asset: Asset,
    measure: str,
    reason: str = "",
    at: datetime | None = None,
    key: UUID | None = None,
) -> Protection:
    """Record the answer, and take the circuit out of service or put it on the board as that says.

    One that arrives after a test has cleared the failure is only recorded. The same `key` is stored once.
    """
    act.require(*STAFF)
    advisory_lock(f"settings {asset.pk}")
    if key and (sent := Protection.objects.filter(key=key).first()):
        if (sent.asset_id, sent.measure, sent.reason) != (asset.pk, measure, reason):
            raise Refused(f"It was already received, as “{sent}”, with other values.", field="key")
        return sent
    now = timezone.now()
    if at and at > now:
        raise Refused("That time is in the future.", field="at")
    tests = repairs.tests_of([asset])[asset.pk]
    if asset.kind != Kind.CIRCUIT or not tests.last_failed:
        raise Refused(f"{asset} is not a track circuit that has failed a test.", field="asset")
    if measure == Measure.IN_SERVICE and not reason.strip():
        raise Refused("Say why it is safe to leave a circuit that failed in service.", field="reason")
    if tests.standing_failure:
        _carry_out(act, asset, measure, reason, max(at or now, tests.last_failed.performed))
    return Protection.objects.create(
        asset=asset,
        test=tests.last_failed,
        measure=measure,
        reason=reason,
        at=at or now,
        by=act.user,
        key=key,
    )


def _carry_out(act: Act, circuit: Asset, measure: str, reason: str, at: datetime) -> None:
    if measure == Measure.OUT_OF_SERVICE and not out_of_service([circuit]):
        _take_out_of_service(circuit, at)
    if measure == Measure.RESTRICTED and not board.in_force(circuit=circuit, kind__in=LOSSES).exists():
        board.declare(act, circuit, Fault.LOS, at, note=f"It failed a test. {reason}".strip())


def _take_out_of_service(circuit: Asset, at: datetime) -> None:
    """From now, where its state of service has been recorded since `at`. Plans to return it give way."""
    periods, now = Setting.objects.filter(asset=circuit, name=IN_SERVICE), timezone.now()
    if periods.filter(Q(start__gte=at) | Q(end__gt=at, end__lte=now)).exists():
        at = now
    periods.filter(start__gte=at).update(retired=True)
    periods.filter(Q(end=None) | Q(end__gt=at)).update(end=at)
    note = "Left out of service after a failed test"
    Setting.objects.create(asset=circuit, name=IN_SERVICE, value="no", start=at, note=note)
