from analyses.models.braking import BrakingModel, MeasuredStop, ModelApproval, Scenario
from analyses.models.control_lines import ChartRevision, CircuitSpeed, ControlLine
from analyses.models.curves import CantApproval, ChangePoint, CurveCode
from analyses.models.field_data import DataFile, DesignRate
from analyses.models.runs import FleetRoster, Run, VehicleRoster
from analyses.models.schedule import Section, Timetable

__all__ = [
    "BrakingModel",
    "CantApproval",
    "ChangePoint",
    "ChartRevision",
    "CircuitSpeed",
    "ControlLine",
    "CurveCode",
    "DataFile",
    "DesignRate",
    "FleetRoster",
    "MeasuredStop",
    "ModelApproval",
    "Run",
    "Scenario",
    "Section",
    "Timetable",
    "VehicleRoster",
]
