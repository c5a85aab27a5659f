"""Reporting clocks, follow-up actions and crossing malfunctions as news, as bad news, and in conditions."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from django.db.models import Q

from assets.conditions import Level, Reason, source_of_reasons
from assets.models import Asset, Line
from hazards.clearances.bad_news import BadNews, Standing, declare_bad_news, held
from hazards.clearances.of_reasons import follow_reasons, watch_edits
from hazards.log.owners import tell_owners
from hazards.models import Hazard, Occurrence, SentReport
from hazards.models.malfunctions import Malfunction
from hazards.models.occurrences import FollowUp, Waiver
from hazards.occurrences.counting import AT_ONCE
from hazards.occurrences.deadlines import Deadline, duties, open_duties, with_clocks
from hazards.occurrences.events import tell_of_clocks
from hazards.occurrences.loading import REPORTING_CLOCK
from hazards.occurrences.malfunctions import REPAIRERS, train_movement
from hazards.occurrences.undoing import undo_rejected
from records import clock
from records.django_internals.relations import ids_naming
from records.django_internals.subqueries import among
from records.history.acts import Act, Changed, before_commit
from records.jobs.notices import holders, notify_all
from records.models import Notice
from records.remembering import changes_at, may_name
from records.roles import Role


def reporting_clocks(ids: set[int]) -> Iterator[Standing]:
    for occurrence in with_clocks().filter(pk__in=ids):
        for duty in duties(occurrence):
            name = f"49 CFR {duty.citation} for “{occurrence}”"
            yield Standing(occurrence, duty.status, _weight(duty), duty.citation, name, _plain_record(duty))


def _weight(duty: Deadline) -> int:
    if duty.status == "overdue":
        return 3
    if duty.status in ("late", "pending"):
        return 2
    return 1 if duty.is_open else 0


def _plain_record(duty: Deadline) -> Sequence[SentReport]:
    """Recording a report needs no second person, unless it is dated back to before a lapsed deadline."""
    erases_lateness = (
        duty.status in ("sent", "partly_sent") and duty.due is not None and clock.now() > duty.due
    )
    if erases_lateness and duty.rule.counting != AT_ONCE:
        return [each for each in duty.reports if duty.due and each.sent_at > duty.due]
    return duty.reports


def _counted_together(occurrences: set[int]) -> Iterable[int]:
    tolerant = Q(threshold__gt=0) | Q(held_threshold__gt=0)
    hazards = Hazard.everything.filter(tolerant, occurrences__in=occurrences)
    return {*occurrences, *Occurrence.everything.filter(hazard__in=hazards).values_list("pk", flat=True)}


def _on_assets(assets: set[int]) -> Iterable[int]:
    return Occurrence.objects.filter(asset__in=assets, activation_failure=None).values_list("pk", flat=True)


def follow_ups(ids: set[int]) -> Iterator[Standing]:
    actions = FollowUp.objects.filter(pk__in=ids)
    for action in actions.select_related("occurrence__hazard__line", "occurrence__own_line"):
        days_late = ((action.done_on or clock.today(action.zone)) - action.due).days
        yield Standing(action, action.status, max(days_late, 0))


def malfunctions(ids: set[int]) -> Iterator[Standing]:
    for each in Malfunction.objects.filter(pk__in=ids).select_related("crossing__line"):
        yield Standing(each, each.status, each.status == "open")


declare_bad_news(
    BadNews(
        REPORTING_CLOCK,
        "Reporting clock",
        reporting_clocks,
        {
            Occurrence: _counted_together,
            SentReport: "occurrence_id",
            Waiver: "occurrence_id",
            Hazard: partial(ids_naming, Occurrence, "hazard"),
            Asset: _on_assets,
        },
    )
)
FOLLOW_UP = declare_bad_news(
    BadNews("follow_up", "Late action after an occurrence", follow_ups, {FollowUp: "id"})
)
MALFUNCTION = declare_bad_news(
    BadNews("malfunction", "Crossing malfunction", malfunctions, {Malfunction: "id"})
)
watch_edits(Occurrence, ["asset_id"], lambda occurrence: [occurrence["asset_id"]])
watch_edits(Malfunction, ["crossing_id", "kind"], lambda malfunction: [malfunction["crossing_id"]])


@follow_reasons
@source_of_reasons
def reports_owed(assets: Sequence[Asset]) -> Iterator[Reason]:
    ids = {asset.pk for asset in assets}
    if not may_name(Occurrence, "asset", ids):
        return
    for duty in open_duties(with_clocks().filter(asset__in=among(ids))):
        changes_at(*filter(None, [duty.due]))
        if duty.occurrence.asset_id and duty.status != "to_follow":
            status = duty.status.replace("_", " ")
            text = f"A report under 49 CFR {duty.citation} is {status}: {duty.occurrence}."
            yield Reason(duty.occurrence.asset_id, Level.ATTENTION, text, duty.occurrence.get_absolute_url())


@follow_reasons
@source_of_reasons
def crossings_malfunctioning(assets: Sequence[Asset]) -> Iterator[Reason]:
    crossings = [asset for asset in assets if asset.kind == Asset.Kind.CROSSING]
    if not crossings:
        return
    logged = list(Malfunction.objects.filter(crossing__in=crossings).select_related("crossing__line"))
    unconfirmed = held(MALFUNCTION.name, [each.pk for each in logged])
    for each in logged:
        if each.received_at > clock.now(each.zone):
            continue
        kind, url = each.get_kind_display().lower(), each.get_absolute_url()
        # A partial activation warns too little, as an activation failure does. Only a false one fails safe.
        level = Level.RESTRICTED if each.kind == Malfunction.Type.FALSE else Level.UNSAFE
        repair = unconfirmed.get((each.pk, ""))
        if each.status == "open":
            yield Reason(
                each.crossing_id, level, f"A reported {kind} is not repaired. {train_movement(each)}", url
            )
        elif repair:
            yield Reason(
                each.crossing_id, Level.ATTENTION, f"The repair of the {kind} is not yet confirmed.", url
            )


@before_commit
def tell_of_occurrences(act: Act, changed: Changed) -> None:
    ids = changed.ids(Occurrence) | changed.ids(Waiver, "occurrence_id")
    ids.update(ids_naming(Occurrence, "hazard", changed.ids(Hazard)))
    lines = changed.ids(Line)
    if ids or lines:
        reached = Occurrence.objects.filter(Q(pk__in=ids) | Q(hazard__line__in=lines) | Q(own_line__in=lines))
        if reached.exists():
            tell_of_clocks(with_clocks(reached))
    if ids := changed.ids(FollowUp):
        given = FollowUp.objects.filter(pk__in=ids, done_on=None)
        news = (
            (a.owner, f"owns follow-up {a.pk}", f"You own the action “{a}”, due {a.due}.", a) for a in given
        )
        tell_owners(news, but=act.user)


@before_commit
def tell_of_malfunctions(act: Act, changed: Changed) -> None:
    if ids := changed.ids(Malfunction):
        people, notices = holders(*REPAIRERS, Role.SAFETY), []
        for each in Malfunction.objects.filter(pk__in=ids, repaired_at=None).select_related("crossing__line"):
            key, text = f"malfunction {each.pk} {each.kind}", f"{each} on {each.line}. {train_movement(each)}"
            notices += [Notice(user=user, key=key, text=text, url=each.get_absolute_url()) for user in people]
        notify_all(notices)


@before_commit
def reopen_what_was_rejected(act: Act, changed: Changed) -> None:
    undo_rejected(changed, MALFUNCTION.name, Malfunction)
    undo_rejected(changed, FOLLOW_UP.name, FollowUp)
