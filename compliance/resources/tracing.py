"""Puts the trace on each record's page, and its statuses under the preview of a change."""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.html import format_html

from assets.models import Asset
from compliance.models import Claim, Recommendation, Requirement
from compliance.trace import WATCHED, picture
from hazards.models import Finding, Hazard
from hazards.models.status import with_status_and_risk
from records.evidence import effects
from records.framework import extensions
from records.framework.resource import Resource
from records.models import Record
from records.signed_in import SignedInRequest

extensions.menu("Compliance", "Missing links", "loose-ends")
extensions.menu("Compliance", "Export the safety case", "safety-case")


def panel(request: SignedInRequest, record: Record) -> str | None:
    return picture(record)


def later_panel(request: SignedInRequest, record: Record) -> str:
    """The widest traces take as long as the rest of their page, which therefore comes first."""
    url = f"{record.get_absolute_url()}trace/?{request.GET.urlencode()}"
    return format_html('<div data-include><a href="{}">Show the trace</a></div>', url)


@extensions.buttons
def asset_button(
    request: SignedInRequest, resource: Resource, record: Record | None
) -> Iterator[extensions.Link]:
    """An asset's trace has a page of its own, since it would double the time that the asset's takes."""
    if isinstance(record, Asset):
        yield extensions.Link("What depends on it", reverse("assets-trace", args=[record.pk]))


def risks() -> Iterator[tuple[int, str]]:
    levels = with_status_and_risk(None, "level").order_by().values_list("pk", "level")
    return ((pk, level or "unrated") for pk, level in levels)


for traced in (Requirement, Claim, Recommendation, Hazard, Finding):
    extensions.panel(traced, "Trace", order=70)(panel if traced in (Hazard, Finding) else later_panel)
for model, statuses in WATCHED.items():
    effects.watch(statuses, model)
effects.watch(risks, Hazard, "Risk of")
