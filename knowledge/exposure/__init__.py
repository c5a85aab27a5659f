"""Could it happen here? Screens of the records for each failure mode. They give leads, never findings."""
