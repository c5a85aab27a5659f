"""Exemptions from a test, and intervals that FRA has approved."""

from django import forms

from maintenance import exemptions
from maintenance.entry.forms import procedure_choices
from maintenance.judging.catalog import APPROVERS, Catalog
from maintenance.models import Exemption
from records.framework.forms import RecordForm
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.models import Record


class ExemptionForm(RecordForm):
    procedure = forms.ChoiceField(choices=procedure_choices)

    class Meta:
        model = Exemption
        fields = ["line", "procedure", "asset", "interval", "counting", "reference", "until"]


def save_exemption(act: Act, form: RecordForm) -> Record:
    code, asset = form.cleaned_data["procedure"], form.cleaned_data["asset"]
    form.instance.procedure = exemptions.exemptable(Catalog(), code, asset)
    return form.save()


register(
    Resource(
        model=Exemption,
        slug="exemptions",
        title="Exemptions",
        section="Tests",
        intro="Each excuses a test or gives it another interval, once a second person approves it.",
        empty="None. Add one where a test does not apply, or FRA has approved another interval.",
        rows=lambda: Exemption.objects.select_related("line", "asset"),
        rows_are_steady=True,
        columns=["procedure", "line", "asset", "period", "status", "reference", "until"],
        values=[Value("status", "Status", "status", exemptions.status_of), Value("period", "Interval")],
        filters=["line", "asset"],
        search=["procedure", "reference"],
        writers=APPROVERS,
        form=ExemptionForm,
        save=save_exemption,
        locked=exemptions.locked,
        attachments=True,
        actions=[
            Action(
                name="approve",
                label="Approve",
                run=exemptions.approve,
                roles=APPROVERS,
                signed=True,
                barred=exemptions.why_not_approve,
                offered=lambda each: not each.approved_at,
            ),
            Action(
                name="withdraw",
                label="Withdraw",
                help="The test is required again from now, at its usual interval.",
                run=exemptions.withdraw,
                roles=APPROVERS,
                needs_reason=True,
                offered=lambda each: exemptions.status_of(each) == "approved",
            ),
        ],
    )
)
