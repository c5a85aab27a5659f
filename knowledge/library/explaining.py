"""The failure modes that could explain a finding, a work order, or whatever is open on an asset."""

from collections.abc import Iterable

from assets.models import Asset, Kind
from hazards.findings import open_findings
from hazards.models import Finding
from knowledge.library import modes
from knowledge.models import FailureMode
from work.models import TroubleReport, WorkOrder
from work.models.orders import open_orders

# By the code of a supplied symptom. Fort Totten's circuit bobbed in the days when it was losing trains.
BY_SYMPTOM = {
    "bobbing": ("always-reporting-block", "loss-of-shunt"),
    "false-occupancy": ("always-reporting-block",),
    "no-speed-commands": ("cab-signal-drop-out", "cab-levels-not-reset"),
    "train-not-detected": ("loss-of-shunt", "never-reporting-block"),
}


def of_finding(finding: Finding) -> list[FailureMode]:
    found = modes.explaining(finding.rule)
    if finding.rule == "test_failed" and finding.asset:
        found += _named(_behind_failed_test(finding.asset, finding.evidence.summary))
    return list(dict.fromkeys(found))


def of_order(order: WorkOrder) -> list[FailureMode]:
    found = of_finding(order.finding) if order.finding else []
    return list(dict.fromkeys(found + _reported([order])))


def of_asset(asset: Asset) -> list[FailureMode]:
    found = _reported(open_orders().filter(asset=asset))
    for finding in open_findings(asset=asset).select_related("asset", "evidence"):
        found += of_finding(finding)
    return list(dict.fromkeys(found))


def _behind_failed_test(asset: Asset, summary: str) -> list[str]:
    """Tests of every kind fail under one rule, so what failed decides."""
    if asset.kind == Kind.CROSSING:
        return ["crossing-warning"]
    if asset.kind == Kind.TIMER:
        return ["timer-extension"]
    if asset.kind != Kind.CIRCUIT:
        return []
    marks = {
        "TC-OSCILLATION": "parasitic-oscillation",
        "shunt": "loss-of-shunt",
        "Receiver level": "bond-decay",
    }
    return [code for mark, code in marks.items() if mark in summary]


def _reported(orders: Iterable[WorkOrder]) -> list[FailureMode]:
    symptoms = TroubleReport.objects.filter(order__in=orders).values_list("symptom__code", flat=True)
    return _named([code for symptom in symptoms for code in BY_SYMPTOM.get(symptom, ())])


def _named(codes: list[str]) -> list[FailureMode]:
    return list(modes.in_force().filter(code__in=codes)) if codes else []
