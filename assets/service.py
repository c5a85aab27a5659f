"""Which assets the register has out of service."""

from collections.abc import Sequence

from assets.models import Asset, Setting
from assets.models.periods import holds
from assets.models.settings import IN_SERVICE
from records import clock
from records.django_internals.subqueries import among
from records.remembering import may_name


def out_of_service(assets: Sequence[Asset]) -> dict[int, Setting]:
    """The setting that has each out of service as of the clock, by asset id. They come with their `line`."""
    zones = {asset.pk: asset.zone for asset in assets}
    if not may_name(Setting, "asset", zones, name=IN_SERVICE):
        return {}
    outages = Setting.objects.filter(asset__in=among(zones), name=IN_SERVICE, value="no")
    return {row.asset_id: row for row in outages if holds(row.start, row.end, clock.now(zones[row.asset_id]))}
