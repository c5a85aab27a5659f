"""What the tables of this app have in common."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.core.exceptions import ValidationError
from django.db import models

from assets.models import Asset, Kind, Line
from calculations.checks import BadInput
from records.models import Record


class OfFleet(Record):
    fleet = models.ForeignKey(Asset, models.PROTECT, related_name="+", limit_choices_to={"kind": Kind.FLEET})

    class Meta:
        abstract = True

    @property
    def line(self) -> Line:
        return self.fleet.line


@contextmanager
def checking(field: str) -> Iterator[None]:
    """Show a calculation's refusal beside this field."""
    try:
        yield
    except BadInput as error:
        raise ValidationError({field: str(error)}) from error
