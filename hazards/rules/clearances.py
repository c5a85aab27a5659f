"""The end of every act, and the bad news that leaves with an asset, a link or a bulletin."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from django.db.models.functions import Lower

from assets.bulletins import concerns
from assets.conditions import Level, Reason
from assets.models import Asset, Block, Bulletin, Installation, Setting, Unit
from assets.models.settings import IN_SERVICE
from assets.service import out_of_service
from hazards.clearances.bad_news import BadNews, Standing, declare_bad_news
from hazards.clearances.comparing import compare
from hazards.clearances.of_reasons import Row, follow_reasons, watch_edits
from hazards.findings import open_findings
from hazards.models import Finding
from hazards.rules import conditions, register_conditions
from records.history.acts import after_hooks

# What decides which circuits wait on a bulletin.
_REACH = ("manufacturer_id", "unit_kind", "model", "line_id", "recall", "retired")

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


@follow_reasons
def findings_that_reach(assets: Sequence[Asset]) -> Iterator[Reason]:
    """Those of its fleet, its parts and its blocks. Its own findings go wherever it goes."""
    own = {(each.asset_id, each.get_absolute_url()) for each in Finding.objects.filter(asset__in=assets)}
    for reason in (*conditions.findings(assets), *conditions.findings_of_blocks(assets)):
        if reason.level in (Level.UNSAFE, Level.RESTRICTED) and (reason.asset, reason.url) not in own:
            yield reason


def _circuits_named(block: Row) -> Iterable[int]:
    codes = [str(block[end]).lower() for end in ("train", "shunt")]
    named = Asset.objects.alias(lower=Lower("code")).filter(line=str(block["line_id"]), lower__in=codes)
    return named.values_list("pk", flat=True)


def _circuits_of_its_block(part: Row) -> Iterator[int]:
    for block in Block.everything.filter(pk=str(part["block_id"] or 0)).values("line_id", "train", "shunt"):
        yield from _circuits_named(block)


def work_outstanding(ids: set[int]) -> Iterator[Standing]:
    for bulletin in Bulletin.objects.filter(pk__in=ids):
        waiting = sum(concern.status == "open" for concern in concerns(bulletin))
        yield Standing(bulletin, f"open on {waiting:,} circuit{'s' * (waiting != 1)}", waiting)


def _bulletins(units: set[int]) -> Iterable[int]:
    """Fitting a new unit is work done. Only an edit of one that is on record is looked at."""
    edited = Unit.everything.filter(pk__in=units, version__gt=1, scrapped_at=None, store=None)
    still_fitted = edited.filter(installations__retired=False, installations__removed=None)
    return Bulletin.objects.values_list("pk", flat=True) if still_fitted.exists() else ()


def _circuits_under(row: Row) -> Iterable[int]:
    bulletin = Bulletin(**{column: row[column] for column in ("id", *_REACH)})
    return [concern.circuit_id for concern in concerns(bulletin) if concern.waiting]


def _circuits_holding(unit: Row) -> Iterable[int]:
    fitted = Installation.objects.filter(unit=str(unit["id"]), removed=None)
    return fitted.values_list("circuit", flat=True)


SERVICE = declare_bad_news(
    BadNews("service", "Asset", in_use_with_findings, {Asset: _retired, Setting: _taken_out})
)
BULLETIN = declare_bad_news(
    BadNews("bulletin", "Bulletin", work_outstanding, {Bulletin: "id", Unit: _bulletins})
)
follow_reasons(register_conditions.bulletins)
watch_edits(
    Asset,
    ["code", "line_id", "kind", "fleet_id", "crossing_id", "retired"],
    lambda asset: [asset["id"], asset["crossing_id"]],
)
# Giving a unit its date of removal records work, and is not watched.
watch_edits(
    Installation, ["circuit_id", "unit_id", "installed", "retired"], lambda fitted: [fitted["circuit_id"]]
)
watch_edits(Bulletin, _REACH, _circuits_under)
watch_edits(Unit, ["manufacturer_id", "kind", "model"], _circuits_holding)
watch_edits(Block, ["line_id", "train", "shunt"], _circuits_named)
for _part in conditions.paths_to_blocks().keys() - {Block}:
    watch_edits(_part, ["block_id"], _circuits_of_its_block)
