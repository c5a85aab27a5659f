"""Repeats a run made by version 1 of its method, so that older dossiers can still be checked."""

from collections.abc import Callable, Collection
from dataclasses import asdict
from zoneinfo import ZoneInfo

from analyses.methods import Files, Json, as_json, compute
from analyses.methods.brake_tests import tests_of
from calculations.brake_tests.support import Criteria

_WORDING = ("summary", "note", "reason", "notes", "traces")


def repeat(service: str, inputs: Json, files: Files) -> Json:
    """Most methods take version 1's inputs as they are. Those that need more than it kept judge as it did."""
    first: dict[str, Callable[[Json, Files], Json]] = {"brake-tests": _brake_tests, "recorder": _recorder}
    return as_json(first[service](inputs, files)) if service in first else compute(service, inputs, files)


def figures(results: object, stored: object) -> object:
    """The numbers and verdicts of `results`, without wording and without what `stored` never had."""
    if isinstance(results, dict) and isinstance(stored, dict):
        return {key: figures(results.get(key), stored[key]) for key in stored if key not in _WORDING}
    if isinstance(results, list) and isinstance(stored, list) and len(results) == len(stored):
        return list(map(figures, results, stored))
    return results


def _brake_tests(inputs: Json, files: Files) -> Json:
    rows = []
    for rate in inputs["rates"]:
        own = [tests_of(campaign) for campaign in inputs["campaigns"] if campaign["fleet"] == rate["fleet"]]
        found = {s.verdict for tests in own if (s := tests.study(Criteria(rate["rate_mphps"])).support)}
        rows.append(rate | {"verdict": _rate_verdict(found)})
    return {"rows": rows}


def _rate_verdict(of_campaigns: Collection[str]) -> str:
    if not of_campaigns:
        return "unknown"
    if "not_supported" in of_campaigns:
        return "fail"
    return "pass" if "supported" in of_campaigns else "fail"


def _recorder(inputs: Json, files: Files) -> Json:
    from analyses.methods.recorder import codes_in
    from analyses.recorder_files import read_log
    from calculations.recorder.audit import audit
    from calculations.recorder.results import Rules

    codes, rows, audits = codes_in(inputs), [], []
    for download in inputs["downloads"]:
        row = {"fleet": download["fleet"], "file": download["name"], "verdict": "unknown"}
        if download["sha256"] and codes:
            log, _ = read_log(files[download["sha256"]], ZoneInfo(inputs["time_zone"]), name=download["name"])
            found = audit(log, codes, Rules())
            verdict = {"verified": "pass", "violated": "fail"}.get(found.verdict, "unknown")
            row |= {"verdict": verdict, "downgrades": found.downgrades, "events": len(found.events)}
            audits.append(asdict(found))
        rows.append(row)
    return {"rows": rows, "audits": audits}
