"""An occurrence's duties and rulings, as the API gives them."""

from hazards.models import Occurrence
from hazards.occurrences.deadlines import Deadline
from hazards.occurrences.scoping import rulings

Json = dict[str, object]


def as_json(duty: Deadline) -> Json:
    latest = duty.sent or (duty.reports[-1] if duty.reports else None)
    return {
        "citation": duty.citation,
        "duty": duty.duty,
        "due": duty.due and duty.due.astimezone(duty.occurrence.zone).isoformat(),
        "status": duty.status,
        "sent_at": latest and latest.sent_at.isoformat(),
        "recipient": latest and latest.recipient,
        "content": latest and latest.content,
        "still_to_tell": list(duty.untold),
        "confirmed": not duty.unconfirmed,
    }


def rules_as_json(occurrence: Occurrence) -> list[Json]:
    return [{"citation": r.rule.citation, "applies": r.applies, "why": r.why} for r in rulings(occurrence)]
