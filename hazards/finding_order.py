"""Ranks findings by danger."""

from collections.abc import Callable

from django.db.models import (
    Case,
    Expression,
    F,
    Func,
    IntegerField,
    OrderBy,
    OuterRef,
    QuerySet,
    Value,
    When,
)
from django.db.models.functions import Coalesce, NullIf

from hazards.findings import rules
from hazards.models import Finding
from hazards.models.findings import of_evidence
from records.django_internals.inlining import Inlined
from records.evidence.terms import Severity

Danger = Callable[[OuterRef], Expression]
_dangers: list[Danger] = []
_PLACE = "array_position(%(expressions)s::text)"


def add_danger(danger: Danger) -> None:
    """`danger(asset_id)` gives a number, greater where a fault would do more harm. Call this in `rules`."""
    _dangers.append(danger)


def worst_assets_first() -> list[OrderBy]:
    """For `order_by`, on any rows that have an `asset`."""
    return [danger(OuterRef("asset")).desc(nulls_last=True) for danger in _dangers]


def with_severity(findings: QuerySet[Finding]) -> QuerySet[Finding]:
    """Evidence that states no severity has its rule's. That of a rule which is gone counts as the worst."""
    usual = Inlined(Finding, _usual_severity, *((rule.name, rule.severity) for rule in rules().values()))
    stated = NullIf(of_evidence("severity"), Value(""))
    return findings.annotate(severity=Coalesce(stated, usual))  # type: ignore[no-redef]


def _usual_severity(*of_rules: tuple[str, Severity]) -> Case:
    usual = [When(rule=rule, then=Value(severity.value)) for rule, severity in of_rules]
    return Case(*usual, default=Value(Severity.UNSAFE.value))


def by_danger(findings: QuerySet[Finding]) -> QuerySet[Finding]:
    """Findings that have their `status`, with `severity`, and the most dangerous first."""
    attention = Case(When(status="open", then=0), When(confirmed=False, then=1), default=2)
    # With a `Case`, the severity would be worked out anew for each level.
    severity = Func(
        Value(Severity.values),
        "severity",
        output_field=IntegerField(),
        template=_PLACE,
        arg_joiner="::text[], ",
    )
    known_to_fail = Case(When(evidence__passed=False, then=0), default=1)
    ranked = with_severity(findings)
    size = F("evidence__size").desc(nulls_last=True)
    return ranked.order_by(attention, severity, known_to_fail, *worst_assets_first(), size, "pk")
