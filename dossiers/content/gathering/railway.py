"""Tests, equipment and logs: what has a date on the railway, and so can be worked out for any day."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from datetime import date

from django.db.models import Q, QuerySet

from assets import mix, quality
from assets.conditions import Condition, conditions_of
from assets.models import Asset, Circuit, Line, Observation, Unit
from dossiers.content.gathering import equipment, files, occupancy, overview, testing
from dossiers.document.casework import Flaw
from dossiers.document.railway import ConditionEntry, Configuration, Observed
from dossiers.document.whole import Document
from dossiers.scope import Kind, Scope
from maintenance.due.statuses import Due, due_for
from maintenance.judging.catalog import Catalog
from maintenance.models import PeriodicTest
from records import clock

# Their tests are all in memory at once.
ASSETS_AT_A_TIME = 400


def gather(data: Document, scope: Scope, progress: Callable[[float], None]) -> None:
    if "tests" in scope.usual:
        catalog = Catalog()
        testing.gather(data, scope, _rows(scope, catalog, progress), catalog)
        data["files"] += files.attached("tests", [assets_of(scope), _tested(scope)])
    if "conditions" in scope.usual:
        found = gather_conditions(data, scope)
        data["observed"] = _observed(scope)
        if "layout" in scope.usual:
            data["layout"] = overview.layout(scope.line, found)
    if "occupancy" in scope.usual:
        occupancy.gather(data, scope, assets_of(scope))
    if "mix" in scope.usual:
        data["configurations"] = _configurations(scope.line)
        data["files"] += files.of_the_register(scope.line)
    if scope.asset and "equipment" in scope.usual:
        data["equipment"] = equipment.entry(scope.asset, scope.dated)
        data["files"] += files.attached(
            "equipment", [Unit.objects.filter(installations__circuit=scope.asset)]
        )
    if scope.kind in (Kind.LINE, Kind.ASSET):
        flaws = quality.flaws(scope.line)
        counts = Counter(each.flaw for each in flaws if not scope.asset or each.circuit_id == scope.asset.pk)
        data["flaws"] = [Flaw(flaw=quality.FLAWS[kind], count=count) for kind, count in counts.items()]


def assets_of(scope: Scope) -> QuerySet[Asset]:
    """With the retired ones, whose tests stay on record."""
    assets = Asset.everything.filter(line=scope.line)
    if scope.hazard:
        found = scope.hazard.findings.values("asset")
        return assets.filter(Q(pk__in=scope.hazard.assets.values("pk")) | Q(pk__in=found))
    if scope.asset:
        return assets.filter(pk=scope.asset.pk)
    return assets.filter(location=scope.location) if scope.location else assets


def gather_conditions(data: Document, scope: Scope) -> dict[int, Condition]:
    """The worst first. It also gives them by asset, for the diagram."""
    assets = list(assets_of(scope).filter(retired=False))
    found = conditions_of(assets)
    assets.sort(key=lambda asset: found[asset.pk].rank)
    data["conditions"] = [
        ConditionEntry(
            asset=asset.code,
            condition=str(found[asset.pk]),
            reasons=[reason.text for reason in found[asset.pk].reasons],
        )
        for asset in assets
    ]
    return found


def _observed(scope: Scope) -> list[Observed]:
    """What reports and log books say, the commonest first."""
    seen = Observation.objects.filter(asset__in=assets_of(scope)).exclude(start__gt=clock.now())
    codes: dict[str, list[str]] = defaultdict(list)
    for title, code in seen.order_by("pk").values_list("title", "asset__code"):
        if code not in codes[title]:
            codes[title].append(code)
    commonest = sorted(codes, key=lambda title: -len(codes[title]))
    return [Observed(title=title, assets=codes[title]) for title in commonest]


def _rows(scope: Scope, catalog: Catalog, progress: Callable[[float], None]) -> Iterator[Due]:
    ids = list(assets_of(scope).values_list("pk", flat=True))
    for start in range(0, len(ids), ASSETS_AT_A_TIME):
        progress(start / len(ids))
        some = Asset.everything.filter(pk__in=ids[start : start + ASSETS_AT_A_TIME])
        yield from due_for(some.prefetch_related("line", "location"), catalog)


def _tested(scope: Scope) -> QuerySet[PeriodicTest]:
    zone = scope.line.zone
    since, until = scope.period(clock.today(zone))
    tested = PeriodicTest.objects.filter(asset__in=assets_of(scope), performed__lte=clock.end_of(until, zone))
    return tested.filter(performed__gt=clock.end_of(since - date.resolution, zone)) if since else tested


def _configurations(line: Line) -> list[Configuration]:
    held = mix.configurations(line)
    return [
        Configuration(
            circuit=code,
            status=held[pk].status,
            manufacturers=held[pk].manufacturers,
            combination=str(held[pk]),
        )
        for pk, code in Circuit.objects.filter(line=line).values_list("pk", "code")
    ]
