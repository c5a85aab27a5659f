"""The trackside page: which assets it holds, and in what order."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from django import forms
from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.safestring import SafeString

from assets.models import Asset, Location
from maintenance.due.worklists import PLACES, URGENCY, Choice
from maintenance.entry import offline
from maintenance.judging.catalog import Catalog
from maintenance.models import Instrument
from records.django_internals.relations import with_related
from records.django_internals.subqueries import among
from records.errors import Invalid, Refused
from records.framework.forms import Form, RecordField
from records.remembering import reading, recall
from records.signed_in import SignedInRequest
from work.trackside import contents
from work.week.crews import own_crews
from work.week.my_work import Task, my_work
from work.week.walking import walking_order

MOST_ROWS = 200


class Start(Form):
    """The test to open at. The list then holds the asset's room."""

    asset = RecordField(Asset.objects.select_related("line", "location"), required=False)
    procedure = forms.CharField(required=False)


@dataclass
class Chosen:
    """Tests, each as an asset's id and a procedure, and how many less urgent ones did not fit."""

    tests: set[tuple[int, str]]
    left_out: int = 0
    where: str = ""
    is_own_work: bool = False


def work_list(request: SignedInRequest) -> HttpResponse:
    start = Start(request.GET, user=request.user)
    if not start.is_valid():
        raise Invalid(start)
    first = start.cleaned_data["asset"]
    if first and all(first.kind not in procedure.kinds for procedure in Catalog().current.values()):
        raise Refused(f"No approved procedure is for a {first.kind}, which {first} is.")
    made = timezone.now()
    with reading():
        return _page(request, first, made)


def _page(request: SignedInRequest, first: Asset | None, made: datetime) -> HttpResponse:
    user, gather = request.user, partial(_gather, request, first)
    # Only a person's own list is remembered: each is large, and a room's is seldom asked for twice.
    is_own = not request.GET.keys() - {"line"}
    key = (_gather, user.pk, user.version, request.GET.get("line"))
    chosen, summaries, rest = recall(key, gather) if is_own else gather()
    work = {
        "user": user.pk,
        "made": made,
        "edition": offline.edition(),
        "address": request.get_full_path(),
        "start": first and {"asset": first.pk},
        "assets": [summary | {"asOf": made} for summary in summaries],
        **rest,
    }
    context = {
        "work": work,
        "script": _as_script(work),
        "where": chosen.where,
        "choice": Choice(user=user),
        "modules": offline.MODULES,
        "instruments": Instrument.objects.all(),
        "left_out": chosen.left_out,
    }
    return render(request, "maintenance/offline.html", context)


def _gather(
    request: SignedInRequest, first: Asset | None
) -> tuple[Chosen, list[contents.Document], contents.Document]:
    catalog, tasks = Catalog(), my_work(request.user, with_conditions=False)
    chosen = _chosen(request, first, tasks)
    planned = {
        (task.asset.pk, catalog.family(task.procedure)) for task in tasks if task.asset and task.procedure
    }
    to_do = planned if planned and chosen.is_own_work else chosen.tests
    wanted = {pk for pk, _ in chosen.tests} | {each.pk for each in (first, *(t.asset for t in tasks)) if each}
    assets = _in_walking_order(wanted)
    rest = {
        "tasks": [contents.job(task) for task in tasks],
        **offline.tests_of(assets, to_do, catalog),
        **contents.choices(),
    }
    return chosen, contents.summaries(assets, catalog), rest


def _as_script(work: Mapping[str, object]) -> SafeString:
    """As Django's `json_script`, which takes longer to escape so long a text than to write it."""
    text = json.dumps(work, cls=DjangoJSONEncoder)
    for sign in "<>&":
        text = text.replace(sign, f"\\u{ord(sign):04X}")
    return SafeString(f'<script id="work" type="application/json">{text}</script>')


def _chosen(request: SignedInRequest, first: Asset | None, tasks: list[Task]) -> Chosen:
    """Those asked for. Otherwise those of the person's rooms, or with no rooms the most urgent of all."""
    if first and not first.location_id:
        return Chosen(set())
    query = request.GET.copy()
    if first:
        query["location"] = f"#{first.location_id}"
    choice = Choice(query, user=request.user)
    if not choice.is_valid():
        raise Invalid(choice)
    index, is_own_work = choice.index(), not any(choice.cleaned_data.values())
    if is_own_work:
        planned_in = [task.asset.location_id for task in tasks if task.asset and task.night]
        rooms = Location.objects.filter(Q(crews__in=own_crews(request.user)) | Q(pk__in=planned_in))
        index = index.filter(asset__location__in=rooms) if rooms.exists() else index
    skipped = ((choice.cleaned_data["page"] or 1) - 1) * MOST_ROWS
    tests = set(index.order_by(*URGENCY).values_list("asset", "procedure")[skipped : skipped + MOST_ROWS])
    where = " ".join(str(choice.cleaned_data[name]) for name in PLACES if choice.cleaned_data[name])
    return Chosen(tests, index.count() - len(tests), where, is_own_work)


def _in_walking_order(ids: set[int]) -> list[Asset]:
    assets = with_related(Asset.objects.filter(pk__in=among(ids)), "line", "location")
    places = walking_order(assets)
    return sorted(assets, key=lambda asset: places[asset.pk])
