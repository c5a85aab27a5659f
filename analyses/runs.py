"""Runs an analysis on a line's records, keeps the run, and reports its findings."""

import shutil
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.db.models import QuerySet

from analyses import methods
from analyses.gathering import Gathered, field_data
from analyses.gathering.blocks import Trial
from analyses.kinds import ANALYSES, AnalysisKind
from analyses.models import Run, Scenario
from analyses.rules import RULES
from assets.models import Line
from calculations.checks import BadInput
from hazards.findings import Outcome, report
from records.errors import Refused
from records.evidence.snapshots import Result, Snapshot
from records.history.acts import Act, advisory_lock
from records.roles import Role
from tabular import TableError

RUNNERS = (Role.ENGINEER, Role.SAFETY)
WHAT_IF_SERVICES = [AnalysisKind(each.name) for each in ANALYSES.values() if each.has_what_ifs]
_PASSED = {"pass": True, "fail": False, "unknown": None}


def analyze(act: Act, line: Line, service: str) -> Run:
    """Judge what is in service, and raise and close findings."""
    act.require(*RUNNERS)
    act.run_hooks()
    rule = RULES[service]
    snapshot = Snapshot(rule.name)
    with refusing():
        found = _gatherer(service)(line)
        run = _computed(line, service, found)
    rows = run.results["rows"]
    verdicts = {row["verdict"] for row in rows}
    overall = "fail" if "fail" in verdicts else "unknown" if "unknown" in verdicts else "pass"
    pins = [*found.members, *found.shared, *(pin for _, own in found.subjects for pin in own)]
    common: dict[str, Any] = {"files": found.files, "expires_at": found.expires_at}
    # Only now, so that others can work meanwhile. A run that was overtaken is stale, and is run again.
    advisory_lock("findings")
    (run.evidence,) = snapshot.keep([Result(_PASSED[overall], run.summary, pins, **common)])
    run.save()
    outcomes = [
        Outcome(
            subject,
            Result(
                _PASSED[row["verdict"]],
                row["summary"],
                [*own, *found.shared],
                _details(row),
                source=run,
                **common,
            ),
        )
        for (subject, own), row in zip(found.subjects, rows, strict=True)
    ]
    report(act, rule, snapshot, outcomes)
    return run


def what_if(act: Act, line: Line, service: str, scenarios: Mapping[str, Any], trial: Trial = None) -> Run:
    """Try scenarios or a model that is not in service. It keeps no evidence, and so closes nothing."""
    act.require(*RUNNERS)
    if service not in WHAT_IF_SERVICES:
        raise Refused("Only safe braking and the schedule have what-if runs.", field="service")
    with refusing():
        found = _gatherer(service)(line, trial)
        found.inputs["scenarios"] = [
            {"name": name, "changes": changes} for name, changes in scenarios.items()
        ]
        run = _computed(line, service, found)
    run.what_if = True
    run.save()
    return run


def offers_on(line: Line) -> dict[str, Any]:
    return {scenario.name: scenario.parsed for scenario in Scenario.objects.filter(line=line)}


def latest_runs() -> QuerySet[Run]:
    """The newest run of each analysis on each line, leaving out what-if runs."""
    newest = (
        Run.objects.filter(what_if=False).order_by("line_id", "service", "-id").distinct("line_id", "service")
    )
    return Run.objects.filter(pk__in=newest.values("pk"))


@contextmanager
def refusing() -> Iterator[None]:
    try:
        yield
    except (BadInput, TableError) as error:
        raise Refused(str(error)) from error


def _gatherer(service: str) -> Callable[..., Gathered]:
    return import_module(f"analyses.gathering.{ANALYSES[service].module}").gather


def _computed(line: Line, service: str, found: Gathered) -> Run:
    inputs = methods.as_json(found.inputs)
    with TemporaryDirectory() as folder:
        paths = {sha256: _fetch(name, sha256, Path(folder)) for name, sha256 in found.files.items()}
        results = methods.compute(service, inputs, paths)
    counts = Counter(row["verdict"] for row in results["rows"])
    tally = ", ".join(
        f"{counts[verdict]:,} {verdict}" for verdict in ("fail", "unknown", "pass") if counts[verdict]
    )
    return Run(
        line=line,
        service=service,
        inputs=inputs,
        files=found.files,
        results=results,
        method_version=ANALYSES[service].version,
        summary=f"{AnalysisKind(service).label} on {line.code}: {tally}.",
    )


def _fetch(name: str, sha256: str, folder: Path) -> Path:
    with field_data.open_intact(name, sha256) as stored, (folder / sha256).open("wb") as copy:
        shutil.copyfileobj(stored, copy)
    return folder / sha256


def _details(row: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in row.items() if name != "summary" and value not in (None, "")}
