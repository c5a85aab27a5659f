"""The pages and API of requirements, coverage, recommendations and the trace."""

# The menu lists resources as they are registered, and these belong first.
from compliance.resources import coverage, recommendations  # noqa: F401
