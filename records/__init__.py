"""What every record shares: history, versions, evidence, signatures, roles, pages and the API."""

from records import moved_names

moved_names.install()
