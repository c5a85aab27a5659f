"""Finds what each app declares, on first use, so that a command loads only what it needs."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules
from types import ModuleType

from django.apps import apps


@cache
def discover(name: str) -> tuple[ModuleType, ...]:
    """Import `<app>.<name>` from every app that has it, lowest floor first. A package is imported whole."""
    found = []
    for app in reversed(list(apps.get_app_configs())):
        if app.name.startswith(("django", "drf_")) or not find_spec(f"{app.name}.{name}"):
            continue
        module = import_module(f"{app.name}.{name}")
        found.append(module)
        for part in iter_modules(getattr(module, "__path__", [])):
            found.append(import_module(f"{module.__name__}.{part.name}"))
    return tuple(found)
