"""Tells evidence of changes to a line's vehicles, which are too many for each finding to pin one by one."""

from django.db.models import QuerySet

from analyses.kinds import AnalysisKind
from analyses.models import DataFile, FleetRoster, VehicleRoster
from assets.models import Asset, Kind, Line, Setting
from assets.models.settings import IN_SERVICE
from calculations.braking.observed import bears_on_braking
from maintenance.models import PeriodicTest
from records.django_internals.relations import by_id
from records.framework.editing import touch
from records.history.acts import Changed
from records.models import Change


def roster_of(line: Line, topic: VehicleRoster.Topic) -> VehicleRoster:
    return VehicleRoster.objects.get_or_create(line=line, topic=topic)[0]


def note_changes(changed: Changed) -> None:
    if Asset in changed:
        _note_assets(Asset.everything.filter(pk__in=changed.ids(Asset), kind__in=(Kind.FLEET, Kind.CAR)))
    if Setting in changed:
        _note_settings(changed)
    if PeriodicTest in changed:
        _note_tests(changed)
    if DataFile in changed:
        files = DataFile.everything.filter(pk__in=changed.ids(DataFile), service=AnalysisKind.BRAKE_TESTS)
        _touch(VehicleRoster.Topic.BRAKES, Asset.everything.filter(pk__in=files.values("fleet")))


def _note_assets(assets: QuerySet[Asset]) -> None:
    """A new vehicle type was in no earlier run, so those runs no longer speak for the line."""
    for roster in FleetRoster.objects.filter(line__in=assets.filter(kind=Kind.FLEET).values("line")):
        touch(roster)
    cars = assets.filter(kind=Kind.CAR)
    _touch(VehicleRoster.Topic.CARS, cars)
    _touch(VehicleRoster.Topic.BRAKES, cars.filter(settings__name__endswith="_s"))
    if _any_timed(PeriodicTest.objects.filter(asset__in=cars)):
        _touch(VehicleRoster.Topic.BRAKES, cars)


def _note_tests(changed: Changed) -> None:
    tested = by_id(Asset, changed.ids(PeriodicTest, "asset_id"))
    if not any(asset.kind == Kind.CAR for asset in tested.values()):
        return
    cars = Asset.everything.filter(pk__in=tested, kind=Kind.CAR)
    # A correction, or a voiding, takes away what the earlier record measured.
    ids = changed.ids(PeriodicTest) | changed.ids(PeriodicTest, "supersedes_id")
    if _any_timed(PeriodicTest.everything.filter(pk__in=ids, asset__kind=Kind.CAR)):
        _touch(VehicleRoster.Topic.BRAKES, cars)


def _any_timed(tests: QuerySet[PeriodicTest]) -> bool:
    readings = tests.values_list("readings", flat=True)
    return any(name.endswith("_s") for names in readings.iterator() for name in names)


def _note_settings(changed: Changed) -> None:
    cars = Asset.everything.filter(pk__in=changed.ids(Setting, "asset_id"), kind=Kind.CAR)
    if not cars.exists():
        return
    # From the history, so that a setting which was renamed counts under its old name too.
    changes = Change.objects.filter(table_name=Setting._meta.db_table, row_id__in=changed.ids(Setting))
    names = set(changes.values_list("data__name", flat=True))
    if any(map(bears_on_braking, names)):
        _touch(VehicleRoster.Topic.BRAKES, cars)
    if IN_SERVICE in names:
        _touch(VehicleRoster.Topic.CARS, cars)


def _touch(topic: VehicleRoster.Topic, assets: QuerySet[Asset]) -> None:
    for roster in VehicleRoster.objects.filter(topic=topic, line__in=assets.values("line")):
        touch(roster)
