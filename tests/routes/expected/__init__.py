"""Each app's table of rights. A table may define `add_samples()`, for records that the demo lacks."""

from importlib import import_module
from pkgutil import iter_modules

TABLES = [import_module(f"{__name__}.{part.name}") for part in iter_modules(__path__)]
