"""Who may use each route, written out here so that a change of rights in the code fails a test."""

EVERYONE = {"maintainer", "engineer", "safety", "manager", "auditor", "administrator"}
STAFF = EVERYONE - {"auditor", "administrator"}
ENGINEER, SAFETY, MANAGER = {"engineer"}, {"safety"}, {"manager"}
TRACKSIDE = {"maintainer", "engineer"}

ALLOWED = {}
WRITERS = {}
# By route name or first path segment: `lambda role: {"pk": ...}`, where the first record will not do.
ARGUMENTS = {}
PUBLIC = set()  # Routes that need no account. Their own tests try them.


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
