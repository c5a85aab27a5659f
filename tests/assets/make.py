"""Small factories. Dates may be ISO text, dates (local midnight) or aware datetimes."""

from datetime import date, datetime
from itertools import count, pairwise

from assets.models import (
    Asset,
    Block,
    CabCode,
    Car,
    Circuit,
    Curve,
    Fleet,
    Installation,
    Line,
    Link,
    Location,
    Manufacturer,
    Setting,
    Slot,
    Unit,
)
from assets.models.periods import moment

_numbers = count(1)


def line(code="EX", **fields):
    """The line with this code, created on first use."""
    usual = {
        "name": "Example Line",
        "agency": "Example Transit",
        "regime": "FRA",
        "time_zone": "America/Chicago",
    }
    return Line.objects.get_or_create(code=code, defaults=usual | fields)[0]


def at(when, on_line=None):
    if isinstance(when, str):
        when = date.fromisoformat(when) if len(when) == 10 else datetime.fromisoformat(when)
    if when is None:
        return None
    zone = (on_line or line()).zone
    when = moment(when, zone)
    return when if when.tzinfo else when.replace(tzinfo=zone)


def _on_line(model, code, prefix, fields):
    fields["line"] = fields.get("line") or line()
    return model.objects.create(code=code or f"{prefix}-{next(_numbers)}", **fields)


def location(code=None, **fields):
    return _on_line(Location, code, "ROOM", fields)


def asset(kind, code=None, **fields):
    return _on_line(Asset, code, kind.upper(), {"kind": kind} | fields)


def circuit(code=None, **fields):
    return _on_line(Circuit, code, "TC", {"track": "1", "length_ft": 600} | fields)


def circuits(*codes, **fields):
    """Circuits in a row, linked both ways from left to right."""
    row = [circuit(code, **fields) for code in codes]
    for left, right in pairwise(row):
        link(left, right)
    return row


def link(left, right):
    Link.objects.create(circuit=left, side="right", neighbour=right)
    Link.objects.create(circuit=right, side="left", neighbour=left)


def fleet(code=None, **fields):
    return _on_line(Fleet, code, "FLEET", fields)


def car(code=None, **fields):
    return _on_line(Car, code, "CAR", fields)


def block(code=None, **fields):
    return _on_line(Block, code, "BLOCK", {"grade_pct": 0, "authorized_mph": 30, "length_ft": 1500} | fields)


def curve(code=None, **fields):
    return _on_line(Curve, code, "C", {"degrees": 2, "elevation_in": 4, "cant_deficiency_in": 3} | fields)


def cab_code(code_ppm, passenger_mph, **fields):
    fields["line"] = fields.get("line") or line()
    return CabCode.objects.create(code_ppm=code_ppm, passenger_mph=passenger_mph, **fields)


def manufacturer(name="Acme"):
    return Manufacturer.objects.get_or_create(name=name)[0]


def unit(kind="bond", maker="Acme", **fields):
    return Unit.objects.create(kind=kind, manufacturer=manufacturer(maker) if maker else None, **fields)


def installation(circuit, slot="tx_bond", maker="Acme", installed=None, removed=None, **fields):
    return Installation.objects.create(
        circuit=circuit,
        slot=slot,
        unit=fields.pop("unit", None) or unit(Slot(slot).takes, maker),
        installed=at(installed, circuit.line),
        removed=at(removed, circuit.line),
        **fields,
    )


def equip(circuit, maker="Acme"):
    """Fill all four slots, since before records began."""
    return [installation(circuit, slot, maker) for slot in Slot.values]


def setting(asset, name, value, start=None, end=None):
    return Setting.objects.create(
        asset=asset, name=name, value=str(value), start=at(start, asset.line), end=at(end, asset.line)
    )
