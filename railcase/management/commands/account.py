from datetime import UTC
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand
from django.core.management.base import CommandParser
from django.utils import timezone

from accounts import administration, links, lockout, passwords, second_factor
from railcase.passwords import new_password, store_checked
from records import clock
from records.errors import Refused
from records.framework import moments
from records.history.acts import acting
from records.models import User
from records.roles import Role


class Command(BaseCommand):
    help = "Add an account, or reset and unlock one, and print its new password."
    examples = (
        "railcase account signals1 --role maintainer",
        "railcase account visitor --role auditor --expires 2027-03-31",
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", help="the name that they sign in with")
        parser.add_argument("--role", action="append", choices=Role.values, help="may be repeated")
        parser.add_argument("--expires", metavar="DATE", help="the last day of access (UTC), or “never”")
        parser.add_argument("--remove-second-factor", action="store_true", help="for a lost phone")
        how = parser.add_mutually_exclusive_group()
        how.add_argument(
            "--link", action="store_true", help="print a link at which its holder sets the password"
        )
        how.add_argument("--subject", metavar="ID", help="sign in at the provider from now on, as this id")
        how.add_argument(
            "--local", action="store_true", help="sign in with a password again, not at the provider"
        )

    def handle(self, *args: Any, username: str, role: list[str] | None, **options: Any) -> None:
        with acting(None, "The account command") as act:
            user = User.objects.filter(username=username).first() or User(username=username)
            user.roles = role or user.roles
            _set_end(user, options["expires"])
            if not user.pk:
                user.set_unusable_password()
            told = _join(user, options["subject"]) if options["subject"] else _reset(user, options)
            if options["remove_second_factor"]:
                second_factor.remove(act, user)
            lockout.unlock(user)
        if not user.is_active:
            self.stderr.write(f"{username} cannot sign in: the account is retired, or its access has ended.")
        self.stdout.write(told)


def _set_end(user: User, text: str | None) -> None:
    if text:
        user.expires_at = (
            None if text == "never" else moments.place(clock.end_of(moments.parse(text), UTC), UTC)
        )
    elif not user.pk:
        administration.limit_auditor(user)


def _join(user: User, subject: str) -> str:
    if not settings.OIDC["issuer"]:
        raise Refused("Single sign-on is not set up: RAILCASE_OIDC_ISSUER is empty.")
    user.issuer, user.subject, user.temporary_password = settings.OIDC["issuer"], subject, False
    user.set_unusable_password()
    user.full_clean()
    user.save()
    return f"{user.username} signs in at {user.issuer}."


def _reset(user: User, options: dict[str, Any]) -> str:
    if user.uses_provider and not options["local"]:
        raise Refused(f"{user.username} signs in at the provider. --local gives it a password instead.")
    user.issuer = user.subject = ""
    if options["link"]:
        store_checked(user)
        return links.make("reset", user, passwords.INVITATION_LASTS)
    user.password_changed_at, user.temporary_password = timezone.now(), False
    password = new_password(user)
    user.links.all().delete()
    return password
