"""Reads occurrences with all that their clocks depend on, in a fixed number of queries."""

from datetime import datetime
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import Exists, F, OuterRef, Prefetch, Q, QuerySet, Subquery
from django.db.models.functions import JSONObject

from assets.models import Asset, Kind, Line
from hazards.models import Hazard, Occurrence, SentReport
from hazards.models.clearances import Clearance, Improvement
from hazards.models.occurrences import Waiver
from records.models import Change

# The kind of bad news that a reporting clock is.
REPORTING_CLOCK = "reporting_clock"


class Scope(NamedTuple):
    """Every regime and time zone that has bound an occurrence. A later edit of its line takes none away."""

    regimes: set[str]
    zones: set[ZoneInfo]
    has_crossings: bool


class Review(NamedTuple):
    """The clearance left when one of an occurrence's clocks was stopped or met."""

    citation: str
    became: str
    status: str
    decided_at: datetime | None


def with_clocks(occurrences: QuerySet[Occurrence] | None = None) -> QuerySet[Occurrence]:
    """Occurrences whose reports need no further query."""
    rows = Occurrence.objects.all() if occurrences is None else occurrences
    entered = Change.objects.filter(table_name=Occurrence._meta.db_table, row_id=OuterRef("pk"))
    improvements = Improvement.objects.filter(kind=REPORTING_CLOCK, about_id=OuterRef("pk"))
    review = JSONObject(
        citation="part", became="after", status="clearance__status", at="clearance__decided_at"
    )
    tolerant = Q(hazard__threshold__gt=0) | Q(hazard__held_threshold__gt=0)
    counted = Occurrence.objects.filter(tolerant).only("hazard", "occurred_at", "discovered_at")
    return rows.annotate(
        # `id + 0` keeps the planner on the row's own index, rather than walking all history by id.
        entered=Subquery(entered.order_by(F("pk") + 0).values("pk")[:1]),
        reviews=ArraySubquery(improvements.order_by("pk").values(json=review)),
    ).prefetch_related(
        Prefetch("hazard", Hazard.everything.defer("description", "causes", "effects", "source")),
        Prefetch("hazard__line", _lines()),
        Prefetch("hazard__occurrences", counted, "counted"),
        Prefetch("own_line", _lines()),
        "asset",
        Prefetch("reports", to_attr="sent_reports"),
        Prefetch("waivers", to_attr="signed_waivers"),
    )


def loaded(occurrence: Occurrence) -> Occurrence:
    if hasattr(occurrence, "entered"):
        return occurrence
    return with_clocks(Occurrence.everything.all()).get(pk=occurrence.pk)


def scope_of(occurrence: Occurrence) -> Scope:
    """Its line as it is, as it was when this occurred, and as it has been since this was entered."""
    line = occurrence.line
    if not hasattr(line, "edits"):
        line = _lines().get(pk=line.pk)
    entered = getattr(occurrence, "entered", None)
    edits = vars(line)["edits"]
    regimes, zones = {line.regime}, {line.zone}
    for earlier, edit in pairwise(edits):
        ended_since_entry = entered is not None and edit["id"] > entered
        held_when_it_occurred = _moment(earlier["at"]) <= occurrence.occurred_at < _moment(edit["at"])
        if ended_since_entry or held_when_it_occurred:
            regimes.add(earlier["regime"])
            zones.add(ZoneInfo(earlier["zone"]))
    return Scope(regimes, zones, vars(line)["has_crossings"])


def reports_of(occurrence: Occurrence) -> list[SentReport]:
    return vars(occurrence)["sent_reports"]


def waivers_of(occurrence: Occurrence) -> list[Waiver]:
    return vars(occurrence)["signed_waivers"]


def reviews_of(occurrence: Occurrence, citation: str) -> list[Review]:
    """Oldest first."""
    return [
        Review(citation, each["became"], each["status"], _moment(each["at"]) if each["at"] else None)
        for each in getattr(occurrence, "reviews", ())
        if each["citation"] == citation
    ]


def last_rejected(reviews: list[Review]) -> Review | None:
    return next((each for each in reversed(reviews) if each.status == Clearance.Status.REJECTED), None)


def _lines() -> QuerySet[Line]:
    edits = Change.objects.filter(table_name=Line._meta.db_table, row_id=OuterRef("pk")).order_by(F("pk") + 0)
    edit = JSONObject(id="pk", at="revision__at", regime="data__regime", zone="data__time_zone")
    return Line.everything.annotate(
        edits=ArraySubquery(edits.values(json=edit)),
        has_crossings=Exists(Asset.everything.filter(line=OuterRef("pk"), kind=Kind.CROSSING)),
    )


def _moment(text: str) -> datetime:
    return datetime.fromisoformat(text)
