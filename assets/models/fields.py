"""Columns that several tables have in common."""

import math
from typing import Any

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models


def finite(value: float) -> None:
    if not math.isfinite(value):
        raise ValidationError("Enter a finite number.")


def positive(value: float) -> None:
    if value <= 0:
        raise ValidationError("Enter a number above zero.")


def measure(label: str, most: float, least: float | None = None, **options: Any) -> Any:
    """A physical quantity up to `most`: above zero, unless `least` is given."""
    floor = positive if least is None else MinValueValidator(least)
    return models.FloatField(label, validators=[finite, floor, MaxValueValidator(most)], **options)


def source_field() -> Any:
    return models.CharField(max_length=300, blank=True, help_text="The report or drawing that says so.")
