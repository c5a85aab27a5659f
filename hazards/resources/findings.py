"""The pages and API of findings."""

from datetime import datetime
from functools import partial

import django_filters
from django.db.models import Q, QuerySet
from django.template.loader import render_to_string

from assets.models import Asset
from assets.wording import with_names_in_words
from hazards.finding_order import by_danger
from hazards.finding_spells import age_days, last_spells
from hazards.findings import (
    STALE,
    barred_from_dismissing,
    dismiss,
    evidence_in_words,
    rule_label,
    rules,
    with_evidence,
)
from hazards.log.filters import yes_or_no
from hazards.log.triage import is_triaged, link, raise_hazard
from hazards.models import Finding, Hazard
from hazards.models.clearances import FINDING, Clearance
from hazards.resources.notes import COMMENT, comments_on, discuss
from hazards.terms import terms_of
from hazards.today import finding_tasks, ranked_findings
from records import clock
from records.django_internals.relations import load_related
from records.django_internals.subqueries import given_ids, prepared_list
from records.evidence.terms import Severity
from records.framework import extensions
from records.framework.display import declare_tone, declare_wording
from records.framework.forms import Form, RecordField
from records.framework.listing import Filters, RecordFilter
from records.framework.resource import Action, Resource, Value, register
from records.models import Change, Evidence, Lapse, Record, User
from records.models.base import load_about
from records.pages.access import SignedInRequest
from records.roles import Role

SHOWN = 5


class FindingFilters(Filters):
    status = django_filters.ChoiceFilter(label="Status", choices=Finding.Status.choices)
    severity = django_filters.ChoiceFilter(label="Severity", choices=Severity.choices)
    confirmed = yes_or_no("Confirmed", lambda: Q(confirmed=True))
    hazards = RecordFilter(label="Hazard", queryset=Hazard.objects.all())
    rule = django_filters.ChoiceFilter(
        label="Check", choices=lambda: [(rule.name, rule.label) for rule in rules().values()]
    )
    triaged = yes_or_no("Under a hazard", is_triaged)

    class Meta:
        model = Finding
        fields = ["line", "asset"]


class LinkForm(Form):
    hazard = RecordField(Hazard.objects.all())


def prepare(findings: list[Finding]) -> None:
    """Each gets its subject, the evidence that it rests on as of the clock, and its age."""
    load_about(findings)
    load_related(findings, "hazards")
    spells = last_spells(finding.pk for finding in findings)
    evidence = (
        Evidence.objects.in_bulk([finding.rests_on for finding in findings]) if clock.has_hindsight() else {}
    )
    lapsed = dict(prepared_list(_lapses, [finding.rests_on for finding in findings]))
    for finding in findings:
        finding.evidence = evidence.get(finding.rests_on, finding.evidence)
        finding.age_days = age_days(finding, spells.get(finding.pk), lapsed.get(finding.rests_on))


def _lapses() -> QuerySet[Lapse, tuple[int, datetime]]:
    return Lapse.objects.filter(evidence__in=given_ids()).values_list("evidence", "change__revision__at")


def _method_in_words(name: str) -> str:
    return rules()[name].label if name in rules() else name.replace("_", " ").capitalize()


def _standing(finding: Finding) -> str:
    return "closed, unconfirmed" if finding.status == "closed" and not finding.confirmed else finding.status


def _why_not_dismiss(user: User, finding: Finding) -> str | None:
    if not finding.evidence.current:
        return STALE
    if user.pk in barred_from_dismissing(finding):
        return "You wrote its subject or its evidence, or changed its inputs. Someone else must dismiss it."
    return None


def all_evidence(finding: Finding) -> list[QuerySet[Record]]:
    changes = Change.objects.filter(table_name=Finding._meta.db_table, row_id=finding.pk)
    ids = list(changes.values_list("data__evidence_id", flat=True))
    cleared = Clearance.objects.filter(improvements__kind=FINDING, improvements__about_id=finding.pk)
    read = [Evidence.objects.filter(pk__in=ids), Lapse.objects.filter(evidence__in=ids)]
    return [*read, cleared, comments_on(finding)]


