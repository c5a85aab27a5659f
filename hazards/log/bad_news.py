"""The bad news of the hazard log, which one person's edit cannot make go away unseen."""

from collections.abc import Collection, Iterator

from django.db.models import Count, Q, QuerySet

from hazards.clearances.bad_news import BadNews, Standing, declare_bad_news
from hazards.models import Control, Hazard, matrices_by_id, scale_of, with_status_and_risk
from hazards.models.clearances import Improvement, unconfirmed
from hazards.models.findings import is_settled
from hazards.models.status import CONTROLS, UNCONTROLLED
from records import clock
from records.django_internals.subqueries import among, given_ids, prepared_list
from records.models import Change


def progress_and_risk(ids: set[int]) -> Iterator[Standing]:
    selected = Q(controls__retired=False, controls__set_aside=False)
    counted = Hazard.objects.filter(pk__in=among(ids)).annotate(
        selected=Count("controls", filter=selected), verified=Count("controls__verified_at", filter=selected)
    )
    controlled = {
        pk for pk, some, done in counted.values_list("pk", "selected", "verified") if some == done > 0
    }
    scales = {pk: scale_of(matrix) for pk, matrix in matrices_by_id().items()}
    for hazard in with_status_and_risk(Hazard.objects.filter(pk__in=among(ids)).select_related("line")):
        yield Standing(hazard, hazard.status, hazard.pk not in controlled, CONTROLS, f"Hazard {hazard}")
        if hazard.risk:
            scale = scales[hazard.current.matrix]
            height = len(scale.levels) - scale.rank(hazard.risk)
            yield Standing(hazard, hazard.risk, height, "risk", f"Risk of {hazard}")


def open_links(ids: set[int]) -> Iterator[Standing]:
    links = Hazard.findings.through.objects.filter(hazard__in=among(ids)).exclude(is_settled("finding__"))
    for link in links.select_related("hazard__line", "finding"):
        name = f"Finding {link.finding} under hazard {link.hazard.code}"
        yield Standing(link.hazard, "open", 1, link.finding.code, name)


def hazards_unlinked(links: set[int]) -> set[int]:
    """The hazards that have lost any of these links to a finding."""
    table = Hazard.findings.through._meta.db_table
    removed = Change.objects.filter(table_name=table, row_id__in=among(links), action="delete")
    return set(removed.values_list("data__hazard_id", flat=True))


def late_controls(ids: set[int]) -> Iterator[Standing]:
    for control in Control.objects.filter(pk__in=among(ids)).select_related("hazard__line"):
        late = control.due and control.status == "overdue"
        days = (clock.today(control.zone) - control.due).days if control.due and late else 0
        name = f"Control “{control}” of {control.hazard.code}"
        yield Standing(control, control.status, days, str(control.hazard_id), name)


HAZARD = declare_bad_news(
    BadNews(UNCONTROLLED, "Uncontrolled hazard", progress_and_risk, {Control: "hazard_id"})
)
HAZARD_FINDINGS = declare_bad_news(
    BadNews("hazard_findings", "Finding of a hazard", open_links, {Hazard.findings.through: hazards_unlinked})
)
LATE_CONTROL = declare_bad_news(BadNews("late_control", "Overdue control", late_controls, {Control: "id"}))


def waiting_clearances(hazards: Collection[int]) -> dict[int, str]:
    """For each of these hazards that rests on an unconfirmed improvement, a clearance's number."""
    return {
        int(each.part) if each.kind == LATE_CONTROL.name else each.about_id: each.clearance.code
        for each in prepared_list(_waiting_on_hazards, hazards)
    }


def _waiting_on_hazards() -> QuerySet[Improvement]:
    own = Q(kind__in=[HAZARD.name, HAZARD_FINDINGS.name], about_id__in=given_ids())
    of_controls = Q(kind=LATE_CONTROL.name, part__in=given_ids("text"))
    return unconfirmed().filter(own | of_controls).select_related("clearance")
