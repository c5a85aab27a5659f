"""The filters of the hazard log, which the matrix, ageing and home pages link to."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import django_filters
from django.db.models import Exists, OuterRef, Q, QuerySet

from hazards.log.aging import BANDS, levels, with_band
from hazards.log.owners import owned_by
from hazards.models import Hazard, matrices_by_id, scale_of
from hazards.models.status import STATUSES, UNRESOLVED, selected_controls
from hazards.risk import Cell
from records.framework.forms import Form
from records.framework.listing import Filters
from records.models import Record, User

if TYPE_CHECKING:
    from hazards.models.status import Rated

YES_OR_NO = [("true", "Yes"), ("false", "No")]
HELD = ~Q(held_rating="") | Q(held_threshold__isnull=False)


def lacking(what: str) -> Q:
    """Evidence is a finding, or a control that has been verified."""
    if what == "owner":
        return Q(owner="")
    if what == "control":
        return ~Q(Exists(selected_controls(OuterRef("pk"))))
    linked = Hazard.findings.through.objects.filter(hazard=OuterRef("pk"))
    return ~Q(Exists(linked)) & ~Q(
        Exists(selected_controls(OuterRef("pk")).filter(verified_at__isnull=False))
    )


def words(*values: str) -> list[tuple[str, str]]:
    return [(value, value.replace("_", " ").capitalize()) for value in values]


def yes_or_no(label: str, condition: Callable[[], Q | Exists]) -> django_filters.Filter:
    """Unlike a BooleanFilter, it refuses a value that it cannot read."""
    return django_filters.ChoiceFilter(
        label=label,
        choices=YES_OR_NO,
        method=lambda rows, name, wanted: rows.filter(condition() if wanted == "true" else ~condition()),
    )


class OwnedFilters(Filters):
    mine = django_filters.ChoiceFilter(label="Mine", choices=YES_OR_NO, method="by_user")
    owner = django_filters.CharFilter(label="Owner", method="by_owner")
    owner_field = "owner"

    def form_for(self, user: User) -> Form:
        self.user = user
        return super().form_for(user)

    def by_user(self, rows: QuerySet[Record], name: str, wanted: str) -> QuerySet[Record]:
        own = owned_by(self.user, self.owner_field)
        return rows.filter(own if wanted == "true" else ~own)

    def by_owner(self, rows: QuerySet[Record], name: str, owner: str) -> QuerySet[Record]:
        return rows.filter(**{f"{self.owner_field}__iexact": owner})


class HazardFilters(OwnedFilters):
    status = django_filters.ChoiceFilter(
        label="Status", method="by_status", choices=words(*STATUSES, "unresolved", "to_confirm", "to_remove")
    )
    risk = django_filters.ChoiceFilter(
        label="Current risk", method="by_risk", choices=lambda: words(*levels())
    )
    rating = django_filters.CharFilter(label="Current rating, such as 1C", method="by_rating")
    category = django_filters.CharFilter(label="Category", lookup_expr="iexact")
    age = django_filters.ChoiceFilter(label="Age", method="by_age", choices=[band[:2] for band in BANDS])
    lacks = django_filters.ChoiceFilter(
        label="Has no", method="by_lack", choices=words("owner", "control", "evidence")
    )

    class Meta:
        model = Hazard
        fields = ["line", "assets"]

    def by_status(self, rows: "Rated", name: str, status: str) -> QuerySet[Hazard]:
        if status == "to_confirm":
            return rows.filter(HELD)
        if status == "to_remove":
            return rows.filter(removal_asked_by__isnull=False)
        return rows.filter(standing__in=UNRESOLVED if status == "unresolved" else [status])

    def by_risk(self, rows: "Rated", name: str, level: str) -> QuerySet[Hazard]:
        return rows.filter(level__isnull=True) if level == "unrated" else rows.filter(level=level)

    def by_rating(self, rows: "Rated", name: str, rating: str) -> QuerySet[Hazard]:
        """`1C` on any matrix, or `1C@7` on the matrix of that id."""
        cells = [
            Cell(pk, *place) for pk, matrix in matrices_by_id().items() for place in scale_of(matrix).cells
        ]
        wanted = [c for c in cells if rating.upper() in (c.code.upper(), f"{c.code}@{c.matrix}".upper())]
        return rows.filter(cell__in=[str(cell) for cell in wanted])

    def by_age(self, rows: QuerySet[Hazard], name: str, band: str) -> QuerySet[Hazard]:
        return with_band(rows).filter(band=band)

    def by_lack(self, rows: QuerySet[Hazard], name: str, what: str) -> QuerySet[Hazard]:
        return rows.filter(lacking(what))
