"""Lost trains: occupancy logs, their events and findings, and failed circuits."""

from records import moved_names

moved_names.install()
