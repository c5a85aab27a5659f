"""Tests, equipment and logs: what has a date on the railway, and so can be worked out for any day."""

from collections import Counter
from collections.abc import Callable, Iterator
from datetime import date
from typing import Any

from django.db.models import Q

from assets import mix, quality
from assets.conditions import conditions_of
from assets.models import Asset, Circuit, Line, Unit
from assets.timeline import timeline
from dossiers.content import entries
from dossiers.content.gathering import occupancy
from dossiers.integrity.proof import Json
from dossiers.scope import Kind, Scope
from maintenance.due import on_time, trends
from maintenance.due.statuses import RANKS, Due, due_for
from maintenance.judging.catalog import Catalog
from maintenance.models import PeriodicTest
from records import clock
from records.framework.display import plain
from records.models import Attachment, model_of

# Their tests are all in memory at once.
ASSETS_AT_A_TIME = 400


def gather(scope: Scope, progress: Callable[[float], None]) -> Json:
    found: Json = {"files": []}
    if "tests" in scope.usual:
        found = _testing(scope, progress)
    if "conditions" in scope.usual:
        found["conditions"] = _conditions(scope)
    if "occupancy" in scope.usual:
        logged = occupancy.gather(scope)
        found |= logged | {"files": found["files"] + logged["files"]}
    if "mix" in scope.usual:
        found["configurations"] = _configurations(scope.line)
        found["files"] += _register_files(scope.line)
    if scope.asset and "equipment" in scope.usual:
        found["equipment"] = _equipment(scope.asset, scope.dated)
        found["files"] += entries.attachments(
            "equipment", Unit.objects.filter(installations__circuit=scope.asset)
        )
    if scope.kind in (Kind.LINE, Kind.ASSET):
        flaws = quality.flaws(scope.line)
        counts = Counter(each.flaw for each in flaws if not scope.asset or each.circuit_id == scope.asset.pk)
        found["flaws"] = [{"flaw": quality.FLAWS[kind], "count": count} for kind, count in counts.items()]
    return found


def _register_files(line: Line) -> list[Json]:
    """Those of the line's design and paperwork, such as assessments, approvals and braking models."""
    found = entries.attachments("mix", Unit.objects.filter(installations__circuit__line=line))
    found += entries.attachments("limits", Line.objects.filter(pk=line.pk))
    for table in Attachment.objects.order_by("about_table").values_list("about_table", flat=True).distinct():
        model: Any = model_of(table)
        section = {"assets": "mix", "analyses": "sheets"}.get(model._meta.app_label)
        if section and model not in (Line, Asset) and hasattr(model, "line"):
            owners = model.objects.filter(
                pk__in=Attachment.objects.filter(about_table=table).values("about_id")
            )
            found += entries.attachments(
                section, owners.filter(pk__in=[o.pk for o in owners if o.line == line])
            )
    return found


def _assets(scope: Scope) -> Any:
    """With the retired ones, whose tests stay on record."""
    assets = Asset.everything.filter(line=scope.line)
    if scope.hazard:
        found = scope.hazard.findings.values("asset")
        return assets.filter(Q(pk__in=scope.hazard.assets.values("pk")) | Q(pk__in=found))
    if scope.asset:
        return assets.filter(pk=scope.asset.pk)
    return assets.filter(location=scope.location) if scope.location else assets


def _conditions(scope: Scope) -> list[Json]:
    """The worst first."""
    assets = list(_assets(scope).filter(retired=False))
    conditions = conditions_of(assets)
    assets.sort(key=lambda asset: conditions[asset.pk].rank)
    return [
        {
            "asset": asset.code,
            "condition": str(conditions[asset.pk]),
            "reasons": [reason.text for reason in conditions[asset.pk].reasons],
        }
        for asset in assets
    ]


def _rows(scope: Scope, catalogue: Catalog, progress: Callable[[float], None]) -> Iterator[Due]:
    ids = list(_assets(scope).values_list("pk", flat=True))
    for start in range(0, len(ids), ASSETS_AT_A_TIME):
        progress(start / len(ids))
        some = Asset.everything.filter(pk__in=ids[start : start + ASSETS_AT_A_TIME])
        yield from due_for(some.prefetch_related("line", "location"), catalogue)


