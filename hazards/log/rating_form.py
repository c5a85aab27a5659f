"""Rates a hazard by choosing a cell of its matrix."""

from collections.abc import Mapping

from django import forms
from django.forms.renderers import BaseRenderer
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from hazards.log.forms import offer_owners
from hazards.models import Hazard, scale_of
from hazards.models.matrices import Matrix, definitions_of
from hazards.risk import Cell
from records.framework.forms import Form


class MatrixWidget(forms.Widget):
    """A radio button in each cell, with what each severity and probability means."""

    matrix: Matrix | None = None
    description = ""

    def render(
        self,
        name: str,
        value: object,
        attrs: Mapping[str, object] | None = None,
        renderer: BaseRenderer | None = None,
    ) -> SafeString:
        scale, meanings = scale_of(self.matrix), definitions_of(self.matrix)
        rows = []
        for probability, label in scale.probabilities.items():
            levels = {Cell(0, s, probability).code: scale.cells[s, probability] for s in scale.severities}
            cells = [(code, level, scale.tone(level)) for code, level in levels.items()]
            rows.append((label, meanings.get(label), cells))
        context = {
            "name": name,
            "id": (attrs or {}).get("id"),
            "description": self.description,
            "chosen": value,
            "severities": [(label, meanings.get(label)) for label in scale.severities.values()],
            "rows": rows,
        }
        return render_to_string("hazards/rating.html", context)


class RateForm(Form):
    rating = forms.CharField(
        widget=MatrixWidget,
        help_text="The cell for the hazard before any new control, such as 1C. "
        "A lower rating than it has now counts once a second person confirms it.",
        error_messages={"required": "Choose a cell of the matrix."},
    )
    owner = forms.CharField(max_length=150, required=False)

    def __init__(self, *args: object, **kwargs: object) -> None:
        super().__init__(*args, **kwargs)  # type: ignore[arg-type]
        hazard: Hazard | None = self.record
        offer_owners(self, "owner")
        if hazard:
            widget = self.fields["rating"].widget
            widget.matrix, widget.description = hazard.matrix_in_force(), hazard.description
            self.initial.update(rating=hazard.initial.code, owner=hazard.owner)
