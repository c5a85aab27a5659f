"""The pages and API of requirements, coverage, recommendations and the trace."""
