"""The demonstration: published cases, and the invented line DEMO."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from accounts.administration import limit_auditor
from assets.models import Line
from railcase import database, folders
from railcase.passwords import set_random_password, store_checked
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
# What the user is told as a step begins.
PROGRESS = {
    "assets": "Adding lines and their assets…",
    "maintenance": "Recording periodic tests…",
    "analyses": "Running the analyses…",
    "occupancy": "Judging occupancy logs…",
    "hazards": "Filling the hazard log…",
    "control_lines": "Checking control lines…",
    "compliance": "Adding claims and reports…",
    "work": "Planning the week's work…",
}
Tell = Callable[[str], object]


def load(tell: Tell | None = None, *, draft: bool = True) -> dict[str, str]:
    """Load the records unless they are there, and give each role's account a new password.

    Without `draft`, the caller writes the first dossier later, with `dossiers.write_draft`.
    """
    with transaction.atomic(), ThreadPoolExecutor(1) as beside:
        advisory_lock("demo")
        loaded = _is_loaded()
        if not loaded and (Line.everything.exists() or User.objects.exists()):
            raise Refused(
                "This installation holds real data. Set RAILCASE_HOME to another folder for the demo."
            )
        with acting(None, "Demo accounts"):
            people = {role: _account(role) for role in Role}
        steps = () if loaded else STEPS
        early = len(steps) // 3
        _take(steps[:early], people, tell)
        # Hashing is slow by design, and needs no database, so it runs beside the load. Until about now, the
        # web server's start-up has had the other core.
        passwords = beside.map(set_random_password, people.values())
        _take(steps[early:], people, tell)
        if draft and not loaded:
            _draft_on_commit()
        logins = dict(zip(map(str, people), passwords, strict=True))
        for user in people.values():
            store_checked(user)
        return logins


def _is_loaded() -> bool:
    """In a folder that only the demo has used, its line may since have been given another code."""
    home, invented = settings.RAILCASE_HOME, Line.everything.filter(origin=Line.Origin.INVENTED)
    is_own = (home / folders.DEMO_MARK).exists() and not (home / folders.REAL_MARK).exists()
    return (invented if is_own and database.embedded() else invented.filter(code="DEMO")).exists()


def add_records(people: dict[Role, User], tell: Tell | None = None, *, draft: bool = True) -> None:
    _take(STEPS, people, tell)
    if draft:
        _draft_on_commit()


def _take(steps: Sequence[str], people: dict[Role, User], tell: Tell | None) -> None:
    for step in steps:
        if tell and step in PROGRESS:
            tell(PROGRESS[step])
        import_module(f"{__name__}.{step}").load(people)


def _draft_on_commit() -> None:
    """A dossier names the ledger's head, which the demo's records join only when they are committed."""
    if "dossiers" in STEPS:
        transaction.on_commit(import_module(f"{__name__}.dossiers").write_draft)


def _account(role: Role) -> User:
    defaults = {"name": f"Demo {role.label.lower()}", "roles": [role.value]}
    user = User.objects.get_or_create(username=role.value, defaults=defaults)[0]
    if role == Role.AUDITOR and not (user.expires_at and user.expires_at > timezone.now()):
        # Its login is printed at each start, so access that has ended begins again.
        user.expires_at = None
        limit_auditor(user)
        user.save()
    return user
