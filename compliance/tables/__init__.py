"""The tables of requirements, coverage, recommendations and the trace."""
