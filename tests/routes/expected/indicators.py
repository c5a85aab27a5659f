from tests.routes.expected.rights import ARGUMENTS, EVERYONE, MANAGER, pages, resource

pages(EVERYONE, "indicators", "indicator-rows", "track-diagram", "switch-line")
resource("targets", MANAGER)
ARGUMENTS["indicator-rows"] = lambda role: {"indicator": "open_risk"}
