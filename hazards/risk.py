"""Risk levels by MIL-STD-882E (11 May 2012), Tables I to III."""

from django.db import models


class Severity(models.TextChoices):
    CATASTROPHIC = "1", "1 Catastrophic"
    CRITICAL = "2", "2 Critical"
    MARGINAL = "3", "3 Marginal"
    NEGLIGIBLE = "4", "4 Negligible"


class Probability(models.TextChoices):
    FREQUENT = "A", "A Frequent"
    PROBABLE = "B", "B Probable"
    OCCASIONAL = "C", "C Occasional"
    REMOTE = "D", "D Remote"
    IMPROBABLE = "E", "E Improbable"
    ELIMINATED = "F", "F Eliminated"


MATRIX = {
    "A": ("High", "High", "Serious", "Medium"),
    "B": ("High", "High", "Serious", "Medium"),
    "C": ("High", "Serious", "Medium", "Low"),
    "D": ("Serious", "Medium", "Medium", "Low"),
    "E": ("Medium", "Medium", "Medium", "Low"),
    "F": ("Eliminated",) * 4,
}


def risk_level(severity: str, probability: str) -> str | None:
    """None until both halves of the rating are given."""
    return MATRIX[probability][int(severity) - 1] if severity and probability else None
