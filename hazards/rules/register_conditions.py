"""What the register and its bulletins say of an asset's condition."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from assets.bulletins import waiting_on
from assets.conditions import Level, Reason, source_of_reasons
from assets.models import Asset, Kind, Slot
from assets.service import out_of_service
from assets.sharing import fitted_columns
from hazards.models.clearances import Clearance, unconfirmed
from records.django_internals.subqueries import among


@source_of_reasons
def taken_out_of_service(assets: Sequence[Asset]) -> Iterator[Reason]:
    zones = {asset.pk: asset.zone for asset in assets}
    outages = out_of_service(assets)
    for pk, outage in outages.items():
        since = f" since {outage.start.astimezone(zones[pk]):%Y-%m-%d}" if outage.start else ""
        yield Reason(pk, Level.OUT_OF_SERVICE, f"The register has it out of service{since}.")
    if outages:
        yield from _unconfirmed_outages(set(outages))


def _unconfirmed_outages(assets: set[int]) -> Iterator[Reason]:
    """One that was rejected no longer stands in place of the bad news."""
    taken_out = unconfirmed().filter(asset__in=among(assets), after=Level.OUT_OF_SERVICE)
    for each in taken_out.select_related("clearance"):
        clearance, url = each.clearance, each.clearance.get_absolute_url()
        if clearance.status_then == Clearance.Status.REJECTED:
            text = f"The register has it out of service, but that was rejected ({clearance})."
            yield Reason(each.about_id, Level.ATTENTION, text, url, in_use=True)
        else:
            text = f"Nobody has confirmed that it is out of service ({clearance})."
            yield Reason(each.about_id, Level.ATTENTION, text, url)


@source_of_reasons
def unknown_makers(assets: Sequence[Asset]) -> Iterator[Reason]:
    """The check for mixed equipment covers all four slots, and cannot pass on one that is empty."""
    makers = defaultdict(list)
    for circuit, maker in fitted_columns(assets, "circuit", "unit__manufacturer"):
        makers[circuit].append(maker)
    for asset in assets:
        if asset.kind == Kind.CIRCUIT and (lacking := _not_on_record(makers[asset.pk])):
            yield Reason(asset.pk, Level.UNKNOWN, f"{lacking}, so it may be mixed.")


def _not_on_record(makers: Sequence[int | None]) -> str | None:
    if not makers:
        return "Its equipment is not on record"
    if None in makers:
        return "A unit's maker is not on record"
    if len(makers) < len(Slot):
        return "A bond or module is not on record"
    return None


@source_of_reasons
def bulletins(assets: Sequence[Asset]) -> Iterator[Reason]:
    for circuit, bulletin, status in waiting_on(assets):
        noun = "recall" if bulletin.recall else "bulletin"
        under = "It is under" if status == "open" else "It may be under"
        yield Reason(circuit, Level.ATTENTION, f"{under} {noun} {bulletin}.", bulletin.get_absolute_url())
