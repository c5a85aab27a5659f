"""What every record shares: history, versions, evidence, signatures, roles, pages and the API."""
