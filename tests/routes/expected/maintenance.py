from maintenance.models import Feed
from records.models import User
from tests.routes.expected.rights import (
    ARGUMENTS,
    ENGINEER,
    EVERYONE,
    MANAGER,
    PUBLIC,
    SAFETY,
    STAFF,
    TRACKSIDE,
    WRITERS,
    pages,
    resource,
)

pages(EVERYONE, "due-list", "due-calendar", "punctuality", "data-sheet", "app-worker")
pages(TRACKSIDE, "due-offline", "due-session", "due-worker")
resource(
    "tests",
    files=True,
    record=TRACKSIDE,
    correct=TRACKSIDE,
    move=TRACKSIDE,
    void=TRACKSIDE,
    review=ENGINEER | SAFETY | MANAGER,
)
resource("procedures", ENGINEER, revise=ENGINEER, approve=ENGINEER | SAFETY, **{"draft-supplied": ENGINEER})
resource("exemptions", ENGINEER | SAFETY, files=True, approve=ENGINEER | SAFETY, withdraw=ENGINEER | SAFETY)
resource("adopted-baselines", adopt=TRACKSIDE)
resource("measurements", ENGINEER, remove=ENGINEER)
resource("assignments", ENGINEER)
resource("crews", ENGINEER)
resource("instruments", TRACKSIDE, files=True)
resource("deferrals", defer=SAFETY | MANAGER)
resource("calendar-feeds", revoke=STAFF | {"administrator"}, address=STAFF, add=STAFF)
WRITERS.update({"api-calendar-feeds-list": STAFF})
PUBLIC.add("due-feed")
ARGUMENTS["calendar-feeds"] = lambda role: {"pk": Feed.objects.filter(user__username=role).first().pk}


def add_samples():
    Feed.objects.bulk_create(Feed(name="Mine", user=user) for user in User.objects.all())
