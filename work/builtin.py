"""Loads the lists that ship with Railcase, and gives an owner to findings from before there were orders."""

import tomllib

from django.conf import settings

from records.history.acts import Act
from work.following import adopt_findings
from work.models import Cause, Remedy, Symptom


def load(act: Act) -> None:
    """A list is loaded once. From then on it is the agency's."""
    supplied = tomllib.loads((settings.FIXTURES / "work.toml").read_text("utf-8"))
    for name, model in (("symptoms", Symptom), ("causes", Cause), ("remedies", Remedy)):
        if not model.everything.exists():
            for entry in supplied[name]:
                model.objects.create(**entry)
    adopt_findings(act)
