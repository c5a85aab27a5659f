"""What proves who someone is, besides a password. Each secret is in a column that history leaves out."""

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils import timezone

from records.models import Record, User, unique


class Token(Record):
    user = models.ForeignKey(User, models.PROTECT, related_name="tokens", verbose_name="account")
    name = models.CharField(max_length=100, help_text="What will use it.")
    can_write = models.BooleanField("may change records", default=False)
    expires_at = models.DateTimeField("expires")
    revoked_at = models.DateTimeField("revoked", null=True, blank=True)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    used_at = models.DateTimeField(null=True, editable=False)

    unlogged = ("digest", "used_at")
    frozen = "OLD.revoked_at IS NOT NULL"

    class Meta:
        verbose_name = "API token"
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    @property
    def status(self) -> str:
        if self.revoked_at:
            return "revoked"
        return "valid" if timezone.now() < self.expires_at and self.user.is_active else "expired"


class SecondFactor(Record):
    user = models.ForeignKey(User, models.PROTECT, related_name="second_factors")
    secret = models.TextField(editable=False)
    last_step = models.BigIntegerField(editable=False, help_text="Of the last code taken: none works twice.")
    recovery_digests = ArrayField(models.CharField(max_length=64), default=list, editable=False)
    codes_left = models.PositiveSmallIntegerField("recovery codes left", default=0)
    codes_made_at = models.DateTimeField("recovery codes made", default=timezone.now)

    unlogged = ("secret", "last_step", "recovery_digests")

    class Meta:
        constraints = [unique("user", name="one_second_factor", message="A second factor is already set up.")]

    def __str__(self) -> str:
        return f"of {self.user}"


class OneTimeLink(models.Model):
    """Sets an account's password, or with no account, starts the installation."""

    digest = models.CharField(max_length=64, primary_key=True)
    user = models.ForeignKey(User, models.PROTECT, null=True, related_name="links")
    made_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"link for {self.user or 'the first start'}"
