"""The product's settings, in a throw-away data folder."""

import os
import tempfile

os.environ["RAILCASE_HOME"] = tempfile.mkdtemp(prefix="railcase-test-")
os.environ.pop("DATABASE_URL", None)
os.environ.pop("CELERY_BROKER_URL", None)

from railcase.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CELERY_TASK_ALWAYS_EAGER = True
WHITENOISE_AUTOREFRESH = True
DATABASES["default"].update(NAME="test", CONN_MAX_AGE=0)  # noqa: F405
