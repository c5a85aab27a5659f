"""The findings that analyses raise."""

from collections.abc import Iterator
from functools import cache, partial
from typing import cast

from django.apps import apps
from django.db.models import QuerySet

from analyses import limits, rosters, unexamined
from analyses.control_lines import rules as control_line_rules  # noqa: F401 (it declares its own)
from analyses.kinds import ANALYSES
from analyses.models import ChangePoint
from assets.conditions import source_of_reasons
from hazards.findings import Outcome, Rule, declare
from records.django_internals.subqueries import given_ids, prepared_list
from records.evidence.snapshots import Result
from records.history.acts import Act, Changed, before_commit
from records.models import Record


def _out_of_use(model: type[Record], ids: set[int]) -> Iterator[Outcome]:
    """Retiring a subject closes nothing. Its finding gets current evidence, so that it can be dismissed."""
    words = "It is no longer in use, so it is not checked. A safety officer may dismiss the finding."
    for subject in prepared_list(_retired, ids, model):
        yield Outcome(subject, Result(None, words, [subject]))
    if model is ChangePoint:
        for point in ChangePoint.objects.filter(pk__in=ids, block__retired=True):
            yield Outcome(point, Result(None, words, [point, point.block]))


def _retired(model: type[Record]) -> QuerySet[Record]:
    return model.everything.filter(pk__in=given_ids(), retired=True)


@cache
def _rule(name: str) -> Rule:
    """Analyses may share a rule. The first that names it declares it."""
    analysis = next(each for each in ANALYSES.values() if each.rule == name)
    model = cast(type[Record], apps.get_model(analysis.subject, require_ready=False))
    return declare(
        Rule(
            analysis.rule,
            analysis.finding,
            analysis.version,
            partial(_out_of_use, model),
            {model: "id"},
            subjects=lambda: model.everything.values_list("pk", flat=True),
            terms=analysis.terms,
            severity=analysis.severity,
            category=analysis.category,
            limits=[limits.BY_NAME[name] for name in analysis.limits],
        )
    )


RULES = {name: _rule(analysis.rule) for name, analysis in ANALYSES.items()}
source_of_reasons(unexamined.reasons)


@before_commit
def note_fleet_changes(act: Act, changed: Changed) -> None:
    rosters.note_changes(changed)
