from maintenance.models.index import Course, DueDate, Followed, Standing
from maintenance.models.planning import Assignment, Crew, Deferral, Feed
from maintenance.models.procedures import Measurement, Procedure
from maintenance.models.tests import Instrument, PeriodicTest

__all__ = [
    "Assignment",
    "Course",
    "Crew",
    "Deferral",
    "DueDate",
    "Feed",
    "Followed",
    "Instrument",
    "Measurement",
    "PeriodicTest",
    "Procedure",
    "Standing",
]
