"""Loads the risk matrix of MIL-STD-882E, and holds an earlier version's hazard log to today's rules."""

from django.utils import timezone

from hazards.log.intake import take_in, unsettled_findings
from hazards.log.life_cycle import reopen_unsound
from hazards.models import Hazard, Matrix
from hazards.risk import shipped
from records.history.acts import Act
from records.models import Method


def load(act: Act) -> None:
    defaults = shipped() | {"approved_at": timezone.now()}
    Matrix.objects.get_or_create(code=defaults["code"], revision=1, defaults=defaults)
    _, first_start = Method.objects.get_or_create(name="hazard log", defaults={"revision": 1})
    if first_start:
        take_in(Hazard.objects.all(), unsettled_findings())
        reopen_unsound()
