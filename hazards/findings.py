"""Raises, closes and dismisses findings. Only a rule's own check closes one."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import TYPE_CHECKING, Any, NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from assets.limits import Limit
from assets.models import Asset, LimitSetting
from assets.wording import with_names_in_words
from hazards.clearances.keeping import overtake
from hazards.clearances.of_findings import Renewed, editors_of, follow_new_evidence
from hazards.finding_news import Turn, announce
from hazards.models import Finding, with_status
from hazards.models.clearances import FINDING, unconfirmed
from hazards.models.findings import DISMISSED, of_evidence
from records import clock
from records.discovery import discover
from records.errors import Refused
from records.evidence.causes import first_changes, seconded_revisions
from records.evidence.snapshots import Result, Snapshot, method
from records.evidence.terms import Severity, Terms
from records.history.acts import (
    Act,
    Changed,
    acting,
    advisory_lock,
    before_commit,
    only_when,
    open_revision,
    when_time_passes,
)
from records.history.signing import authors_of, sign
from records.models import Evidence, Record, about, is_current
from records.roles import Role

if TYPE_CHECKING:
    from hazards.models.findings import WithStatus

BATCH = 2000
STALE = "Its evidence is stale. Run the check again, then judge the new result."


class Outcome(NamedTuple):
    """What a check found for one subject, which has a `line`."""

    subject: Any
    result: Result


@dataclass(frozen=True)
class Rule:
    """`check(ids)` judges the subjects with these ids, and runs in any act that changes a watched table.

    `watches` gives each such table's column of subject ids, or a function from the changed rows' ids to them.
    A rule without a check is reported by an analysis.

    `category` is that of the hazards which take in its findings. Its evidence pins each of its `limits`.
    `subjects()` gives the id of everything that it judges, for when a limit or the rule itself has changed.
    """

    name: str
    label: str
    version: int
    check: Callable[[set[int]], Iterable[Outcome]] | None = None
    watches: Mapping[Any, str | Callable[[set[int]], Iterable[int]]] = field(default_factory=dict)
    terms: Terms | None = None
    severity: Severity = Severity.UNSAFE
    category: str = ""
    limits: Sequence[Limit] = ()
    subjects: Callable[[], Iterable[int]] | None = None


_rules: dict[str, Rule] = {}


def declare(rule: Rule) -> Rule:
    method(rule.name, rule.version)
    _rules[rule.name] = rule
    return rule


def rules() -> dict[str, Rule]:
    discover("rules")
    return _rules


def rule_label(finding: Finding) -> str:
    return rules()[finding.rule].label if finding.rule in rules() else finding.rule


def report(act: Act, rule: Rule, snapshot: Snapshot, outcomes: Iterable[Outcome]) -> list[Finding]:
    """A failure raises its subject's finding; any other outcome only updates one that exists."""
    advisory_lock("findings")
    outcomes = [Outcome(subject, _under(rule, result)) for subject, result in outcomes]
    if not outcomes:
        return []
    known = Finding.objects.filter(rule=rule.name, about_id__in=[each.subject.pk for each in outcomes])
    findings = {(f.about_table, f.about_id): f for f in known.select_related("evidence")}
    current = set(known.filter(is_current("evidence")).values_list("pk", flat=True) if findings else ())
    news = []
    for subject, result in outcomes:
        finding = findings.get((subject._meta.db_table, subject.pk))
        if finding is None and result.passed is False:
            news.append((_new(rule, subject), result))
        elif finding and not (finding.pk in current and _says_the_same(finding, result)):
            finding.subject = _name(subject)
            news.append((finding, _no_milder(finding.evidence, result)))
    turns = [(finding, turn) for finding, result in news if (turn := _turn(finding, result))]
    earlier = {finding.pk: finding.evidence for finding, _ in news if finding.pk}
    for (finding, _), evidence in zip(news, snapshot.keep([result for _, result in news]), strict=True):
        finding.evidence, finding.dismissed = evidence, False
    reported = [finding for finding, _ in news]
    Finding.objects.bulk_update([f for f in reported if f.pk], ["evidence", "dismissed", "subject"], 500)
    Finding.objects.bulk_create([f for f in reported if not f.pk], 2000)
    renewed = [Renewed(f, rule.label, earlier[f.pk], result) for f, result in news if f.pk in earlier]
    turns += [(finding, Turn.CLOSED) for finding in follow_new_evidence(act, renewed)]
    announce(act, turns)
    return reported


def _under(rule: Rule, result: Result) -> Result:
    pins = [limit.pin for limit in rule.limits]
    return replace(result, inputs=[*result.inputs, *pins], severity=result.severity or rule.severity)


def _no_milder(earlier: Evidence, result: Result) -> Result:
    """An unsafe finding stays so until it passes, or until a new measurement shows something milder."""
    was_unsafe = not earlier.passed and earlier.severity == Severity.UNSAFE
    if not was_unsafe or result.passed or result.severity == Severity.UNSAFE:
        return result
    revision = open_revision()
    newly_measured = any(edit.revision == revision for edit in first_changes(result.measured).values())
    if newly_measured or seconded_revisions([revision]):
        return result
    return replace(result, severity=Severity.UNSAFE)