FINDINGS = register(
    Resource(
        model=Finding,
        slug="findings",
        section="Hazards",
        intro="The most dangerous come first. Checks raise and close findings, and one reopens as soon as "
        "an input of its evidence changes.",
        empty="None yet. Failed tests and analyses raise them.",
        rows=lambda: by_danger(with_evidence()),
        rows_are_steady=True,
        cells_are_steady=True,
        prepare=prepare,
        badge=_standing,
        columns=[
            "label",
            "standing",
            "severity",
            "size",
            "age_days",
            "line",
            "check",
            "told",
            "linked_hazards",
        ],
        values=[
            Value("status", "Status", "status", order="status"),
            Value("standing", "Status", "status", _standing, order="status"),
            Value("confirmed", "Confirmed", "flag"),
            Value("severity", "Severity", "status"),
            Value("size", "Size", get=lambda finding: finding.evidence.size_in_words, order="evidence__size"),
            Value("age_days", "Days open", "integer"),
            Value("lacking", "Lacking", "json", lambda finding: finding.evidence.lacking),
            Value("check", "Check", get=rule_label, order="rule"),
            Value("summary", "Evidence", get=lambda finding: finding.evidence.summary),
            Value("told", "Evidence", get=evidence_in_words),
            Value("about", "Subject", "record"),
            Value("linked_hazards", "Hazards", "records", lambda finding: finding.hazards.all()),
        ],
        facts=["standing", "severity", "size", "age_days", "check", "about", "line", "linked_hazards"],
        hidden=["dismissed"],
        filters=FindingFilters,
        search=["subject", "rule", "evidence__summary"],
        history=all_evidence,
        attachments=True,
        actions=[
            Action(
                name="link",
                label="Link to a hazard",
                run=link,
                roles=(Role.SAFETY,),
                form=LinkForm,
                bulk=True,
            ),
            Action(name="raise", label="Raise a hazard", run=raise_hazard, roles=(Role.SAFETY,), bulk=True),
            COMMENT,
            Action(
                name="dismiss",
                label="Dismiss",
                help="It stays dismissed only until its evidence changes.",
                run=dismiss,
                roles=(Role.SAFETY,),
                signed=True,
                bulk=True,
                offered=lambda finding: finding.status == "open",
                barred=_why_not_dismiss,
            ),
        ],
    )
)
discuss(Finding)
declare_wording(Evidence, "label", with_names_in_words)
declare_wording(Evidence, "summary", with_names_in_words)
declare_wording(Evidence, "method", _method_in_words)
declare_tone("warn", "closed,_unconfirmed")


@extensions.card(Role.SAFETY, Role.MANAGER, Role.AUDITOR, Role.ENGINEER, order=10)
def waiting(request: SignedInRequest) -> extensions.Work:
    ranked = ranked_findings()
    first = Finding.objects.only("subject", "rule").in_bulk([each.pk for each in ranked[:SHOWN]])
    worst = [first[each.pk] for each in ranked[:SHOWN]]
    items = [extensions.Link(str(each), each.get_absolute_url(), rule_label(each)) for each in worst]
    url, tasks = f"{FINDINGS.url()}?status=open", partial(finding_tasks, ranked, request.user)
    return extensions.Work("Open findings", len(ranked), url, items, "bad", tasks)


@extensions.panel(Finding, "What this check needs", order=9)
def terms(request: SignedInRequest, finding: Finding) -> str | None:
    if (rule := rules().get(finding.rule)) is None or rule.terms is None:
        return None
    context = {
        "terms": terms_of(rule, finding.evidence),
        "limits": [(limit, limit.on(finding.line)) for limit in rule.limits],
        "rule": rule,
    }
    return render_to_string("hazards/terms.html", context)


@extensions.panel(Finding, "Evidence", order=4)
def evidence(request: SignedInRequest, finding: Finding) -> str:
    summary = with_names_in_words(finding.evidence.summary)
    context = {"evidence": finding.evidence, "summary": summary, "zone": finding.zone}
    return render_to_string("hazards/evidence.html", context)


@extensions.panel(Asset, "Findings", order=15)
def asset_findings(request: SignedInRequest, asset: Asset) -> str | None:
    return extensions.related_if_any(request, "findings", asset=asset)
