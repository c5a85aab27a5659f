"""Django's sessions in the database, read by a query that is built once."""

from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.db.models import QuerySet
from django.utils import timezone

from records.django_internals.subqueries import given, prepared_list


# The class's name is part of the key that signs each session, so it stays that of Django's.
class SessionStore(db.SessionStore):
    def load(self) -> dict[str, object]:
        found = prepared_list(_unexpired, also=[self.session_key, timezone.now()])
        return self.decode(found[0]) if found else super().load()


def _unexpired() -> QuerySet[Session, str]:
    sessions = Session.objects.filter(pk=given(1, "text"), expire_date__gt=given(2, "timestamptz"))
    return sessions.values_list("session_data", flat=True)
