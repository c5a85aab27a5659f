"""What on record speaks against a claim, whether or not the claim names it."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import timedelta

from django.db.models import Model, Q, QuerySet

from assets.models import Asset
from compliance.linked_findings import UNCONFIRMED, unsettled_on
from compliance.models import Claim
from compliance.support import Support, findings_label, listed
from compliance.terms import ACCIDENT_AGE, category_of
from hazards.log.bad_news import waiting_clearances
from hazards.log.categories import FAILED_TEST, Category, category_named
from hazards.log.counts import statuses_on
from hazards.models import (
    Hazard,
    Occurrence,
    matrices_by_id,
    scale_of,
)
from hazards.models.clearances import FINDING, Clearance, Improvement, unconfirmed
from hazards.models.status import REMOVED
from maintenance.models import Procedure
from records import clock
from records.django_internals.querysets import loaded
from records.django_internals.relations import (
    by_id,
    with_related,
)
from records.django_internals.subqueries import among, given_ids, prepared_list
from records.remembering import changes_at, line_by_line
from records.roles import Role

# The kinds of bad news that belong to coverage itself.
CLAIM, REQUIREMENT, COVER = "claim", "requirement", "cover"
# An asset that was changed and not tested again, whichever of its tests the claim names.
LATE_RETEST = "retest_overdue"
Found = Iterator[tuple[int, Support]]


def contradictions(claims: Sequence[Claim]) -> dict[int, list[Support]]:
    """By the claim's id. Each has the state fail, stale or unconfirmed."""
    found: dict[int, list[Support]] = defaultdict(list)
    if claims:
        hazards = _hazards_of(claims)
        for source in (
            _findings(claims, _scopes(claims)),
            _uncontrolled(claims, hazards),
            _accidents(claims, hazards),
            _unconfirmed_changes(claims),
        ):
            for pk, support in source:
                found[pk].append(support)
    return found


def _scopes(claims: Sequence[Claim]) -> dict[int, Category]:
    """A failed test counts on any kind of asset that the requirement covers, or names a test of."""
    tested = dict(prepared_list(_kinds_tested))
    scopes = {}
    for claim in claims:
        requirement, own = claim.requirement, category_of(claim.requirement)
        kinds = {*requirement.covers, *(tested[code] for code in requirement.procedures if code in tested)}
        scopes[claim.pk] = Category(own.checks, own.failed_tests_of | kinds)
    return scopes


def _kinds_tested() -> QuerySet[Procedure, tuple[str, str]]:
    return Procedure.objects.order_by().values_list("code", "asset_kind").distinct()


def _findings(claims: Sequence[Claim], scopes: dict[int, Category]) -> Found:
    checks = {FAILED_TEST, LATE_RETEST}.union(*(scope.checks for scope in scopes.values()))
    groups = [each for each in unsettled_on(frozenset(_lines(claims))) if each.rule in checks]
    for claim in claims:
        counts: dict[tuple[str, str], int] = defaultdict(int)
        for line, rule, kind, status, _, current, passed, count in groups:
            if line != claim.system.line_id:
                continue
            if rule == LATE_RETEST and kind in claim.requirement.covers and status == "open":
                counts[rule, "stale"] += count
            elif scopes[claim.pk].holds(rule, kind):
                state = (
                    UNCONFIRMED if status != "open" else "fail" if current and passed is False else "stale"
                )
                counts[rule, state] += count
        for (rule, state), count in sorted(counts.items()):
            detail = {
                "fail": f"{count:,} open on this line.",
                "stale": f"{count:,} open on this line, because the evidence is stale or inconclusive.",
                UNCONFIRMED: f"{count:,} closed by a change that no second person has confirmed.",
            }[state]
            yield claim.pk, Support(findings_label(rule), state, detail, listed("findings", claim, rule=rule))


def _lines(claims: Sequence[Claim]) -> set[int]:
    return {claim.system.line_id for claim in claims}


def _hazards_of(claims: Sequence[Claim]) -> dict[int, dict[Hazard, bool]]:
    """Each claim's hazards, with whether it links them. The others are on its line, and of its categories."""
    linking = defaultdict(list)
    for claim_id, hazard_id in prepared_list(_links_to_hazards, (claim.pk for claim in claims)):
        linking[hazard_id].append(claim_id)
    spellings = line_by_line(Hazard, _lines(claims), _categories)
    known = {name: category for name in spellings if (category := category_named(name))}
    bearing = {
        claim.pk: {
            name
            for name, category in known.items()
            if category in map(category_named, claim.requirement.categories)
        }
        for claim in claims
    }
    categories = frozenset[str]().union(*bearing.values())
    judged = line_by_line(Hazard, _lines(claims), _judged_hazards, frozenset(linking), categories)
    hazards = [loaded(Hazard, values, {}) for values in judged]
    found: dict[int, dict[Hazard, bool]] = {claim.pk: {} for claim in claims}
    bearing_on = defaultdict(list)
    for claim in claims:
        for name in bearing[claim.pk]:
            bearing_on[claim.system.line_id, name].append(claim.pk)
    for hazard in sorted(hazards, key=lambda each: (each.code, each.pk)):
        for pk in bearing_on[hazard.line_id, hazard.category]:
            found[pk][hazard] = False
        for pk in linking[hazard.pk]:
            found[pk][hazard] = True
    return found


def _judged_hazards(
    lines: Collection[int], ids: frozenset[int], categories: frozenset[str]
) -> Iterator[dict[str, object]]:
    """Their statuses are shared with the count of the whole log."""
    wanted = Hazard.objects.filter(Q(pk__in=among(ids)) | Q(category__in=categories), line__in=lines)
    hazards = list(wanted.values("id", "code", "title", "line_id", "category"))
    statuses = statuses_on(lines) if hazards else []
    derived = {pk: {"standing": status, "cell": cell} for _, status, cell, own in statuses for pk in own}
    for hazard in hazards:
        # One that was logged since they were counted works its status out for itself.
        yield {**hazard, **derived.get(hazard["id"], {})}


