from tests.routes.expected.rights import ENGINEER, EVERYONE, SAFETY, STAFF, TRACKSIDE, pages, resource

pages(EVERYONE, "strip-map", "data-quality", "location-labels", "asset-label")
pages(EVERYONE, "asset-settings", "bulletin-progress")
resource("assets")
for slug in ("lines", "locations", "blocks", "curves", "cab-codes"):
    resource(slug, ENGINEER, files=True)
for slug in ("wayside", "fleets", "cars"):
    resource(slug, ENGINEER, files=True, change_setting=TRACKSIDE)
resource("circuits", ENGINEER, files=True, change_setting=TRACKSIDE, replace=TRACKSIDE)
resource("links", ENGINEER)
resource("aliases", ENGINEER)
resource("manufacturers", ENGINEER, merge=SAFETY)
resource("settings", TRACKSIDE)
resource("specifications", ENGINEER, files=True, approve=ENGINEER | SAFETY)
resource("units", TRACKSIDE, files=True)
resource("installations", TRACKSIDE, redate=TRACKSIDE, withdraw=TRACKSIDE)
resource("modifications", TRACKSIDE, files=True)
resource("observations", STAFF, files=True)
resource("bulletins", ENGINEER | SAFETY, files=True, acknowledge=STAFF, complete=TRACKSIDE)
resource("completions", TRACKSIDE)
resource("assessments", ENGINEER | SAFETY, files=True, approve=ENGINEER | SAFETY, withdraw=ENGINEER | SAFETY)
