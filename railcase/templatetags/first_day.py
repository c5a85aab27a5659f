"""The steps from an empty installation to its first dossier, shown at the top of the home page."""

from dataclasses import dataclass

from django import template
from django.urls import reverse

from assets.models import Circuit, Installation, Line
from dossiers.models import Dossier
from dossiers.resources.dossiers import WRITERS as DOSSIER_WRITERS
from maintenance.models import PeriodicTest
from records.models import User
from records.roles import Role, Roles, in_words

register = template.Library()


@dataclass(frozen=True)
class Step:
    title: str
    advice: str
    is_done: bool
    action: str
    url: str
    roles: Roles

    @property
    def who(self) -> str:
        return in_words(self.roles)


def steps() -> list[Step]:
    upload, engineer, fitters = reverse("tables"), (Role.ENGINEER,), (Role.ENGINEER, Role.MAINTAINER)
    return [
        Step(
            "Line",
            "Its code, whose rules bind it, and its time zone.",
            Line.objects.exists(),
            "Add a line",
            reverse("lines-add"),
            engineer,
        ),
        Step(
            "Circuits",
            "Your track circuit list as it is, even with a sheet for each room.",
            Circuit.objects.exists(),
            "Upload the circuit list",
            upload,
            engineer,
        ),
        Step(
            "Equipment",
            "The bonds and modules in each circuit, with their makers.",
            Installation.objects.exists(),
            "Upload the equipment list",
            upload,
            fitters,
        ),
        Step(
            "Tests",
            "Past tests start the clocks: data sheets, a log, or a grid of dates.",
            PeriodicTest.objects.exists(),
            "Upload past tests",
            upload,
            fitters,
        ),
        Step(
            "People",
            "Each person signs as themselves, and approvals need a second person.",
            User.objects.filter(retired=False).count() > 1,
            "Add people",
            reverse("accounts-list"),
            (Role.ADMINISTRATOR,),
        ),
        Step(
            "First dossier",
            "A PDF of where the line stands today.",
            False,
            "Write the first dossier",
            reverse("dossiers-write"),
            DOSSIER_WRITERS,
        ),
    ]


@register.inclusion_tag("railcase/first_day.html")
def first_steps(user: User) -> dict[str, object]:
    if not user.holds(Role.ENGINEER, Role.MANAGER, Role.ADMINISTRATOR) or Dossier.objects.exists():
        return {}
    listed = steps()
    upcoming = next(step for step in listed if not step.is_done)
    return {"steps": [(step, user.holds(*step.roles)) for step in listed], "upcoming": upcoming}
