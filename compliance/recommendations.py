"""A recommendation's status follows from its findings, those of its hazards, and its corrective actions."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from graphlib import CycleError, TopologicalSorter
from typing import TYPE_CHECKING, NamedTuple

from django.db.models import Model, Q, QuerySet

from assets.models import Line
from compliance.linked_findings import UNCONFIRMED, finding_statuses
from compliance.models import Recommendation, Step
from hazards.clearances.keeping import VOUCHED, vouchers
from hazards.log.bad_news import waiting_clearances
from hazards.models import Hazard, with_status
from hazards.models.clearances import Improvement, unconfirmed
from hazards.risk import DECIDERS
from records import clock
from records.django_internals.subqueries import among, given_ids, prepared_list
from records.errors import Forbidden, Refused
from records.history.acts import Act, advisory_lock
from records.history.signing import authors_of, sign
from records.models import Signature, User
from records.remembering import recall

if TYPE_CHECKING:
    from hazards.models.findings import WithStatus

CLOSED = "Closed"
# Its kinds of bad news.
RECOMMENDATION, LATE_ACTION = "recommendation", "late_action"
STATUSES = ("open", "blocked", "not_tracked", "ready_to_close", "closed", "reopened")


class Progress(NamedTuple):
    """`blockers` has each prerequisite, however indirect, that is open or not tracked, by its id."""

    status: str
    blockers: dict[int, str]


def findings_of(recommendation: Recommendation) -> "WithStatus":
    own = Recommendation.findings.through.objects.filter(recommendation=recommendation)
    through_hazards = Hazard.findings.through.objects.filter(hazard__in=recommendation.hazards.all())
    return with_status().filter(pk__in=own.values("finding").union(through_hazards.values("finding")))


def dependencies(*, retired: bool = False) -> dict[int, list[int]]:
    """By id, the recommendations that each waits for."""
    links = Recommendation.depends_on.through.objects.all()
    if not retired:
        links = links.filter(to_recommendation__retired=False)
    graph: dict[int, list[int]] = {}
    for waiting, awaited in links.values_list("from_recommendation", "to_recommendation"):
        graph.setdefault(waiting, []).append(awaited)
    return graph


def _below(graph: dict[int, list[int]], pk: int) -> set[int]:
    """Without networkx, which takes longer to import than a command takes to find every status."""
    found: set[int] = set()
    reached = {pk}
    while reached := {awaited for each in reached for awaited in graph.get(each, ())} - found:
        found |= reached
    return found - {pk}


def circle() -> list[Recommendation]:
    """Some that wait for each other, if any do. Retired ones count, since they can be restored.

    Call it after writing the links, and refuse the act if it finds any.
    """
    advisory_lock("dependencies")
    try:
        TopologicalSorter(dependencies(retired=True)).prepare()
    except CycleError as error:
        # It lists each before the one that waits for it, and the first again at the end.
        ids = error.args[1][:0:-1]
        found = Recommendation.everything.in_bulk(ids)
        return [found[pk] for pk in ids]
    return []


def in_words(ring: list[Recommendation]) -> str:
    return f"That would make {ring[0]} wait for itself: {' → '.join(map(str, [*ring, ring[0]]))}."


def standings(recommendations: Iterable[Recommendation]) -> dict[int, Progress]:
    versions = {each.pk: each.version for each in recommendations}
    return recall((standings, frozenset(versions.items())), lambda: _standings(versions)) if versions else {}


def _standings(versions: dict[int, int]) -> dict[int, Progress]:
    graph = dependencies()
    needed = {pk: _below(graph, pk) for pk in versions}
    own = _own_statuses(set(versions).union(*needed.values()))
    closings = Signature.objects.filter(
        about_table=Recommendation._meta.db_table,
        about_id__in=among(versions),
        meaning=CLOSED,
        at__lte=clock.now(),
    )
    closed = {
        pk for pk, version in closings.values_list("about_id", "signed_version") if versions[pk] == version
    }
    found = {}
    for pk in versions:
        waits_for = {other: own[other] for other in sorted(needed[pk]) if own[other] != "ready_to_close"}
        status = "blocked" if waits_for and own[pk] != "open" else own[pk]
        if pk in closed:
            status = "closed" if status == "ready_to_close" else "reopened"
        found[pk] = Progress(status, waits_for)
    return found


def _own_statuses(ids: set[int]) -> dict[int, str]:
    unfinished: dict[int, set[bool]] = defaultdict(set)
    for pk, _, status in finding_statuses(Recommendation, ids):
        unfinished[pk].add(status in ("open", UNCONFIRMED))
    for pk in waiting_changes(ids):
        unfinished[pk].add(True)
    for pk, done_on in Step.objects.filter(recommendation__in=among(ids)).values_list(
        "recommendation", "done_on"
    ):
        unfinished[pk].add(done_on is None or (clock.is_past() and done_on > clock.today()))
    return {
        pk: "open" if any(unfinished[pk]) else "ready_to_close" if unfinished[pk] else "not_tracked"
        for pk in ids
    }


def waiting_changes(ids: Collection[int]) -> dict[int, str]:
    """For each that rests on an unconfirmed change of its links, actions or hazards, a clearance's number."""
    found = {
        int(each.part) if each.kind == LATE_ACTION else each.about_id: each.clearance.code
        for each in prepared_list(_waiting, ids)
    }
    pairs = prepared_list(_links_to_hazards, ids)
    of_hazards = waiting_clearances({hazard for _, hazard in pairs})
    return {pk: of_hazards[hazard] for pk, hazard in pairs if hazard in of_hazards} | found


