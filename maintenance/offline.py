"""The work list that a phone keeps for use with no connection."""

from pathlib import Path
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from maintenance.catalogue import Catalogue
from maintenance.due import Due
from maintenance.models import Instrument, Measurement, Procedure
from maintenance.recording import SLIP_FACTOR
from maintenance.verdicts import limits
from maintenance.worklists import Choice

MOST_ROWS = 200
WORKER = Path(__file__).with_name("static") / "maintenance" / "worker.js"


def work_list(request: Any) -> HttpResponse:
    rows, count = Choice(request.GET, user=request.user).rows(MOST_ROWS)
    catalogue = Catalogue()
    jobs = [
        _job(row, catalogue.current[code])
        for row in rows
        for code in dict.fromkeys(filter(None, (row.next_test, row.procedure, row.rules.adjustment)))
    ]
    context = {
        "work": {"user": request.user.pk, "slipFactor": SLIP_FACTOR, "jobs": jobs},
        "instruments": Instrument.objects.all(),
        "left_out": count - len(rows),
    }
    return render(request, "maintenance/offline.html", context)


def worker(request: Any) -> HttpResponse:
    """Served from beside the page, since a service worker controls only the addresses below its own."""
    return HttpResponse(WORKER.read_bytes(), "text/javascript")


def _job(row: Due, procedure: Procedure) -> dict[str, Any]:
    return {
        "asset": row.asset.pk,
        "procedure": procedure.code,
        "label": f"{row.asset} {procedure.code}",
        "suggested": procedure.code == row.next_test,
        "about": row.reason,
        "onFailure": (row.series.failures and procedure.on_repeat_failure) or procedure.on_failure,
        "steps": [_step(row, step) for step in procedure.steps],
    }


def _step(row: Due, step: Measurement) -> dict[str, Any]:
    """Limits are worked out here, so that the phone has only to compare numbers."""
    baseline, last = row.series.baseline, row.series.last_passed
    return {
        **{name: getattr(step, name) for name in ("name", "caption", "numeric", "steady", "advice")},
        "percentOf": step.percent_of,
        "onlyWhen": step.only_when,
        "limits": [(name, float(bound)) for name, bound in limits(step, baseline)],
        "watch": step.watch_below and (float(step.watch_from or 0), float(step.watch_below)),
        "needsBaseline": step.drift_pct is not None,
        "baseline": baseline and baseline.readings.get(step.name),
        "last": last and last.readings.get(step.name),
    }
