"""Suggests the hazards that a new report may repeat."""

from assets.models import Line
from hazards.models import Hazard
from knowledge.search.ranking import records_like
from records.models import User

SUGGESTED = 4


def similar_hazards(words: str, user: User, line: Line | None = None) -> list[Hazard]:
    hazards = [each for each in records_like(words, user, Hazard) if isinstance(each, Hazard)]
    return [hazard for hazard in hazards if line is None or hazard.line_id == line.pk][:SUGGESTED]
