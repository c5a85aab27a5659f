"""The Celery app."""

from celery import Celery

app = Celery("railcase", include=["records.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
