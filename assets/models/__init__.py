from assets.models.approvals import Assessment, Specification
from assets.models.design import Block, CabCode, Curve
from assets.models.equipment import Alias, Installation, Manufacturer, Slot, Unit
from assets.models.lines import Line, Location
from assets.models.register import Asset, Car, Circuit, Fleet, Kind, Link, Modification, Side
from assets.models.settings import Setting

__all__ = [
    "Alias",
    "Assessment",
    "Asset",
    "Block",
    "CabCode",
    "Car",
    "Circuit",
    "Curve",
    "Fleet",
    "Installation",
    "Kind",
    "Line",
    "Link",
    "Location",
    "Manufacturer",
    "Modification",
    "Setting",
    "Side",
    "Slot",
    "Specification",
    "Unit",
]
