"""What the trackside page holds besides tests: each asset's summary, my work, and its forms' choices."""

from collections.abc import Sequence

from django.urls import reverse

from assets.fitted import fitted
from assets.models import Asset, Line, Manufacturer, Slot
from assets.setting_names import offers
from maintenance.entry.offline import registered
from maintenance.judging.catalog import Catalog
from records.files.attachments import MAX_BYTES
from records.framework.display import tone_of
from work.briefings import Briefing, briefings
from work.models import Symptom
from work.week.my_work import Task

Document = dict[str, object]


def summaries(assets: Sequence[Asset], catalog: Catalog) -> list[Document]:
    known, expected, held, settings = (
        briefings(assets),
        registered(assets, catalog),
        fitted(assets),
        offers(assets),
    )
    return [
        {
            **_identity(asset),
            **_state(known[asset.pk]),
            "registered": expected[asset.pk],
            "fitted": held.get(asset.pk),
            "settings": [offer._asdict() for offer in settings[asset.pk]],
        }
        for asset in assets
    ]


def _identity(asset: Asset) -> Document:
    """The service worker finds an asset's list by `id` followed by `code`, or by `page`."""
    stretch = [
        asset.line.code,
        asset.location.code if asset.location else "",
        asset.track and f"track {asset.track}",
    ]
    return {
        "id": asset.pk,
        "code": asset.code,
        "page": asset.get_absolute_url(),
        "kind": asset.kind,
        "line": asset.line_id,
        "zone": asset.line.time_zone,
        "stretch": ", ".join(filter(None, stretch)),
        "place": ", ".join(filter(None, [*stretch, asset.marker])),
    }


def _state(briefing: Briefing) -> Document:
    level, change = briefing.condition.level, briefing.last_change
    return {
        "condition": level.label,
        "tone": tone_of(level.value),
        "reasons": [reason.text for reason in briefing.condition.reasons],
        "orders": [
            {"code": order.code, "title": order.title, "url": order.get_absolute_url()}
            for order in briefing.orders
        ],
        "alerts": [
            {"code": alert.code, "status": alert.status, "url": alert.get_absolute_url()}
            for alert in briefing.alerts
        ],
        "unprotected": bool(briefing.failed and briefing.failed.is_unanswered),
        "lastChange": change and {"at": change.at, "text": str(change)},
    }


def job(task: Task) -> Document:
    return {
        "heading": task.heading,
        "title": task.title,
        "asset": task.asset and task.asset.pk,
        "procedure": task.procedure,
        "unsafe": task.is_unsafe,
    }


def choices() -> Document:
    symptoms = Symptom.objects.all()
    return {
        "largestPhoto": MAX_BYTES,
        "symptoms": [
            {"id": s.pk, "name": s.name, "kind": s.asset_kind, "unsafe": s.unsafe} for s in symptoms
        ],
        "slots": dict(Slot.choices),
        "makers": list(Manufacturer.objects.values("id", "name")),
        "lines": list(Line.objects.exclude(origin=Line.Origin.PUBLISHED).values("code", "id")),
        "urls": {
            "api": reverse("api-tests-list").removesuffix("tests/"),
            "trouble": reverse("api-trouble-reports-report"),
            "troublePhotos": reverse("api-trouble-reports-attach", args=[0]),
            "protection": reverse("api-protections-record"),
            "hazard": reverse("api-hazards-report"),
        },
    }
