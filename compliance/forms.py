"""The forms of claims, requirements and recommendations."""

from django import forms
from django.utils.text import capfirst

from analyses.kinds import AnalysisKind
from compliance.catalogs import check_requirement
from compliance.models import Claim, Recommendation, Requirement, Step
from compliance.recommendations import circle, in_words
from compliance.terms import KINDS
from hazards.log.categories import names as category_names
from hazards.log.forms import OneLineForm, offer_owners
from maintenance.judging.catalog import Catalog
from records.errors import Refused
from records.framework.forms import RecordForm
from records.history.acts import Act


def followed_procedures() -> dict[str, str]:
    """Those that the due list follows. An adjustment counts under the test whose baseline it sets."""
    catalogue = Catalog()
    return {
        code: f"{code} {p.title}" for code, p in catalogue.current.items() if catalogue.family(code) == code
    }


class ClaimForm(OneLineForm):
    analyses = forms.MultipleChoiceField(
        choices=AnalysisKind.choices,
        required=False,
        help_text="The line's latest run of each must pass and be current.",
    )
    procedures = forms.MultipleChoiceField(
        label="Tests",
        choices=followed_procedures,
        required=False,
        help_text="Every asset on the line that needs one must have a pass that is in date.",
    )

    class Meta:
        model = Claim
        fields = [
            "system",
            "requirement",
            "claim",
            "means",
            "analyses",
            "procedures",
            "documents",
            "hazards",
            "findings",
        ]


def save_claim(act: Act, form: RecordForm) -> Claim:
    # Nothing is posted for a menu in which nothing is chosen, which a model form takes for “leave it”.
    form.instance.analyses, form.instance.procedures = (
        form.cleaned_data[n] for n in ("analyses", "procedures")
    )
    return form.save()


class RequirementForm(RecordForm):
    analyses = forms.MultipleChoiceField(
        label="Analyses that bear on it", choices=AnalysisKind.choices, required=False
    )
    procedures = forms.MultipleChoiceField(
        label="Tests that bear on it", choices=followed_procedures, required=False
    )
    categories = forms.MultipleChoiceField(
        label="Hazard categories that bear on it",
        choices=lambda: {name: capfirst(name) for name in category_names()},
        required=False,
        help_text="Their open findings, grave hazards and accidents count against a claim.",
    )
    covers = forms.MultipleChoiceField(
        label="It must cover every",
        choices={kind: capfirst(label) for kind, label in KINDS.items()},
        required=False,
    )

    class Meta:
        model = Requirement
        fields = ["catalogue", "code", "text", "analyses", "procedures", "categories", "documents", "covers"]


def save_requirement(act: Act, form: RequirementForm) -> Requirement:
    for name in ("analyses", "procedures", "categories", "covers"):
        setattr(form.instance, name, form.cleaned_data[name])
    if form.has_changed():
        check_requirement(form.instance, None)
    return form.save()


class RecommendationForm(OneLineForm):
    class Meta:
        model = Recommendation
        fields = [
            "line",
            "code",
            "title",
            "addressee",
            "source",
            "actions",
            "responsible",
            "due",
            "approved_on",
            "emergency",
            "progress",
            "depends_on",
            "hazards",
            "findings",
        ]

    def __init__(self, *args: object, **kwargs: object) -> None:
        super().__init__(*args, **kwargs)
        offer_owners(self, "responsible")


class StepForm(RecordForm):
    class Meta:
        model = Step
        fields = ["recommendation", "title", "responsible", "due", "done_on", "note"]

    def __init__(self, *args: object, **kwargs: object) -> None:
        super().__init__(*args, **kwargs)
        offer_owners(self, "responsible")


def save_recommendation(act: Act, form: RecordForm) -> Recommendation:
    saved = form.save()
    if ring := circle():
        raise Refused(in_words(ring), field="depends_on")
    return saved
