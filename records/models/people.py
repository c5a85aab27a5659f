"""Accounts, and what they sign."""

from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.utils import timezone

from records.django_internals.relations import by_id
from records.models.base import About, Record
from records.roles import Role


class Accounts(BaseUserManager["User"]):
    def get(self, *args: Any, **kwargs: Any) -> "User":
        """Django looks the user up by id for every request."""
        match args, list(kwargs.items()):
            case (), [("pk", int(pk))] if type(self) is Accounts and (found := by_id(self.model, [pk])):
                return found[pk]
        return super().get(*args, **kwargs)


class User(AbstractBaseUser, Record):
    username = models.CharField(max_length=150, unique=True)
    name = models.CharField("full name", max_length=150, blank=True)
    email = models.EmailField("e-mail", blank=True)
    roles = ArrayField(models.CharField(max_length=20, choices=Role.choices), default=list, blank=True)
    expires_at = models.DateTimeField("access ends", null=True, blank=True)
    # Set for an account that signs in at an OpenID Connect provider. Together they name the person there.
    issuer = models.CharField("sign-on provider", max_length=255, blank=True, default="", db_default="")
    subject = models.CharField("id at the provider", max_length=255, blank=True, default="", db_default="")
    password_changed_at = models.DateTimeField("password changed", null=True, blank=True)
    temporary_password = models.BooleanField(
        "password set by an administrator", default=False, db_default=False
    )
    # Off once an administrator has changed the address, until its holder confirms it.
    reset_by_mail = models.BooleanField("password can be reset by e-mail", default=True, db_default=True)
    signed_out_at = models.DateTimeField("signed out everywhere", null=True, blank=True)

    objects: ClassVar[BaseUserManager[Any]] = Accounts()
    unlogged = ("password", "last_login")

    USERNAME_FIELD = "username"

    class Meta:
        verbose_name = "account"
        ordering = ["username"]
        constraints = [
            models.UniqueConstraint(
                fields=["issuer", "subject"],
                condition=~models.Q(subject=""),
                name="one_account_for_each_identity",
                violation_error_message="Another account belongs to this person at the provider.",
            )
        ]

    def __str__(self) -> str:
        return self.name or self.username

    @property
    def is_active(self) -> bool:  # type: ignore[override]
        return not self.retired and (self.expires_at is None or timezone.now() < self.expires_at)

    @property
    def uses_provider(self) -> bool:
        return bool(self.subject)

    def holds(self, *roles: Role) -> bool:
        """Whether the account has any of these roles."""
        return not set(self.roles).isdisjoint(roles) and self.is_active


class Signature(Record, About):
    """Someone put their name to one version of a record, after proving who they are."""

    user = models.ForeignKey(User, models.PROTECT, related_name="signatures")
    meaning = models.CharField(max_length=100)
    why = models.TextField(blank=True)
    signed_version = models.PositiveIntegerField()
    at = models.DateTimeField(default=timezone.now)
    independent = models.BooleanField("by someone other than its authors", default=False, db_default=False)

    frozen = "true"
    never_awaited = ("at",)

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["about_table", "about_id"])]

    def __str__(self) -> str:
        return f"{self.meaning}, signed by {self.user}"