def _waiting() -> QuerySet[Improvement]:
    own = Q(kind=RECOMMENDATION, about_id__in=given_ids()) | Q(kind=LATE_ACTION, part__in=given_ids("text"))
    return unconfirmed().filter(own).select_related("clearance")


def _links_to_hazards() -> QuerySet[Model, tuple[int, int]]:
    links = Recommendation.hazards.through.objects.filter(recommendation__in=given_ids())
    return links.values_list("recommendation", "hazard")


def status_of(recommendation: Recommendation) -> str:
    return standings([recommendation])[recommendation.pk].status


def blockers(recommendation: Recommendation) -> list[Recommendation]:
    ids = standings([recommendation])[recommendation.pk].blockers
    return sorted(Recommendation.objects.filter(pk__in=ids), key=str)


def plan_faults(recommendation: Recommendation) -> list[str]:
    """What 49 CFR 674.37 would want of a plan that has actions, on a line that it binds."""
    steps = list(recommendation.steps.all())
    if recommendation.line.regime != Line.Regime.FTA or not steps:
        return []
    first_done = min((step.done_on for step in steps if step.done_on), default=None)
    approved = recommendation.approved_on
    faults = {
        "The oversight agency has not approved it.": not approved,
        "Work was done before its approval, and it is not marked as an emergency.": (
            first_done and (not approved or first_done < approved) and not recommendation.emergency
        ),
        "An action has no date.": any(not step.due for step in steps),
        "An action has nobody responsible.": any(
            not (s.responsible or recommendation.responsible) for s in steps
        ),
    }
    return [fault for fault, found in faults.items() if found]


def close(act: Act, recommendation: Recommendation) -> None:
    """The signature holds for this version, and only while the recommendation stays ready."""
    act.require(*DECIDERS)
    if (status := status_of(recommendation)) != "ready_to_close":
        raise Refused(f"Only one that is ready can be closed, and this is {status.replace('_', ' ')}.")
    if act.user and act.user.pk in _vouchers(recommendation):
        raise Forbidden(VOUCHED)
    sign(act, recommendation, CLOSED, authors=_writers(recommendation))


def why_not_close(user: User, recommendation: Recommendation) -> str | None:
    if user.pk in _writers(recommendation):
        return "You wrote this recommendation, or one of its actions, so someone else must sign."
    if user.pk in _vouchers(recommendation):
        return VOUCHED
    return None


def _vouchers(recommendation: Recommendation) -> set[int | None]:
    own = Recommendation.everything.filter(pk=recommendation.pk)
    steps = Step.everything.filter(recommendation=recommendation)
    return vouchers(own, steps, recommendation.hazards.all(), findings_of(recommendation))


def _writers(recommendation: Recommendation) -> set[int]:
    return authors_of(recommendation, *Step.everything.filter(recommendation=recommendation))
