from maintenance.models.planning import Assignment, Crew, Deferral, Standing
from maintenance.models.procedures import Measurement, Procedure
from maintenance.models.tests import Instrument, PeriodicTest

__all__ = [
    "Assignment",
    "Crew",
    "Deferral",
    "Instrument",
    "Measurement",
    "PeriodicTest",
    "Procedure",
    "Standing",
]
