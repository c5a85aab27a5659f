"""The web application, for gunicorn."""

import gc

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

import railcase.celery  # noqa: F401  # So that jobs go to this installation's queue.

application = get_wsgi_application()

# Load every page's code now, then hide it from the garbage collector, whose full passes would stall requests.
get_resolver().reverse_dict  # noqa: B018
gc.collect()
gc.freeze()
