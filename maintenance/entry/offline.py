"""The work list that a phone keeps for use with no connection."""

from pathlib import Path

from django import forms
from django.http import HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.cache import never_cache

from assets.conditions import Condition, conditions_of
from assets.models import Asset
from maintenance.due.index import Summary
from maintenance.due.statuses import Status
from maintenance.due.worklists import PLACES, Choice, summaries_at
from maintenance.entry.recording import SLIP_FACTOR
from maintenance.judging.catalog import Catalog
from maintenance.judging.register import Expected, Register
from maintenance.judging.verdicts import LARGEST_ENTRY
from maintenance.models import DueIndex, Instrument, Measurement, Procedure
from records import clock
from records.errors import Invalid, Refused
from records.files.attachments import MAX_BYTES
from records.framework.display import tone_of
from records.framework.forms import Form, RecordField
from records.pages.access import SignedInRequest

MOST_ROWS = 200
# What trackside.js imports. The page names them, so that they are kept with it.
MODULES = ("device", "elements", "outbox", "sending", "verdict")
WORKER = Path(__file__).parents[1] / "static" / "maintenance" / "worker.js"


class Start(Form):
    """The test to open at. The list then holds the asset's room."""

    asset = RecordField(Asset.objects.select_related("line", "location"), required=False)
    procedure = forms.CharField(required=False)


def work_list(request: SignedInRequest) -> HttpResponse:
    start, query = Start(request.GET, user=request.user), request.GET.copy()
    if not start.is_valid():
        raise Invalid(start)
    first, catalogue = start.cleaned_data["asset"], Catalog()
    if first and all(first.kind not in procedure.kinds for procedure in catalogue.current.values()):
        raise Refused(f"No approved procedure is for a {first.kind}, which {first} is.")
    if first and first.location_id:
        query["location"] = f"#{first.location_id}"
    choice = Choice(query, user=request.user)
    rows, count = ([], 0) if first and not first.location_id else choice.rows(MOST_ROWS)
    listed = {(row.asset.pk, row.procedure) for row in rows}
    assets = list(dict.fromkeys([row.asset for row in rows] + ([first] if first else [])))
    # The asset's other procedures can be recorded too, and need their baselines.
    others = DueIndex.objects.filter(asset__in=assets)
    rows += summaries_at([each for each in others if (each.asset_id, each.procedure) not in listed])
    kinds, conditions = {asset.kind for asset in assets}, conditions_of(assets)
    registered = _registered(assets, catalogue)
    work = {
        "user": request.user.pk,
        "made": timezone.now(),
        "slipFactor": SLIP_FACTOR,
        "largestPhoto": MAX_BYTES,
        "start": first and {"asset": first.pk, "procedure": start.cleaned_data["procedure"]},
        "assets": [_asset(asset, conditions[asset.pk], registered[asset.pk]) for asset in assets],
        "rows": [_row(row, (row.asset.pk, row.procedure) in listed) for row in rows],
        "procedures": {
            code: _procedure(procedure, catalogue)
            for code, procedure in catalogue.current.items()
            if kinds.intersection(procedure.kinds)
        },
    }
    where = [choice.cleaned_data[name] for name in PLACES] if choice.is_valid() else []
    context = {
        "work": work,
        "where": " ".join(str(each) for each in where if each),
        "choice": Choice(user=request.user),
        "modules": MODULES,
        "instruments": Instrument.objects.all(),
        "left_out": count - len(listed),
    }
    return render(request, "maintenance/offline.html", context)


@never_cache
def session(request: SignedInRequest) -> JsonResponse:
    """The kept page may be from an earlier session, or another person may have signed in since."""
    return JsonResponse({"user": request.user.pk, "token": get_token(request), "now": timezone.now()})


def worker(request: SignedInRequest) -> HttpResponse:
    """Served from beside the page, since a service worker controls only the addresses below its own."""
    return HttpResponse(WORKER.read_bytes(), "text/javascript")


def _asset(asset: Asset, condition: Condition, registered: dict[str, Expected]) -> dict[str, object]:
    return {
        "id": asset.pk,
        "code": asset.code,
        "kind": asset.kind,
        "page": asset.get_absolute_url(),
        "condition": condition.level.label,
        "tone": tone_of(condition.level.value),
        "reasons": [reason.text for reason in condition.reasons],
        "registered": {name: each._asdict() for name, each in registered.items()},
    }


def _registered(assets: list[Asset], catalogue: Catalog) -> dict[int, dict[str, Expected]]:
    """By asset id and reading, what the register expects today."""
    register, found = Register(assets), {}
    steps = [(procedure.kinds, step) for procedure in catalogue.current.values() for step in procedure.steps]
    for asset in assets:
        today = clock.today(asset.zone)
        own = {
            step.name: register.expects(asset, step, today) for kinds, step in steps if asset.kind in kinds
        }
        found[asset.pk] = {name: expected for name, expected in own.items() if expected}
    return found


def _row(row: Summary, listed: bool) -> dict[str, object]:
    return {
        "asset": row.asset.pk,
        "family": row.procedure,
        "next": row.next_test,
        "listed": listed,
        "status": Status(row.status).label,
        "tone": tone_of(row.status),
        "about": " ".join([row.reason, *row.warnings]),
        "failed": row.failed,
        "failedSteps": row.failed_steps,
        "baseline": row.baseline,
        "last": row.last,
    }


def _procedure(procedure: Procedure, catalogue: Catalog) -> dict[str, object]:
    return {
        "code": procedure.code,
        "title": procedure.title,
        "kind": procedure.asset_kind,
        "kinds": procedure.kinds,
        "family": catalogue.family(procedure.code),
        "adjustment": procedure.adjustment,
        "onFailure": procedure.on_failure,
        "onRepeatFailure": procedure.on_repeat_failure,
        "steps": [_step(step) for step in procedure.steps],
    }


def _step(step: Measurement) -> dict[str, object]:
    plain = ("name", "title", "caption", "unit", "numeric", "whole", "optional", "steady", "advice")
    return {
        **{name: getattr(step, name) for name in plain},
        "percentOf": step.percent_of,
        "notUnder": step.not_under,
        "newer": step.newer,
        "oneOf": step.one_of,
        "onlyWhen": step.only_when,
        "possible": (float(step.lowest_entry or 0), float(step.highest_entry or LARGEST_ENTRY)),
        "bounds": [(name, float(bound)) for name, bound in step.bounds],
        "drift": None if step.drift_pct is None else float(step.drift_pct),
        "watch": None if step.watch_below is None else (float(step.watch_from or 0), float(step.watch_below)),
    }
