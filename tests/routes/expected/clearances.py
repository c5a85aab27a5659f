from tests.routes.expected.rights import ENGINEER, EVERYONE, MANAGER, SAFETY, pages, resource

pages(EVERYONE, "checks", "review-queue")
resource("clearances", confirm=SAFETY | MANAGER, reject=SAFETY | MANAGER)
resource("improvements")
resource("limit-settings", ENGINEER | SAFETY, files=True, approve=SAFETY)
