"""The pages and API of the crossing malfunction log."""

from collections.abc import Iterator

from django import forms
from django.db.models import Q
from django.template.loader import render_to_string

from assets.models import Asset, Line
from hazards.log.filters import yes_or_no
from hazards.log.reporting import REPORTERS
from hazards.models.malfunctions import Malfunction
from hazards.occurrences.forms import TimedForm
from hazards.occurrences.malfunctions import (
    REPAIRERS,
    check_correction,
    enter_occurrence,
    record_repair,
    still_to_do,
    train_movement,
)
from hazards.resources.cards import link_to, work
from records.framework import extensions
from records.framework.display import declare_tone
from records.framework.forms import MomentField, RecordForm
from records.framework.listing import Filters, RecordFilter
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.models import Record
from records.roles import STAFF, Role
from records.signed_in import SignedInRequest

declare_tone("good", "repaired")


class MalfunctionForm(TimedForm, RecordForm):
    class Meta:
        model = Malfunction
        fields = [
            "crossing",
            "kind",
            "received_at",
            "reported_by",
            "description",
            "crews_told_at",
            "police_told_at",
            "protection",
            "taken_out_of_service",
            "actions",
            "highway",
            "dot_number",
            "occurrence",
        ]
        help_texts = {"occurrence": "An activation failure enters its own, unless you choose one here."}


class RepairForm(TimedForm):
    repaired_at = MomentField(label="Repaired")
    repair = forms.CharField(label="What was found and done", widget=forms.Textarea({"rows": 3}))
    actions = forms.CharField(
        label="Actions before repair",
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text="Any that the log does not have yet.",
    )


class MalfunctionFilters(Filters):
    line = RecordFilter(label="Line", field_name="crossing__line", queryset=Line.objects.all())
    open = yes_or_no("Open", lambda: Q(repaired_at=None))

    class Meta:
        model = Malfunction
        fields = ["crossing", "kind"]


def save(act: Act, form: MalfunctionForm) -> Malfunction:
    if form.record:
        stored = Malfunction.objects.get(pk=form.record.pk)
        check_correction(form.instance, {name: getattr(stored, name) for name in form.changed_data})
    enter_occurrence(form.instance)
    return form.save()


def _movement(malfunction: Malfunction) -> str:
    return train_movement(malfunction) if malfunction.status == "open" else ""


register(
    Resource(
        model=Malfunction,
        slug="malfunctions",
        section="Hazards",
        intro="Each credible report that a crossing's warning system malfunctioned (49 CFR 234.109).",
        empty="None. Log each credible report as soon as it is received.",
        columns=["received_at", "crossing", "highway", "dot_number", "kind", "status", "repaired_at"],
        values=[
            Value("status", "Status", "status"),
            Value("train_movement", "Train movement", get=_movement),
            Value("still_to_do", "Still to do", "json", still_to_do),
        ],
        facts=["status", *MalfunctionForm.Meta.fields, "repaired_at", "repair"],
        rows=lambda: Malfunction.objects.select_related("crossing__line"),
        rows_are_steady=True,
        filters=MalfunctionFilters,
        search=["crossing__code", "highway", "dot_number", "description"],
        writers=STAFF,
        adders=REPORTERS,
        form=MalfunctionForm,
        save=save,
        # The log must be kept. A report that proves unfounded is closed by recording what was found.
        retirable=False,
        attachments=True,
        actions=[
            Action(
                name="repair",
                label="Record the repair",
                help="If no fault was found, say what was tested.",
                run=record_repair,
                roles=REPAIRERS,
                form=RepairForm,
                signed=True,
                usual_reason="Repaired and tested",
                offered=lambda each: not each.repaired_at,
            )
        ],
    )
)


@extensions.panel(Malfunction, "What the rules require", order=-10)
def requirements(request: SignedInRequest, malfunction: Malfunction) -> str | None:
    context = {"movement": _movement(malfunction), "to_do": still_to_do(malfunction)}
    return render_to_string("hazards/malfunction.html", context) if any(context.values()) else None


@extensions.panel(Asset, "Malfunction log", order=45)
def log_of(request: SignedInRequest, asset: Asset) -> str | None:
    if asset.kind != Asset.Kind.CROSSING:
        return None
    return extensions.related(request, "malfunctions", show=["received_at", "kind", "status"], crossing=asset)


@extensions.buttons
def offer_to_log(
    request: SignedInRequest, resource: Resource, record: Record | None
) -> Iterator[extensions.Link]:
    is_a_crossing = isinstance(record, Asset) and record.kind == Asset.Kind.CROSSING
    if record and is_a_crossing and request.user.holds(*REPORTERS):
        yield extensions.Link("Log a malfunction", f"{link_to('malfunctions')}add/?crossing=%23{record.pk}")


@extensions.card(*STAFF, Role.AUDITOR, order=3)
def unrepaired(request: SignedInRequest) -> extensions.Work | None:
    rows = Malfunction.objects.filter(repaired_at=None).select_related("crossing__line")
    url = link_to("malfunctions", "open=true")
    card = work("Crossing malfunctions not repaired", rows, url, lambda each: each.line, "bad")
    return card if card.count else None
