"""Whether a claim's evidence reaches everything that its requirement must cover."""

from collections import Counter
from collections.abc import Collection, Iterator

from django.db.models import Count

from analyses.models import ChangePoint
from assets.models import Asset
from compliance.models import Requirement
from compliance.terms import DESIGNED, KINDS, covers_in_words, kind_covered_by
from compliance.tested import PASSING, Group
from maintenance.due.statuses import Status
from records.remembering import remembered


@remembered
def census(lines: frozenset[int], kinds: frozenset[str]) -> Counter[tuple[int, str]]:
    """How many there are in use, by line and kind."""
    assets = Asset.objects.filter(line__in=lines, kind__in=kinds).order_by()
    counts = Counter(
        {(line, kind): n for line, kind, n in assets.values_list("line", "kind").annotate(Count("pk"))}
    )
    for kind in DESIGNED.keys() & kinds:
        model = DESIGNED[kind]
        path = "block__line" if model is ChangePoint else "line"
        subjects = model._default_manager.filter(**{f"{path}__in": lines}, retired=False).order_by()
        counts.update({(line, kind): n for line, n in subjects.values_list(path).annotate(Count("pk"))})
    return counts


def shortfalls(
    requirement: Requirement,
    in_use: dict[str, int],
    groups: list[Group],
    analyses: Collection[str],
    procedures: Collection[str],
) -> Iterator[str]:
    """`analyses` are those that count and pass; `procedures` are those that count."""
    in_service = 0
    for kind in requirement.covers:
        own = [group for group in groups if group.kind == kind]
        total = in_use[kind] - sum(g.assets for g in own if Status.OUT_OF_SERVICE in g.statuses.values())
        in_service += total
        if kind in map(kind_covered_by, analyses):
            continue
        covered = sum(g.assets for g in own if any(g.statuses.get(code) in PASSING for code in procedures))
        if covered < total:
            evidence = "analysis" if kind in DESIGNED else "test"
            noun = KINDS.get(kind, kind) + "s" * (total != 1)
            yield f"No passing {evidence} covers {total - covered:,} of {total:,} {noun}."
    if requirement.covers and not in_service:
        yield f"It must cover {covers_in_words(requirement)}, and none is on record as in service."
