"""The pages and API of occurrences and their reporting clocks."""

from collections.abc import Iterator
from datetime import datetime
from functools import partial
from urllib.parse import urlencode

from django.db.models import Q, QuerySet
from django.template.loader import render_to_string
from django.urls import reverse

from assets.models import Asset, Line
from hazards.log.filters import yes_or_no
from hazards.log.reporting import REPORTERS
from hazards.models import Hazard, Occurrence
from hazards.models.occurrences import QUESTIONS
from hazards.occurrences.answers import as_json, rules_as_json
from hazards.occurrences.corrections import answer, ask_to_retire, confirm_retirement, keep
from hazards.occurrences.deadlines import (
    Deadline,
    all_open_duties,
    any_unsent,
    deadlines,
    duties,
    most_urgent_first,
    over_threshold,
    record_sent,
    with_clocks,
)
from hazards.occurrences.forms import (
    EVENT,
    INQUIRY,
    AnswerForm,
    NotOwedForm,
    OccurrenceForm,
    OweAgainForm,
    SentForm,
    open_questions,
    save_occurrence,
)
from hazards.occurrences.ordering import place_among
from hazards.occurrences.rulebook import rulebook
from hazards.occurrences.scoping import rulings
from hazards.occurrences.waivers import owe_again, sign_not_owed, why_barred
from hazards.occurrences.worksheets import frequency_in_words
from hazards.resources.cards import OVERSEERS, SHOWN, link_to, work
from hazards.risk import DECIDERS
from hazards.today import report_tasks
from records.django_internals.relations import is_named_by
from records.django_internals.subqueries import given_id, prepared_list
from records.framework import extensions, moments
from records.framework.display import declare_tone
from records.framework.listing import Filters, RecordFilter
from records.framework.resource import Action, Resource, Value, register
from records.framework.standard_actions import restore
from records.models import Record
from records.pages.access import SignedInRequest
from records.remembering import changes_at
from records.roles import Role

SAFETY = (Role.SAFETY,)
RELATED = 25

declare_tone("warn", "undecided", "partly_sent", "to_follow")
declare_tone("neutral", "not_owed")
extensions.menu("Hazards", "Reporting clocks", "reporting-clocks")


class OccurrenceFilters(Filters):
    line = RecordFilter(
        label="Line",
        queryset=Line.objects.all(),
        method=lambda rows, name, line: rows.filter(Occurrence.on(line)),
    )
    unsent = yes_or_no("Has a report to send", any_unsent)
    retirement_asked = yes_or_no("Asked to be retired", lambda: Q(retirement_asked=True))

    class Meta:
        model = Occurrence
        fields = ["hazard", "asset"]

    def filter_queryset(self, queryset: QuerySet[Occurrence]) -> QuerySet[Occurrence]:
        """Overdue comes first; then, among those with nothing to send, the latest."""
        rows = super().filter_queryset(queryset)
        return rows.order_by(place_among(most_urgent_first()), "-discovered_at", "-id")


def _duties_shown(occurrence: Occurrence) -> list[Deadline]:
    """The cells of its row share one reading of its clocks."""
    if "duties_shown" not in vars(occurrence):
        vars(occurrence)["duties_shown"] = duties(occurrence)
    return vars(occurrence)["duties_shown"]


def countdowns(occurrence: Occurrence) -> str:
    return "; ".join(f"{each.citation}: {each.countdown}" for each in _duties_shown(occurrence))


def standing(occurrence: Occurrence) -> str:
    """That of its most urgent report. Of those that are done with, a late one counts first."""
    ranked = sorted(_duties_shown(occurrence), key=lambda d: (d.urgency[0], d.status != "late"))
    return ranked[0].status if ranked else "not_owed"


