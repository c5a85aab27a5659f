from tests.routes.expected.rights import MANAGER, SAFETY, resource

resource("requirements")
resource("systems", SAFETY)
resource("claims", SAFETY, files=True, exempt=SAFETY | MANAGER)
resource("recommendations", SAFETY, files=True)
