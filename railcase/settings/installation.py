"""What differs between installations, read from the environment. Importing this writes nothing."""

import os
import secrets
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
from psycopg.conninfo import make_conninfo

from railcase import folders

RAILCASE_HOME = folders.home()
KEYS = RAILCASE_HOME / "keys"
MEDIA_ROOT = RAILCASE_HOME / "storage"
_package = Path(__file__).resolve().parents[1]
# A wheel carries the fixtures inside the package; a checkout has them beside it.
FIXTURES = _package / "fixtures" if (_package / "fixtures").is_dir() else _package.parent / "fixtures"

DEBUG = False
_secret = KEYS / "secret"
SECRET_KEY = _secret.read_text() if _secret.exists() else secrets.token_urlsafe(50)

SITE_URL = os.environ.get("RAILCASE_URL", "http://127.0.0.1:8000").rstrip("/")
ALLOWED_HOSTS = [urlsplit(SITE_URL).hostname, "127.0.0.1", "localhost"]
if SITE_URL.startswith("https:"):
    CSRF_TRUSTED_ORIGINS = [SITE_URL]
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True

DATABASES: dict[str, Any] = {
    "default": dj_database_url.parse(os.environ["DATABASE_URL"])
    if os.environ.get("DATABASE_URL")
    else {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": "postgres",
        "USER": "railcase",
        "HOST": str(folders.socket(RAILCASE_HOME)),
        "PORT": 5432,
    }
}
_database = DATABASES["default"]
_database.update(CONN_MAX_AGE=60, CONN_HEALTH_CHECKS=True)

CELERY_BROKER_URL = os.environ.get("CELERY_BROKER_URL") or "pgmq://"
if CELERY_BROKER_URL == "pgmq://":
    _names = {"host": "HOST", "port": "PORT", "dbname": "NAME", "user": "USER", "password": "PASSWORD"}
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        # In key=value form: the transport drops a socket folder that is given in a URL.
        "conn_string": make_conninfo(**{k: _database[v] for k, v in _names.items() if _database.get(v)}),
        "init_extension": False,
        "wait_time_seconds": 0,
        "polling_interval": 0.2,
        "visibility_timeout": 120,
    }
CELERY_TASK_ACKS_LATE = True
CELERY_TASK_REJECT_ON_WORKER_LOST = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False

# Static files are served from the apps, with no collectstatic step.
WHITENOISE_USE_FINDERS = True

EMAIL_HOST = os.environ.get("RAILCASE_SMTP_HOST", "")
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_HOST else 'dummy'}.EmailBackend"
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = os.environ.get("RAILCASE_MAIL_FROM", "railcase@localhost")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}, "kombu.connection": {"level": "ERROR"}},
}
