from hazards.models import SavedFilter
from records.models import User
from tests.routes.expected.rights import (
    ARGUMENTS,
    ENGINEER,
    EVERYONE,
    MANAGER,
    SAFETY,
    STAFF,
    pages,
    resource,
)

DECIDERS = SAFETY | MANAGER

pages(EVERYONE, "risk-matrix", "hazard-ageing", "hazards-attention")
resource("findings", files=True, link=SAFETY, dismiss=SAFETY, comment=STAFF, **{"raise": SAFETY})
resource(
    "hazards",
    SAFETY,
    files=True,
    report=EVERYONE - {"auditor"},
    comment=STAFF,
    assign=SAFETY,
    rerate=SAFETY,
    **dict.fromkeys(["close", "accept", "confirm", "reopen"], DECIDERS),
)
resource("controls", SAFETY | ENGINEER, files=True, verify=SAFETY | ENGINEER, withdraw=SAFETY, comment=STAFF)
resource("occurrences", SAFETY, files=True, sent=DECIDERS, confirm=DECIDERS, keep=DECIDERS)
resource("matrices", SAFETY, files=True, revise=SAFETY, approve=MANAGER, adopt=MANAGER)
resource("decisions")
resource("comments")
resource("filters", STAFF, read=STAFF)
ARGUMENTS["filters"] = lambda role: {"pk": SavedFilter.objects.filter(user__username=role).first().pk}


def add_samples():
    for user in User.objects.all():
        SavedFilter.objects.create(user=user, name="Mine", listing="hazards", query="mine=true")
