from tests.routes.expected.rights import ENGINEER, EVERYONE, SAFETY, WRITERS, pages, resource

resource("runs", start=ENGINEER | SAFETY, what_if=ENGINEER | SAFETY, again=ENGINEER | SAFETY)
resource("braking-models", ENGINEER, files=True, approve=SAFETY, revise=ENGINEER)
pages(EVERYONE, "runs-download")
resource("scenarios", ENGINEER | SAFETY, build=ENGINEER | SAFETY, add_change=ENGINEER | SAFETY)
resource("data-files", upload=ENGINEER | SAFETY, withdraw=SAFETY)
resource("cant-approvals", ENGINEER, files=True, confirm=SAFETY, withdraw=SAFETY)
for slug in ("measured-stops", "design-rates"):
    resource(slug, withdraw=SAFETY, add=ENGINEER)
    WRITERS[f"api-{slug}-list"] = ENGINEER
for slug in ("curve-codes", "change-points", "sections", "timetables"):
    resource(slug, ENGINEER)
