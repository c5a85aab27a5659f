"""The demonstration: published cases, and the invented line DEMO."""

from importlib import import_module

from django.db import transaction

from assets.models import Line
from railcase.passwords import new_password
from records.errors import Refused
from records.history.acts import acting, advisory_lock
from records.models import User
from records.roles import Role

STEPS = (
    "assets",
    "control_line_circuits",
    "maintenance",
    "crews",
    "analyses",
    "occupancy",
    "hazards",
    "library",
    "control_lines",
    "compliance",
    "reporting",
    "stations",
    "targets",
    "work",
    "dossiers",
)


def load() -> dict[str, str]:
    """Load the records unless they are there, and give each role's account a new password."""
    with transaction.atomic():
        advisory_lock("demo")
        loaded = Line.everything.filter(code="DEMO", origin=Line.Origin.INVENTED).exists()
        if not loaded and (Line.everything.exists() or User.objects.exists()):
            raise Refused(
                "This installation holds real data. Set RAILCASE_HOME to another folder for the demo."
            )
        with acting(None, "Demo accounts"):
            people = {role: _account(role) for role in Role}
        if not loaded:
            add_records(people)
        return {user.username: new_password(user) for user in people.values()}


def add_records(people: dict[Role, User]) -> None:
    for step in STEPS:
        import_module(f"{__name__}.{step}").load(people)


def _account(role: Role) -> User:
    defaults = {"name": f"Demo {role.label.lower()}", "roles": [role.value]}
    return User.objects.get_or_create(username=role.value, defaults=defaults)[0]
