"""The web application, for gunicorn."""

import gc
from importlib import import_module

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

import railcase.celery  # noqa: F401  # So that jobs go to this installation's queue.

application = get_wsgi_application()

# Load every page's code now, then hide it from the garbage collector, whose full passes would stall requests.
get_resolver().reverse_dict  # noqa: B018
import_module("networkx")
gc.collect()
gc.freeze()
# A page makes thousands of objects that die with it. The default of 700 sweeps them many times over.
gc.set_threshold(20_000, 40)
