"""The pages and API of findings."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.template.loader import render_to_string

from assets.models import Asset
from hazards.findings import dismiss, evidence_in_words, rule_label, rules, with_evidence
from hazards.log.filters import yes_or_no
from hazards.log.triage import is_triaged, link, raise_hazard
from hazards.models import Finding, Hazard
from hazards.resources.notes import COMMENT, comments_on, discuss
from records.framework import extensions
from records.framework.forms import Form, RecordField
from records.framework.listing import Filters, RecordFilter
from records.framework.resource import Action, Resource, Value, register
from records.models import Change, Evidence, Lapse, model_of
from records.roles import Role


class FindingFilters(Filters):
    status = django_filters.ChoiceFilter(label="Status", choices=Finding.Status.choices)
    hazards = RecordFilter(label="Hazard", queryset=Hazard.objects.all())
    rule = django_filters.ChoiceFilter(choices=lambda: [(rule.name, rule.label) for rule in rules().values()])
    triaged = yes_or_no("Under a hazard", is_triaged)

    class Meta:
        model = Finding
        fields = ["line", "asset"]


class LinkForm(Form):
    hazard = RecordField(Hazard.objects.all())


def load_subjects(findings: list[Finding]) -> None:
    for table in {finding.about_table for finding in findings}:
        own = [finding for finding in findings if finding.about_table == table]
        subjects = model_of(table)._base_manager.in_bulk([finding.about_id for finding in own])
        for finding in own:
            finding.about = subjects[finding.about_id]


def all_evidence(finding: Finding) -> list[QuerySet[Any]]:
    changes = Change.objects.filter(table_name=Finding._meta.db_table, row_id=finding.pk)
    ids = list(changes.values_list("data__evidence_id", flat=True))
    return [Evidence.objects.filter(pk__in=ids), Lapse.objects.filter(evidence__in=ids), comments_on(finding)]


FINDINGS = register(
    Resource(
        model=Finding,
        slug="findings",
        section="Hazards",
        intro="Checks raise and close findings. One reopens as soon as an input of its evidence changes.",
        empty="None yet. Failed tests and analyses raise them.",
        rows=lambda: with_evidence().prefetch_related("hazards"),
        prepare=load_subjects,
        columns=["label", "status", "line", "check", "told", "linked_hazards"],
        values=[
            Value("status", "Status", "status", order="status"),
            Value("check", "Check", get=rule_label, order="rule"),
            Value("summary", "Evidence", get=lambda finding: finding.evidence.summary),
            Value("told", "Evidence", get=evidence_in_words),
            Value("about", "Subject", "record"),
            Value("linked_hazards", "Hazards", "records", lambda finding: finding.hazards.all()),
        ],
        facts=["status", "check", "about", "line", "linked_hazards"],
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
            ),
        ],
    )
)
discuss(Finding)


@extensions.panel(Finding, "Evidence", order=10)
def evidence(request: Any, finding: Finding) -> str:
    return render_to_string("hazards/evidence.html", {"evidence": finding.evidence, "zone": finding.zone})


@extensions.panel(Asset, "Findings", order=15)
def asset_findings(request: Any, asset: Asset) -> str | None:
    return extensions.related(request, "findings", asset=asset) if asset.findings.exists() else None
