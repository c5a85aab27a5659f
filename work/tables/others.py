"""The `crew-members` table, and the exports of trouble reports, alerts and planned jobs."""

from collections.abc import Iterable, Iterator, Mapping

from exchange.batches import Batch, Scope
from exchange.kinds import Kind, Tagged, register, values
from exchange.upserting import upsert
from maintenance.models import Crew
from records import clock
from tabular import Text, YesNo
from work.models import Alert, Booking, Member, TroubleReport
from work.models.alerts import alerts_by_then
from work.week.crews import PLANNERS, staff
from work.week.progress import add_progress

MEMBER_FIELDS = {"crew": "crew", "person": "user", "supervisor": "supervisor"}
TROUBLE_FIELDS = {
    "asset": "asset__code",
    "symptom": "symptom__name",
    "seen": "seen_at",
    "reported_by": "reported_by__username",
    "work_order": "order__code",
    "note": "note",
}


def import_members(batch: Batch) -> None:
    names = list(Crew.objects.values_list("name", flat=True))
    crews = {crew.name: crew for crew in Crew.objects.all() if names.count(crew.name) == 1}
    batch.resolve("crew", crews, "No crew, or more than one, has this name.")
    batch.resolve(
        "person", {user.username: user for user in staff()}, "Nobody on the staff has this username."
    )
    upsert(batch, Member.objects, MEMBER_FIELDS, key=["crew", "person"])


def member_rows(scope: Scope) -> Iterable[Mapping[str, object]]:
    members = Member.objects.filter(crew__retired=False, user__in=staff())
    return values(members, MEMBER_FIELDS | {"crew": "crew__name", "person": "user__username"})


def trouble_rows(scope: Scope) -> Iterable[Mapping[str, object]]:
    reports = TroubleReport.objects.filter(asset__line=scope.line, seen_at__lte=clock.now(scope.zone))
    return values(reports.order_by("seen_at", "pk"), TROUBLE_FIELDS)


def alert_rows(scope: Scope) -> Iterator[Tagged]:
    alerts = alerts_by_then().filter(line=scope.line).select_related("line", "acknowledged_by").order_by("pk")
    now = clock.now(scope.zone)
    for alert in alerts.prefetch_related("tellings__user"):
        by = alert.acknowledged_by if alert.acknowledged_at and alert.acknowledged_at <= now else None
        cells = {
            "alert": alert.code,
            "title": alert.title,
            "status": alert.status,
            "raised": alert.raised_at,
            "told": list(
                dict.fromkeys(each.user.username for each in alert.tellings.all() if each.at <= now)
            ),
            "acknowledged": alert.acknowledged_at if by else None,
            "acknowledged_by": by.username if by else None,
        }
        yield Tagged(Alert, alert.pk, cells)


def job_rows(scope: Scope) -> Iterator[Tagged]:
    jobs = list(
        Booking.objects.filter(line=scope.line).select_related("crew", "person").order_by("night", "pk")
    )
    add_progress(jobs)
    for job in jobs:
        cells = {
            "crew": job.crew.name,
            "person": job.person.username,
            "night": job.night,
            "asset": job.asset.code if job.asset else None,
            "procedure": job.procedure,
            "work_order": job.order.code if job.order else None,
            "status": job.status,
        }
        yield Tagged(Booking, job.pk, cells)


register(
    Kind(
        "crew-members",
        "Crew members",
        columns=[
            Text("crew", required=True),
            Text("person", required=True, aliases=["username"]),
            YesNo("supervisor"),
        ],
        rows=member_rows,
        apply=import_members,
        importers=PLANNERS,
        per_line=False,
        resource="crew-members",
    )
)
register(
    Kind(
        "trouble-reports",
        "Trouble reports",
        derived=list(TROUBLE_FIELDS),
        rows=trouble_rows,
        resource="trouble-reports",
    )
)
register(
    Kind(
        "alerts",
        "Alerts",
        derived=["alert", "title", "status", "raised", "told", "acknowledged", "acknowledged_by"],
        rows=alert_rows,
        resource="alerts",
    )
)
register(
    Kind(
        "planned-jobs",
        "Planned jobs",
        derived=["crew", "person", "night", "asset", "procedure", "work_order", "status"],
        rows=job_rows,
        resource="planned-jobs",
    )
)
