"""The product's settings, in a throw-away data folder."""

import gc
import os
import tempfile

os.environ["RAILCASE_HOME"] = tempfile.mkdtemp(prefix="railcase-test-")
os.environ.pop("DATABASE_URL", None)
os.environ.pop("CELERY_BROKER_URL", None)

from railcase.settings import *  # noqa: F403

# With the usual thresholds, much of a run goes to collecting objects that live as long as the process.
gc.set_threshold(50_000, 20, 100)

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_TASK_ALWAYS_EAGER = True
WHITENOISE_AUTOREFRESH = True
DATABASES["default"].update(NAME="test", CONN_MAX_AGE=0)  # noqa: F405
