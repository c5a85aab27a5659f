"""The pages and API of the calendar of recurring duties."""

from collections import Counter
from collections.abc import Iterator

from django import forms
from django.db.models import QuerySet
from django.utils.html import format_html, format_html_join

from assets.models import Line
from compliance.duties.federal import adopt, check_against_the_law, federal_duties, not_on_calendar
from compliance.duties.schedule import calendar, next_due, record_done, with_submissions, withdraw
from compliance.models import RecurringDuty, Submission
from hazards.log.owners import may_own, owned_by
from hazards.occurrences.ordering import place_among
from hazards.resources.cards import OVERSEERS, SHOWN, link_to
from hazards.risk import DECIDERS
from records.errors import Refused
from records.framework import extensions
from records.framework.forms import DateField, Form, RecordField, RecordForm
from records.framework.listing import Filters
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.roles import STAFF, Role
from records.signed_in import SignedInRequest


class DutyForm(RecordForm):
    class Meta:
        model = RecurringDuty
        fields = [
            "line",
            "title",
            "citation",
            "owner",
            "months",
            "counting",
            "first_due",
            "recipient",
            "asset",
            "content",
        ]


class AdoptForm(Form):
    line = RecordField(Line.objects.all())
    duty = forms.ChoiceField(
        choices=[
            (key, f"{each.regime}: {each.title}, {each.citation}") for key, each in federal_duties().items()
        ]
    )
    owner = forms.CharField(max_length=150, help_text="A user name or full name gets its notices.")
    first_due = DateField(
        label="Next due",
        required=False,
        help_text="Blank means the next date that the law sets. Where it sets none, the status is unknown "
        "until you give this, or record when it was last done.",
    )


class DoneForm(Form):
    sent_on = DateField(
        label="Done or sent", help_text="It answers the earliest deadline that is not yet met."
    )
    recipient = forms.CharField(max_length=200, required=False, help_text="Blank means the duty's own.")
    content = forms.CharField(
        label="What was done or sent",
        widget=forms.Textarea({"rows": 3}),
        help_text="Attach a copy to this entry afterward.",
    )


class DutyFilters(Filters):
    class Meta:
        model = RecurringDuty
        fields = ["line", "asset"]

    def filter_queryset(self, queryset: QuerySet[RecurringDuty]) -> QuerySet[RecurringDuty]:
        rows = super().filter_queryset(queryset)
        return rows.order_by(place_among(each.duty.pk for each in calendar(rows)))


def save(act: Act, form: DutyForm) -> RecurringDuty:
    if form.record and form.record.federal and {"line", "asset"} & set(form.changed_data):
        raise Refused("A federal duty stays with its line and crossing. Add another instead.", field="line")
    if {"months", "counting", "first_due"} & set(form.changed_data):
        check_against_the_law(form.instance)
    return form.save()


def unconfirmed(duty: RecurringDuty) -> str:
    return federal_duties()[duty.federal].unconfirmed if duty.federal in federal_duties() else ""


register(
    Resource(
        model=RecurringDuty,
        slug="duties",
        title="Calendar of duties",
        section="Compliance",
        intro="Reports, reviews and updates that recur, by law or by your own rules. Overdue comes first.",
        empty="None. Add the federal duties that bind each line, and any of your own.",
        columns=["label", "line", "status", "due", "owner", "citation"],
        values=[
            Value("status", "Status", "status", lambda each: next_due(each).status),
            Value("due", "Next due", "date", lambda each: next_due(each).due),
            Value("next", "What is next", get=lambda each: next_due(each).what),
            Value("unconfirmed", "Not confirmed from the text", get=unconfirmed),
        ],
        facts=[
            "status",
            "due",
            "next",
            *(name for name in DutyForm.Meta.fields if name != "title"),
            "unconfirmed",
        ],
        rows=with_submissions,
        filters=DutyFilters,
        search=["title", "citation", "asset__code"],
        history=lambda each: [Submission.everything.filter(duty=each)],
        writers=DECIDERS,
        form=DutyForm,
        save=save,
        attachments=True,
        actions=[
            Action(
                name="adopt",
                label="Add a federal duty",
                run=adopt,
                roles=DECIDERS,
                form=AdoptForm,
                on_list=True,
            ),
            Action(
                name="done",
                label="Record it as done",
                help="Its owner, a safety officer or a manager may do this.",
                run=record_done,
                roles=STAFF,
                form=DoneForm,
            ),
        ],
    )
)
register(
    Resource(
        model=Submission,
        slug="submissions",
        empty="None. Record one from its duty's page.",
        columns=["due_on", "duty", "sent_on", "status", "recipient", "content"],
        values=[Value("status", "Status", "status")],
        rows=lambda: Submission.objects.select_related("duty__line", "duty__asset"),
        rows_are_steady=True,
        filters=["duty"],
        attachments=True,
        actions=[
            Action(
                name="retire",
                label="Retire",
                help="Its deadline is then open again.",
                run=withdraw,
                roles=DECIDERS,
                needs_reason=True,
            )
        ],
    )
)


@extensions.buttons
def to_what_is_lacking(
    request: SignedInRequest, resource: Resource, record: object
) -> Iterator[extensions.Link]:
    if resource.model is RecurringDuty and record is None and request.user.holds(*DECIDERS):
        for line, count in Counter(line for line, _ in not_on_calendar()).items():
            yield extensions.Link(f"Federal duties not added on {line}: {count}", line.get_absolute_url())


@extensions.panel(RecurringDuty, "What was done or sent")
def submissions(request: SignedInRequest, duty: RecurringDuty) -> str:
    return extensions.related(request, "submissions", duty=duty)


@extensions.panel(Line, "Federal duties to add", order=80)
def lacking(request: SignedInRequest, line: Line) -> str | None:
    items = [
        (
            f"{link_to('duties')}adopt/?line=%23{line.pk}&duty={duty.key}",
            duty.title,
            duty.citation,
            duty.applies_to,
        )
        for on, duty in not_on_calendar()
        if on == line
    ]
    if not (items and request.user.holds(*DECIDERS)):
        return None
    return format_html("<ul>{}</ul>", format_html_join("", '<li><a href="{}">{}</a>, {}. {}</li>', items))


@extensions.card(*STAFF, Role.AUDITOR, order=4)
def coming_due(request: SignedInRequest) -> extensions.Work | None:
    if not (request.user.holds(*OVERSEERS) or may_own(request.user, RecurringDuty)):
        return None
    rows = with_submissions()
    if not request.user.holds(*OVERSEERS):
        rows = rows.filter(owned_by(request.user))
    waiting = [each for each in calendar(rows) if each.status != "ok"]
    if not waiting:
        return None
    items = [
        extensions.Task(
            str(each.duty), each.duty.get_absolute_url(), "" if each.due else "date unknown", due=each.due
        )
        for each in waiting[:SHOWN]
    ]
    tone = "bad" if waiting[0].days_late else "warn"
    return extensions.Work("Recurring duties due", len(waiting), link_to("duties"), items, tone)
