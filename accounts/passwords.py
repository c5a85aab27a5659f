"""Sets passwords. Nobody but its holder learns a new one, since whoever knows it can sign in their name."""

import logging
from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.db.models import Q
from django.utils import timezone

from accounts import links, lockout, tokens
from accounts.models import OneTimeLink
from records.errors import Forbidden, Refused
from records.framework.editing import lock
from records.history.acts import Act, acting, advisory_lock
from records.jobs.runner import enqueue
from records.models import Job, User

RESET_LASTS = timedelta(hours=1)
INVITATION_LASTS = timedelta(days=3)
MAIL_GAP = timedelta(minutes=5)

log = logging.getLogger(__name__)


def store(user: User, password: str, *, temporary: bool = False) -> None:
    """Save the account with this password. Its sessions and reset links stop working."""
    user.set_password(password)
    user.password_changed_at, user.temporary_password = timezone.now(), temporary
    user.save()
    user.links.all().delete()


def change(act: Act, user: User, password: str) -> None:
    if user.temporary_password:
        tokens.revoke_all(act, user)  # The administrator may have made one.
    store(user, password)


def confirm_address(user: User, email: str) -> None:
    """Its holder says that password links may go there."""
    if user.temporary_password:
        raise Forbidden("Change your password first: an administrator knows this one.")
    user.email, user.reset_by_mail = email, True
    user.save(update_fields=["email", "reset_by_mail"])
    user.links.all().delete()


def can_mail() -> bool:
    return "dummy" not in settings.EMAIL_BACKEND


def why_no_mail(user: User) -> str | None:
    if user.uses_provider:
        return "This account's password is kept by the sign-on provider."
    if not user.is_active:
        return "This account's access has ended."
    instead = f"Whoever runs the server can print a link with `railcase account {user.username} --link`."
    if not can_mail():
        return f"This installation sends no e-mail. {instead}"
    if not user.email:
        return f"This account has no e-mail address. {instead}"
    if not user.reset_by_mail:
        return f"An administrator set this account's address, and its holder has not confirmed it. {instead}"
    return None


def send_link(act: Act, user: User) -> None:
    if reason := why_no_mail(user):
        raise Refused(reason)
    _queue(user, act.user)


def forgot(name: str) -> None:
    """Mail a link to the accounts with this name or address, and reveal nothing of whether there is one."""
    for user in User.objects.filter(Q(username=name) | Q(email__iexact=name)):
        if not why_no_mail(user) and not _just_sent(user):
            _queue(user, None)


def mail_link(user: User) -> None:
    """A worker makes the link as it sends it, so that no queue or job holds the code."""
    with acting(None):
        advisory_lock(f"reset link {user.pk}")
        if why_no_mail(user) or _just_sent(user):
            return
        invited = not user.has_usable_password()
        link = links.make("reset", user, INVITATION_LASTS if invited else RESET_LASTS)
        text = (
            f"Choose a password for the Railcase account {user.username}:\n\n{link}\n\n"
            f"The link works once, within {'three days' if invited else 'an hour'}. "
            "If you did not expect it, ignore it: nothing has changed."
        )
        try:
            send_mail("Railcase: choose your password", text, None, [user.email])
        except OSError as error:
            log.warning("A link could not be mailed to %s: %s", user.username, error)
            raise Refused("The mail server did not take the message.") from error


def check(code: str) -> OneTimeLink:
    link = links.find(code)
    if link is None or link.user is None or not link.user.is_active or link.user.uses_provider:
        raise Forbidden("This link has been used or has expired. Ask for a new one.")
    return link


def reset(link: OneTimeLink, password: str) -> None:
    """The second factor stays. Tokens go, since whoever knew the old password may have made one."""
    assert link.user
    with acting(link.user, "Password set with a one-time link") as act:
        user = lock(link.user)
        links.spend(link)
        store(user, password)
        tokens.revoke_all(act, user)
        lockout.unlock(user)


def _just_sent(user: User) -> bool:
    return user.links.filter(made_at__gt=timezone.now() - MAIL_GAP).exists()


def _queue(user: User, asker: User | None) -> Job:
    return enqueue("reset-link", f"A password link for {user.username}", asker, account=user.pk)
