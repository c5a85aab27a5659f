from assets.models.approvals import Assessment, Specification
from assets.models.bulletins import Acknowledgement, Bulletin, Completion
from assets.models.design import Block, CabCode, Curve
from assets.models.equipment import Alias, Installation, Manufacturer, Slot, Unit
from assets.models.limits import LimitSetting
from assets.models.lines import Line, Location
from assets.models.register import Asset, Car, Circuit, Fleet, Kind, Link, Modification, Observation, Side
from assets.models.settings import Setting

__all__ = [
    "Acknowledgement",
    "Alias",
    "Assessment",
    "Asset",
    "Block",
    "Bulletin",
    "CabCode",
    "Car",
    "Circuit",
    "Completion",
    "Curve",
    "Fleet",
    "Installation",
    "Kind",
    "LimitSetting",
    "Line",
    "Link",
    "Location",
    "Manufacturer",
    "Modification",
    "Observation",
    "Setting",
    "Side",
    "Slot",
    "Specification",
    "Unit",
]
