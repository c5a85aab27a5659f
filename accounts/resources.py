"""The pages and API by which administrators manage accounts, and everyone their tokens."""

from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from axes.models import AccessLog
from django.db.models import Q, QuerySet
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from accounts import administration, lockout, passwords, sessions, tokens
from accounts.forms import AccountForm
from accounts.models import SecondFactor, Token
from records.framework import extensions
from records.framework.display import declare_tone
from records.framework.resource import Action, Resource, Value, register
from records.framework.standard_actions import restore
from records.models import Record, User
from records.roles import EVERYONE, Role
from records.signed_in import SignedInRequest

ADMINISTRATOR = (Role.ADMINISTRATOR,)
OVERSEERS = (Role.ADMINISTRATOR, Role.AUDITOR)
ENDING_SOON = timedelta(days=14)

declare_tone("good", "active")
declare_tone("bad", "locked")
declare_tone("neutral", "ended")


def _prepare(users: list[Any]) -> None:
    locked = lockout.locked_names()
    guarded = set(SecondFactor.objects.filter(user__in=users).values_list("user", flat=True))
    for user in users:
        user.has_second_factor = user.pk in guarded
        user.status = "ended" if not user.is_active else "locked" if user.username in locked else "active"


def _action(name: str, label: str, run: Any, **options: Any) -> Action:
    return Action(name=name, label=label, run=run, roles=ADMINISTRATOR, **options)


ACCOUNTS = register(
    Resource(
        model=User,
        slug="accounts",
        section="Settings",
        columns=["username", "name", "roles", "status", "has_second_factor", "expires_at"],
        values=[
            Value("status", "Status", "status"),
            Value("is_active", "Can sign in", "flag"),
            Value("has_second_factor", "Second factor", "flag"),
            Value("no_link", "Why no password link can be sent", get=passwords.why_no_mail),
        ],
        facts=[
            "status",
            "username",
            "name",
            "email",
            "roles",
            "expires_at",
            "has_second_factor",
            "issuer",
            "subject",
            "password_changed_at",
            "temporary_password",
            "no_link",
        ],
        prepare=_prepare,
        search=["username", "name"],
        history=lambda user: [model.everything.filter(user=user) for model in (SecondFactor, Token)],
        readers=OVERSEERS,
        writers=ADMINISTRATOR,
        form=AccountForm,
        save=administration.save,
        # Its own actions do this, with more to check.
        retirable=False,
        actions=[
            _action(
                "send-link",
                "Send a password link",
                passwords.send_link,
                help="It goes to the account's e-mail address. You never see it.",
                needs_version=False,
                offered=lambda user: not passwords.why_no_mail(user),
            ),
            _action(
                "unlock",
                "Unlock",
                administration.unlock,
                needs_version=False,
                offered=lambda user: user.status == "locked",
            ),
            _action(
                "remove-second-factor",
                "Remove the second factor",
                administration.remove_second_factor,
                help="For a lost phone. Make sure first that it is the holder who asks.",
                needs_reason=True,
                offered=lambda user: user.has_second_factor,
            ),
            _action(
                "sign-out",
                "Sign out everywhere",
                sessions.end_all,
                help="Ends its sessions and revokes its API tokens.",
                needs_reason=True,
            ),
            _action(
                "retire",
                "Retire",
                administration.retire,
                help="It can no longer sign in, and its tokens are revoked. Its name stays in the history.",
                needs_reason=True,
            ),
            _action("restore", "Restore", restore, needs_reason=True),
        ],
    )
)


register(
    Resource(
        model=Token,
        slug="tokens",
        empty="None yet. Make one for each program that needs the API.",
        title="API tokens",
        section="Settings",
        intro="A token lets a program use the API as your account.",
        rows=lambda: Token.objects.select_related("user"),
        visible=lambda user: Q() if user.holds(*OVERSEERS) else Q(user=user.pk),
        columns=["name", "user", "status", "can_write", "expires_at", "used_at"],
        values=[Value("status", "Status", "status"), Value("used_at", "Last used", "moment")],
        filters=["user"],
        actions=[
            Action(
                name="revoke",
                label="Revoke",
                help="It stops working at once, and for good.",
                run=tokens.revoke,
                roles=EVERYONE,
                offered=lambda token: not token.revoked_at,
            )
        ],
    )
)
extensions.menu("Settings", "My account", "me", order=10)


@extensions.buttons
def new_token(
    request: SignedInRequest, resource: Resource, record: Record | None
) -> Iterator[extensions.Link]:
    if resource.model is Token and record is None:
        yield extensions.Link("Make a token", reverse("tokens-new"))


@extensions.panel(User, "Latest sign-ins")
def sign_ins(request: SignedInRequest, user: User) -> str:
    latest = AccessLog.objects.filter(username=user.username).order_by("-attempt_time")[:10]
    return render_to_string("accounts/sign_ins.html", {"sign_ins": latest})


@extensions.banner
def temporary_password(request: SignedInRequest) -> str | None:
    if request.user.temporary_password:
        return (
            "An administrator knows your password, so it cannot sign. Change it under Settings, My account."
        )
    return None


def _work(title: str, found: QuerySet[User], tone: str) -> extensions.Work:
    items = [extensions.Link(str(user), user.get_absolute_url()) for user in found[:5]]
    count = len(items) if len(items) < 5 else found.count()
    return extensions.Work(title, count, ACCOUNTS.url(), items, tone)


@extensions.card(*ADMINISTRATOR)
def locked(request: SignedInRequest) -> extensions.Work:
    return _work("Accounts locked", User.objects.filter(username__in=lockout.locked_names()), "bad")


@extensions.card(*ADMINISTRATOR)
def ending(request: SignedInRequest) -> extensions.Work:
    now = timezone.now()
    return _work(
        "Accounts ending soon", User.objects.filter(expires_at__range=(now, now + ENDING_SOON)), "warn"
    )


@extensions.card(*ADMINISTRATOR)
def unused(request: SignedInRequest) -> extensions.Work:
    return _work("Accounts never used", User.objects.filter(last_login=None, retired=False), "neutral")