OCCURRENCES = register(
    Resource(
        model=Occurrence,
        slug="occurrences",
        section="Hazards",
        intro="What happened on the railroad, and the federal reports that it owes. Overdue comes first.",
        empty="None. Enter an accident, a signal failure or a near miss as soon as it is known.",
        columns=["description", "line", "status", "countdowns", "occurred_at", "asset", "hazard"],
        values=[
            Value("line", "Line", "record"),
            Value("status", "Status", "status", standing),
            Value("over_threshold", "Over the threshold", "flag", over_threshold),
            Value("frequency", "Threshold", get=frequency_in_words),
            Value("countdowns", "Reports", get=countdowns),
            Value("deadlines", "Clocks started", "json", lambda each: [*map(as_json, deadlines(each))]),
            Value("duties", "Reports owed or undecided", "json", lambda each: [*map(as_json, duties(each))]),
            Value("questions", "Questions to answer", "json", open_questions),
            Value("rules", "Why each rule applies or not", "json", rules_as_json),
        ],
        facts=["line", *EVENT[1:], "frequency", *QUESTIONS, *INQUIRY, "retirement_asked"],
        hidden=["own_line"],
        rows=lambda: with_clocks().order_by("-discovered_at", "-id"),
        filters=OccurrenceFilters,
        search=["description", "place", "cause"],
        history=lambda each: [
            each.reports.all(),
            each.waivers(manager="everything").all(),
            each.follow_ups.all(),
        ],
        writers=SAFETY,
        adders=REPORTERS,
        form=OccurrenceForm,
        save=save_occurrence,
        # Retiring one stops its clocks, so it takes two people.
        retirable=False,
        attachments=True,
        actions=[
            Action(
                name="sent",
                label="Record a report",
                run=record_sent,
                roles=DECIDERS,
                form=SentForm,
                offered=duties,
            ),
            Action(
                name="answer",
                label="Answer its questions",
                help="These decide which reports are owed. Leave open what is not yet known.",
                run=answer,
                roles=DECIDERS,
                form=AnswerForm,
                offered=open_questions,
            ),
            Action(
                name="not-owed",
                label="Not owed",
                help="Give the ground as your reason. A second person then confirms it as a clearance.",
                run=sign_not_owed,
                roles=DECIDERS,
                form=NotOwedForm,
                signed=True,
                barred=why_barred,
                offered=lambda each: any(duty.is_open for duty in duties(each)),
            ),
            Action(
                name="owed",
                label="Owed after all",
                run=owe_again,
                roles=DECIDERS,
                form=OweAgainForm,
                needs_reason=True,
                offered=lambda each: any(duty.waiver for duty in duties(each)),
            ),
            Action(
                name="retire",
                label="Ask to retire",
                help="It counts, and its clocks run, until a second person confirms this.",
                run=ask_to_retire,
                roles=SAFETY,
                needs_reason=True,
                offered=lambda each: not each.retirement_asked,
            ),
            Action(
                name="confirm",
                label="Confirm its retirement",
                run=confirm_retirement,
                roles=DECIDERS,
                signed=True,
                offered=lambda each: each.retirement_asked,
            ),
            Action(
                name="keep",
                label="Keep it",
                run=keep,
                roles=DECIDERS,
                needs_reason=True,
                offered=lambda each: each.retirement_asked,
            ),
            Action(name="restore", label="Restore", run=restore, roles=SAFETY, needs_reason=True),
        ],
    )
)


def offer_occurrence(
    request: SignedInRequest,
    asset: Asset,
    description: str,
    occurred_at: datetime,
    signal_failure: bool = False,
) -> Iterator[extensions.Link]:
    """A button to the form, filled in from what was detected; or to the occurrence already entered."""
    occurred_at = occurred_at.replace(second=0, microsecond=0)
    if entered := Occurrence.objects.filter(asset=asset, occurred_at=occurred_at).first():
        yield extensions.Link("See its occurrence", entered.get_absolute_url())
    elif request.user.holds(*REPORTERS):
        known = {
            "line": f"#{asset.line_id}",
            "asset": f"#{asset.pk}",
            "description": description,
            "occurred_at": moments.typed(occurred_at, asset.zone),
            "signal_failure": "true" if signal_failure else "",
        }
        yield extensions.Link("Enter an occurrence", f"{OCCURRENCES.url('add')}?{urlencode(known)}")


