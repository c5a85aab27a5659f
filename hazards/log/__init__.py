"""The hazard log: reports, ratings, owners, and a hazard's way to closure."""
