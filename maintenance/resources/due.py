"""The due list."""

from operator import attrgetter
from typing import Any

import django_filters
from django.db.models import Case, QuerySet, When

from assets.models import Circuit
from maintenance.due import Status, due_for
from records.listing import Filters
from records.resource import Kind, Resource, Value, register

SHOWN: dict[str, tuple[str, Kind]] = {
    "status": ("Status", "status"),
    "procedure": ("Procedure", "text"),
    "last_passed": ("Last passed", "date"),
    "due": ("Due", "date"),
    "reason": ("Why", "text"),
}


class DueFilters(Filters):
    status = django_filters.ChoiceFilter(label="Status", choices=Status.choices, method=lambda rows, *_: rows)

    class Meta:
        model = Circuit
        fields = ["line", "location"]

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        """Status is derived, so it is filtered and ranked here and not by the database."""
        circuits = super().filter_queryset(queryset)
        ids: dict[str, list[int]] = {status: [] for status in Status.values}
        for row in due_for(circuits.all()):
            ids[row.status].append(row.asset.pk)
        if wanted := self.form.cleaned_data.get("status"):
            return circuits.filter(pk__in=ids[wanted])
        urgency = Case(*(When(pk__in=pks, then=rank) for rank, pks in enumerate(ids.values())), default=0)
        return circuits.alias(urgency=urgency).order_by("urgency", "code", "id")


def add_standing(circuits: list[Any]) -> None:
    standings = {row.asset.pk: row for row in due_for(circuits)}
    for circuit in circuits:
        circuit.standing = standings[circuit.pk]


DUE = register(
    Resource(
        model=Circuit,
        slug="due",
        title="Tests due",
        section="Tests",
        intro="Every track circuit, most urgent first. Open one to record its test.",
        empty="There are no track circuits yet. Import them first.",
        owns=lambda circuit: False,
        rows=lambda: Circuit.objects.select_related("line"),
        prepare=add_standing,
        columns=["code", "status", "due", "line", "location", "reason"],
        values=[Value(name, *look, attrgetter(f"standing.{name}")) for name, look in SHOWN.items()],
        hidden=[
            field.name for field in Circuit._meta.fields if field.name not in ("code", "line", "location")
        ],
        filters=DueFilters,
    )
)
