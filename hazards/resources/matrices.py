"""The pages and API of risk matrices."""

from typing import Any

from django import forms
from django.template.loader import render_to_string

from assets.models import Line
from hazards.matrices import approval
from hazards.matrices.heat_map import grid
from hazards.models import Adoption, Matrix
from hazards.risk import PARTS
from records.framework import extensions
from records.framework.display import declare_tone
from records.framework.forms import Form, RecordField, RecordForm, form_for
from records.framework.resource import Action, Resource, Value, register
from records.history.acts import Act
from records.history.signing import why_not_its_author
from records.roles import Role
from records.signed_in import SignedInRequest

# Words that agencies often give their levels. Any other is drawn with the neutral ring.
declare_tone("bad", "intolerable", "unacceptable", "extreme", "very_high")
declare_tone("warn", "undesirable", "moderate", "tolerable")
declare_tone("good", "acceptable", "negligible")


class ReviseForm(Form):
    code = forms.CharField(
        label="Name", max_length=60, required=False, help_text="Blank makes the next revision of this one."
    )


class AdoptForm(Form):
    line = RecordField(Line.objects.all())


def save(act: Act, form: RecordForm) -> Matrix:
    approval.check_name(form.instance)
    return form.save()


def load_lines(found: list[Any]) -> None:
    adopted = {each.line_id: each.matrix_id for each in Adoption.objects.all()}
    lines = list(Line.objects.all())
    for matrix in found:
        otherwise = matrix.pk if matrix.is_standard else None
        matrix.lines = [line for line in lines if adopted.get(line.pk, otherwise) == matrix.pk]


register(
    Resource(
        model=Matrix,
        slug="matrices",
        title="Matrix definitions",
        section="Hazards",
        intro="A hazard keeps the revision that it was rated on. To tailor a matrix, open it and revise it.",
        columns=["label", "status", "lines", "source"],
        values=[
            Value("status", "Status", "status", lambda each: "approved" if each.approved_at else "draft"),
            Value("lines", "Adopted on", "records"),
        ],
        facts=["status", "lines", "levels", "definitions", "source"],
        prepare=load_lines,
        history=lambda matrix: [matrix.adoptions.all()],
        writers=(Role.SAFETY,),
        form=form_for(Matrix, "code", *PARTS, "definitions", "source"),
        save=save,
        locked=approval.why_locked,
        attachments=True,
        actions=[
            Action(name="revise", label="Revise", run=approval.revise, roles=(Role.SAFETY,), form=ReviseForm),
            Action(
                name="approve",
                label="Approve",
                run=approval.approve,
                roles=(Role.MANAGER,),
                signed=True,
                barred=why_not_its_author,
                offered=lambda each: not each.approved_at,
            ),
            Action(
                name="adopt",
                label="Adopt on a line",
                help="New ratings on the line use it. No earlier rating changes.",
                run=approval.adopt,
                roles=(Role.MANAGER,),
                form=AdoptForm,
                signed=True,
                offered=lambda each: each.approved_at,
            ),
        ],
    )
)


@extensions.panel(Matrix, "Cells")
def cells(request: SignedInRequest, matrix: Matrix) -> str:
    return render_to_string("hazards/grid.html", {"grid": grid(matrix, {})})
