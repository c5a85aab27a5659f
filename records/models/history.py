"""The history. Only the triggers of history.sql write these tables, and nothing alters them."""

from django.db import models

from records.models.people import User


class Revision(models.Model):
    """One act: who, when and why. `user` is empty for a command, a worker or plain SQL."""

    at = models.DateTimeField(db_index=True)
    user = models.ForeignKey(User, models.DO_NOTHING, null=True, db_constraint=False, related_name="+")
    why = models.TextField()
    login = models.TextField(help_text="The database role that made it.")

    never_awaited = ("at",)

    def __str__(self) -> str:
        return f"revision {self.pk}"


class Change(models.Model):
    """One row as an act left it. `before` has the earlier values of the columns that an update changed."""

    class Action(models.TextChoices):
        INSERT = "insert"
        UPDATE = "update"
        DELETE = "delete"

    revision = models.ForeignKey(
        Revision, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="changes"
    )
    table_name = models.CharField(max_length=63)
    row_id = models.BigIntegerField()
    action = models.CharField(max_length=6, choices=Action.choices)
    data = models.JSONField()
    before = models.JSONField(null=True)
    digest = models.BinaryField()

    class Meta:
        indexes = [
            models.Index(fields=["revision", "id"]),
            models.Index(fields=["table_name", "row_id"]),
            # A removed link has no live row to lead to its history.
            models.Index(
                fields=["table_name"], name="records_change_deleted", condition=models.Q(action="delete")
            ),
        ]

    def __str__(self) -> str:
        return f"{self.action} of {self.table_name} {self.row_id}"


class Seal(models.Model):
    """A revision's place in the hash chain, given at commit. Positions run 1, 2, 3 in commit order."""

    position = models.BigIntegerField(primary_key=True)
    revision = models.OneToOneField(Revision, models.DO_NOTHING, db_constraint=False, related_name="seal")
    at = models.DateTimeField(db_index=True)
    hash = models.CharField(max_length=64)

    never_awaited = ("at",)

    def __str__(self) -> str:
        return f"seal {self.position}"
