"""The pages and API of hazards and findings."""

# The menu lists resources as they are registered, and the log belongs first.
from hazards.resources import log  # noqa: F401
