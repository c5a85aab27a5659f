"""The pages and API of the hazard log."""

from collections import Counter
from typing import Any

import django_filters
from django.db.models import Q
from django.urls import reverse

from assets.models import Asset
from hazards.findings import open_findings
from hazards.forms import OneLineForm
from hazards.life_cycle import DECIDERS, accept, close, reopened
from hazards.models import Control, Hazard, Occurrence
from hazards.reporting import ReportForm, report_hazard
from hazards.risk import risk_level
from records import shell
from records.forms import DateField, Form
from records.listing import Filters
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
            "causes",
            "effects",
            "mishap",
            "severity",
            "probability",
            "target_severity",
            "target_probability",
            "threshold",
            "owner",
            "assets",
            "findings",
            "source",
        ]


class AcceptForm(Form):
    review_on = DateField(help_text="The acceptance ends after this day.")


class HazardFilters(Filters):
    rating = django_filters.CharFilter(label="Current rating, such as 1C", method="currently")

    class Meta:
        model = Hazard
        fields = ["line"]

    def currently(self, rows: Any, name: str, rating: str) -> Any:
        return rows.filter(pk__in=[each.pk for each in rows if "".join(each.rating) == rating.upper()])


def rated(severity: str, probability: str) -> str | None:
    level = risk_level(severity, probability)
    return level and f"{level} ({severity}{probability})"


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
            Value("risk", "Current risk", "status"),
            Value("initial_risk", "Initial risk", get=lambda h: rated(h.severity, h.probability)),
            Value("target_risk", "Target risk", get=lambda h: rated(h.target_severity, h.target_probability)),
            Value("status", "Status", "status"),
            Value("open_findings", "Open findings", "integer"),
        ],
        facts=[
            "status",
            "risk",
            "initial_risk",
            "target_risk",
            "line",
            "category",
            "owner",
            "assets",
            "mishap",
            "description",
            "threshold",
            "source",
        ],
        rows=lambda: Hazard.objects.prefetch_related("controls", "decisions"),
        history=lambda hazard: [model.everything.filter(hazard=hazard) for model in (Control, Occurrence)],
        prepare=count_open_findings,
        filters=HazardFilters,
        search=["code", "title", "category", "description"],
        writers=(Role.SAFETY,),
        form=HazardForm,
        # Retiring would take a hazard out of the log on one person's word.
        retirable=False,
        attachments=True,
        actions=[
            Action(
                name="close",
                label="Close",
                help="It comes back if a finding reopens, it occurs again, or it is edited.",
                run=close,
                roles=DECIDERS,
                signed=True,
                offered=lambda hazard: hazard.status in ("verified", "reopened", "accepted"),
            ),
            Action(
                name="accept",
                label="Accept the risk",
                run=accept,
                roles=DECIDERS,
                form=AcceptForm,
                signed=True,
                offered=lambda hazard: hazard.risk and hazard.status != "closed",
            ),
            Action(
                name="report",
                label="Report a hazard",
                run=report_hazard,
                roles=STAFF,
                form=ReportForm,
                on_list=True,
            ),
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
    found = [each for each in HAZARDS.seen_by(request.user).select_related("line") if each.risk == "High"]
    items = [shell.Link(str(each), each.get_absolute_url(), each.line.code) for each in found[:5]]
    return shell.Work("High risks", len(found), reverse("risk-matrix"), items, "bad")


@shell.card(Role.SAFETY, Role.MANAGER, order=4)
def back_again(request: Any) -> shell.Work:
    items = [shell.Link(str(each), each.get_absolute_url(), each.line.code) for each in reopened()]
    return shell.Work("Hazards reopened", len(items), HAZARDS.url(), items[:5], "bad")
