from occupancy.models.board import Failure, FailureStep
from occupancy.models.causes import Note, WorkWindow
from occupancy.models.events import Event, Kind
from occupancy.models.live import Feed, LiveRow, Silence, Wiring
from occupancy.models.logs import Log, LogDay, Logger, Traffic
from occupancy.models.policies import Policy

__all__ = [
    "Event",
    "Failure",
    "FailureStep",
    "Feed",
    "Kind",
    "LiveRow",
    "Log",
    "LogDay",
    "Logger",
    "Note",
    "Policy",
    "Silence",
    "Traffic",
    "Wiring",
    "WorkWindow",
]
