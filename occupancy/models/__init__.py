from occupancy.models.board import Failure, FailureStep
from occupancy.models.events import Event, Kind
from occupancy.models.logs import Log, LogDay, Logger, Traffic
from occupancy.models.policies import Policy

__all__ = ["Event", "Failure", "FailureStep", "Kind", "Log", "LogDay", "Logger", "Policy", "Traffic"]
