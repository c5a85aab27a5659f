"""What people keep beside the log: comments, and the filters that they use often."""

from django.db import models
from django.utils import timezone

from records.models import About, Record, User, unique


class Comment(Record, About):
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    text = models.TextField("comment")
    at = models.DateTimeField("written", default=timezone.now)

    frozen = "true"

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(fields=["about_table", "about_id"])]

    def __str__(self) -> str:
        return f"“{self.text if len(self.text) <= 80 else self.text[:79] + '…'}”"


class SavedFilter(Record):
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField(max_length=60)
    listing = models.CharField("list", max_length=60)
    query = models.CharField("filter", max_length=2000, help_text="What follows ? in the list's address.")
    shared = models.BooleanField("offer it to everyone", default=False)

    class Meta:
        ordering = ["name", "id"]
        constraints = [
            unique("user", "listing", "name", name="filter_name", message="You have a filter of that name.")
        ]

    def __str__(self) -> str:
        return self.name