def _testing(scope: Scope, progress: Callable[[float], None]) -> Json:
    since, until = scope.period(clock.today(scope.line.zone))
    first, catalogue, listing = since or date.min, Catalog(), "records" in scope.printed
    due, tests, deadlines, done = [], [], [], Counter[str]()
    for row in _rows(scope, catalogue, progress):
        if not row.asset.retired:
            due.append(entries.due(row))
        # A retired asset awaits no test, but what it missed in service stays missed.
        dates = on_time.deadlines([row], catalogue)
        deadlines += [each for each in dates if each.due <= until and (each.met or not row.asset.retired)]
        for test, judgement in row.series.judged.items():
            if first <= test.day <= until:
                done.update([judgement.verdict, test.origin])
                if listing:
                    tests.append(entries.test(test, *judgement))
    due.sort(key=lambda row: (RANKS[row["status"]], row["due"] or "9", row["asset"], row["procedure"]))
    tests.sort(key=lambda test: (test["asset"], test["performed"]))
    tested = PeriodicTest.objects.filter(
        asset__in=_assets(scope), performed__lte=clock.end_of(until, scope.line.zone)
    )
    if since:
        tested = tested.filter(performed__gt=clock.end_of(since - date.resolution, scope.line.zone))
    found = {"due": due, "files": entries.attachments("tests", _assets(scope), tested)}
    if "punctuality" not in scope.usual:
        return found
    used = {reading.partition(" ")[0] for test in tests for reading in test["readings"]}
    # A gap that opened before the period belongs to it for as long as it stayed open.
    gaps = [each for each in deadlines if each.days_late and (each.met or until) >= first]
    gaps.sort(key=lambda gap: (gap.met is not None, -gap.days_late, gap.asset.code, gap.procedure, gap.due))
    return found | {
        "tests": tests,
        "measurements": {
            name: step.caption for name, step in catalogue.measurements().items() if name in used
        },
        "gaps": [entries.gap(each) for each in gaps],
        "punctuality": _rates([each for each in deadlines if each.due >= first]) | {"done": dict(done)},
    }


def _rates(deadlines: list[on_time.Deadline]) -> Json:
    rates = on_time.rates(deadlines)
    rooms: dict[str, list[on_time.Rate]] = {}
    for rate in rates:
        rooms.setdefault(rate.room, []).append(rate)
    quarters = rooms.pop("", [])
    return {
        "overall": _rate("", quarters) if quarters else None,
        "quarters": [_rate(rate.quarter, [rate]) for rate in reversed(quarters)],
        "rooms": sorted((_rate(*room) for room in rooms.items()), key=lambda r: (r["percent"], r["name"])),
    }


def _rate(name: str, parts: list[on_time.Rate]) -> Json:
    total = on_time.Rate("", "", sum(p.deadlines for p in parts), sum(p.on_time for p in parts))
    late = total.deadlines - total.on_time
    return {"name": name, "deadlines": total.deadlines, "late": late, "percent": total.percent}


def _configurations(line: Line) -> list[Json]:
    held = mix.configurations(line)
    return [
        {
            "circuit": code,
            "status": held[pk].status,
            "manufacturers": held[pk].manufacturers,
            "combination": str(held[pk]),
        }
        for pk, code in Circuit.objects.filter(line=line).values_list("pk", "code")
    ]


def _equipment(asset: Asset, dated: bool) -> Json:
    is_circuit, rows = asset.kind == Asset.Kind.CIRCUIT, due_for([asset])
    facts = {
        "Kind": asset.get_kind_display(),
        "Description": asset.name,
        "Retired": asset.retired or None,
        "Location": asset.location,
        "Track": asset.track,
        "Chain marker": asset.marker,
        "Length (ft)": asset.length_ft,
        "Carrier (Hz)": asset.carrier_hz,
        "Fleet": asset.fleet,
        "DOT inventory number": asset.dot_number,
        "Neighbours": [link.neighbour for link in asset.links.select_related("neighbour")],
        "Equipment": mix.configuration(asset) if is_circuit else None,
        "Note": asset.note,
        "Source": asset.source,
    }
    owners = [asset, asset.fleet] if asset.fleet else [asset]
    charts = [
        timeline(asset, without=[occupancy.RATE_LANE] if dated else []) if is_circuit else None,
        *(each for row in rows for each in trends.charts(row)),
    ]
    return {
        "facts": [[label, text] for label, value in facts.items() if (text := plain(value))],
        "mix": mix.configuration(asset).status if is_circuit else None,
        "charts": [str(chart) for chart in charts if chart],
        "warnings": [warning for row in rows for warning in trends.warnings(row)],
        "history": entries.life(owners),
    }
