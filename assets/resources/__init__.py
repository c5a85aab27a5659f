# The menu lists resources in the order of registration, and lines and circuits belong at its top.
from assets.resources import register  # noqa: F401