@extensions.buttons
def print_worksheet(
    request: SignedInRequest, resource: Resource, record: Record | None
) -> Iterator[extensions.Link]:
    if isinstance(record, Occurrence) and duties(record):
        yield extensions.Link("Worksheet", reverse("occurrences-worksheet", args=[record.pk]))


@extensions.panel(Occurrence, "Reports", order=-10)
def reports(request: SignedInRequest, occurrence: Occurrence) -> str:
    owed = duties(occurrence)
    listed = {each.citation for each in owed}
    context = {
        "duties": owed,
        "others": [each for each in rulings(occurrence) if each.rule.citation not in listed],
        "not_tracked": rulebook().not_tracked,
        "occurrence": occurrence,
        "zone": occurrence.zone,
    }
    return render_to_string("hazards/deadlines.html", context)


@extensions.panel(Hazard, "Occurrences", order=55)
def occurrences(request: SignedInRequest, hazard: Hazard) -> str:
    return _related(request, "hazard", hazard)


@extensions.panel(Asset, "Occurrences", order=55)
def occurrences_on(request: SignedInRequest, asset: Asset) -> str | None:
    return _related(request, "asset", asset) if is_named_by(Occurrence, "asset", asset) else None


def _latest_first(field: str) -> QuerySet[Occurrence]:
    return with_clocks().filter(**{field: given_id()}).order_by("-discovered_at", "-id")


def _related(request: SignedInRequest, field: str, record: Record) -> str:
    found = prepared_list(_latest_first, [record.pk], field) if is_named_by(Occurrence, field, record) else []
    place = {pk: number for number, pk in enumerate(most_urgent_first(found))}
    found.sort(key=lambda each: place.get(each.pk, len(place)))
    query = f"?{field}=%23{record.pk}"
    context = {
        "rows": [(each, standing(each), countdowns(each)) for each in found[:RELATED]],
        "more_url": found[RELATED:] and OCCURRENCES.url() + query,
        "add_url": request.user.holds(*REPORTERS) and OCCURRENCES.url("add") + query,
    }
    return render_to_string("hazards/occurrences.html", context)


@extensions.card(*OVERSEERS, order=0)
def to_send(request: SignedInRequest) -> extensions.Work:
    """Overdue comes first. The soonest clock that can yet be met keeps the last row."""
    waiting = all_open_duties()
    shown = waiting[:SHOWN]
    running = next((each for each in waiting if each.time_left and not each.has_lapsed), None)
    if running and not any(each is running for each in shown):
        shown[-1] = running
    changes_at(*(each.next_tick for each in shown if each.next_tick))
    items = [
        extensions.Link(
            f"{each.citation}: {each.duty}",
            each.occurrence.get_absolute_url(),
            f"{each.countdown} · {each.occurrence} ({each.occurrence.line})",
        )
        for each in shown
    ]
    count = len({each.occurrence.pk for each in waiting})
    url, tasks = (
        link_to("occurrences", "unsent=true"),
        partial(report_tasks, waiting, request.user.holds(*DECIDERS)),
    )
    return extensions.Work("Occurrences to report", count, url, items, "bad", tasks)


@extensions.card(*DECIDERS, order=7)
def to_retire(request: SignedInRequest) -> extensions.Work | None:
    rows = Occurrence.objects.filter(retirement_asked=True).select_related("hazard__line", "own_line")
    url = link_to("occurrences", "retirement_asked=true")
    card = work(
        "Occurrences to retire or keep", rows, url, lambda each: each.line, "neutral", step="Retire or keep"
    )
    return card if card.count else None
