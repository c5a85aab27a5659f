"""An edit that leaves bad news on record, but takes it off the asset that it counted against.

Moving a car to another fleet does this, as does naming another crossing in a malfunction report.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from textwrap import shorten

from django.db.models import Model, QuerySet

from assets.conditions import Level, Reason, Source, source_of_reasons
from assets.models import Asset
from hazards.clearances.bad_news import BadNews, Standing, declare_bad_news
from hazards.models.clearances import Clearance, Improvement, unconfirmed
from records.django_internals.subqueries import among
from records.history.acts import open_revision
from records.models import Change
from records.remembering import may_name

Row = Mapping[str, object]
AssetsOf = Callable[[Row], Iterable[object]]
SHARED = "shared"
_WEIGHTS = {Level.UNSAFE: 1, Level.RESTRICTED: 0.5, Level.ATTENTION: 0.25}
_sources: list[Source] = []
_watches: dict[type[Model], Callable[[set[int]], Iterable[int]]] = {}


def follow_reasons(source: Source) -> Source:
    """These reasons need a clearance to leave an asset by an edit that `watch_edits` names.

    The `url` of each tells it from the asset's others.
    """
    _sources.append(source)
    return source


def watch_edits(model: type[Model], columns: Sequence[str], assets: AssetsOf) -> None:
    """When one of these columns is edited, `assets(row)` gives the ids of those that it bore on."""
    _watches[model] = partial(_assets_reached, model, columns, assets)


def _assets_reached(
    model: type[Model], columns: Sequence[str], assets: AssetsOf, ids: set[int]
) -> Iterator[int]:
    for change in _edits(model, ids, columns):
        # Those that it bears on now may have had their bad news put back.
        for row in (change.data | (change.before or {}), change.data):
            yield from (pk for pk in assets(row) if isinstance(pk, int))


def _edits(model: type[Model], ids: set[int], columns: Sequence[str]) -> QuerySet[Change]:
    own = Change.objects.filter(revision=open_revision(), table_name=model._meta.db_table)
    return own.filter(row_id__in=among(ids), before__has_any_keys=columns)


def _standings(ids: set[int]) -> Iterator[Standing]:
    assets = Asset.objects.select_related("line").in_bulk(ids)
    for source in _sources:
        for reason in source(list(assets.values())):
            if (asset := assets.get(reason.asset)) and reason.level in _WEIGHTS:
                name = f"{asset}: {shorten(reason.text, 120)}"
                yield Standing(asset, reason.level.value, _WEIGHTS[reason.level], reason.url, name)


@source_of_reasons
def reasons_taken_away(assets: Sequence[Asset]) -> Iterator[Reason]:
    """The asset needs attention while the clearance waits, and is as it was if that is rejected."""
    if not may_name(Improvement, "about_id", (asset.pk for asset in assets), kind=SHARED):
        return
    taken = unconfirmed().filter(kind=SHARED, about_id__in=among(asset.pk for asset in assets))
    for each in taken.select_related("clearance"):
        clearance = each.clearance
        if clearance.status_then == Clearance.Status.REJECTED:
            level, text = Level(each.before), f"The edit that took this away was rejected ({clearance})."
        else:
            level, text = Level.ATTENTION, f"An edit that nobody has confirmed took this away ({clearance})."
        yield Reason(each.about_id, level, f"{text} {each.name}", clearance.get_absolute_url())


declare_bad_news(BadNews(SHARED, "Reason for a condition", _standings, _watches))
