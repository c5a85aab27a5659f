"""What tests add to an asset's condition, and the bad news about them that needs a clearance to go away."""

from collections.abc import Iterator, Sequence

from django.db.models import Q, QuerySet

from assets.conditions import Level, Reason
from assets.models import Asset
from hazards.clearances.bad_news import Standing
from hazards.findings import open_findings
from hazards.models import Finding
from hazards.models.clearances import Improvement, unconfirmed
from maintenance.due.held import FAILED, UNPROVED
from maintenance.due.index import Summary
from maintenance.due.on_time import LATENESS, recorded_deadlines
from maintenance.due.statuses import RANKS, Due, Status, due_in_batches
from maintenance.judging.catalog import Catalog
from maintenance.models import DueIndex, PeriodicTest
from records import clock
from records.django_internals.subqueries import among, given_ids, prepared_list
from records.remembering import may_name


def reasons_from_tests(assets: Sequence[Asset]) -> Iterator[Reason]:
    """Today's come from the index, which holds what the tests say."""
    by_id = {asset.pk: asset for asset in assets}
    if clock.is_past():
        rows = list(map(Summary.of, due_in_batches(Asset.objects.filter(pk__in=by_id))))
    else:
        rows = [Summary.indexed(each, by_id[each.asset_id]) for each in prepared_list(_notable, by_id)]
    told = set(prepared_list(_open_findings_of_tests, by_id)) if rows else set()
    for row in rows:
        yield from _reasons(row, told)
    if not may_name(Improvement, "about_id", by_id, kind__in=(LATENESS, UNPROVED)):
        return
    eased = unconfirmed().filter(kind__in=[LATENESS, UNPROVED], about_id__in=among(by_id))
    for each in eased.select_related("clearance"):
        text = f"{each.name} was {each.before} before an edit that nobody has confirmed ({each.clearance})."
        yield Reason(each.about_id, Level.ATTENTION, text, each.clearance.get_absolute_url())


def _notable() -> QuerySet[DueIndex]:
    notable = ~Q(rank__in=[RANKS[Status.OK], RANKS[Status.DUE_SOON]]) | ~Q(summary__warnings=[])
    index = DueIndex.objects.filter(notable, asset__in=given_ids(), summary__isnull=False)
    return index.order_by("rank", "procedure")


def _open_findings_of_tests() -> QuerySet[Finding, tuple[int, str]]:
    found = open_findings(asset__in=given_ids(), rule__in=["test_failed", "test_overdue"])
    return found.order_by().values_list("asset", "rule")


def _reasons(row: Summary, told: set[tuple[int, str]]) -> Iterator[Reason]:
    """`told` has the asset and rule of each open finding, which is a reason already."""
    pk = row.asset.pk
    if row.failed:
        if (pk, "test_failed") not in told:
            yield Reason(pk, Level.ATTENTION, f"{row.procedure} has a failure that no test has cleared.")
    elif row.status == Status.NEVER_TESTED:
        yield Reason(pk, Level.UNKNOWN, f"{row.procedure} has never passed.")
    elif row.status == Status.RETEST_REQUIRED:
        yield Reason(pk, Level.ATTENTION, row.reason)
    elif row.status == Status.OVERDUE and (pk, "test_overdue") not in told:
        yield Reason(pk, Level.ATTENTION, f"{row.procedure} was due on {row.due}.")
    for warning in row.warnings:
        yield Reason(pk, Level.ATTENTION, warning)


def lateness(ids: set[int]) -> Iterator[Standing]:
    """Each due date, past ones included."""
    catalogue = Catalog()
    for row in due_in_batches(Asset.objects.filter(pk__in=ids), catalogue):
        for each in recorded_deadlines(row, catalogue):
            status = (
                f"{each.days_late:,} day{'s' * (each.days_late != 1)} late" if each.days_late else "on time"
            )
            name = f"{row.procedure} of {row.asset}, due {each.due}"
            yield Standing(row.asset, status, each.days_late, f"{row.procedure} {each.due}", name)


def failures_and_retests(ids: set[int]) -> Iterator[Standing]:
    for row in due_in_batches(Asset.objects.filter(pk__in=ids)):
        status, weight = _failure_or_retest(row)
        proof = row.series.proof
        measured = [proof] if proof and proof.firsthand else []
        yield Standing(row.asset, status, weight, row.procedure, f"{row.procedure} of {row.asset}", measured)


def _failure_or_retest(row: Due) -> tuple[str, int]:
    if row.series.failures:
        return FAILED, 2
    if row.needs_retest:
        return "in need of a retest", 1
    return Status(row.status).label.lower(), 0


def assets_of_rewritten(tests: set[int]) -> set[int]:
    """Those with a test corrected or withdrawn."""
    rewritten = PeriodicTest.everything.filter(
        Q(retired=True) | Q(supersedes__isnull=False), pk__in=among(tests)
    )
    return set(rewritten.order_by().values_list("asset", flat=True))


def assets_of_secondhand(tests: set[int]) -> set[int]:
    """Those too with a test transcribed on top of their history, which could clear a failure or a retest."""
    transcribed = PeriodicTest.objects.filter(pk__in=among(tests), origin=PeriodicTest.Origin.TRANSCRIBED)
    could_clear = transcribed.filter(judged_by__adjustment="").order_by().values_list("asset", flat=True)
    # Two queries: in a large import the planner has no statistics, and would join each test with every other.
    history = PeriodicTest.objects.filter(asset__in=among(set(could_clear)), pk__lt=min(tests, default=0))
    return assets_of_rewritten(tests) | set(history.order_by().values_list("asset", flat=True).distinct())
