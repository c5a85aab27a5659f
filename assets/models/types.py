"""The types of equipment that decide which tests an asset needs."""

from django.db import models


class EquipmentType(models.TextChoices):
    POWER = "power", "Power switch"
    HAND_THROW = "hand_throw", "Hand-throw switch"
    HAND_LOCK = "hand_lock", "Hand-throw switch with a switch-and-lock movement"
    CONTROL_POINT = "control_point", "Control point of a traffic control system"
    MOVABLE_BRIDGE = "movable_bridge", "Movable bridge"
    SEARCHLIGHT = "searchlight", "Semaphore or searchlight signal"
    CENTRIFUGAL = "centrifugal", "AC centrifugal relay"
    VANE = "vane", "AC vane, DC polar or soft-iron relay"
    GATES = "gates", "Crossing with gates"
    LOCOMOTIVE = "locomotive", "Locomotive"
    MULTIPLE_UNIT = "multiple_unit", "Multiple-unit car"
    UNEQUIPPED = "unequipped", "Car with no train control apparatus"


# The kind of asset that each type belongs to.
KIND_OF_TYPE: dict[str, str] = {
    EquipmentType.POWER: "switch",
    EquipmentType.HAND_THROW: "switch",
    EquipmentType.HAND_LOCK: "switch",
    EquipmentType.CONTROL_POINT: "interlocking",
    EquipmentType.MOVABLE_BRIDGE: "interlocking",
    EquipmentType.SEARCHLIGHT: "signal",
    EquipmentType.CENTRIFUGAL: "relay",
    EquipmentType.VANE: "relay",
    EquipmentType.GATES: "crossing",
    EquipmentType.LOCOMOTIVE: "car",
    EquipmentType.MULTIPLE_UNIT: "car",
    EquipmentType.UNEQUIPPED: "car",
}
