"""Checks the settings of signing in, so that a slip stops the start instead of weakening a rule."""

from collections import defaultdict
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.checks import Error

from records.roles import Role

LOOPBACK = ("127.0.0.1", "::1", "localhost")


def role_map() -> dict[str, set[str]]:
    """The roles of each group, from `role=group;role=group`. A group's name may itself hold `=` and `,`."""
    roles = defaultdict(set)
    for pair in filter(str.strip, settings.OIDC["roles"].split(";")):
        role, _, group = pair.partition("=")
        roles[group.strip()].add(role.strip())
    return dict(roles)


def is_private(url: str) -> bool:
    """Whether what is sent there is hidden from the network."""
    parts = urlsplit(url)
    return parts.scheme == "https" or (parts.scheme == "http" and parts.hostname in LOOPBACK)


def faults(**_: Any) -> list[Error]:
    found = []
    named = {
        "RAILCASE_REQUIRE_TOTP": set(settings.SECOND_FACTOR_ROLES) - {"all"},
        "RAILCASE_OIDC_ROLES": set().union(*role_map().values()),
    }
    for variable, roles in named.items():
        for role in sorted(roles - set(Role.values)):
            found.append(f"{variable} names “{role}”. The roles are {', '.join(Role.values)}.")
    if "" in role_map():
        found.append("RAILCASE_OIDC_ROLES has a role with no group. Write role=group;role=group.")
    if settings.OIDC["issuer"]:
        if not is_private(settings.OIDC["issuer"]):
            found.append("RAILCASE_OIDC_ISSUER must begin with https://.")
        needed = [key for key in ("client_id", "client_secret", "roles") if not settings.OIDC[key]]
        found += [f"Single sign-on needs RAILCASE_OIDC_{key.upper()}." for key in needed]
    return [Error(text, id="accounts.E001") for text in found]
