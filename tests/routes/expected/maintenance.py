from tests.routes.expected.rights import ENGINEER, EVERYONE, MANAGER, SAFETY, TRACKSIDE, pages, resource

pages(EVERYONE, "due-list", "due-calendar", "punctuality", "data-sheet")
pages(TRACKSIDE, "due-offline", "due-worker")
resource("tests", files=True, record=TRACKSIDE, correct=TRACKSIDE, review=ENGINEER | SAFETY | MANAGER)
resource("procedures", ENGINEER, revise=ENGINEER, approve=ENGINEER | SAFETY)
resource("measurements", ENGINEER, remove=ENGINEER)
resource("assignments", ENGINEER)
resource("crews", ENGINEER)
resource("instruments", TRACKSIDE, files=True)
resource("deferrals", defer=SAFETY | MANAGER)
