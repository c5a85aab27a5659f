from hazards.models.findings import Finding, with_status
from hazards.models.log import Hazard

__all__ = ["Finding", "Hazard", "with_status"]
