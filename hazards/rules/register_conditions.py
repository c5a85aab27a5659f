"""What the register and its bulletins say of an asset's condition."""

from collections.abc import Iterator, Sequence

from assets.bulletins import waiting_on
from assets.conditions import Level, Reason, source_of_reasons
from assets.models import Asset
from assets.service import out_of_service
from assets.sharing import fitted


@source_of_reasons
def taken_out_of_service(assets: Sequence[Asset]) -> Iterator[Reason]:
    zones = {asset.pk: asset.zone for asset in assets}
    for pk, outage in out_of_service(assets).items():
        since = f" since {outage.start.astimezone(zones[pk]):%Y-%m-%d}" if outage.start else ""
        yield Reason(pk, Level.OUT_OF_SERVICE, f"The register has it out of service{since}.")


@source_of_reasons
def unknown_makers(assets: Sequence[Asset]) -> Iterator[Reason]:
    for circuit in set(fitted(assets).filter(unit__manufacturer=None).values_list("circuit", flat=True)):
        yield Reason(circuit, Level.UNKNOWN, "A unit's maker is not on record, so it may be mixed.")


@source_of_reasons
def bulletins(assets: Sequence[Asset]) -> Iterator[Reason]:
    for circuit, bulletin, status in waiting_on(assets):
        noun = "recall" if bulletin.recall else "bulletin"
        under = "It is under" if status == "open" else "It may be under"
        yield Reason(circuit, Level.ATTENTION, f"{under} {noun} {bulletin}.", bulletin.get_absolute_url())
