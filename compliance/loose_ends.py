"""What has no evidence, owner or control."""

from typing import Any, NamedTuple

from django.db.models import Count, Window

from assets.models import Line
from compliance.coverage import claims_in_use, judge_all
from compliance.models import Claim, Recommendation
from compliance.recommendations import standings
from hazards.findings import open_findings
from hazards.log.filters import lacking
from hazards.log.triage import is_triaged
from hazards.models import Control, Hazard
from hazards.resources.controls import with_state
from records.remembering import remembered

SHOWN = 5


class LooseEnd(NamedTuple):
    """`slug` and `query` lead to the whole list."""

    key: str
    title: str
    total: int
    first: list[Any]
    slug: str
    query: str


@remembered
def loose_ends(line: Line | None = None) -> list[LooseEnd]:
    def on_line(rows: Any, path: str = "line") -> Any:
        return rows.filter(**{path: line}) if line else rows

    hazards = on_line(Hazard.objects.all())
    claims = [claim for claim in claims_in_use() if not line or claim.system.line_id == line.pk]
    claims = [claim for claim in claims if claim.claim == Claim.Says.MET]
    verdicts = judge_all(claims)
    recommendations = list(on_line(Recommendation.objects.prefetch_related("line")))
    standing = standings(recommendations)
    found: list[tuple[str, str, Any, str]] = [
        *(
            ("hazards", f"with no {what}", hazards.filter(lacking(what)), f"lacks={what}")
            for what in ("owner", "control", "evidence")
        ),
        (
            "controls",
            "with no owner",
            on_line(Control.objects.filter(with_state("without_owner")), "hazard__line"),
            "status=without_owner",
        ),
        (
            "findings",
            "open under no hazard",
            on_line(open_findings().filter(~is_triaged())),
            "status=open&triaged=false",
        ),
        (
            "claims",
            "with no evidence",
            [c for c in claims if verdicts[c.pk].status == "claimed"],
            "status=claimed",
        ),
        (
            "recommendations",
            "with no owner",
            [r for r in recommendations if not r.responsible],
            "unowned=true",
        ),
        (
            "recommendations",
            "with no evidence",
            [r for r in recommendations if standing[r.pk].status == "not_tracked"],
            "status=not_tracked",
        ),
    ]
    return [
        LooseEnd(
            f"{slug} {words}".replace(" ", "_"),
            f"{slug.capitalize()} {words}",
            *_counted(rows),
            slug,
            query,
        )
        for slug, words, rows, query in found
    ]


def _counted(rows: Any) -> tuple[int, list[Any]]:
    """How many there are, and the first few, in one pass."""
    if isinstance(rows, list):
        return len(rows), rows[:SHOWN]
    first = list(rows.values_list("pk", Window(Count("pk")))[:SHOWN])
    owner = "hazard__line" if rows.model is Control else "line"
    records = rows.model.objects.select_related(owner).in_bulk([pk for pk, _ in first])
    return first[0][1] if first else 0, [records[pk] for pk, _ in first]
