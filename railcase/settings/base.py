"""What is the same in every installation: apps, middleware, templates and the API."""

INSTALLED_APPS = [
    "railcase",
    "dossiers",
    "knowledge",
    "compliance",
    "work",
    "occupancy",
    "analyses",
    "maintenance",
    "hazards",
    "assets",
    "accounts",
    "exchange",
    "ledger",
    "webhooks",
    "records",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "django_filters",
    # Not `rest_framework`, whose app adds only the browsable API. Its tags would slow the first template.
    "drf_spectacular",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "railcase.logs.log_requests",
    "records.django_internals.plans.keep_plans",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "accounts.sessions.SessionRules",
    "axes.middleware.AxesMiddleware",
    "records.api.conditional.ConditionalReads",
    "records.api.idempotency.Idempotency",
]

ROOT_URLCONF = "railcase.urls"
RAILCASE_RECORD_URL = "records.framework.resource.url_of"
RAILCASE_CELERY_APP = "railcase.celery.app"
AUTH_USER_MODEL = "records.User"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
LANGUAGE_CODE = "en-us"
USE_I18N = False
USE_TZ = True
TIME_ZONE = "UTC"
STATIC_URL = "/static/"
FILTERS_EMPTY_CHOICE_LABEL = "Any"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "accounts.tokens.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["records.api.access.HoldsARole"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "records.api.errors.answer",
    "COERCE_DECIMAL_TO_STRING": False,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Railcase",
    "DESCRIPTION": "Assets, tests, hazards, findings, coverage and dossiers for railway train control.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    # Without the default hook, which names each set of choices, and warns whenever two apps share a name.
    "POSTPROCESSING_HOOKS": ["records.api.description.add_what_is_common"],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["records.api.access.HoldsARole"],
}

# Each app's periodic work is declared with records.periodic.every; this tick runs whatever is due.
CELERY_BEAT_SCHEDULE = {"tick": {"task": "records.tasks.tick", "schedule": 10.0, "options": {"expires": 10}}}

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
