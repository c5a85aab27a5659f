from maintenance.models.index import DailyIndex, DueDate, DueIndex, LedgerCursor
from maintenance.models.planning import Assignment, Crew, Deferral, Feed
from maintenance.models.procedures import Measurement, Procedure
from maintenance.models.tests import Instrument, PeriodicTest

__all__ = [
    "Assignment",
    "Crew",
    "DailyIndex",
    "Deferral",
    "DueDate",
    "DueIndex",
    "Feed",
    "Instrument",
    "LedgerCursor",
    "Measurement",
    "PeriodicTest",
    "Procedure",
]
