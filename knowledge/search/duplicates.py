"""Suggests the hazards that a new report may repeat."""

from assets.models import Line
from hazards.models import Hazard
from knowledge.search.ranking import search
from records.models import User

SUGGESTED = 4


def similar_hazards(words: str, user: User, line: Line | None = None) -> list[Hazard]:
    hazards = [hit.record for hit in search(words, user, only=Hazard) if isinstance(hit.record, Hazard)]
    return [hazard for hazard in hazards if line is None or hazard.line_id == line.pk][:SUGGESTED]
