"""What a webhook may tell: which records changed and their statuses, never who changed them or any text."""

import json
from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.urls import reverse

from records.framework import columns
from records.framework.resource import Resource, resources
from records.models import About, Record, User, tracked
from records.roles import EVERYONE
from webhooks.models import Delivery

TEST = "test"
CONFIDENTIAL = "confidential"


def kinds() -> dict[str, Resource]:
    """A receiver has no account, so it hears only of kinds that every account may read in full."""
    return {
        slug: resource
        for slug, resource in resources().items()
        if set(resource.readers) >= set(EVERYONE) and not resource.visible
    }


def tellable(resource: Resource) -> QuerySet[Record]:
    """Not a confidential report, nor what hangs on one: even a message's time could point to its author."""
    rows = resource.seen_by(User(roles=list(EVERYONE)), retired=True)
    for field in resource.model._meta.concrete_fields:
        if field.name == CONFIDENTIAL:
            rows = rows.exclude(**{CONFIDENTIAL: True})
        elif field.is_relation and hasattr(field.related_model, CONFIDENTIAL):
            rows = rows.exclude(**{f"{field.name}__{CONFIDENTIAL}": True})
    if issubclass(resource.model, About):
        for table, model in tracked().items():
            if hasattr(model, CONFIDENTIAL):
                reports = model._base_manager.filter(**{CONFIDENTIAL: True})
                rows = rows.exclude(about_table=table, about_id__in=reports.values("pk"))
    return rows


def body_of(delivery: Delivery) -> str:
    """Empty if none of its records may be told of any more."""
    resource = kinds().get(delivery.event.partition(".")[0])
    rows = resource and columns.fetch(
        resource, tellable(resource).filter(pk__in=delivery.records).order_by("pk"), ()
    )
    if not rows and delivery.event != TEST:
        return ""
    told = [_told(resource, row) for row in rows] if resource and rows else []
    data = {"position": delivery.position, "records": told}
    return json.dumps({"type": delivery.event, "timestamp": delivery.happened_at.isoformat(), "data": data})


def _told(resource: Resource, record: Any) -> dict[str, Any]:
    statuses = {value.name: value.of(record) for value in resource.values if value.kind == "status"}
    return {
        "id": record.pk,
        "version": record.version,
        **{name: getattr(record, name) for name in getattr(record, "identifiers", ())},
        "statuses": {name: str(status) if status else None for name, status in statuses.items()},
        "url": settings.SITE_URL + resource.url("detail", record.pk),
        "api": settings.SITE_URL + reverse(f"api-{resource.slug}-detail", args=[record.pk]),
    }
