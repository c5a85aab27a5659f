"""What the pages of assets, units, locations and lines show beside their facts."""

from collections.abc import Iterator

from django.db.models import Count
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html

from assets import timers
from assets.models import Asset, Kind, Line, Location, Manufacturer, Setting, Specification, Unit
from assets.timeline import timeline
from records.django_internals.relations import naming
from records.framework import extensions
from records.framework.resource import Resource
from records.models import Record
from records.roles import Role
from records.signed_in import SignedInRequest


@extensions.panel(Asset, "Timeline", order=-5)
def life(request: SignedInRequest, asset: Asset) -> str | None:
    picture = asset.kind == Kind.CIRCUIT and timeline(asset, request.user)
    return format_html('<div class="scroll" tabindex="0">{}</div>', picture) if picture else None


@extensions.panel(Asset, "Equipment", order=30)
def equipment(request: SignedInRequest, asset: Asset) -> str | None:
    return (
        extensions.related(request, "installations", circuit=asset, add=True)
        if asset.kind == Kind.CIRCUIT
        else None
    )


@extensions.panel(Asset, "Settings", order=32)
def settings(request: SignedInRequest, asset: Asset) -> str | None:
    rows, specified = naming(Setting, "asset", asset), naming(Specification, "asset", asset)
    if not (rows or specified):
        return None
    compared = timers.compare(asset, rows, specified)
    context = {
        "asset": asset,
        "compared": compared,
        "past": extensions.related(request, "settings", asset=asset) if any(row.end for row in rows) else "",
        "proposed": [
            row
            for each in compared
            for row in asset.specifications.filter(name=each.name, approved_at=None)
            if each.specified and row.pk > each.specified.pk
        ],
        "may_specify": request.user.holds(Role.ENGINEER),
    }
    return render_to_string("assets/settings.html", context)


@extensions.panel(Asset, "Neighbors", order=34)
def neighbours(request: SignedInRequest, asset: Asset) -> str | None:
    if asset.kind != Kind.CIRCUIT:
        return None
    return extensions.related(request, "links", show=["side", "neighbour"], circuit=asset, add=True)


@extensions.panel(Asset, "Cars", order=34)
def cars(request: SignedInRequest, asset: Asset) -> str | None:
    return extensions.related(request, "cars", fleet=asset, add=True) if asset.kind == Kind.FLEET else None


@extensions.panel(Asset, "Modifications", order=36)
def modifications(request: SignedInRequest, asset: Asset) -> str | None:
    return extensions.related(request, "modifications", asset=asset, add=True)


@extensions.panel(Asset, "Observations", order=38)
def observations(request: SignedInRequest, asset: Asset) -> str | None:
    return extensions.related(request, "observations", asset=asset, add=True)


@extensions.panel(Unit, "Where it has been", order=10)
def travels(request: SignedInRequest, unit: Unit) -> str:
    return extensions.related(request, "installations", unit=unit)


@extensions.panel(Manufacturer, "Aliases", order=10)
def aliases(request: SignedInRequest, maker: Manufacturer) -> str:
    return extensions.related(request, "aliases", manufacturer=maker, add=True)


@extensions.panel(Location, "Assets", order=30)
def housed(request: SignedInRequest, location: Location) -> str:
    return extensions.related(request, "assets", location=location)


@extensions.panel(Location, "Units in store", order=32)
def stored(request: SignedInRequest, location: Location) -> str | None:
    return extensions.related_if_any(request, "units", store=location)


@extensions.panel(Line, "Register", order=30)
def totals(request: SignedInRequest, line: Line) -> str:
    kinds = line.assets.order_by("kind").values_list("kind").annotate(Count("pk"))
    counts = [(Kind(kind).label, count, f"{reverse('assets-list')}?kind={kind}&") for kind, count in kinds]
    for slug, rows in (("blocks", line.blocks), ("curves", line.curves), ("cab-codes", line.cab_codes)):
        counts.append(
            (str(rows.model._meta.verbose_name).capitalize(), rows.count(), f"{reverse(f'{slug}-list')}?")
        )
    return render_to_string("assets/totals.html", {"line": line, "counts": counts})


@extensions.buttons
def pictures(
    request: SignedInRequest, resource: Resource, record: Record | None
) -> Iterator[extensions.Link]:
    if isinstance(record, Line):
        yield extensions.Link("Strip map", reverse("strip-map", args=[record.pk]))
        yield extensions.Link("Data quality", reverse("data-quality", args=[record.pk]))
    if isinstance(record, Location):
        yield extensions.Link("Print labels", reverse("location-labels", args=[record.pk]))
    if isinstance(record, Asset):
        if record.kind == Kind.CIRCUIT:
            yield extensions.Link(
                "Strip map", f"{reverse('strip-map', args=[record.line_id])}?at={record.pk}"
            )
        yield extensions.Link("Print label", reverse("asset-label", args=[record.pk]))
