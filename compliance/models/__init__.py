from compliance.models.coverage import Catalogue, Claim, Document, Requirement, System
from compliance.models.duties import RecurringDuty, Submission
from compliance.models.recommendations import Recommendation, Step
from compliance.models.software import ApprovedSoftware, InstalledSoftware
from compliance.models.targets import Target

__all__ = [
    "ApprovedSoftware",
    "Catalogue",
    "Claim",
    "Document",
    "InstalledSoftware",
    "Recommendation",
    "RecurringDuty",
    "Requirement",
    "Step",
    "Submission",
    "System",
    "Target",
]
