"""The finding that a failed test raises."""

from collections.abc import Iterator

from assets.changes import AssetChange, changes
from assets.models import Asset, Circuit, Installation, Modification, Setting
from hazards.findings import Outcome, Rule, declare
from maintenance.due import failure_cause, retest_cause
from maintenance.models import PeriodicTest
from maintenance.verdicts import Series, series_of
from records import clock
from records.evidence import Result, all_of


def check(ids: set[int]) -> Iterator[Outcome]:
    circuits = list(Circuit.objects.filter(pk__in=ids).select_related("line"))
    series, changed = series_of(circuits), changes(ids)
    for circuit in circuits:
        yield Outcome(circuit, _result(circuit, series[circuit.pk], changed.get(circuit.pk, [])))


def _result(circuit: Asset, series: Series, changed: list[AssetChange]) -> Result:
    tests = all_of(PeriodicTest, series.judged, asset=circuit)
    if series.failure:
        return Result(False, failure_cause(series), [tests], source=series.failure)
    if not (adjustment := series.baseline):
        return Result(None, "No TC-ADJUST has passed.", [tests])
    # An adjustment vouches only for the equipment and settings that it was made on.
    inputs = [
        tests,
        all_of(Installation, circuit=circuit),
        all_of(Setting, asset=circuit),
        all_of(Modification, asset=circuit),
    ]
    now = clock.now(circuit.zone)
    if cause := retest_cause(series, changed, now):
        return Result(None, cause, inputs, source=adjustment)
    summary = f"TC-ADJUST passed on {adjustment.day}."
    if failed := [(test, why) for test, (verdict, why) in series.judged.items() if verdict == "fail"]:
        test, why = failed[-1]
        summary += f" It clears the {test.procedure} that failed on {test.day}: {why}"
    next_change = min((change.at for change in changed if change.at > now), default=None)
    return Result(True, summary, inputs, expires_at=next_change, source=adjustment)


WATCHED = {
    PeriodicTest: "asset_id",
    Installation: "circuit_id",
    Setting: "asset_id",
    Modification: "asset_id",
}
TEST_FAILED = declare(Rule("test_failed", "Failed test", 1, check, WATCHED))
