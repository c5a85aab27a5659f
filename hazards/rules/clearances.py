"""The end of every act, and the bad news that leaves with an asset or a bulletin."""

from collections import Counter
from collections.abc import Iterable, Iterator

from assets.bulletins import concerns
from assets.models import Asset, Bulletin, Setting, Unit
from assets.models.settings import IN_SERVICE
from assets.service import out_of_service
from hazards.clearances.bad_news import BadNews, Standing, declare_bad_news
from hazards.clearances.comparing import compare
from hazards.findings import open_findings
from hazards.models import Finding
from records.history.acts import after_hooks

after_hooks(compare)


def in_use_with_findings(ids: set[int]) -> Iterator[Standing]:
    """Its findings stay open, but whatever counts only the assets in service stops counting them."""
    assets = list(Asset.everything.filter(pk__in=ids).select_related("line"))
    opened = Counter(open_findings(asset__in=ids).values_list("asset", flat=True))
    out = out_of_service(assets)
    for asset in assets:
        name = f"{asset.get_kind_display()} {asset}"
        if asset.retired:
            yield Standing(asset, "retired", 0, name=name)
        elif asset.pk in out:
            yield Standing(asset, "out_of_service", 0.5 if opened[asset.pk] else 0, name=name)
        elif opened[asset.pk]:
            yield Standing(asset, "in service with an open finding", 1, name=name)
        else:
            # Any finding that closed has a clearance of its own, if it needs one.
            yield Standing(asset, "in_service", 0, name=name)


def _retired(ids: set[int]) -> Iterable[int]:
    return Finding.objects.filter(asset__in=ids, asset__retired=True).values_list("asset", flat=True)


def _taken_out(ids: set[int]) -> Iterable[int]:
    changed = Setting.everything.filter(pk__in=ids, name=IN_SERVICE).values("asset")
    assets = Asset.objects.filter(pk__in=Finding.objects.filter(asset__in=changed).values("asset"))
    return out_of_service(list(assets.select_related("line")))


def work_outstanding(ids: set[int]) -> Iterator[Standing]:
    for bulletin in Bulletin.objects.filter(pk__in=ids):
        waiting = sum(concern.status == "open" for concern in concerns(bulletin))
        yield Standing(bulletin, f"open on {waiting:,} circuit{'s' * (waiting != 1)}", waiting)


def _bulletins(units: set[int]) -> Iterable[int]:
    """Fitting a new unit is work done. Only an edit of one that is on record is looked at."""
    edited = Unit.everything.filter(pk__in=units, version__gt=1, scrapped_at=None, store=None)
    still_fitted = edited.filter(installations__retired=False, installations__removed=None)
    return Bulletin.objects.values_list("pk", flat=True) if still_fitted.exists() else ()


SERVICE = declare_bad_news(
    BadNews("service", "Asset", in_use_with_findings, {Asset: _retired, Setting: _taken_out})
)
BULLETIN = declare_bad_news(
    BadNews("bulletin", "Bulletin", work_outstanding, {Bulletin: "id", Unit: _bulletins})
)
