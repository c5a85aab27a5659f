from datetime import timedelta

from compliance.duties.schedule import remind_of_duties
from compliance.models import Document, Step
from hazards.log.owners import WARNING_DAYS, dated, tell_owners
from hazards.occurrences.events import tell_of_clocks
from hazards.occurrences.follow_up import remind_of_follow_ups
from records import clock
from records.jobs.notices import holders, notify
from records.jobs.periodic import every
from records.roles import Role


@every(hours=1)
def remind() -> None:
    """Of corrective actions that are due, and of documents that a claim rests on and that will expire."""
    soon = clock.today() + timedelta(WARNING_DAYS)
    steps = Step.objects.filter(done_on=None, due__lte=soon).select_related("recommendation__line")
    tell_owners(dated("corrective action", s, s.responsible or s.recommendation.responsible) for s in steps)
    officers = holders(Role.SAFETY)
    for document in Document.objects.filter(expires_on__lte=soon, claims__retired=False).distinct():
        text = f"The document {document} counts as evidence only through {document.expires_on}."
        notify(officers, f"document {document.pk} expires", text, document.get_absolute_url())


@every(minutes=1)
def watch_reporting_clocks() -> None:
    tell_of_clocks()


@every(hours=1)
def remind_of_what_recurs() -> None:
    remind_of_duties()
    remind_of_follow_ups()
