"""Who may use each route, written out here so that a change of rights in the code fails a test."""

EVERYONE = {"maintainer", "engineer", "safety", "manager", "auditor", "administrator"}
STAFF = EVERYONE - {"auditor", "administrator"}
ENGINEER, SAFETY, MANAGER = {"engineer"}, {"safety"}, {"manager"}
TRACKSIDE = {"maintainer", "engineer"}
PUBLIC = {"login", "logout"}

ALLOWED = {}
WRITERS = {}


def pages(roles, *names):
    ALLOWED.update(dict.fromkeys(names, roles))


def resource(slug, write=None, *, read=EVERYONE, files=False, **actions):
    pages(read, f"{slug}-list", f"{slug}-detail", f"{slug}-history")
    if write:
        pages(write, f"{slug}-add", f"{slug}-edit", f"{slug}-retire", f"{slug}-restore")
        WRITERS.update({f"api-{slug}-list": write, f"api-{slug}-detail": write})
    if files:
        pages(STAFF, f"{slug}-attach")
    for action, roles in actions.items():
        pages(roles, f"{slug}-{action.replace('_', '-')}")


def expected(name, method):
    """A page and its twin in the API share one entry."""
    if method != "get" and name in WRITERS:
        return WRITERS[name]
    return ALLOWED[name.removeprefix("api-").removesuffix("-bulk")]


# The shell
pages(EVERYONE, "home", "search", "schema", "job", "notices", "attachment", "suggest", "password")
resource("evidence")
resource("accounts", {"administrator"}, read={"administrator", "auditor"})

# Import and export, tried on the table of hazards
pages(EVERYONE, "tables", "table-export", "table-template", "import", "import-confirm")
pages(SAFETY, "table-import")

# Assets
pages(EVERYONE, "strip-map", "data-quality", "location-labels", "asset-label")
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

# Hazards
pages(EVERYONE, "risk-matrix")
resource("findings", files=True, link=SAFETY, dismiss=SAFETY)
resource("hazards", SAFETY, files=True, report=STAFF, close=SAFETY | MANAGER, accept=SAFETY | MANAGER)
resource("controls", SAFETY | ENGINEER, files=True, verify=SAFETY | ENGINEER, withdraw=SAFETY)
resource("occurrences", SAFETY, files=True, sent=SAFETY | MANAGER)

# Maintenance
pages(EVERYONE, "due-list", "due-calendar", "punctuality", "data-sheet")
pages(TRACKSIDE, "due-offline", "due-worker")
resource("tests", files=True, record=TRACKSIDE, correct=TRACKSIDE, review=ENGINEER | SAFETY | MANAGER)
resource("procedures", ENGINEER, revise=ENGINEER, approve=ENGINEER | SAFETY)
resource("measurements", ENGINEER, remove=ENGINEER)
resource("assignments", ENGINEER)
resource("crews", ENGINEER)
resource("instruments", TRACKSIDE, files=True)
resource("deferrals", defer=SAFETY | MANAGER)

# Analyses
resource("runs", start=ENGINEER | SAFETY, what_if=ENGINEER | SAFETY, again=ENGINEER | SAFETY)
resource("braking-models", ENGINEER, files=True, approve=SAFETY, revise=ENGINEER)
resource("scenarios", ENGINEER | SAFETY)
resource("data-files", upload=ENGINEER | SAFETY, withdraw=SAFETY)
resource("cant-approvals", ENGINEER, files=True, confirm=SAFETY, withdraw=SAFETY)
for slug in ("measured-stops", "design-rates"):
    resource(slug, withdraw=SAFETY, add=ENGINEER)
    WRITERS[f"api-{slug}-list"] = ENGINEER
for slug in ("curve-codes", "change-points", "sections", "timetables"):
    resource(slug, ENGINEER)

# Compliance
resource("requirements")
resource("systems", SAFETY)
resource("claims", SAFETY, files=True, exempt=SAFETY | MANAGER)
resource("recommendations", SAFETY, files=True)

# Dossiers
pages(EVERYONE, "dossiers-pdf")
resource("dossiers", issue=MANAGER)
pages(EVERYONE, "ledger")
pages(SAFETY | MANAGER, "ledger-verify")
pages(SAFETY | MANAGER, "dossiers-write")
