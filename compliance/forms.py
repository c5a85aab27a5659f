"""The forms of claims, requirements and recommendations."""

from typing import Any

from django import forms

from analyses.kinds import AnalysisKind
from compliance.catalogs import check_requirement
from compliance.models import Claim, Recommendation, Requirement
from compliance.recommendations import circle, in_words
from hazards.log.forms import OneLineForm
from maintenance.judging.catalog import Catalog
from records.errors import Refused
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


def save_claim(act: Act, form: Any) -> Claim:
    # Nothing is posted for a menu in which nothing is chosen, which a model form takes for “leave it”.
    form.instance.analyses, form.instance.procedures = (
        form.cleaned_data[n] for n in ("analyses", "procedures")
    )
    return form.save()


def save_requirement(act: Act, form: Any) -> Requirement:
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


def save_recommendation(act: Act, form: Any) -> Recommendation:
    saved = form.save()
    if ring := circle():
        raise Refused(in_words(ring), field="depends_on")
    return saved
