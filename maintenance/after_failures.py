"""A hazardous failure in service contradicts the tests that an asset had passed before it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from django.db.models import Exists, OuterRef

from assets.conditions import Level, Reason
from assets.models import Asset
from hazards.models import Occurrence
from maintenance.due.index import Summary
from maintenance.due.statuses import due_in_batches
from maintenance.models import DueIndex, PeriodicTest
from records import clock
from records.django_internals.subqueries import among
from records.remembering import may_name


def untested_since_a_failure(assets: Sequence[Asset]) -> Iterator[Reason]:
    """An asset that has never passed a test has no pass to contradict."""
    by_id = {asset.pk: asset for asset in assets}
    if not may_name(Occurrence, "asset", by_id):
        return
    later = PeriodicTest.objects.filter(asset=OuterRef("asset"), performed__gt=OuterRef("occurred_at"))
    failures = Occurrence.objects.filter(
        asset__in=among(by_id), signal_failure=True, occurred_at__lte=clock.now()
    )
    if not (found := list(failures.annotate(tested_later=Exists(later)))):
        return
    passes = _days_passed([by_id[each.asset_id] for each in found if each.asset_id])
    for each in found:
        if not (each.asset_id and passes[each.asset_id]):
            continue
        day = each.occurred_at.astimezone(by_id[each.asset_id].zone).date()
        passed_since = each.tested_later and max(passes[each.asset_id]) >= day
        if not passed_since:
            text = f"It had a hazardous signal failure on {day}, and has passed no test since."
            yield Reason(each.asset_id, Level.ATTENTION, text, each.get_absolute_url())


def _days_passed(assets: list[Asset]) -> dict[int, list[date]]:
    """By asset id, the day of each procedure's last pass."""
    by_id = {asset.pk: asset for asset in assets}
    if clock.is_past():
        rows = [Summary.of(row) for row in due_in_batches(Asset.objects.filter(pk__in=among(by_id)))]
    else:
        index = DueIndex.objects.filter(asset__in=among(by_id), summary__isnull=False)
        rows = [Summary.indexed(each, by_id[each.asset_id]) for each in index]
    days = defaultdict(list)
    for row in rows:
        if row.last_passed:
            days[row.asset.pk].append(date.fromisoformat(row.last_passed))
    return days
