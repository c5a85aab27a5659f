from compliance.models import RecurringDuty
from railcase.demo import reporting
from records.models import User
from tests.routes.expected import hazards  # noqa: F401 (Its entry for occurrences comes first.)
from tests.routes.expected.rights import (
    ENGINEER,
    EVERYONE,
    MANAGER,
    SAFETY,
    STAFF,
    TRACKSIDE,
    WRITERS,
    pages,
    resource,
)

DECIDERS = SAFETY | MANAGER
REPORTERS = EVERYONE - {"auditor"}

pages(EVERYONE, "reporting-clocks", "occurrences-worksheet")
pages(DECIDERS, "occurrences-answer", "occurrences-not-owed", "occurrences-owed")
resource("follow-ups", DECIDERS | ENGINEER, files=True, done=STAFF)
resource("malfunctions", STAFF, files=True, repair=TRACKSIDE)
for slug in ("occurrences", "malfunctions"):
    pages(REPORTERS, f"{slug}-add")
    WRITERS[f"api-{slug}-list"] = REPORTERS
resource("duties", DECIDERS, files=True, adopt=DECIDERS, done=STAFF)
resource("submissions", files=True, retire=DECIDERS)
resource("software", ENGINEER, files=True, approve=ENGINEER | SAFETY, withdraw=ENGINEER | SAFETY)
resource("software-readings", files=True, record=TRACKSIDE, withdraw=ENGINEER | SAFETY)


def add_samples():
    if not RecurringDuty.objects.exists():
        reporting.load({role: user for user in User.objects.all() for role in user.roles})
