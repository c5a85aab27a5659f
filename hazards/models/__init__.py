from hazards.models.findings import Finding, status_at, with_status
from hazards.models.log import Control, Decision, Hazard, Imported
from hazards.models.matrices import Adoption, Matrix, matrices_by_id, matrix_of, name_of, scale_of
from hazards.models.notes import Comment, SavedFilter
from hazards.models.occurrences import Occurrence, SentReport
from hazards.models.status import with_status_and_risk

__all__ = [
    "Adoption",
    "Comment",
    "Control",
    "Decision",
    "Finding",
    "Hazard",
    "Imported",
    "Matrix",
    "Occurrence",
    "SavedFilter",
    "SentReport",
    "matrices_by_id",
    "matrix_of",
    "name_of",
    "scale_of",
    "status_at",
    "with_status",
    "with_status_and_risk",
]
