"""An asset's printable data sheet: every test that stands, with all that an inspector asks of a record."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from assets.models import Asset
from maintenance.due.statuses import Due, due_for
from maintenance.entry.recording import REMARKS
from maintenance.models import PeriodicTest
from records import clock
from records.framework.display import plain
from records.models import Signature
from records.pages.access import looking
from records.signed_in import SignedInRequest


def data_sheet(request: SignedInRequest, pk: int) -> HttpResponse:
    with looking(request.GET) as past:
        asset = get_object_or_404(Asset.everything.select_related("line", "location"), pk=pk)
        vouched = _instruments_and_signatures(asset)
        tables = [_table(row, vouched) for row in due_for([asset])]
        context = {"asset": asset, "tables": tables, "now": clock.now(asset.zone), "past": past}
        return render(request, "maintenance/sheet.html", context)


def _instruments_and_signatures(asset: Asset) -> dict[int, list[str]]:
    tests, found = PeriodicTest.objects.filter(asset=asset).order_by(), defaultdict(list)
    used = tests.filter(instrument__isnull=False).values_list("pk", "instrument__code", "calibration_lapsed")
    for pk, code, lapsed in used:
        found[pk].append(f"Instrument: {code}{', whose calibration had lapsed' if lapsed else ''}")
    for pk in tests.filter(qualification_lapsed=True).values_list("pk", flat=True):
        found[pk].append("The tester's qualification had lapsed")
    signatures = Signature.objects.filter(about_table=PeriodicTest._meta.db_table, about_id__in=tests)
    for each in signatures.select_related("user"):
        found[each.about_id].append(f"{each} on {plain(each.at, asset.zone)}")
    return found


def _table(row: Due, vouched: dict[int, list[str]]) -> tuple[Any, ...]:
    steps = {step.name: step for test in row.series.judged for step in test.judged_by.steps}
    lines, site = [], ""
    for test, (verdict, reason) in row.series.judged.items():
        remarks = [*([reason] if verdict != "pass" else []), *_remarks(test), *vouched[test.pk]]
        # Where it was made is said once, and again whenever it differs.
        if test.site and site != (
            site := ", ".join(filter(None, (test.site, test.railroad, test.dot_number)))
        ):
            remarks.append(site)
        lines.append((test, verdict, [test.readings.get(name, "") for name in steps], remarks))
    return row, list(steps.values()), lines


def _remarks(test: PeriodicTest) -> Iterator[str]:
    for name in REMARKS:
        if text := getattr(test, name):
            yield f"{name.replace('_', ' ').capitalize()}: {text}"
    if test.supersedes_id:
        yield "Corrects an earlier record"
    if test.origin == PeriodicTest.Origin.TRANSCRIBED:
        yield f"Transcribed on {test.entered.astimezone(test.asset.zone).date()}"
