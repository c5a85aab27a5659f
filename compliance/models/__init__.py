from compliance.models.coverage import Catalogue, Claim, Document, Requirement, System
from compliance.models.recommendations import Recommendation, Step

__all__ = ["Catalogue", "Claim", "Document", "Recommendation", "Requirement", "Step", "System"]
