"""What a phone needs to record tests with no connection: their rows, their procedures, and its scripts."""

from collections.abc import Sequence
from functools import cache
from hashlib import sha256
from pathlib import Path

from django.http import HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.utils import timezone
from django.views.decorators.cache import never_cache

from assets.models import Asset
from maintenance.due.index import Summary
from maintenance.due.statuses import Status
from maintenance.due.worklists import summaries_at
from maintenance.entry.recording import SLIP_FACTOR
from maintenance.judging.catalog import Catalog
from maintenance.judging.register import Register
from maintenance.judging.verdicts import LARGEST_ENTRY
from maintenance.models import DueIndex, Measurement, Procedure
from records import clock
from records.framework.display import tone_of
from records.signed_in import SignedInRequest

SCRIPTS = Path(__file__).parents[1] / "static" / "maintenance"
WORKER = SCRIPTS / "worker.js"
# The page names every script, so that all are kept with it.
MODULES = sorted(path.name for path in SCRIPTS.glob("*.js") if path != WORKER)


@cache
def edition() -> str:
    """It changes with the scripts, so that a phone never runs new ones on a list that it kept earlier."""
    return sha256(b"".join((SCRIPTS / name).read_bytes() for name in MODULES)).hexdigest()[:12]


def tests_of(assets: Sequence[Asset], to_do: set[tuple[int, str]], catalog: Catalog) -> dict[str, object]:
    """In the order of `assets`. Tests that are not `to_do` can be recorded too, and need their baselines."""
    places, kinds = {asset.pk: place for place, asset in enumerate(assets)}, {asset.kind for asset in assets}
    rows = summaries_at(list(DueIndex.objects.filter(asset__in=list(places))))
    rows.sort(key=lambda row: places[row.asset.pk])
    return {
        "slipFactor": SLIP_FACTOR,
        "rows": [_row(row, (row.asset.pk, row.procedure) in to_do) for row in rows],
        "procedures": {
            code: _procedure(procedure, catalog)
            for code, procedure in catalog.current.items()
            if kinds.intersection(procedure.kinds)
        },
    }


@never_cache
def session(request: SignedInRequest) -> JsonResponse:
    """The kept page may be from an earlier session, or another person may have signed in since."""
    return JsonResponse({"user": request.user.pk, "token": get_token(request), "now": timezone.now()})


def worker(request: SignedInRequest) -> HttpResponse:
    """Served from the root, since a service worker controls only the addresses below its own."""
    return HttpResponse(WORKER.read_bytes(), "text/javascript", headers={"Cache-Control": "no-cache"})


def registered(assets: Sequence[Asset], catalog: Catalog) -> dict[int, dict[str, object]]:
    """By asset id and reading, what the register expects today, and the settings that say so."""
    register = Register(assets)
    steps = [(procedure.kinds, step) for procedure in catalog.current.values() for step in procedure.steps]
    found: dict[int, dict[str, object]] = {asset.pk: {} for asset in assets}
    for asset in assets:
        today = clock.today(asset.zone)
        for kinds, step in steps:
            if asset.kind in kinds and (expected := register.expects(asset, step, today)):
                settings = register.timer_names(asset, step.name)
                found[asset.pk][step.name] = expected._asdict() | {"settings": settings}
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
