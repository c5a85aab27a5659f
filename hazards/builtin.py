"""Loads the risk matrix of MIL-STD-882E."""

from django.utils import timezone

from hazards.models import Matrix
from hazards.risk import shipped
from records.history.acts import Act


def load(act: Act) -> None:
    defaults = shipped() | {"approved_at": timezone.now()}
    Matrix.objects.get_or_create(code=defaults["code"], revision=1, defaults=defaults)
