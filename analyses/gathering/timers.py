"""What the timers of cars, fleets and change points are set to, and what they were measured at."""

from collections.abc import Sequence

from analyses.gathering import Gathered
from analyses.methods.inputs import TimerReading
from assets.models import Asset, Kind, Setting
from assets.models.periods import holds
from assets.timers import timings_of
from calculations.braking.observed import bears_on_braking
from records import clock


def longest_timers(fleet: Asset, found: Gathered) -> list[TimerReading]:
    """The longest value of each timer as set and as measured. A car with no fleet may be one of any."""
    cars = Asset.objects.filter(line=fleet.line, kind=Kind.CAR)
    cars = cars.filter(fleet=fleet) | cars.filter(fleet=None)
    names = {car.pk: f"Car {car.code}" for car in cars}
    settings = [each for each in Setting.objects.filter(asset__in=cars) if bears_on_braking(each.name)]
    found.expire_at(*(moment for setting in settings for moment in (setting.start, setting.end)))
    readings = [
        TimerReading(holder=names[each.asset_id], name=each.name, seconds=each.number, measured=False)
        for each in settings
        if holds(each.start, each.end, clock.now()) and each.number is not None
    ]
    holders = [fleet, *cars.select_related("line")]
    for pk, timings in timings_of(holders).items():
        if pk == fleet.pk:
            found.shared += timings.inputs
        for name, timing in timings.by_name.items():
            if bears_on_braking(name):
                holder = names.get(pk, fleet.code)
                readings.append(TimerReading(holder=holder, name=name, seconds=timing.seconds, measured=True))
                found.measured += [timing.test] if timing.firsthand else []
    return _longest(readings)


def _longest(readings: Sequence[TimerReading]) -> list[TimerReading]:
    longest = {}
    for reading in sorted(readings, key=lambda each: (each["seconds"], each["holder"])):
        longest[reading["name"], reading["measured"]] = reading
    return [longest[key] for key in sorted(longest)]
