"""Settings against their specified values."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.utils import timezone

from assets.models import Asset, Setting, Specification
from assets.models.periods import holds
from assets.models.settings import unit_of
from records import clock
from records.errors import Refused
from records.history.acts import Act
from records.history.signing import authors_of, sign
from records.roles import Role

APPROVERS = (Role.ENGINEER, Role.SAFETY)


@dataclass(frozen=True)
class Comparison:
    """A setting in force and its specified value. Either may be missing."""

    name: str
    setting: Setting | None
    specified: Specification | None

    @property
    def is_timer(self) -> bool:
        return unit_of(self.name) == "s"

    @property
    def status(self) -> str:
        number = self.setting.number if self.setting else None
        if self.specified is None:
            return "not_specified"
        if number is None:
            return "unknown"
        if number == self.specified.value:
            return "as_specified"
        return "extended" if self.is_timer and number > self.specified.value else "differs"

    def __str__(self) -> str:
        value = f"is set to {self.setting.shown}" if self.setting else "has no value on record"
        return f"{self.name} {value}" + (
            f", against {self.specified.shown} specified" if self.specified else ""
        )


def binding(specifications: Sequence[Specification]) -> Specification | None:
    """Of one setting's specified values, oldest first: the lowest from the last approved one on.

    So a stricter value counts at once, and a looser one only when a second person has approved it.
    """
    approved = [place for place, each in enumerate(specifications) if each.approved_at]
    return min(specifications[max(approved, default=0) :], key=lambda each: each.value, default=None)


def compare(
    asset: Asset, settings: Iterable[Setting], specifications: Iterable[Specification]
) -> list[Comparison]:
    """One for each name that is in force or specified, from all of the asset's rows."""
    now = clock.now(asset.zone)
    current = {row.name: row for row in settings if holds(row.start, row.end, now)}
    specified = defaultdict(list)
    for row in sorted(specifications, key=lambda row: row.pk):
        specified[row.name].append(row)
    return [
        Comparison(name, current.get(name), binding(specified[name]))
        for name in sorted({*current, *specified})
    ]


def approve_specification(act: Act, specification: Specification) -> None:
    act.require(*APPROVERS)
    if specification.approved_at:
        raise Refused("This value is already approved.")
    sign(act, specification, "Approved", authors=authors_of(specification))
    specification.approved_at = timezone.now()
    specification.save()
