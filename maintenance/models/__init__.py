from maintenance.models.index import DailyIndex, DueDate, DueIndex, LedgerCursor
from maintenance.models.planning import Assignment, Crew, Deferral, Exemption, Feed
from maintenance.models.procedures import Measurement, Procedure
from maintenance.models.qualifications import Qualification
from maintenance.models.tests import AdoptedBaseline, Instrument, PeriodicTest

__all__ = [
    "AdoptedBaseline",
    "Assignment",
    "Crew",
    "DailyIndex",
    "Deferral",
    "DueDate",
    "DueIndex",
    "Exemption",
    "Feed",
    "Instrument",
    "LedgerCursor",
    "Measurement",
    "PeriodicTest",
    "Procedure",
    "Qualification",
]
