"""Braking models, scenarios, measured stops, design rates and data files."""

from typing import Any

from django import forms
from django.core.files import File
from django.utils.html import format_html, format_html_join

from analyses.approvals import approve_model, withdraw
from analyses.data_files import add_data_file
from analyses.jobs import queue_analysis
from analyses.kinds import AnalysisKind
from analyses.models import BrakingModel, DataFile, DesignRate, MeasuredStop, ModelApproval
from analyses.runs import RUNNERS
from assets.models import Asset, Kind
from calculations.braking.model import fitted_note
from hazards.models import Finding
from records.framework import extensions
from records.framework.display import declare_keys
from records.framework.forms import Form, RecordField, RecordForm, form_for
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.history.signing import why_not_its_author
from records.models import Job
from records.pages.access import SignedInRequest
from records.roles import Role

ENGINEERS = (Role.ENGINEER,)
WITHDRAW = Action(
    name="withdraw",
    label="Withdraw",
    run=withdraw,
    roles=(Role.SAFETY,),
    signed=True,
    barred=why_not_its_author,
    help="Later runs will leave it out. Whoever added it may not sign this.",
)
BLANK_MODEL = """\
brake_rate_mphps =
recognition_s =
response_s =
mode_change_s =
dead_time_s =
build_up_s =
overhang_ft = 0
block_entry_acceleration = true

[[speed]]
authorized_mph =
entry_mph =
acceleration_mphps =
"""


