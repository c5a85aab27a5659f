"""Risk matrices as a table, with one row for each revision. They arrive as drafts."""

from exchange.batches import Batch, Differences
from exchange.kinds import Kind, register, values
from exchange.upserting import upsert
from hazards.matrices.approval import check_name, why_locked
from hazards.models import Matrix
from hazards.risk import PARTS
from records.errors import Refused
from records.roles import Role
from tabular import Integer, Text

FIELDS = {
    "matrix": "code",
    "revision": "revision",
    **{name: name for name in (*PARTS, "source", "definitions")},
}


def import_matrices(batch: Batch) -> None:
    def check(matrix: Matrix, differences: Differences | None) -> None:
        if reason := why_locked(matrix):
            raise Refused(reason)
        check_name(matrix)

    upsert(batch, Matrix.objects, FIELDS, key=["matrix", "revision"], check=check)


register(
    Kind(
        "matrices",
        "Risk matrices",
        columns=[
            Text("matrix", required=True),
            Integer("revision", required=True, least=1, most=10_000),
            *(Text(part, required=True, help=str(Matrix._meta.get_field(part).help_text)) for part in PARTS),  # type: ignore[union-attr]
            Text("source"),
            Text(
                "definitions", help="One on each line: a severity or probability, a colon, and its meaning."
            ),
        ],
        derived=["approved"],
        rows=lambda scope: values(Matrix.objects.all(), FIELDS | {"approved": "approved_at"}),
        apply=import_matrices,
        importers=(Role.SAFETY,),
        per_line=False,
        resource="matrices",
    )
)
