"""Reads occupancy logs into Parquet, and judges them a part at a time. Nothing here needs a database."""
