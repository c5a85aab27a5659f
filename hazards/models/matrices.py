"""Risk matrices as versioned data. Each row is one revision, and an approved one never changes."""

from django.db import models

from assets.models import Line
from hazards.risk import PARTS, Scale, parse_definitions, parse_scale, shipped, shipped_definitions, standard
from records.django_internals.relations import naming
from records.django_internals.subqueries import prepared_list
from records.models import Record, unique
from records.remembering import remembered


class Matrix(Record):
    code = models.CharField("matrix", max_length=60)
    revision = models.PositiveSmallIntegerField(default=1)
    source = models.TextField(blank=True, help_text="The plan or standard that sets it.")
    severities = models.TextField(help_text="Worst first, one on each line: a code, then a name.")
    probabilities = models.TextField(help_text="Likeliest first, one on each line: a code, then a name.")
    levels = models.TextField(
        help_text="Worst first, each with who may accept it: “High: manager” or “Low: safety officer”."
    )
    cells = models.TextField(
        help_text="A line for each probability, with a level for each severity. Paste it, or use commas."
    )
    definitions = models.TextField(
        blank=True,
        default="",
        db_default="",
        help_text="What each severity and probability means, one on each line: “1 Grave: a life is lost”.",
    )
    approved_at = models.DateTimeField("approved", null=True, blank=True)

    frozen = "OLD.approved_at IS NOT NULL"

    class Meta:
        verbose_name = "risk matrix"
        verbose_name_plural = "risk matrices"
        ordering = ["code", "revision"]
        constraints = [
            unique("code", "revision", name="matrix_revision", message="That revision exists. Revise it.")
        ]

    def __str__(self) -> str:
        return self.code if self.is_standard else f"{self.code} revision {self.revision}"

    def clean(self) -> None:
        if all(parts := [getattr(self, part) for part in PARTS]):
            parse_definitions(self.definitions, parse_scale(*parts))

    @property
    def scale(self) -> Scale:
        return parse_scale(*(getattr(self, part) for part in PARTS))

    @property
    def is_standard(self) -> bool:
        return (self.code, self.revision) == (shipped()["code"], 1)


class Adoption(Record):
    """From here on, the line's hazards are first rated on this matrix."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    matrix = models.ForeignKey(Matrix, models.PROTECT, related_name="adoptions")

    frozen = "true"

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.matrix} on {self.line}"


def matrix_of(line: Line) -> Matrix | None:
    """What the line adopted last. Here and on a hazard, None stands for MIL-STD-882E."""
    adoption = next(reversed(naming(Adoption, "line", line, "matrix")), None)
    return adoption.matrix if adoption and not adoption.matrix.is_standard else None


def scale_of(matrix: Matrix | None) -> Scale:
    return matrix.scale if matrix else standard()


def definitions_of(matrix: Matrix | None) -> dict[str, str]:
    """What the severities and probabilities mean, by their labels."""
    own = matrix.definitions if matrix and not matrix.is_standard else shipped_definitions()
    return parse_definitions(own, scale_of(matrix))


def name_of(matrix: Matrix | None) -> str:
    return str(matrix or shipped()["code"])


@remembered
def matrices_by_id() -> dict[int, Matrix | None]:
    """Every matrix that a rating can name, by the id that a `Cell` carries."""
    return {0: None} | {matrix.pk: matrix for matrix in prepared_list(_approved) if not matrix.is_standard}


def _approved() -> models.QuerySet[Matrix]:
    return Matrix.objects.filter(approved_at__isnull=False)
