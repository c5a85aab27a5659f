from tests.routes.expected.rights import (
    ENGINEER,
    EVERYONE,
    MANAGER,
    SAFETY,
    STAFF,
    TRACKSIDE,
    pages,
    resource,
)

REVIEWERS = ENGINEER | SAFETY

pages(EVERYONE, "failed-circuits", "fault-rates", "circuits-fault-rates")
pages(EVERYONE, "occupancy-logs-file", "occupancy-logs-parquet")
resource("occupancy-logs", upload=TRACKSIDE | SAFETY, again=REVIEWERS, withdraw=SAFETY)
pages(EVERYONE, "live-state", "circuits-bobbing")
pages(TRACKSIDE | SAFETY, "occupancy-stream")
resource("declared-work", declare=TRACKSIDE, cancel=TRACKSIDE)
resource("occupancy-notes")
resource("log-days")
resource("loggers", ENGINEER)
resource("occupancy-events", files=True, cause=REVIEWERS, declare=STAFF, dismiss=SAFETY)
resource("occupancy-policies", REVIEWERS, approve=SAFETY, revise=REVIEWERS)
resource(
    "circuit-failures", files=True, declare=STAFF, step=STAFF, override=SAFETY | MANAGER, withdraw=SAFETY
)