class ModelForm(RecordForm):
    definition = forms.CharField(
        widget=forms.Textarea({"rows": 20, "spellcheck": "false"}),
        initial=BLANK_MODEL,
        help_text="In TOML, with a [[speed]] table for each authorized speed.",
    )

    class Meta:
        model = BrakingModel
        fields = ["fleet", "definition", "source"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Revisions are numbered within a fleet.
        self.fields["fleet"].disabled = bool(self.instance.pk)


def revise(act: Act, model: BrakingModel) -> BrakingModel:
    return BrakingModel.objects.create(fleet=model.fleet, definition=model.definition)


def _mark_in_service(models: list[Any]) -> None:
    latest = dict(ModelApproval.objects.values_list("model__fleet", "model"))
    for model in models:
        replaced = model.standing != BrakingModel.Standing.DRAFT and latest.get(model.fleet_id) != model.pk
        model.status = "superseded" if replaced else "draft" if model.standing == "draft" else "in service"


def _is_draft(model: BrakingModel) -> bool:
    return model.standing == BrakingModel.Standing.DRAFT


MODELS = register(
    Resource(
        model=BrakingModel,
        slug="braking-models",
        section="Analyses",
        intro="Only an approved model raises and closes findings. It is replaced, never edited.",
        empty="None yet. An engineer adds one for each fleet, and a safety officer approves it.",
        columns=["label", "status", "standing", "rate", "fleet"],
        values=[
            Value("status", "Status", "status"),
            Value("rate", "Brake rate (mph/s)", "number", lambda model: model.parameters.brake_rate_mphps),
        ],
        prepare=_mark_in_service,
        rows=lambda: BrakingModel.objects.select_related("fleet"),
        facts=["status", "standing", "fleet", "revision", "source"],
        filters=["fleet", "standing"],
        writers=ENGINEERS,
        form=ModelForm,
        attachments=True,
        locked=lambda model: (
            None if _is_draft(model) else "An approved model is not changed. Add a revision."
        ),
        actions=[
            Action(
                name="approve",
                label="Approve",
                run=approve_model,
                roles=(Role.SAFETY,),
                signed=True,
                barred=why_not_its_author,
                offered=_is_draft,
            ),
            Action(name="revise", label="Start a revision", run=revise, roles=ENGINEERS, needs_version=False),
        ],
    )
)


@extensions.panel(BrakingModel, "Definition", order=10)
def definition_panel(request: SignedInRequest, model: BrakingModel) -> str:
    return format_html(
        '<pre class="scroll">{}</pre><p class="muted">{}</p>',
        model.definition,
        fitted_note([model.parameters]),
    )


@extensions.card(Role.SAFETY)
def drafts(request: SignedInRequest) -> extensions.Work | None:
    waiting = BrakingModel.objects.filter(standing=BrakingModel.Standing.DRAFT).select_related("fleet")
    links = [extensions.Link(str(model), MODELS.url("detail", model.pk)) for model in waiting]
    url = f"{MODELS.url()}?standing=draft"
    return (
        extensions.Work("Braking models to approve", len(links), url, links[:5], "neutral", step="Approve")
        if links
        else None
    )


register(
    Resource(
        model=MeasuredStop,
        slug="measured-stops",
        filters=["fleet"],
        adders=ENGINEERS,
        retirable=False,
        columns=["label", "fleet", "authorized_mph", "entry_mph", "distance_ft"],
        actions=[WITHDRAW],
        empty="None yet. A stop that outruns the fleet's model keeps its blocks from passing.",
        rows=lambda: MeasuredStop.objects.select_related("fleet"),
        form=form_for(
            MeasuredStop, "fleet", "name", "authorized_mph", "entry_mph", "grade_pct", "distance_ft", "source"
        ),
    )
)
register(
    Resource(
        model=DesignRate,
        slug="design-rates",
        section="Analyses",
        title="Design brake rates",
        filters=["fleet"],
        columns=["label", "fleet", "source"],
        adders=ENGINEERS,
        retirable=False,
        actions=[WITHDRAW],
        empty="None yet. Approving a braking model adds its rate.",
        form=form_for(DesignRate, "fleet", "rate_mphps", "source"),
    )
)


@extensions.panel(DesignRate, "Models that assume this rate")
def assuming_panel(request: SignedInRequest, rate: DesignRate) -> str:
    models = [
        m
        for m in BrakingModel.objects.filter(fleet=rate.fleet)
        if m.parameters.brake_rate_mphps == rate.rate_mphps
    ]
    return format_html_join("", '<p><a href="{}">{}</a></p>', ((m.get_absolute_url(), m) for m in models))


@extensions.panel(Finding, "Braking models that must account for it")
def timer_panel(request: SignedInRequest, finding: Finding) -> str | None:
    if finding.rule != "timer_extension" or not finding.asset or finding.asset.kind != Kind.FLEET:
        return None
    return extensions.related(request, "braking-models", fleet=finding.asset)


class UploadForm(Form):
    fleet = RecordField(Asset.objects.filter(kind=Kind.FLEET))
    service = forms.ChoiceField(
        label="For", choices=[(s.value, s.label) for s in (AnalysisKind.BRAKE_TESTS, AnalysisKind.RECORDER)]
    )
    file = forms.FileField()


def upload(act: Act, fleet: Asset, service: str, file: "File[bytes]") -> Job:
    add_data_file(act, fleet, service, file)
    return queue_analysis(act.user, fleet.line, service)


register(
    Resource(
        model=DataFile,
        slug="data-files",
        section="Analyses",
        title="Brake tests and recorder logs",
        columns=["label", "service", "fleet", "ends_at"],
        filters=["fleet", "service"],
        retirable=False,
        empty="None yet. Choose Add a file.",
        actions=[
            Action(
                name="upload", label="Add a file", run=upload, roles=RUNNERS, form=UploadForm, on_list=True
            ),
            WITHDRAW,
        ],
    )
)


def _fleet_panel(slug: str, title: str) -> None:
    @extensions.panel(Asset, title)
    def related(request: SignedInRequest, asset: Asset) -> str | None:
        return extensions.related(request, slug, add=True, fleet=asset) if asset.kind == Kind.FLEET else None


_fleet_panel("braking-models", "Braking models")
_fleet_panel("measured-stops", "Measured stops")
_fleet_panel("cant-approvals", "Cant deficiency approvals")


declare_keys(BrakingModel, "definition")
