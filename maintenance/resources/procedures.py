"""Procedures, their measurements, and where and by whom they are applied."""

from collections.abc import Sequence

from django import forms
from django.http import HttpRequest
from django.template.loader import render_to_string

from assets.models import Kind
from assets.models.types import EquipmentType
from maintenance import supplied
from maintenance.entry.forms import procedure_choices
from maintenance.judging import catalog
from maintenance.judging.catalog import locked
from maintenance.judging.verdicts import limits_in_words
from maintenance.models import Assignment, Crew, Measurement, Procedure
from records.errors import Refused
from records.framework import extensions
from records.framework.display import declare_keys, declare_wording
from records.framework.editing import lock, touch
from records.framework.forms import RecordForm, form_for
from records.framework.resource import Action, Resource, Value, register
from records.framework.spelling import american
from records.history.acts import Act
from records.models import Record
from records.roles import Role
from records.signed_in import SignedInRequest

ENGINEER = (Role.ENGINEER,)


def _editable(model: type[Record], *fixed: str) -> list[str]:
    return [f.name for f in model._meta.fields if f.editable and f.name not in ("id", *fixed)]


def save_procedure(act: Act, form: RecordForm) -> Procedure:
    if form.record and "code" in form.changed_data:
        raise Refused("A procedure keeps its code.", field="code")
    return form.save()


def save_measurement(act: Act, form: RecordForm) -> Measurement:
    """Counts a new version of the draft, so that nobody approves limits that they have not seen."""
    if form.record and "procedure" in form.changed_data:
        raise Refused("A measurement stays with its procedure.", field="procedure")
    procedure = lock(form.cleaned_data["procedure"])
    if reason := locked(procedure):
        raise Refused(reason, field="procedure")
    touch(procedure)
    return form.save()


def remove_measurement(act: Act, step: Measurement) -> Procedure:
    """Not the usual Retire, whose Restore could bring it back into an approved revision."""
    procedure = lock(step.procedure)
    if reason := locked(procedure):
        raise Refused(reason)
    touch(procedure)
    step.retired = True
    step.save(update_fields=["retired"])
    return procedure


def _several(label: str, choices: Sequence[tuple[str, object]]) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=label, choices=choices, required=False, widget=forms.CheckboxSelectMultiple
    )


class ProcedureForm(RecordForm):
    also_kinds = _several("Also for these kinds", Kind.choices)
    for_types = _several("Applies by itself to these types", EquipmentType.choices)
    except_types = _several("Does not apply to these types", EquipmentType.choices)
    retest_events = forms.MultipleChoiceField(
        label="Retest only when",
        choices=Procedure.Event.choices,
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="With none chosen, any change calls for the retest.",
    )

    class Meta:
        model = Procedure
        fields = _editable(Procedure, "revision", "federal", "approved_at")


class AssignmentForm(RecordForm):
    procedure = forms.ChoiceField(choices=procedure_choices)

    class Meta:
        model = Assignment
        fields = ["line", "procedure", "asset"]


def save_assignment(act: Act, form: RecordForm) -> Assignment:
    code, asset = form.cleaned_data["procedure"], form.cleaned_data["asset"]
    form.instance.procedure = catalog.assignable(catalog.Catalog(), code, asset)
    return form.save()


register(
    Resource(
        model=Procedure,
        slug="procedures",
        section="Tests",
        intro="An engineer drafts a revision and someone else approves it. Old records keep their own.",
        columns=["label", "title", "status", "asset_kind", "period", "automatic"],
        values=[
            Value("status", "Status", "status", lambda each: "approved" if each.approved_at else "draft"),
            Value("period", "Interval"),
        ],
        filters=["asset_kind", "federal"],
        search=["code", "title"],
        writers=ENGINEER,
        form=ProcedureForm,
        save=save_procedure,
        locked=locked,
        actions=[
            Action(name="revise", label="Revise", run=catalog.revise, roles=ENGINEER, offered=locked),
            Action(
                name="draft-supplied",
                label="Revise to match the supplied one",
                help="Makes a draft that says what Railcase's own revision says. Someone else approves it.",
                run=supplied.draft_supplied,
                roles=ENGINEER,
                offered=lambda each: (
                    each.approved_at and not each.edition and supplied.differences_from_supplied(each)
                ),
            ),
            Action(
                name="approve",
                label="Approve",
                run=catalog.approve,
                roles=catalog.APPROVERS,
                signed=True,
                barred=catalog.why_not_approve,
                offered=lambda procedure: not procedure.approved_at,
            ),
        ],
    )
)
register(
    Resource(
        model=Measurement,
        slug="measurements",
        rows=lambda: Measurement.objects.select_related("procedure"),
        rows_are_steady=True,
        columns=["title", "name", "unit", "limits", "only_when", "procedure"],
        values=[Value("limits", "Limits", get=limits_in_words)],
        filters=["procedure"],
        writers=ENGINEER,
        form=form_for(Measurement, *_editable(Measurement)),
        save=save_measurement,
        locked=lambda step: locked(step.procedure),
        retirable=False,
        parent="procedure",
        actions=[
            Action(
                name="remove",
                label="Remove",
                run=remove_measurement,
                roles=ENGINEER,
                offered=lambda step: not step.procedure.approved_at,
            )
        ],
    )
)
register(
    Resource(
        model=Assignment,
        slug="assignments",
        section="Tests",
        intro="Applies a procedure to one asset, or to all of its kind on a line.",
        columns=["procedure", "line", "asset"],
        writers=ENGINEER,
        form=AssignmentForm,
        save=save_assignment,
    )
)
register(
    Resource(
        model=Crew,
        slug="crews",
        empty="None yet. An engineer adds each crew with its rooms, which gives it a work list.",
        section="Tests",
        columns=["name", "locations"],
        filters=["locations"],
        search=["name"],
        writers=ENGINEER,
        form=form_for(Crew, "name", "locations"),
    )
)


@extensions.panel(Procedure, "How it differs from the supplied revision", order=5)
def differences(request: HttpRequest, procedure: Procedure) -> str | None:
    found = supplied.differences_from_supplied(procedure)
    return render_to_string("maintenance/differences.html", {"found": found}) if found else None


@extensions.panel(Procedure, "Measurements")
def measurements(request: SignedInRequest, procedure: Procedure) -> str:
    return extensions.related(request, "measurements", add=not procedure.approved_at, procedure=procedure)


declare_keys(Measurement, "name", "only_when", "percent_of", "not_under", "one_of")
declare_wording(Measurement, "title", american)