def _categories(lines: Collection[int]) -> list[str]:
    return sorted(prepared_list(_categories_on_lines, lines))


def _links_to_hazards() -> QuerySet[Model, tuple[int, int]]:
    return Claim.hazards.through.objects.filter(claim__in=given_ids()).values_list("claim", "hazard")


def _categories_on_lines() -> QuerySet[Hazard, str]:
    return (
        Hazard.objects.filter(line__in=given_ids()).order_by().values_list("category", flat=True).distinct()
    )


def _uncontrolled(claims: Sequence[Claim], hazards: dict[int, dict[Hazard, bool]]) -> Found:
    if not any(hazards.values()):
        return
    scales = {pk: scale_of(matrix) for pk, matrix in matrices_by_id().items()}
    waiting = waiting_clearances({hazard.pk for own in hazards.values() for hazard in own})
    for claim in claims:
        by_state = defaultdict(list)
        for hazard, linked in hazards[claim.pk].items():
            scale = scales[hazard.current.matrix]
            grave = Role.SAFETY not in scale.authority(scale.level(*hazard.rating))
            if state := _state_of(hazard.status, linked, grave, hazard.pk in waiting):
                by_state[state].append(hazard)
        for state, (first, *others) in by_state.items():
            detail = {
                "fail": "it is not controlled, and its risk is not accepted.",
                "stale": "it has been reopened.",
                UNCONFIRMED: "it rests on a change that no second person has confirmed.",
            }[state]
            detail += f" The same holds for {len(others):,} more." if others else ""
            yield claim.pk, Support(f"Hazard {first}", state, detail, first.get_absolute_url())


def _state_of(status: str, linked: bool, grave: bool, waits: bool) -> str | None:
    """`grave` says that only a manager may accept its risk. Only then does an unlinked hazard count."""
    if waits:
        return (
            UNCONFIRMED if status in ("verified", "closed", "accepted") or not (linked or grave) else "fail"
        )
    if status in ("closed", "accepted", *REMOVED) or not (linked or grave):
        return None
    if status == "reopened":
        return "stale"
    return None if status == "verified" and not grave else "fail"


def _accidents(claims: Sequence[Claim], hazards: dict[int, dict[Hazard, bool]]) -> Found:
    days = ACCIDENT_AGE.on_each(_lines(claims))
    now = clock.now()
    recent = Occurrence.objects.filter(
        accident=True, occurred_at__range=(now - timedelta(max(days.values())), now)
    )
    accidents = with_related(recent, "hazard__line", "own_line", "asset")
    changes_at(*(each.occurred_at + timedelta(age) for each in accidents for age in set(days.values())))
    for accident in accidents:
        for claim in claims:
            is_recent = now - accident.occurred_at <= timedelta(days[claim.system.line_id])
            if is_recent and (accident.hazard in hazards[claim.pk] or _may_bear_on(claim, accident)):
                day = accident.occurred_at.astimezone(accident.zone).date()
                detail = f"{accident.description.rstrip('.')}."
                yield claim.pk, Support(f"Accident of {day}", "fail", detail, accident.get_absolute_url())


def _may_bear_on(claim: Claim, accident: Occurrence) -> bool:
    """The signals may have failed, on what the claim must cover or at an unknown place."""
    if accident.line.pk != claim.system.line_id or accident.signal_failure is False:
        return False
    if accident.asset:
        return accident.asset.kind in claim.requirement.covers
    is_explained = accident.hazard and category_named(accident.hazard.category)
    return bool(claim.requirement.covers) and not is_explained


def _unconfirmed_changes(claims: Sequence[Claim]) -> Found:
    """Of the claim itself, of an earlier claim in its place, or of the assets that it must cover."""
    of_claims, of_assets = (
        prepared_list(_waiting_on_claims),
        prepared_list(_waiting_on_assets, _lines(claims)),
    )
    earlier = by_id(Claim, [pk for pk, _ in of_claims], "system")
    for claim in claims:
        own_line, covers = claim.system.line_id, claim.requirement.covers
        clearances = {pk for about, pk in of_claims if _takes_the_place_of(claim, earlier[about])}
        for line, asset_kind, kind, part, pk in of_assets:
            if line == own_line and (part if kind == COVER else asset_kind) in covers:
                clearances.add(pk)
        for clearance in [Clearance(pk=pk) for pk in sorted(clearances)]:
            detail = "it made bad news go away, and no second person has confirmed it."
            yield (
                claim.pk,
                Support(f"Clearance {clearance}", UNCONFIRMED, detail, clearance.get_absolute_url()),
            )


def _waiting_on_claims() -> QuerySet[Improvement, tuple[int, int]]:
    waiting = unconfirmed().filter(kind__in=[CLAIM, REQUIREMENT]).order_by()
    return waiting.values_list("about_id", "clearance").distinct()


def _waiting_on_assets() -> QuerySet[Improvement, tuple[int, str, str, str, int]]:
    waiting = unconfirmed().exclude(kind=FINDING).order_by()
    assets = waiting.filter(about_table=Asset._meta.db_table, asset__line__in=given_ids())
    return assets.values_list("asset__line", "asset__kind", "kind", "part", "clearance").distinct()


def _takes_the_place_of(claim: Claim, other: Claim) -> bool:
    if other.pk == claim.pk:
        return True
    is_gone = other.retired or other.system.retired
    return is_gone and (other.system.line_id, other.requirement_id) == (
        claim.system.line_id,
        claim.requirement_id,
    )
