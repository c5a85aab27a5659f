"""Loads the requirement catalogues."""

import tomllib

from django.conf import settings

from compliance.models import Requirement
from records.acts import Act


def load(act: Act) -> None:
    known = set(Requirement.everything.values_list("code", flat=True))
    for path in sorted((settings.FIXTURES / "catalogues").glob("*.toml")):
        listed = tomllib.loads(path.read_text("utf-8")).items()
        Requirement.objects.bulk_create(
            Requirement(code=c, text=text) for c, text in listed if c not in known
        )
