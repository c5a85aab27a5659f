"""The first administrator and line, for whoever holds the link that `serve` printed."""

from datetime import timedelta

from accounts import links, passwords
from accounts.models import OneTimeLink
from records.errors import Forbidden
from records.framework.forms import RecordForm
from records.history.acts import acting, advisory_lock
from records.models import User
from records.roles import Role

LASTS = timedelta(hours=24)


def is_pending() -> bool:
    return not User.everything.filter(roles__contains=[Role.ADMINISTRATOR]).exists()


def link(site: str = "") -> str | None:
    """A new one-time link at this address, or None once there is an administrator."""
    return links.make("first-start", None, LASTS, site) if is_pending() else None


def check(code: str) -> OneTimeLink:
    if not is_pending():
        raise Forbidden("This installation has its administrator already. Sign in instead.")
    found = links.find(code)
    if found is None or found.user_id:
        raise Forbidden(
            "Open the link that `railcase serve` printed when it started. "
            "It lasts a day; start `serve` again for a new one."
        )
    return found


def claim(code: str, administrator: User, password: str, line_form: RecordForm | None) -> None:
    """Store both, or neither. There is no form for the line where one was imported beforehand."""
    with acting(None, "First start"):
        advisory_lock("first start")
        links.spend(check(code))
        OneTimeLink.objects.filter(user=None).delete()
        administrator.roles = [Role.ADMINISTRATOR]
        passwords.store(administrator, password)
        if line_form:
            with acting(administrator, "First start"):
                line_form.save()
