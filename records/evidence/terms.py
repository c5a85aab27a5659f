"""What a check must show to pass, and how much its failure matters."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from django.db import models


class Term(models.TextChoices):
    COVERS = "covers", "What it must cover"
    ENOUGH = "enough", "How much evidence is enough"
    LASTS = "lasts", "How long a pass lasts"
    CONTRADICTED_BY = "contradicted_by", "What would contradict it"


@dataclass(frozen=True, kw_only=True)
class Terms:
    """A sentence or two for each term, as a check's page shows them."""

    covers: str
    enough: str
    lasts: str
    contradicted_by: str


class Severity(models.TextChoices):
    """The most dangerous comes first."""

    UNSAFE = "unsafe"
    RESTRICTIVE = "restrictive"
    COMPLIANCE = "compliance"


class Size(NamedTuple):
    """How far a result falls short, so that more is worse: `Size(41, "ft short")`."""

    amount: float
    unit: str

    def __str__(self) -> str:
        if self.amount >= 100:
            return f"{math.ceil(round(self.amount, 2)):,} {self.unit}"
        return f"{self.amount:,.2f}".rstrip("0").rstrip(".") + f" {self.unit}"
