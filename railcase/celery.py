"""The Celery app."""

import logging
import warnings
from typing import Any

from celery import Celery, signals
from django.conf import settings
from django.db import Error, close_old_connections, connections
from kombu import Exchange, Queue

app = Celery("railcase", include=["records.tasks"])
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
# The worker runs as whoever runs Railcase, and has no --uid option for this warning to point to.
warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")
warnings.filterwarnings("ignore", r"(?s).*worker_cancel_long_running_tasks_on_connection_loss")


@app.add_defaults
def queues() -> dict[str, list[Queue]]:
    """Those in the database are made by its owner, because the application's role may not make tables."""
    made = settings.CELERY_BROKER_URL == "pgmq://"
    return {"task_queues": [Queue(name, Exchange(name), name, no_declare=made) for name in settings.QUEUES]}


@signals.setup_logging.connect
def keep_our_logging(**_: Any) -> None:
    """Celery replaces the logging settings unless this signal has a receiver."""
    logging.captureWarnings(True)


@signals.worker_ready.connect
def try_mail_again(**_: object) -> None:
    """A restart may have brought new settings."""
    from records.jobs import notices

    try:
        notices.forget_refusal()
    except Error as error:
        logging.getLogger(__name__).warning("The worker cannot reach the database: %s", error)
    connections.close_all()


@signals.beat_init.connect
def tick_at_once(**_: Any) -> None:
    app.tasks["records.tasks.tick"].apply_async(expires=30)


@signals.after_task_publish.connect(sender="records.tasks.tick")
def mark_scheduler(**_: Any) -> None:
    from records.jobs import heartbeat

    try:
        close_old_connections()
        heartbeat.beat(heartbeat.SCHEDULER)
    except Error as error:
        logging.getLogger(__name__).warning("The scheduler cannot reach the database: %s", error)
