"""The bad news of coverage and recommendations, which one person's edit cannot make go away unseen."""

from collections.abc import Callable, Iterable, Iterator

from django.db.models import Q, QuerySet

from assets.changes import out_of_service
from assets.models import Asset, Setting
from assets.models.periods import holds
from compliance.contradictions import CLAIM, COVER, REQUIREMENT
from compliance.coverage import assess_all
from compliance.models import Claim, Document, Recommendation, Requirement, Step, System
from compliance.recommendations import LATE_ACTION, RECOMMENDATION, findings_of, standings
from compliance.tested import PASSING, oldest_passes, status_for_claims
from hazards.clearances.bad_news import BadNews, Standing, declare_bad_news, earlier_ids
from hazards.models import Hazard, Occurrence
from hazards.models.findings import is_settled
from maintenance.due.statuses import due_in_batches
from records import clock
from records.django_internals.subqueries import among, given_ids, prepared_list

_WEIGHTS = {"gap": 3, "stale": 2, "partial": 1}


def _statuses(ids: set[int]) -> Iterator[tuple[Claim, str]]:
    """Both readings share today's due list, which no edit of a claim, a hazard or a document changes."""
    claims = list(Claim.objects.filter(pk__in=among(ids), system__retired=False))
    assessed = assess_all(claims, from_records=True)
    return ((claim, assessed[claim.pk].verdict.status) for claim in claims)


def failing_claims(ids: set[int]) -> Iterator[Standing]:
    for claim, status in _statuses(ids):
        place = f"{claim.system_id} {claim.requirement_id}"
        yield Standing(claim, status, _WEIGHTS.get(status, 0), place, f"Claim {claim}")


def unmet_claims(ids: set[int]) -> Iterator[Standing]:
    """Easing a requirement's terms would otherwise stand in for the signature that evidence is relevant."""
    for claim, status in _statuses(ids):
        yield Standing(claim, status, _WEIGHTS.get(status, 0) + (status != "met"), name=f"Claim {claim}")


def uncovered_assets(ids: set[int]) -> Iterator[Standing]:
    """Those that a claim must cover and that have no pass. Taking one out of scope helps the claim."""
    claims = Claim.objects.filter(claim=Claim.Says.MET, system__retired=False)
    wanted = {
        (line, kind)
        for line, kinds in claims.values_list("system__line", "requirement__covers")
        for kind in kinds
    }
    changed = Asset.objects.filter(pk__in=among(ids), line__in={line for line, _ in wanted}).select_related(
        "line"
    )
    assets = [asset for asset in changed if (asset.line_id, asset.kind) in wanted]
    if not assets:
        return
    pks = [asset.pk for asset in assets]
    oldest, outages = oldest_passes({line for line, _ in wanted}), out_of_service(pks)
    rows = due_in_batches(Asset.objects.filter(pk__in=among(pks)))
    passes: dict[int, set[bool]] = {pk: set() for pk in pks}
    for row in rows:
        passes[row.asset.pk].add(status_for_claims(row, oldest[row.asset.line_id]) in PASSING)
    for asset in assets:
        name = f"Evidence for {asset} under the line's claims"
        if any(holds(start, end, clock.now()) for start, end in outages.get(asset.pk, ())):
            yield Standing(asset, "out_of_service", 0, asset.kind, name)
        elif passes[asset.pk] == {True}:
            yield Standing(asset, "covered", 0, asset.kind, name)
        else:
            yield Standing(asset, "not_covered", 1, asset.kind, name)


def obstacles(ids: set[int]) -> Iterator[Standing]:
    every = list(Recommendation.objects.filter(pk__in=among(ids)).select_related("line"))
    progress = standings(every)
    for each in every:
        for finding in findings_of(each).exclude(is_settled()):
            yield Standing(each, "open", 1, finding.code, f"Finding {finding} under recommendation {each}")
        for other in Recommendation.objects.filter(pk__in=progress[each.pk].blockers):
            yield Standing(each, "blocked", 1, f"after {other.pk}", f"{each} waits for {other}")


def late_actions(ids: set[int]) -> Iterator[Standing]:
    for step in Step.objects.filter(pk__in=among(ids)).select_related("recommendation__line"):
        days = (clock.today(step.zone) - step.due).days if step.due and step.status == "overdue" else 0
        name = f"Action “{step}” of {step.recommendation}"
        yield Standing(step, step.status, days, str(step.recommendation_id), name)


def _claims_where(path: str, **others: bool) -> Callable[[set[int]], Iterable[int]]:
    return lambda ids: Claim.everything.filter(**{f"{path}__in": among(ids)}, **others).values_list(
        "pk", flat=True
    )


def _claims_on_lines_of(hazards: set[int]) -> Iterable[int]:
    """A new hazard can only count against a claim, so only one that was edited is looked at."""
    if not (lines := set(prepared_list(_lines_of_edited_hazards, hazards))):
        return ()
    on_lines = Q(system__line__in=lines | earlier_ids(Hazard, "line_id"))
    return Claim.objects.filter(on_lines).values_list("pk", flat=True)


def _lines_of_edited_hazards() -> QuerySet[Hazard, int]:
    return (
        Hazard.everything.filter(pk__in=given_ids(), version__gt=1).order_by().values_list("line", flat=True)
    )


def _claims_beside_accidents(occurrences: set[int]) -> Iterable[int]:
    """An accident counts against a claim by its date, its place and its hazard, which can all be edited."""
    edited = Occurrence.everything.filter(pk__in=among(occurrences), accident=True, version__gt=1)
    on_lines = Q(system__line__in=edited.values("own_line")) | Q(
        system__line__in=edited.values("hazard__line")
    )
    return Claim.objects.filter(on_lines).values_list("pk", flat=True)


def _waiting_for(ids: set[int]) -> Iterable[int]:
    return {*ids, *Recommendation.objects.filter(depends_on__in=among(ids)).values_list("pk", flat=True)}


_CLAIM_LINKS = (Claim.findings.through, Claim.documents.through, Claim.hazards.through)
_PLAN_LINKS = (Recommendation.findings.through, Recommendation.hazards.through)

declare_bad_news(
    BadNews(
        CLAIM,
        "Failing claim",
        failing_claims,
        {
            Claim: "id",
            **dict.fromkeys(_CLAIM_LINKS, "claim_id"),
            System: _claims_where("system"),
            Document: _claims_where("documents"),
            Hazard: _claims_on_lines_of,
            Occurrence: _claims_beside_accidents,
        },
    )
)
declare_bad_news(
    BadNews(
        REQUIREMENT,
        "Unmet requirement",
        unmet_claims,
        {Requirement: _claims_where("requirement", requirement__catalogue__shipped=False)},
    )
)
declare_bad_news(
    BadNews(COVER, "Asset with no evidence", uncovered_assets, {Asset: "id", Setting: "asset_id"})
)
declare_bad_news(
    BadNews(
        RECOMMENDATION,
        "Open recommendation",
        obstacles,
        {
            Recommendation: _waiting_for,
            Recommendation.depends_on.through: "from_recommendation_id",
            **dict.fromkeys(_PLAN_LINKS, "recommendation_id"),
        },
    )
)
declare_bad_news(BadNews(LATE_ACTION, "Overdue corrective action", late_actions, {Step: "id"}))
