"""Failure modes, cases and the glossary."""

from django import forms
from django.db import models
from django.db.models import QuerySet, When
from django.db.models import Value as Word
from django.template.loader import render_to_string

from assets.models import Asset, Line
from hazards.findings import rules
from hazards.models import Control, Hazard
from knowledge.exposure.screening import SCREENS
from knowledge.library import considering, modes
from knowledge.models import Case, FailureMode, ModeLink, Term, lines_of
from records.errors import Refused
from records.framework import extensions
from records.framework.display import declare_keys
from records.framework.forms import Form, RecordField, RecordForm, form_for
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.history.signing import why_not_its_author
from records.pages.access import SignedInRequest
from records.roles import Role


class LessonForm(RecordForm):
    screen = forms.ChoiceField(
        label="Screen for",
        required=False,
        choices=[
            ("", "Its open findings only"),
            *sorted(((name, each.looks_for) for name, each in SCREENS.items()), key=lambda c: c[1]),
        ],
    )
    findings = forms.MultipleChoiceField(
        label="Findings that it explains",
        required=False,
        choices=lambda: sorted(((name, rule.label) for name, rule in rules().items()), key=lambda c: c[1]),
    )

    class Meta:
        model = FailureMode
        fields = ["code", *modes.TEXTS]

    def get_initial_for_field(self, field: forms.Field, field_name: str) -> object:
        initial = super().get_initial_for_field(field, field_name)
        return lines_of(initial or "") if field_name == "findings" else initial

    def clean_findings(self) -> str:
        return "\n".join(self.cleaned_data["findings"])


class LineForm(Form):
    line = RecordField(Line.objects.all())


class HazardForm(Form):
    hazard = RecordField(Hazard.objects.all())


def save_lesson(act: Act, form: LessonForm) -> FailureMode:
    if "code" in form.changed_data:
        if FailureMode.objects.filter(code=form.instance.code).exists():
            raise Refused(
                "The library has this short name. Open that failure mode and revise it.", field="code"
            )
        form.instance.revision = modes.draft_of(form.instance.code).revision
    return form.save()


def save_term(act: Act, form: RecordForm) -> Term:
    """A supplied term that the agency rewrites is its own from then on."""
    form.instance.shipped = False
    return form.save()


def _with_status() -> QuerySet[FailureMode]:
    status = models.Case(
        When(approved_at=None, then=Word("draft")),
        When(modes.is_superseded(), then=Word("superseded")),
        default=Word("approved"),
    )
    return FailureMode.objects.annotate(status=status).order_by("status", "title")


def _is_in_force(mode: FailureMode) -> bool:
    return vars(mode)["status"] == "approved"


register(
    Resource(
        model=FailureMode,
        slug="failure-modes",
        section="Hazards",
        intro="How train control fails, from published reports and from your own experience.",
        rows=_with_status,
        columns=["title", "category", "origin", "revision", "status"],
        values=[
            Value("status", "Status", "status"),
            Value("origin", "From", get=lambda mode: "Published reports" if mode.shipped else "This agency"),
        ],
        facts=["status", "origin", "revision", "category", "also_called"],
        search=["code", "title", "category", "also_called"],
        writers=modes.WRITERS,
        form=LessonForm,
        save=save_lesson,
        locked=modes.why_locked,
        attachments=True,
        actions=[
            Action(
                name="start-hazard",
                label="Start a hazard",
                help="It gets the mode's causes, controls and exposed assets. You rate it next.",
                run=considering.start_hazard,
                roles=(Role.SAFETY,),
                form=LineForm,
                needs_version=False,
                offered=_is_in_force,
            ),
            Action(
                name="link",
                label="Link a hazard",
                help="For a hazard in the log that already addresses this failure mode.",
                run=considering.link_hazard,
                roles=(Role.SAFETY,),
                form=HazardForm,
                needs_version=False,
                offered=_is_in_force,
            ),
            Action(
                name="unlink",
                label="Unlink a hazard",
                run=considering.unlink_hazard,
                roles=(Role.SAFETY,),
                form=HazardForm,
                needs_reason=True,
                needs_version=False,
                offered=lambda mode: ModeLink.objects.filter(mode=mode.code).exists(),
            ),
            Action(
                name="revise",
                label="Revise",
                help="It makes a draft of your own, which no supplied revision will replace.",
                run=modes.revise,
                roles=modes.WRITERS,
                needs_version=False,
                offered=_is_in_force,
            ),
            Action(
                name="approve",
                label="Approve",
                run=modes.approve,
                roles=modes.APPROVERS,
                signed=True,
                barred=why_not_its_author,
                bulk=True,
                offered=lambda mode: not mode.approved_at,
            ),
            Action(
                name="withdraw",
                label="Withdraw",
                help="The revision before it, if there is one, is in force again.",
                run=modes.withdraw,
                roles=modes.APPROVERS,
                needs_reason=True,
                offered=lambda mode: mode.approved_at and not mode.shipped,
            ),
        ],
    )
)
register(
    Resource(
        model=Case,
        slug="cases",
        section="Hazards",
        intro="What happened on other railroads, from the published reports.",
        columns=["title", "summary"],
        facts=["source"],
        search=["title", "summary"],
    )
)
register(
    Resource(
        model=Term,
        slug="glossary",
        title="Glossary",
        section="Hazards",
        columns=["name", "also_called", "meaning"],
        search=["name", "also_called", "meaning"],
        writers=modes.WRITERS,
        form=form_for(Term, "name", "also_called", "meaning"),
        save=save_term,
    )
)


@extensions.panel(FailureMode, "How it happens", order=-10)
def account(request: SignedInRequest, mode: FailureMode) -> str:
    lists = {
        name: lines_of(getattr(mode, name))
        for name in ("causes", "caught_by", "missed_by", "rules", "precedents")
    }
    context = lists | {
        "mode": mode,
        "controls": [(Control.Precedence(order).label, title) for order, title in mode.ranked_controls],
        "cases": [case for case in Case.objects.all() if mode.code in lines_of(case.modes)],
    }
    return render_to_string("knowledge/mode.html", context)


@extensions.panel(FailureMode, "Could it happen here?", order=-5)
def exposure(request: SignedInRequest, mode: FailureMode) -> str | None:
    if not _is_in_force(mode):
        return None
    links = list(ModeLink.objects.filter(mode=mode.code, hazard__retired=False).select_related("hazard"))
    lines = [
        (line, [link.hazard for link in links if link.hazard.line_id == line.pk])
        for line in Line.objects.all()
    ]
    return render_to_string(
        "knowledge/mode_lines.html", {"mode": mode, "lines": lines, "method": SCREENS.get(mode.screen)}
    )


@extensions.panel(Case, "What happened", order=-10)
def story(request: SignedInRequest, case: Case) -> str:
    """It links only to published records: an agency's own line may have the same code."""
    line = Line.objects.filter(code=case.line_code, origin=Line.Origin.PUBLISHED).first()
    codes, named = lines_of(case.modes), {mode.code: mode for mode in modes.in_force()}
    context = {
        "case": case,
        "timeline": [entry.partition(": ")[::2] for entry in lines_of(case.timeline)],
        "lessons": lines_of(case.lessons),
        "modes": [named[code] for code in codes if code in named],
        "records": line
        and [
            line,
            *Asset.objects.filter(line=line, code__in=lines_of(case.assets)),
            *Hazard.objects.filter(line=line, modes__mode__in=codes, modes__retired=False).distinct(),
        ],
    }
    return render_to_string("knowledge/case.html", context)


declare_keys(FailureMode, "findings", "screen")
