from tests.routes.expected.rights import ENGINEER, EVERYONE, MANAGER, SAFETY, STAFF, pages, resource

pages(EVERYONE, "risk-matrix")
resource("findings", files=True, link=SAFETY, dismiss=SAFETY)
resource("hazards", SAFETY, files=True, report=STAFF, close=SAFETY | MANAGER, accept=SAFETY | MANAGER)
resource("controls", SAFETY | ENGINEER, files=True, verify=SAFETY | ENGINEER, withdraw=SAFETY)
resource("occurrences", SAFETY, files=True, sent=SAFETY | MANAGER)
