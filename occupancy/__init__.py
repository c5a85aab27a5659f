"""Lost trains: occupancy logs, their events and findings, and failed circuits."""
