"""Gathers what a line's dossier says, as plain data. Every status comes from the function that pages use."""

from collections import Counter
from datetime import date
from typing import Any

from analyses.runs import latest_runs
from assets import mix, quality
from assets.models import Circuit, Line
from compliance.coverage import coverage_of
from compliance.recommendations import findings_of, status_of
from dossiers import changes, entries
from dossiers.proof import FORMAT, Json
from hazards.matrix import matrix
from ledger import chain
from maintenance.due import due_list
from records import clock
from records.display import plain
from records.errors import Refused

RISKS = ["High", "Serious", None, "Medium", "Low", "Eliminated"]


def assemble(line: Line, as_of: date | None = None, full: bool = False) -> Json:
    """From one snapshot, and on both clocks: later edits and back-dated entries do not alter it."""
    if as_of and as_of > clock.today(line.zone):
        raise Refused(f"{as_of} is in the future.", field="as_of")
    known = clock.end_of(as_of, line.zone) if as_of else None
    with clock.known_at(known):
        recorded_then = Line.objects.filter(pk=line.pk).exists()
    with clock.as_of(as_of), clock.known_at(known if recorded_then else None):
        data = _gather(Line.objects.get(pk=line.pk), full)
        data |= {"dated": bool(as_of), "recorded_later": not recorded_then}
        return data | {"changes": changes.since_last_issue(line, data)}


def _gather(line: Line, full: bool) -> Json:
    hazards = sorted(
        line.hazards.prefetch_related("findings", "controls"), key=lambda hazard: RISKS.index(hazard.risk)
    )
    circuits = list(Circuit.objects.filter(line=line))
    due = due_list(line)
    judged = {test: each for row in due for test, each in row.series.judged.items()} if full else {}
    configurations = mix.configurations(line)
    head = chain.head()
    return {
        "format": FORMAT,
        "line": {
            "code": line.code,
            "name": line.name,
            "agency": line.agency,
            "rules": line.get_regime_display(),
            "origin": str(line.origin),
            "source": line.source,
        },
        "as_of": plain(clock.now(line.zone), line.zone),
        "full": full,
        "head": {"position": head.position, "hash": head.hash} if head else None,
        "matrix": matrix(hazards),
        "hazards": [entries.hazard(each) for each in hazards],
        "findings": entries.findings(line, full),
        "runs": [entries.run(each) for each in latest_runs().filter(line=line).select_related("evidence")],
        "due": [entries.due(row) for row in due],
        "tests": [entries.test(test, *each) for test, each in judged.items()],
        "configurations": [
            {"circuit": each.code, "status": held.status, "manufacturers": held.manufacturers}
            for each in circuits
            for held in [configurations[each.pk]]
        ],
        "systems": [_system(system) for system in line.systems.all()],
        "recommendations": [
            _recommendation(each) for each in line.recommendations.prefetch_related("hazards")
        ],
        "flaws": _flaws(line),
    }


def _system(system: Any) -> Json:
    coverage = [
        {
            "system": str(system),
            "requirement": str(row.requirement),
            "text": row.requirement.text,
            "status": row.status,
            "means": row.claim.means if row.claim else "",
            "reason": row.reason,
        }
        for row in coverage_of(system)
    ]
    return {
        "name": str(system),
        "benchmark": system.is_benchmark,
        "source": system.source,
        "coverage": coverage,
    }


def _recommendation(recommendation: Any) -> Json:
    return {
        "recommendation": recommendation.code,
        "title": recommendation.title,
        "source": recommendation.source,
        "hazards": [hazard.code for hazard in recommendation.hazards.all()],
        "open_findings": findings_of(recommendation).filter(status="open").count(),
        "status": status_of(recommendation),
    }


def _flaws(line: Line) -> list[Json]:
    counts = Counter(each.flaw for each in quality.flaws(line))
    return [{"flaw": quality.FLAWS[kind], "count": count} for kind, count in counts.items()]
