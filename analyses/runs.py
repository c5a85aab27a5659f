"""Runs an analysis on a line's records, keeps the run, and reports its findings."""

import shutil
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from django.db.models import QuerySet

from analyses import methods
from analyses.gathering import Gathered, Pins, field_data
from analyses.gathering.blocks import Trial
from analyses.kinds import ANALYSES, AnalysisKind
from analyses.methods import Json
from analyses.methods.words import plain
from analyses.models import Run, Scenario
from analyses.rules import RULES
from assets.models import Line
from calculations.braking.scenarios import Changes
from calculations.checks import BadInput
from hazards.findings import Outcome, report
from records.errors import Refused
from records.evidence.snapshots import Result, Snapshot
from records.evidence.terms import Severity, Size, Term
from records.history.acts import Act, advisory_lock
from records.models import Record
from records.roles import Role
from tabular import TableError

RUNNERS = (Role.ENGINEER, Role.SAFETY)
WHAT_IF_SERVICES = [AnalysisKind(each.name) for each in ANALYSES.values() if each.has_what_ifs]
_PASSED = {"pass": True, "fail": False, "unknown": None}
_NOT_DETAILS = ("summary", "lacking", "size", "at_worst", "holds_until", "severity")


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
    pins = [*found.members, *found.shared, *(pin for _, own in found.subjects for pin in own)]
    pins += [limit.pin for limit in rule.limits]
    expires_at = min(filter(None, (_holds_until(row, found) for row in rows)), default=None)
    lacking = {term: words for row in reversed(rows) for term, words in _lacking(row).items()}
    # Only now, so that others can work meanwhile. A run that was overtaken is stale, and is run again.
    advisory_lock("findings")
    whole = Result(
        _all_passed(rows), run.summary, pins, files=found.files, expires_at=expires_at, lacking=lacking
    )
    (run.evidence,) = snapshot.keep([whole])
    run.save()
    outcomes = [Outcome(subject, _result(row, own, run, found)) for subject, own, row in _paired(run, found)]
    report(act, rule, snapshot, outcomes)
    return run


def what_if(act: Act, line: Line, service: str, scenarios: Mapping[str, Changes], trial: Trial = None) -> Run:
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


def offers_on(line: Line) -> dict[str, Changes]:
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


def _passed(row: Json) -> bool | None:
    """Where typed values disagree the verdict is unknown, but the worse of them still raises a finding."""
    return False if row.get("at_worst") == "fail" else _PASSED[row["verdict"]]


def _all_passed(rows: Iterable[Json]) -> bool | None:
    verdicts = {_passed(row) for row in rows}
    if False in verdicts:
        return False
    if None in verdicts:
        return None
    return True


def _holds_until(row: Json, found: Gathered) -> datetime | None:
    own = datetime.fromisoformat(row["holds_until"]) if row.get("holds_until") else None
    return min(filter(None, (own, found.expires_at)), default=None)


def _paired(run: Run, found: Gathered) -> Iterable[tuple[Record, Pins, Json]]:
    if found.pair:
        return found.pair(run)
    return [
        (subject, own, row) for (subject, own), row in zip(found.subjects, run.results["rows"], strict=True)
    ]


def _lacking(row: Json) -> dict[Term, str]:
    return {Term(row["lacking"]): plain(row["summary"])} if row.get("lacking") else {}


def _result(row: Json, own: Pins, run: Run, found: Gathered) -> Result:
    details = {
        name: value for name, value in row.items() if name not in _NOT_DETAILS and value not in (None, "")
    }
    return Result(
        _passed(row),
        plain(row["summary"]),
        [*own, *found.shared],
        details,
        found.files,
        _holds_until(row, found),
        source=run,
        lacking=_lacking(row),
        size=Size(row["size"], ANALYSES[run.service].size_unit) if row.get("size") else None,
        severity=Severity(row["severity"]) if row.get("severity") else None,
        measured=found.measured,
    )
