"""What differs between installations, read from the environment. Importing this writes nothing."""

import os
import secrets
import ssl
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from railcase import folders

RAILCASE_HOME = folders.home()
KEYS = RAILCASE_HOME / "keys"
MEDIA_ROOT = RAILCASE_HOME / "storage"
BACKUPS = Path(os.environ.get("RAILCASE_BACKUPS") or RAILCASE_HOME / "backups").resolve()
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
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = ["^health/"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

DATABASES: dict[str, Any] = {
    "default": dj_database_url.parse(os.environ["DATABASE_URL"])
    if os.environ.get("DATABASE_URL")
    else {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": "postgres",
        "USER": os.environ.get("RAILCASE_EMBEDDED_ROLE", "railcase"),
        "HOST": str(folders.socket(RAILCASE_HOME)),
        "PORT": 5432,
    }
}
_database = DATABASES["default"]
# A new connection is slow until it has read the catalog and compiled the triggers.
_database.update(CONN_MAX_AGE=600, CONN_HEALTH_CHECKS=True)
_database.setdefault("OPTIONS", {}).setdefault("connect_timeout", 10)

STORAGES: dict[str, Any] = {
    "default": {"BACKEND": "records.files.storage.FolderStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if _bucket := os.environ.get("RAILCASE_S3_BUCKET"):
    from botocore.config import Config

    _endpoint = os.environ.get("RAILCASE_S3_ENDPOINT") or None
    # Several other stores refuse the checksums that Amazon's asks for. Railcase checks hashes itself.
    _checksums = "when_required" if _endpoint else None
    STORAGES["default"] = {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {
            "bucket_name": _bucket,
            "endpoint_url": _endpoint,
            # A store that hangs must give an error well before the proxy gives up on the page.
            "client_config": Config(
                connect_timeout=5,
                read_timeout=15,
                retries={"total_max_attempts": 2},
                request_checksum_calculation=_checksums,
                response_checksum_validation=_checksums,
            ),
            "max_memory_size": 16 * 2**20,
        },
    }

CELERY_BROKER_URL = os.environ.get("CELERY_BROKER_URL") or "pgmq://"
# A page must not hang on a broker that is down: the job's row is kept, and is sent again.
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = {"max_retries": 0}
CELERY_BROKER_CONNECTION_TIMEOUT = 3
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_PUBLISH_RETRY_POLICY = {"max_retries": 1, "interval_start": 0}
if CELERY_BROKER_URL == "pgmq://":
    _names = {"host": "HOST", "port": "PORT", "dbname": "NAME", "user": "USER", "password": "PASSWORD"}
    _given = {key: _database[name] for key, name in _names.items() if _database.get(name)}
    CELERY_BROKER_TRANSPORT = "railcase.queue:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS |= {
        "connection": _given | _database["OPTIONS"],
        "init_extension": False,
        "wait_time_seconds": 0,
        "polling_interval": 0.2,
        "visibility_timeout": 120,
    }
elif CELERY_BROKER_URL.startswith("redis"):
    CELERY_BROKER_TRANSPORT_OPTIONS |= {"socket_connect_timeout": 3, "socket_timeout": 10}
    if CELERY_BROKER_URL.startswith("rediss:"):
        # Left to itself, kombu accepts any certificate.
        CELERY_BROKER_USE_SSL = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}
else:
    CELERY_BROKER_TRANSPORT_OPTIONS |= {"confirm_publish": True}
# Ticks and urgent jobs have a queue and a worker of their own, so that they wait behind no long job.
QUEUES = ("celery", "ticks")
CELERY_TASK_ROUTES = {"records.tasks.tick": {"queue": "ticks"}}
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
# A message is acknowledged as its job starts, because RabbitMQ closes the channel of one that is held for
# long. The job's row recovers it if the worker dies. A message that only waits its turn can be held as long.
CELERY_BROKER_CHANNEL_ERROR_RETRY = True
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False

# Static files are served from the apps, with no collectstatic step.
WHITENOISE_USE_FINDERS = True

EMAIL_HOST = os.environ.get("RAILCASE_SMTP_HOST", "")
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if EMAIL_HOST else 'dummy'}.EmailBackend"
EMAIL_PORT = int(os.environ.get("RAILCASE_SMTP_PORT") or 25)
EMAIL_HOST_USER = os.environ.get("RAILCASE_SMTP_USER", "")
EMAIL_HOST_PASSWORD = os.environ.get("RAILCASE_SMTP_PASSWORD", "")
EMAIL_OAUTH = {
    "token_url": os.environ.get("RAILCASE_SMTP_TOKEN_URL", ""),
    "client_id": os.environ.get("RAILCASE_SMTP_CLIENT_ID", ""),
    "client_secret": os.environ.get("RAILCASE_SMTP_CLIENT_SECRET", ""),
    "scope": os.environ.get("RAILCASE_SMTP_SCOPE", "https://outlook.office365.com/.default"),
}
if EMAIL_HOST and EMAIL_OAUTH["token_url"]:
    EMAIL_BACKEND = "railcase.mail.OAuthBackend"
# A password or token never travels in the clear.
EMAIL_USE_SSL = EMAIL_PORT == 465
EMAIL_USE_TLS = not EMAIL_USE_SSL and (EMAIL_PORT == 587 or bool(EMAIL_HOST_USER or EMAIL_OAUTH["token_url"]))
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = os.environ.get("RAILCASE_MAIL_FROM", "railcase@localhost")

_json = os.environ.get("RAILCASE_LOG_FORMAT") == "json"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"},
        "json": {
            "()": "pythonjsonlogger.json.JsonFormatter",
            "fmt": "%(levelname)s %(name)s %(process)d %(message)s",
            "rename_fields": {"levelname": "level", "name": "logger", "exc_info": "traceback"},
            "timestamp": "time",
        },
    },
    "filters": {"no_addresses": {"()": "railcase.logs.NoAddresses"}},
    "handlers": {
        "stderr": {
            "class": "logging.StreamHandler",
            "formatter": "json" if _json else "plain",
            "filters": ["no_addresses"],
        }
    },
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "WARNING"},
        "django.request": {"level": "ERROR"},
        # It would warn that the queue in the database names no host.
        "kombu.connection": {"level": "ERROR" if CELERY_BROKER_URL == "pgmq://" else "WARNING"},
        **{name: {"level": "INFO" if _json else "WARNING"} for name in ("railcase", "records.jobs")},
    },
}
