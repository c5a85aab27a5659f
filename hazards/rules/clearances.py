"""The end of every act, and the bad news that leaves with an asset, a link or a bulletin."""

from collections import Counter
from collections.abc import Iterable, Iterator
from textwrap import shorten

from django.db.models import QuerySet
from django.db.models.functions import Lower

from assets.bulletins import concerns
from assets.conditions import Level
from assets.models import Asset, Block, Bulletin, Setting, Unit
from assets.models.settings import IN_SERVICE
from assets.service import out_of_service
from hazards.clearances.bad_news import BadNews, Standing, declare_bad_news
from hazards.clearances.comparing import compare
from hazards.findings import open_findings
from hazards.models import Finding
from hazards.rules import conditions
from records.django_internals.subqueries import among
from records.history.acts import after_hooks, open_revision
from records.models import Change, Record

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


def findings_that_reach(ids: set[int]) -> Iterator[Standing]:
    """When a car changes fleet, or a block names other circuits, an open finding counts against less."""
    assets = Asset.objects.select_related("line").in_bulk(ids)
    listed = list(assets.values())
    for reason in (*conditions.findings(listed), *conditions.findings_of_blocks(listed)):
        if reason.level in (Level.UNSAFE, Level.RESTRICTED):
            asset = assets[reason.asset]
            yield Standing(asset, reason.level.value, 1, reason.url, f"{asset}: {shorten(reason.text, 120)}")


def _earlier_values(model: type[Record], ids: set[int], *columns: str) -> QuerySet[Change]:
    """The act's changes to these columns."""
    own = Change.objects.filter(revision=open_revision(), table_name=model._meta.db_table)
    return own.filter(row_id__in=among(ids), before__has_any_keys=columns)


def _regrouped(ids: set[int]) -> Iterator[int]:
    for change in _earlier_values(Asset, ids, "code", "fleet_id", "crossing_id"):
        yield from filter(None, [change.row_id, (change.before or {}).get("crossing_id")])


def _no_longer_named(ids: set[int]) -> Iterator[int]:
    for change in _earlier_values(Block, ids, "train", "shunt"):
        codes = [code.lower() for end, code in (change.before or {}).items() if end in ("train", "shunt")]
        named = Asset.objects.alias(lower=Lower("code")).filter(line=change.data["line_id"], lower__in=codes)
        yield from named.values_list("pk", flat=True)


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
SHARED = declare_bad_news(
    BadNews("shared", "Finding", findings_that_reach, {Asset: _regrouped, Block: _no_longer_named})
)
BULLETIN = declare_bad_news(
    BadNews("bulletin", "Bulletin", work_outstanding, {Bulletin: "id", Unit: _bulletins})
)
