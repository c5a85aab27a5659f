"""Fills the outbox from the ledger. A change enters that as it commits, so what is undone never does."""

from collections.abc import Iterator
from itertools import groupby, islice

from django.contrib.postgres.aggregates import BoolOr
from django.db import transaction
from django.db.models import Max, Q, QuerySet

from records.framework.resource import Resource
from records.models import Change, Evidence, Lapse, Seal
from webhooks import messages
from webhooks.models import Delivery, Webhook

RECORDS_IN_A_MESSAGE = 100
REVISIONS_AT_ONCE = 500


def head() -> int:
    return Seal.objects.aggregate(head=Max("position"))["head"] or 0


def behind() -> QuerySet[Webhook]:
    return Webhook.objects.filter(position__lt=head())


def collect(webhook: Webhook) -> None:
    """Queue what is new to it. The messages and its position move together, so none is lost or doubled."""
    with transaction.atomic():
        locked = (
            Webhook.objects.select_for_update(no_key=True, skip_locked=True).filter(pk=webhook.pk).first()
        )
        if locked is None:
            return
        seals = Seal.objects.filter(position__gt=locked.position).order_by("position")[:REVISIONS_AT_ONCE]
        by_revision = {seal.revision_id: seal for seal in seals}
        if not by_revision:
            return
        for slug, resource in messages.kinds().items():
            if slug in locked.kinds:
                made = _deliveries(locked, resource, by_revision)
                while some := list(islice(made, 200)):
                    Delivery.objects.bulk_create(some)
        Webhook.objects.filter(pk=locked.pk).update(
            position=max(seal.position for seal in by_revision.values())
        )


def _deliveries(webhook: Webhook, resource: Resource, seals: dict[int, Seal]) -> Iterator[Delivery]:
    tellable = messages.tellable(resource).order_by("pk").values_list("pk", flat=True)
    for (revision, what), events in groupby(_events(resource, list(seals)), key=lambda event: event[:2]):
        while ids := [pk for _, _, pk in islice(events, RECORDS_IN_A_MESSAGE)]:
            if records := list(tellable.filter(pk__in=ids)):
                seal = seals[revision]
                yield Delivery(
                    webhook=webhook,
                    event=f"{resource.slug}.{what}",
                    records=records,
                    position=seal.position,
                    happened_at=seal.at,
                )


def _events(resource: Resource, revisions: list[int]) -> Iterator[tuple[int, str, int]]:
    """(revision, what happened, record's id), with those of one message side by side."""
    changes = Change.objects.filter(revision__in=revisions)
    own = (
        changes.filter(table_name=resource.model._meta.db_table)
        .values("revision", "row_id")
        .annotate(
            added=BoolOr(Q(action=Change.Action.INSERT)),
            retired=BoolOr(Q(before__contains={"retired": False})),
        )
        .order_by("revision", "added", "retired", "row_id")
    )
    for row in own.iterator():
        yield (
            row["revision"],
            "added" if row["added"] else "retired" if row["retired"] else "changed",
            row["row_id"],
        )
    # A finding reopens when its evidence lapses, though its own row stays as it is.
    for field in resource.model._meta.concrete_fields:
        if field.related_model is Evidence:
            lapses = changes.filter(table_name=Lapse._meta.db_table)
            for revision in sorted(set(lapses.values_list("revision", flat=True))):
                lapsed = Lapse.everything.filter(pk__in=lapses.filter(revision=revision).values("row_id"))
                rows = resource.model.objects.filter(**{f"{field.name}__in": lapsed.values("evidence")})
                yield from (
                    (revision, "stale", pk) for pk in rows.order_by("pk").values_list("pk", flat=True)
                )
