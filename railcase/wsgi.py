"""The web application, for gunicorn."""

from django.core.wsgi import get_wsgi_application

import railcase.celery  # noqa: F401  # So that jobs go to this installation's queue.

application = get_wsgi_application()
