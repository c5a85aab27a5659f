"""The review queue: each waiting clearance, with its change and its effects side by side."""

from dataclasses import dataclass, replace
from datetime import tzinfo
from functools import cache

from django.core.paginator import Paginator
from django.db.models import BigIntegerField, Case, Exists, OuterRef, Q, QuerySet, When
from django.db.models.fields.json import KT
from django.db.models.functions import Cast
from django.http import HttpResponse
from django.shortcuts import render

from hazards.clearances.deciding import REVIEWERS, why_not_theirs
from hazards.clearances.keeping import rests_on_a_command
from hazards.models import Finding
from hazards.models.clearances import Clearance, Improvement
from records.django_internals.relations import with_related
from records.django_internals.subqueries import among, given_id, prepared_list
from records.framework import history
from records.framework.resource import resources_for
from records.models import Change, Record, User, model_of, tracked
from records.models.base import load_about
from records.pages.access import SignedInRequest, allow
from records.remembering import reading, recall
from records.roles import EVERYONE

PER_PAGE = 20
BRIEFLY = 8


@dataclass(frozen=True)
class Review:
    clearance: Clearance
    zone: tzinfo
    entries: list[history.Entry]
    more_changes: bool
    # Each with the address of its subject's page.
    improvements: list[tuple[Improvement, str]]
    more_improvements: bool
    by_command: bool


def to_review() -> QuerySet[Clearance]:
    """Those that wait, oldest first, leaving out any on which nothing depends any longer."""
    standing = Improvement.objects.filter(clearance=OuterRef("pk"), overtaken_at=None)
    return Clearance.objects.filter(Exists(standing), status=Clearance.Status.WAITING).order_by("pk")


def review(clearance: Clearance, user: User, most: int) -> Review:
    key = (review, clearance.pk, clearance.version, user.pk, user.version, most)
    return replace(recall(key, lambda: _review(clearance, user, most)), clearance=clearance)


def _review(clearance: Clearance, user: User, most: int) -> Review:
    improvements = with_related(prepared_list(_first_improvements, [clearance.pk], most + 1), "line")
    changes = Change.objects.filter(revision__in=clearance.revisions, table_name__in=_inputs())
    ids = list(_most_telling(changes, clearance, improvements).values_list("pk", flat=True)[: most + 1])
    load_about(improvements)
    place = next((each.line for each in improvements if each.line), clearance)
    return Review(
        clearance,
        place.zone,
        history.of_changes(Change.objects.filter(pk__in=ids[:most]), place, user),
        len(ids) > most,
        [(each, each.about.get_absolute_url()) for each in improvements[:most]],
        len(improvements) > most,
        rests_on_a_command(clearance),
    )


def _first_improvements(most: int) -> QuerySet[Improvement]:
    return Improvement.objects.filter(clearance=given_id())[:most]


def _most_telling(
    changes: QuerySet[Change], clearance: Clearance, improvements: list[Improvement]
) -> QuerySet[Change]:
    """A long import must not bury the row that cleared something.

    Its own act comes first, then the rows of the assets that it bears on, then edits before additions.
    """
    assets = [each.asset_id for each in improvements if each.asset_id]
    # As numbers, which are far quicker to compare than JSON.
    asset, circuit = (Cast(KT(f"data__{name}"), BigIntegerField()) for name in ("asset_id", "circuit_id"))
    changes = changes.alias(asset=asset, circuit=circuit)
    of_assets = Q(asset__in=among(assets)) | Q(circuit__in=among(assets))
    own_first = Case(When(revision=clearance.revision, then=0), default=1)
    return changes.order_by(own_first, Case(When(of_assets, then=0), default=1), "-action", "pk")


@cache
def _inputs() -> list[str]:
    """The tables that people write and everyone may read, rather than those that follow from them."""
    derived = (Finding, Clearance, Improvement)
    return [
        table
        for table, model in tracked().items()
        if model._meta.app_label not in ("records", "exchange")
        and model not in derived
        and _open_to_all(table)
    ]


def _open_to_all(table: str) -> bool:
    model = model_of(table)
    if not issubclass(model, Record):
        return True
    shown = resources_for(model)
    return bool(shown) and all(set(each.readers) == set(EVERYONE) and not each.visible for each in shown)


@allow(*EVERYONE)
@reading()
def review_page(request: SignedInRequest) -> HttpResponse:
    user = request.user
    page = Paginator(to_review(), PER_PAGE).get_page(request.GET.get("page"))
    reviews = [(review(each, user, BRIEFLY), why_not_theirs(user, each)) for each in page]
    context = {"page": page, "reviews": reviews, "may_decide": user.holds(*REVIEWERS)}
    return render(request, "hazards/review.html", context)