def _turn(finding: Finding, result: Result) -> Turn | None:
    if finding.pk is None:
        return Turn.OPENED
    if result.passed:
        return None if finding.evidence.passed else Turn.CLOSED
    if result.withdrawn:
        return Turn.WITHDRAWN
    return Turn.OPENED if finding.evidence.passed or finding.dismissed else None


def recheck(act: Act, rule: Rule, ids: Iterable[int]) -> None:
    if rule.check and (subjects := set(ids)):
        advisory_lock("findings")
        snapshot = Snapshot(rule.name)
        report(act, rule, snapshot, rule.check(subjects))


def recheck_stale(act: Act) -> None:
    for rule in rules().values():
        stale = Finding.objects.filter(~is_current("evidence"), rule=rule.name)
        recheck(act, rule, stale.values_list("about_id", flat=True))


@before_commit
def check_what_changed(act: Act, changed: Changed) -> None:
    for rule in rules().values():
        ids: set[int] = set()
        for model, route in rule.watches.items():
            if model in changed:
                ids.update(changed.ids(model, route) if isinstance(route, str) else route(changed.ids(model)))
        recheck(act, rule, ids)


@before_commit
def check_under_new_limits(act: Act, changed: Changed) -> None:
    approved = changed.ids(LimitSetting, "pin_key")
    for rule in rules().values():
        if any(limit.pin.key in approved for limit in rule.limits):
            recheck_all(act, rule)


def recheck_all(act: Act, rule: Rule) -> None:
    raised = Finding.objects.filter(rule=rule.name).values_list("about_id", flat=True)
    ids = sorted({*raised, *(rule.subjects() if rule.subjects else ())})
    for start in range(0, len(ids), BATCH):
        recheck(act, rule, ids[start : start + BATCH])


def _expired(now: datetime) -> QuerySet[Finding, tuple[str, int]]:
    return Finding.objects.filter(evidence__expires_at__lte=now).order_by().values_list("rule", "about_id")


@when_time_passes
@only_when(_expired)
def recheck_expired() -> None:
    """A check that has nothing to say of its subject, as an analysis has not, starts no act."""
    subjects = defaultdict(set)
    for name, subject in _expired(clock.now()):
        subjects[name].add(subject)
    for name, ids in subjects.items():
        rule = rules().get(name)
        if rule and rule.check and any(rule.check(ids)):
            with acting(None, "A date was reached") as act:
                recheck(act, rule, ids)


def dismiss(act: Act, finding: Finding) -> None:
    """Set a finding aside until its evidence changes. Whoever wrote its subject or its evidence may not.

    Nor may anyone who has changed its inputs since it opened.
    """
    act.require(Role.SAFETY)
    if finding.current_status() != Finding.Status.OPEN:
        raise Refused("Only an open finding can be dismissed.")
    if not finding.evidence.current:
        raise Refused(STALE)
    sign(act, finding, DISMISSED, authors=barred_from_dismissing(finding))
    finding.dismissed = True
    finding.save(update_fields=["dismissed"])
    overtake(unconfirmed().filter(kind=FINDING, about_id=finding.pk))
    announce(act, [(finding, Turn.WITHDRAWN)])


def barred_from_dismissing(finding: Finding) -> set[int]:
    return authors_of(finding.about, finding.evidence) | editors_of(finding)


def open_findings(**filters: object) -> "WithStatus":
    return with_status().filter(status=Finding.Status.OPEN, **filters)


def with_evidence(findings: QuerySet[Finding] | None = None) -> QuerySet[Any]:
    """Findings with their status, ready for `evidence_in_words`."""
    holds = Exists(Evidence.objects.filter(is_current(), pk=OuterRef("rests_on")))
    found: QuerySet[Any] = with_status(findings)
    found = found.annotate(rests_on=of_evidence("id"), summary_then=of_evidence("summary"))
    return found.annotate(holds=holds if clock.has_hindsight() else is_current("evidence")).select_related(
        "evidence"
    )


def evidence_in_words(finding: Finding) -> str:
    summary = with_names_in_words(finding.summary_then)
    if not finding.holds:
        return f"Stale: {summary}"
    if finding.status == Finding.Status.OPEN and not finding.confirmed and not clock.has_hindsight():
        return f"Its clearance was rejected, so this does not close it: {summary}"
    return summary


def _new(rule: Rule, subject: Any) -> Finding:
    asset = subject.pk if isinstance(subject, Asset) else getattr(subject, "asset_id", None)
    line = getattr(subject, "line_id", None) or getattr(subject, "line", subject).pk
    return Finding(rule=rule.name, subject=_name(subject), line_id=line, asset_id=asset, **about(subject))


def _name(subject: Record) -> str:
    return str(getattr(subject, "code", subject))


def _says_the_same(finding: Finding, result: Result) -> bool:
    old = finding.evidence
    new = (result.passed, result.summary, result.files, result.expires_at, result.lacking)
    return (old.passed, old.summary, old.files, old.expires_at, old.lacking) == new
