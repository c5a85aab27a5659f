from tests.routes.expected.rights import ENGINEER, EVERYONE, MANAGER, SAFETY, STAFF, pages, resource

DECIDERS = SAFETY | MANAGER
TRACED = ("requirements", "claims", "recommendations", "hazards", "findings", "assets")

pages(EVERYONE, "comparison", "loose-ends", "safety-case", *(f"{slug}-trace" for slug in TRACED))
resource("catalogues", SAFETY)
resource("requirements", SAFETY)
resource("documents", SAFETY | ENGINEER, files=True, approve=DECIDERS, withdraw=DECIDERS)
resource("systems", SAFETY)
resource("claims", SAFETY, files=True, exempt=DECIDERS, comment=STAFF)
resource("recommendations", SAFETY, files=True, close=DECIDERS, comment=STAFF)
resource("corrective-actions", SAFETY | ENGINEER, files=True)
