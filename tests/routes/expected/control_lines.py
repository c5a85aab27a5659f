from tests.routes.expected.rights import ENGINEER, EVERYONE, SAFETY, pages, resource

pages(EVERYONE, "control-line-charts", "control-line-chart", "control-line-grid", "chart-revision-grid")
resource("control-lines", ENGINEER)
resource("speed-limits", ENGINEER)
resource(
    "chart-revisions",
    propose=ENGINEER,
    upload=ENGINEER,
    draw=ENGINEER,
    approve=SAFETY,
    put_in_service=ENGINEER,
    discard=ENGINEER,
)
