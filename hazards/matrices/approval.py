"""An agency's own risk matrix is drafted, approved by a second person, then adopted line by line."""

from django.db.models import Max
from django.utils import timezone

from assets.models import Line
from hazards.models import Adoption, Matrix, matrix_of
from hazards.risk import PARTS, shipped, shipped_definitions
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.roles import Role


def why_locked(matrix: Matrix) -> str | None:
    return "An approved matrix never changes. Revise it." if matrix.approved_at else None


def check_name(matrix: Matrix) -> None:
    if matrix.code.casefold() == shipped()["code"].casefold():
        raise Refused("That is the standard's name. Give a tailored matrix a name of its own.", field="code")


def revise(act: Act, matrix: Matrix, code: str = "") -> Matrix:
    """A draft copy: the next revision, or the first under a new name."""
    act.require(Role.SAFETY)
    draft = Matrix(code=code or matrix.code, **{part: getattr(matrix, part) for part in PARTS})
    check_name(draft)
    draft.revision = Matrix.objects.filter(code=draft.code).aggregate(n=Max("revision", default=0))["n"] + 1
    draft.source = f"Based on {matrix}."
    draft.definitions = shipped_definitions() if matrix.is_standard else matrix.definitions
    draft.save()
    return draft


def approve(act: Act, matrix: Matrix) -> None:
    """A manager's decision, since the matrix says which risks need a manager."""
    act.require(Role.MANAGER)
    if matrix.approved_at:
        raise Refused("This matrix is already approved.")
    matrix.clean()
    sign(act, matrix, "Approved", authors=authors_of(matrix))
    matrix.approved_at = timezone.now()
    matrix.save()


def adopt(act: Act, matrix: Matrix, line: Line) -> None:
    """Hazards that are rated keep the matrix that they were rated on."""
    act.require(Role.MANAGER)
    if not matrix.approved_at:
        raise Refused("Approve the matrix first.")
    if matrix_of(line) == (None if matrix.is_standard else matrix):
        raise Refused(f"{line} uses this matrix already.", field="line")
    sign(act, matrix, f"Adopted on {line}")
    Adoption.objects.create(line=line, matrix=matrix)
