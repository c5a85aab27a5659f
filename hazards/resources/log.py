"""The pages and API of the hazard log."""

from collections import Counter
from typing import Any

from django.db.models import Q
from django.urls import reverse

from assets.models import Asset
from hazards.findings import open_findings
from hazards.forms import OneLineForm
from hazards.models import Hazard
from hazards.reporting import ReportForm, report_hazard
from records import shell
from records.resource import Action, Resource, Value, register
from records.roles import STAFF, Role


class HazardForm(OneLineForm):
    class Meta:
        model = Hazard
        fields = [
            "line",
            "code",
            "title",
            "category",
            "description",
            "severity",
            "probability",
            "owner",
            "assets",
            "findings",
            "source",
        ]


def count_open_findings(hazards: list[Any]) -> None:
    counts = Counter(open_findings(hazards__in=hazards).values_list("hazards", flat=True))
    for hazard in hazards:
        hazard.open_findings = counts[hazard.pk]


HAZARDS = register(
    Resource(
        model=Hazard,
        slug="hazards",
        title="Hazard log",
        section="Hazards",
        intro="Risk follows from severity and probability, by MIL-STD-882E.",
        columns=["code", "title", "line", "category", "risk", "status", "open_findings", "owner"],
        values=[
            Value("risk", "Risk", "status"),
            Value("status", "Status", "status"),
            Value("open_findings", "Open findings", "integer"),
        ],
        facts=[
            "risk",
            "status",
            "severity",
            "probability",
            "line",
            "category",
            "owner",
            "assets",
            "description",
            "source",
        ],
        prepare=count_open_findings,
        filters=["line", "severity", "probability"],
        search=["code", "title", "category", "description"],
        writers=(Role.SAFETY,),
        form=HazardForm,
        # Retiring would take a hazard out of the log on one person's word.
        retirable=False,
        attachments=True,
        actions=[
            Action(
                name="report",
                label="Report a hazard",
                run=report_hazard,
                roles=STAFF,
                form=ReportForm,
                on_list=True,
            )
        ],
    )
)
shell.menu("Hazards", "Risk matrix", "risk-matrix")


@shell.panel(Hazard, "Findings")
def findings(request: Any, hazard: Hazard) -> str:
    return shell.related(request, "findings", hazards=hazard)


@shell.panel(Asset, "Hazards", order=16)
def asset_hazards(request: Any, asset: Asset) -> str | None:
    return shell.related(request, "hazards", assets=asset) if asset.hazards.exists() else None


@shell.card(Role.SAFETY, order=5)
def unrated(request: Any) -> shell.Work:
    waiting = Hazard.objects.filter(Q(severity="") | Q(probability=""))
    items = [shell.Link(str(each), each.get_absolute_url()) for each in waiting[:5]]
    return shell.Work("Hazards to rate", waiting.count(), HAZARDS.url(), items)


@shell.card(Role.SAFETY, Role.MANAGER, order=6)
def high(request: Any) -> shell.Work:
    found = [each for each in Hazard.objects.select_related("line") if each.risk == "High"]
    items = [shell.Link(str(each), each.get_absolute_url(), each.line.code) for each in found[:5]]
    return shell.Work("High risks", len(found), reverse("risk-matrix"), items, "bad")
