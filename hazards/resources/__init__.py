"""The pages and API of hazards and findings."""
