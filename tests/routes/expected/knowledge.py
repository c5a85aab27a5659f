from tests.routes.expected.rights import ENGINEER, EVERYONE, MANAGER, SAFETY, pages, resource

WRITERS, APPROVERS = ENGINEER | SAFETY, SAFETY | MANAGER

pages(EVERYONE, "exposure", "failure-mode-named", "search-ranked", "similar-hazards", "glossary-names")
resource(
    "failure-modes",
    WRITERS,
    files=True,
    start_hazard=SAFETY,
    link=SAFETY,
    unlink=SAFETY,
    revise=WRITERS,
    approve=APPROVERS,
    withdraw=APPROVERS,
)
resource("cases")
resource("glossary", WRITERS)
