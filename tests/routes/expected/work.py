from assets.models import Circuit
from records.history.acts import acting
from tests.routes.expected.rights import (
    ARGUMENTS,
    ENGINEER,
    EVERYONE,
    MANAGER,
    SAFETY,
    STAFF,
    TRACKSIDE,
    pages,
    resource,
)
from work.models import Alert, ChainStep

REPORTERS = EVERYONE - {"auditor"}

pages(STAFF, "my-work")
pages(EVERYONE, "week", "alert-chain", "open-work")
pages(REPORTERS, "report-trouble")
resource("work-orders", STAFF, files=True, close=TRACKSIDE, assign=STAFF, cancel=STAFF)
resource("trouble-reports", files=True, report=REPORTERS)
resource("protections", record=STAFF)
resource("watches")
resource("alerts", acknowledge=STAFF)
resource("alert-steps", SAFETY | MANAGER | {"administrator"})
resource("crew-members", ENGINEER | MANAGER)
resource("planned-jobs", plan=STAFF, unplan=STAFF)
for slug in ("symptoms", "causes", "remedies"):
    resource(slug, ENGINEER | SAFETY)
for name in ("report-trouble", "open-work"):
    ARGUMENTS[name] = lambda role: {"pk": Circuit.objects.first().pk}
# A maintainer may acknowledge only some alerts, but anyone on the staff may repeat an acknowledgment.
ARGUMENTS["alerts"] = lambda role: {"pk": Alert.objects.exclude(acknowledged_at=None).first().pk}


def add_samples():
    with acting(None):
        ChainStep.objects.create(role="safety")
