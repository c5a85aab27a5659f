from work.models.alerts import Alert, AlertItem, ChainStep, Telling
from work.models.crews import Booking, Member
from work.models.lists import Cause, Remedy, Symptom
from work.models.orders import Priority, Protection, TroubleReport, WorkOrder
from work.models.watches import Watch

__all__ = [
    "Alert",
    "AlertItem",
    "Booking",
    "Cause",
    "ChainStep",
    "Member",
    "Priority",
    "Protection",
    "Remedy",
    "Symptom",
    "Telling",
    "TroubleReport",
    "Watch",
    "WorkOrder",
]
