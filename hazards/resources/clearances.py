"""The pages and API of clearances, and where they show on other pages."""

from collections import defaultdict

import django_filters
from django.db.models import Count, F, QuerySet, Window
from django.db.models.functions import RowNumber
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html, format_html_join

from assets.models import Line
from assets.wording import with_names_in_words
from hazards.clearances.deciding import REVIEWERS, confirm, reject, why_not_theirs
from hazards.clearances.queue import review, to_review
from hazards.models.clearances import OVERTAKEN, Clearance, Improvement, made_by_then, unconfirmed
from records.django_internals.subqueries import given_id, given_ids, prepared_list
from records.framework import display, extensions
from records.framework.listing import Filters, RecordFilter
from records.framework.resource import Action, Resource, Value, register
from records.models import Record
from records.models.base import load_about
from records.roles import Role
from records.signed_in import SignedInRequest

SHOWN = 5
IN_FULL = 100


class ClearanceFilters(Filters):
    status = django_filters.ChoiceFilter(
        "shown_status", label="Status", choices=[*Clearance.Status.choices, (OVERTAKEN, "Overtaken")]
    )
    line = RecordFilter(label="Line", queryset=Line.objects.all(), method="on_line")

    def on_line(self, clearances: QuerySet[Clearance], name: str, line: Line) -> QuerySet[Clearance]:
        return clearances.filter(pk__in=Improvement.objects.filter(line=line).values("clearance"))


def summarize(clearances: list[Clearance]) -> None:
    """Each gets `effects`: its first few improvements in words, and how many more there are."""
    words, more = defaultdict(list), {}
    for each in prepared_list(_first_improvements, [clearance.pk for clearance in clearances]):
        words[each.clearance_id].append(str(each))
        left = vars(each)["total"] - SHOWN
        more[each.clearance_id] = [f"and {left:,} more"] if left > 0 else []
    for clearance in clearances:
        clearance.effects = "; ".join([*words[clearance.pk], *more.get(clearance.pk, [])])


def _first_improvements() -> QuerySet[Improvement]:
    ranked = Improvement.objects.filter(clearance__in=given_ids()).annotate(
        place=Window(RowNumber(), partition_by=F("clearance"), order_by="pk"),
        total=Window(Count("pk"), partition_by=F("clearance")),
    )
    return ranked.filter(place__lte=SHOWN)


def _waits(clearance: Clearance) -> bool:
    return clearance.status_then == Clearance.Status.WAITING


register(
    Resource(
        model=Clearance,
        slug="clearances",
        intro="Each is a change that made bad news go away with no new measurement.",
        empty="None yet. One is left when an edit, rather than a measurement, makes bad news go away.",
        rows=made_by_then,
        rows_are_steady=True,
        prepare=summarize,
        columns=["label", "status", "by", "at", "why", "effects"],
        facts=["by", "at", "why", "decided_by", "decided_at"],
        values=[
            Value(
                "status", "Status", "status", lambda clearance: clearance.status_then, order="shown_status"
            ),
            Value("effects", "Effects"),
        ],
        badge=lambda clearance: clearance.status_then,
        hidden=["revision", "revisions"],
        filters=ClearanceFilters,
        history=lambda clearance: [clearance.improvements.all()],
        actions=[
            Action(
                name="confirm",
                label="Confirm",
                help="You agree that the change is true, and that the bad news is rightly gone. "
                "If a command made it, you also sign that you did not run that command.",
                run=confirm,
                roles=REVIEWERS,
                signed=True,
                bulk=True,
                offered=_waits,
                barred=why_not_theirs,
            ),
            Action(
                name="reject",
                label="Reject",
                help="The bad news stands until its inputs change again. The change stays on record, "
                "but a record that was retired with its bad news is restored.",
                run=reject,
                roles=REVIEWERS,
                signed=True,
                bulk=True,
                offered=_waits,
            ),
        ],
    )
)
register(
    Resource(
        model=Improvement,
        slug="improvements",
        title="Effects of clearances",
        columns=["name", "before", "after", "clearance", "line"],
        facts=["about", "before", "after", "told_before", "told_after", "clearance", "line", "overtaken_at"],
        values=[
            Value("about", "Subject", "record"),
            Value("before", "Before", "status"),
            Value("after", "After", "status"),
        ],
        prepare=load_about,
        hidden=["weight"],
        filters=["clearance", "line", "asset"],
    )
)
extensions.menu("Hazards", "Review queue", "review-queue", order=51)
extensions.menu("Hazards", "Checks and limits", "checks", order=70)
display.declare_tone("good", "confirmed")
display.declare_tone("neutral", OVERTAKEN)
display.declare_tone("bad", "in_service_with_an_open_finding")


@extensions.panel(Clearance, "The change and its effects", order=-10)
def side_by_side(request: SignedInRequest, clearance: Clearance) -> str:
    return render_to_string("hazards/clearance.html", {"review": review(clearance, request.user, IN_FULL)})


def _unconfirmed_of(table: str) -> QuerySet[Improvement]:
    return unconfirmed().filter(about_table=table, about_id=given_id()).select_related("clearance")[:IN_FULL]


@extensions.panel(Record, "Not yet confirmed", order=-90)
def not_yet_confirmed(request: SignedInRequest, record: Record) -> str | None:
    held = prepared_list(_unconfirmed_of, [record.pk], record._meta.db_table)
    notes = [
        (display.status(each.clearance.status_then), display.link(each.clearance), each) for each in held
    ]
    if not notes:
        return None
    return format_html(
        '<ul class="reasons">{}</ul><p class="muted">Nothing rests on this until a second person agrees.</p>',
        format_html_join("", "<li>{} Clearance {}. {}.</li>", notes),
    )


@extensions.card(*REVIEWERS, Role.AUDITOR, order=6)
def waiting(request: SignedInRequest) -> extensions.Work:
    first = list(to_review().annotate(total=Window(Count("pk")))[:SHOWN])
    items = [extensions.Link(str(each), each.get_absolute_url(), each.why) for each in first]
    return extensions.Work(
        "Clearances to review", first[0].total if first else 0, reverse("review-queue"), items, step="Review"
    )


display.declare_wording(Improvement, "told_before", with_names_in_words)
display.declare_wording(Improvement, "told_after", with_names_in_words)
