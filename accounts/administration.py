"""What an administrator may do to an account. None of it may let them sign."""

from collections.abc import Iterable
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone

from accounts import lockout, passwords, second_factor, sessions
from records.errors import Forbidden, Refused
from records.framework.forms import RecordForm
from records.history.acts import Act, advisory_lock
from records.history.signing import authors_of
from records.jobs.notices import holders, notify
from records.models import User
from records.roles import STAFF, Role

AUDITOR_LASTS = timedelta(days=90)


def save(act: Act, form: RecordForm) -> User:
    user: User = form.instance
    changed = set(form.changed_data)
    if form.record is None or {"roles", "expires_at"} & changed:
        limit_auditor(user)
    if form.record is None:
        _add(act, user, form.cleaned_data["first_password"])
    else:
        _check_change(act, user, changed, form.initial["roles"])
        if "email" in changed:
            user.reset_by_mail = False
            user.links.all().delete()
            text = f"{act.user} changed your e-mail address. Check it, and confirm it if it is yours."
            notify([user], f"address {user.version}", text, reverse("me"))
        user.save()
    _announce_signer(act, user, form.initial.get("roles", []) if form.record else [])
    return user


def limit_auditor(user: User) -> None:
    """An auditor is a visitor, so their access always has an end."""
    if list(user.roles) == [Role.AUDITOR] and user.expires_at is None:
        user.expires_at = timezone.now() + AUDITOR_LASTS


def _announce_signer(act: Act, user: User, roles_before: Iterable[str]) -> None:
    """No rule can tell an invented colleague from a real one, so those who would know are told."""
    if gained := _signing_roles_gained(user, roles_before):
        words = " and ".join(role.label.lower() for role in gained)
        text = f"{act.user} gave the account {user.username} the right to sign, as {words}."
        others = [each for each in holders(Role.SAFETY, Role.MANAGER) if each != user]
        notify(others, f"signer {user.pk} {user.version}", text)


def retire(act: Act, user: User) -> None:
    advisory_lock("administrators")
    if holders(Role.ADMINISTRATOR) == [user]:
        raise Refused("This is the only administrator. Appoint another first.")
    sessions.end_all(act, user)
    user.retired = True
    user.save(update_fields=["retired"])


def unlock(act: Act, user: User) -> None:
    if user == act.user:
        raise Forbidden("Another administrator must unlock your account.")
    lockout.unlock(user)


def remove_second_factor(act: Act, user: User) -> None:
    if user == act.user:
        raise Forbidden("Turn off your own second factor under My account, with your password.")
    second_factor.remove(act, user)
    notify(
        [user], f"second factor {timezone.now()}", f"{act.user} removed your second factor.", reverse("me")
    )


def _add(act: Act, user: User, password: str) -> None:
    if password:
        user.reset_by_mail = not user.email  # Nothing has shown yet that the address is the holder's.
        passwords.store(user, password, temporary=True)
    elif user.email:
        user.set_unusable_password()
        user.save()
        passwords.send_link(act, user)
    else:
        raise Refused("Give a first password, or an address to send a link to.", field="first_password")


def _check_change(act: Act, user: User, changed: set[str], roles_before: list[str]) -> None:
    if user == act.user and "roles" in changed:
        raise Forbidden("Another administrator must change your roles.")
    if user == act.user and "expires_at" in changed:
        raise Forbidden("Another administrator must change when your access ends.")
    if user.uses_provider and changed & {"roles", "name", "email"}:
        raise Refused("This account's roles, name and address come from the sign-on provider.")
    if act.user and _signing_roles_gained(user, roles_before) and user.pk in _appointers(act.user):
        raise Forbidden(
            f"{user} made you an administrator, so you cannot give them a role that signs. "
            "Whoever runs the server can, with `railcase account`."
        )


def _signing_roles_gained(user: User, before: Iterable[str]) -> tuple[Role, ...]:
    return tuple(role for role in STAFF if role in user.roles and role not in before)


def _appointers(administrator: User) -> set[int]:
    """Who gave this account its roles, who gave them theirs, and so on."""
    found: set[int] = set()
    latest = [administrator]
    while new := authors_of(*latest, fields=["roles"]) - found:
        found |= new
        latest = list(User.everything.filter(pk__in=new))
    return found
