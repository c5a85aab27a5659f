"""Adopts an early reading as the baseline, where an agency's history holds no full adjustment."""

from collections.abc import Iterable

from assets.models import Asset
from maintenance.due.statuses import BATCH
from maintenance.entry.recording import TESTERS
from maintenance.judging.catalog import Catalog
from maintenance.judging.series import Series, series_of
from maintenance.judging.verdicts import judge
from maintenance.models import AdoptedBaseline, PeriodicTest
from records.errors import Refused
from records.history.acts import Act


def adopt(act: Act, assets: Iterable[Asset]) -> list[PeriodicTest]:
    """Adopt the earliest good reading of each asset that lacks a baseline for it. It clears no failure."""
    act.require(*TESTERS)
    wanted, catalogue, chosen = list(dict.fromkeys(assets)), Catalog(), list[PeriodicTest]()
    for start in range(0, len(wanted), BATCH):
        for own in series_of(wanted[start : start + BATCH], catalogue).values():
            chosen += filter(None, map(_earliest_good, own.values()))
    AdoptedBaseline.objects.bulk_create(AdoptedBaseline(asset=test.asset, test=test) for test in chosen)
    return chosen


def adopt_for(act: Act, asset: Asset) -> PeriodicTest:
    if not (chosen := adopt(act, [asset])):
        raise Refused(f"{asset} has no good reading that lacks a baseline.", field="asset")
    return chosen[0]


def _earliest_good(series: Series) -> PeriodicTest | None:
    for test in series.judged:
        if test in series.baselines and test.readings:
            return None
        routine = bool(test.judged_by.adjustment and test.readings)
        if routine and judge(test, test).verdict == "pass" and not series.register.disagreement(test):
            return None if test.adopted else test
    return None
