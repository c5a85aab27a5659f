"""The six roles. An account may hold several."""

from django.db import models


class Role(models.TextChoices):
    MAINTAINER = "maintainer", "Maintainer"
    ENGINEER = "engineer", "Engineer"
    SAFETY = "safety", "Safety officer"
    MANAGER = "manager", "Manager"
    AUDITOR = "auditor", "Auditor"
    ADMINISTRATOR = "administrator", "Administrator"


Roles = tuple[Role, ...]

EVERYONE: Roles = tuple(Role)
# Those who work on the railway. Auditors change nothing, and administrators only keep accounts and settings.
STAFF: Roles = (Role.MAINTAINER, Role.ENGINEER, Role.SAFETY, Role.MANAGER)


def in_words(roles: Roles) -> str:
    return " or ".join(role.label.lower() for role in roles)
