"""Where the record behind a link is, and when it is due, so that no card need say so itself."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from django.db import models
from django.db.models import F, Value
from django.db.models.functions import Cast, Coalesce
from django.urls import get_script_prefix

from assets.models import Asset, Line
from records.django_internals.relations import by_id
from records.django_internals.subqueries import given_ids, prepared_list
from records.framework.resource import resources
from records.framework.scope import paths_to_line
from records.models import Record
from records.remembering import remembered_plain

_RECORD = re.compile(r"([a-z-]+)/([0-9]{1,18})/")
_NO_ID = Cast(Value(None), models.BigIntegerField())


class Whereabouts(NamedTuple):
    line: str = ""
    place: str = ""
    asset: int | None = None
    due: date | None = None


def whereabouts_of(urls: Iterable[str], lines: Sequence[Line]) -> dict[str, Whereabouts]:
    """By URL, with a query for each kind of record. One that is not a record's is left out."""
    wanted: dict[str, dict[int, list[str]]] = defaultdict(lambda: defaultdict(list))
    for url in urls:
        match = _RECORD.match(url.removeprefix(get_script_prefix()))
        if match and match[1] in resources():
            wanted[match[1]][int(match[2])].append(url)
    if not wanted:
        return {}
    rows = [(slug, *row) for slug, ids in wanted.items() for row in _placed(slug, frozenset(ids))]
    rooms = _rooms(frozenset(asset for *_, asset, _ in rows if asset))
    codes = {line.pk: line.code for line in lines}
    return {
        url: Whereabouts(codes.get(line, ""), rooms.get(asset, ""), asset, due)
        for slug, pk, line, asset, due in rows
        for url in wanted[slug][pk]
    }


@remembered_plain
def _placed(slug: str, ids: frozenset[int]) -> list[tuple[int, int, int, date | None]]:
    return prepared_list(_columns, ids, resources()[slug].model)


@remembered_plain
def _rooms(assets: frozenset[int]) -> dict[int, str]:
    housed = by_id(Asset, assets, "location").values()
    return {each.pk: str(each.location) for each in housed if each.location}


def _columns(model: type[Record]) -> models.QuerySet[Record, tuple[int, int, int, date | None]]:
    fields = {field.name: field for field in model._meta.concrete_fields}
    assets = ["pk"] if issubclass(model, Asset) else []
    assets += [name for name, field in fields.items() if field.related_model is Asset and not assets][:1]
    is_dated = type(fields.get("due")) is models.DateField
    return (
        model._base_manager.filter(pk__in=given_ids())
        .order_by()
        .annotate(
            its_id=F("pk"),
            its_line=Coalesce(*paths_to_line(model), _NO_ID, _NO_ID, output_field=models.BigIntegerField()),
            its_asset=Coalesce(*assets, _NO_ID, _NO_ID, output_field=models.BigIntegerField()),
            its_date=F("due") if is_dated else Cast(Value(None), models.DateField()),
        )
        .values_list("its_id", "its_line", "its_asset", "its_date")
    )
