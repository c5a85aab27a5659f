from datetime import timedelta

from django.utils import timezone

from accounts.models import Token
from records.models import User
from tests.routes.expected.rights import ARGUMENTS, EVERYONE, PUBLIC, pages, resource

ADMINISTRATOR = {"administrator"}

PUBLIC.update({"login", "login-code", "logout", "sso", "sso-callback", "first-start", "forgot", "reset"})
pages(EVERYONE, "me", "password", "my-address", "sso-confirm", "sign-out-everywhere", "tokens-new")
pages(EVERYONE, "second-factor", "recovery-codes", "second-factor-remove")
resource(
    "accounts",
    ADMINISTRATOR,
    read={"administrator", "auditor"},
    **dict.fromkeys(["send_link", "unlock", "remove_second_factor", "sign_out"], ADMINISTRATOR),
)
resource("tokens", revoke=EVERYONE)
ARGUMENTS["tokens"] = lambda role: {"pk": Token.objects.get(user__username=role).pk}
ARGUMENTS["accounts"] = lambda role: {"pk": User.objects.get(username="engineer").pk}


def add_samples():
    for user in User.objects.all():
        Token.objects.create(
            user=user, name="A script", digest=user.pk, expires_at=timezone.now() + timedelta(1)
        )
