"""Turns a provider's claims into an account. Its groups decide the roles, anew at each sign-in."""

from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError

from accounts import administration
from accounts.configuration import role_map
from records.errors import Forbidden
from records.history.acts import acting, advisory_lock
from records.models import User
from records.roles import Role


def account_for(claims: dict[str, Any]) -> User:
    """Only the issuer and subject identify someone: a name or an address can be taken over."""
    identity = {"issuer": claims["iss"], "subject": str(claims["sub"])}
    roles = _roles(claims)
    with acting(None, "Single sign-on"):
        advisory_lock("single sign-on")
        user = User.everything.filter(**identity).first()
        if user is None and roles:
            user = _new(claims, identity)
        if user and user.is_active:
            user.roles = roles
            user.name, user.email = _text(claims, "name"), _text(claims, "email")
            if not user.pk:
                administration.limit_auditor(user)
            user.full_clean()
            user.save()
    # Refused only now, so that the loss of the roles is kept.
    if user and not user.is_active:
        raise Forbidden("Your access to Railcase has ended. Ask an administrator.")
    if not user or not roles:
        raise Forbidden("You are in no group that has a role in Railcase. Ask whoever manages the groups.")
    return user


def _new(claims: dict[str, Any], identity: dict[str, str]) -> User:
    name = _text(claims, "preferred_username") or _text(claims, "email") or identity["subject"]
    if User.everything.filter(username__iexact=name).exists():
        raise Forbidden(
            f"Another account is called {name}. If it is yours, whoever runs the server can join the two: "
            f"`railcase account NAME --subject {identity['subject']}`."
        )
    user = User(username=name, **identity)
    user.set_unusable_password()
    return user


def _roles(claims: dict[str, Any]) -> list[str]:
    name = settings.OIDC["groups_claim"]
    if name not in claims and (name in claims.get("_claim_names", ()) or claims.get("hasgroups")):
        # Entra does this over 200 groups. It says nothing of which they are, so the stored roles stay.
        raise Forbidden(
            "You are in too many groups for the provider to list them, so your roles cannot be told. Ask "
            "whoever manages sign-on to send only Railcase's groups, or app roles."
        )
    found: Any = claims
    for key in [name] if name in claims else name.split("."):
        found = found.get(key) if isinstance(found, dict) else None
    groups = found if isinstance(found, list) else [found]
    given = {role for group, roles in role_map().items() if group in groups for role in roles}
    return [role for role in Role.values if role in given]


def _text(claims: dict[str, Any], claim: str) -> str:
    """A name or address that an account cannot hold is left out, rather than keeping its holder out."""
    field: Any = User._meta.get_field("username" if claim == "preferred_username" else claim)
    try:
        return str(field.formfield().clean(claims.get(claim)))
    except ValidationError:
        return ""
