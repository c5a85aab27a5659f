"""What tests have measured of each timer. A measurement outranks the typed setting."""

from collections.abc import Sequence

from assets.models import Asset
from assets.timers import Timing, Timings
from maintenance.judging.catalog import Catalog
from maintenance.judging.register import is_timing
from maintenance.judging.series import Only, Series, order_in_doubt, series_of
from maintenance.models import PeriodicTest
from records.evidence.snapshots import all_of


def timings(assets: Sequence[Asset]) -> dict[int, Timings]:
    catalogue = Catalog()
    timed = {
        catalogue.family(procedure.code)
        for procedure in catalogue.revisions.values()
        if any(step.unit == "s" for step in procedure.steps)
    }
    procedures = [each for each in catalogue.current.values() if catalogue.family(each.code) in timed]
    kinds = {kind for procedure in procedures for kind in procedure.kinds}
    wanted = [asset for asset in assets if asset.kind in kinds]
    series = series_of(wanted, catalogue, only=Only([each.code for each in procedures]))
    return {
        asset.pk: Timings(
            _standing(asset, list(series[asset.pk].values())), [all_of(PeriodicTest, asset=asset)]
        )
        for asset in wanted
    }


def _standing(asset: Asset, series: list[Series]) -> dict[str, Timing]:
    """The latest measurement of each, except that only a pass which surely came later can shorten one."""
    found: dict[str, tuple[float, PeriodicTest]] = {}
    judged = [(test, own) for own in series for test in own.judged]
    for test, own in sorted(judged, key=lambda pair: (pair[0].performed, pair[0].turn)):
        passed = own.judged[test].verdict == "pass"
        for step in test.judged_by.steps:
            if not is_timing(asset, step) or step.name not in test.readings:
                continue
            seconds = float(test.readings[step.name])
            for name in own.register.timer_names(asset, step.name):
                if (
                    name not in found
                    or seconds >= found[name][0]
                    or (passed and _outranks(test, found[name][1]))
                ):
                    found[name] = seconds, test
    return {
        name: Timing(seconds, test.performed, test, test.firsthand) for name, (seconds, test) in found.items()
    }


def _outranks(test: PeriodicTest, earlier: PeriodicTest) -> bool:
    if order_in_doubt(test, earlier):
        return False
    return test.signed or bool(test.tester.strip()) or not earlier.signed
