from hazards.models.findings import Finding, with_status
from hazards.models.log import Control, Decision, Hazard
from hazards.models.occurrences import Occurrence, SentReport

__all__ = ["Control", "Decision", "Finding", "Hazard", "Occurrence", "SentReport", "with_status"]
