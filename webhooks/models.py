"""Where webhooks may go, who wants to hear of what, and the outbox."""

import uuid

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils import timezone

from records.models import Record, unique


class Target(Record):
    origin = models.CharField(
        "server",
        max_length=300,
        help_text="Scheme, host and any port, such as https://cmms.example.org:8443.",
    )
    network = models.CharField(
        "private network",
        max_length=50,
        blank=True,
        help_text="For a name inside your own network, where it must lead, such as 10.20.0.0/16.",
    )
    note = models.CharField(max_length=300, blank=True)

    class Meta:
        verbose_name = "webhook target"
        ordering = ["origin"]
        constraints = [
            unique("origin", name="webhook_target_once", message="This server is already allowed.")
        ]

    def __str__(self) -> str:
        return self.origin


class Webhook(Record):
    name = models.CharField(max_length=100)
    address = models.CharField(max_length=500, help_text="On a server that an administrator has allowed.")
    kinds = ArrayField(models.CharField(max_length=60), verbose_name="tells of")
    secret = models.TextField(editable=False)
    secret_set_at = models.DateTimeField("secret set", editable=False)
    position = models.BigIntegerField(editable=False, help_text="How far the ledger has been read for it.")
    former_secret = models.TextField(editable=False, default="", db_default="")
    resting_until = models.DateTimeField(null=True, editable=False, help_text="As its receiver asked.")
    gone = models.BooleanField(default=False, db_default=False, editable=False, help_text="It answered 410.")

    unlogged = ("secret", "position", "former_secret", "resting_until", "gone")

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class Delivery(models.Model):
    """One message in the outbox, and the log of its attempts. It is not a record, and has no history."""

    class State(models.TextChoices):
        PENDING = "pending"
        DELIVERED = "delivered"
        FAILED = "failed"

    webhook = models.ForeignKey(Webhook, models.PROTECT, related_name="deliveries")
    message_id = models.UUIDField(default=uuid.uuid4, help_text="The webhook-id header.")
    event = models.CharField(max_length=80)
    records = ArrayField(models.BigIntegerField(), default=list)
    position = models.BigIntegerField(help_text="Of the change in the ledger.")
    happened_at = models.DateTimeField(default=timezone.now)
    body = models.TextField(blank=True, help_text="Written at the first attempt, and the same ever after.")
    state = models.CharField(max_length=10, choices=State.choices, default=State.PENDING)
    failures = models.PositiveSmallIntegerField(default=0)
    next_at = models.DateTimeField(null=True, default=timezone.now, help_text="Empty once it has ended.")
    ended_at = models.DateTimeField(null=True, db_index=True)
    attempts = models.JSONField(default=list)

    class Meta:
        indexes = [
            models.Index(fields=["webhook", "id"]),
            models.Index(
                fields=["webhook", "state", "next_at"],
                name="webhook_not_delivered",
                condition=~models.Q(state="delivered"),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.event} to {self.webhook}"
