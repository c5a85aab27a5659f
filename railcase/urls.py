"""Gathers the `urlpatterns` and `api_patterns` of every app."""

from importlib import import_module
from importlib.util import find_spec

from django.apps import apps
from django.urls import path
from drf_spectacular.views import SpectacularAPIView

from railcase import health, home, system_page
from records.api.description import KeptSchema
from records.django_internals.resolvers import Indexed

# Upper floors come first, so that an app's own page can take the place of a generic one.
_modules = [
    import_module(f"{app.name}.urls")
    for app in apps.get_app_configs()
    if not app.name.startswith(("railcase", "django")) and find_spec(f"{app.name}.urls")
]

handler404 = "records.api.errors.not_found"
handler500 = "railcase.outages.server_error"

urlpatterns = [
    *health.urlpatterns,
    path("system/", system_page.page, name="system"),
    path("api/v1/system/", system_page.SystemView.as_view(), name="api-system"),
    path("", home.today, name="home"),
    path("api/v1/schema/", SpectacularAPIView.as_view(generator_class=KeptSchema), name="api-schema"),
    Indexed("api/v1/", [route for module in _modules for route in getattr(module, "api_patterns", [])]),
    Indexed("", [route for module in _modules for route in getattr(module, "urlpatterns", [])]),
]
