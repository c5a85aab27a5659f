"""The invented line DEMO. Its dates follow today's, so that there is always work waiting."""

from datetime import date, timedelta
from itertools import count, pairwise

from assets import bulletins
from assets.models import (
    Assessment,
    Asset,
    Bulletin,
    Circuit,
    Fleet,
    Installation,
    Line,
    Link,
    Location,
    Manufacturer,
    Modification,
    Setting,
    Slot,
    Specification,
    Unit,
)
from assets.models.periods import moment
from assets.replacing import replace, unit_for
from assets.settings import change_setting
from records import clock
from records.history.acts import acting
from records.models import User
from records.roles import Role

CARRIERS_HZ = {"1": (2100, 2580, 3100, 3660), "2": (2320, 2820, 3370, 3900)}
WAYSIDE = {
    "switch": ("SW", 2),
    "signal": ("SG", 4),
    "relay": ("RL", 4),
    "timer": ("TM", 2),
    "cable": ("CB", 1),
}


def load(people: dict[Role, User]) -> None:
    if Line.everything.filter(code="DEMO").exists():
        return
    with acting(people[Role.ENGINEER], "Invented for the demo"):
        line = Line.objects.create(
            code="DEMO",
            name="Demonstration Line (invented)",
            agency="Example Transit",
            regime=Line.Regime.FRA,
            time_zone="America/Chicago",
            origin=Line.Origin.INVENTED,
        )
        rooms = Location.objects.bulk_create(
            Location(line=line, code=f"R{number}", name=f"{name} room")
            for number, name in enumerate(("West", "Market", "Junction", "East"), 1)
        )
        Location.objects.create(line=line, code="STORE", name="Signal store", kind=Location.Kind.STORE)
        first, second = (
            Manufacturer.objects.get_or_create(name=f"Example Maker {letter}")[0] for letter in "AB"
        )
        tracks = [_track(line, rooms, track) for track in CARRIERS_HZ]
        _join([(tracks[0][14], tracks[1][15])])
        _equip(tracks, first)
        _wayside(line, rooms)
        _fleet(line)
    _recent_work(line, people[Role.MAINTAINER], second)
    _paperwork(line, people, first, second)


def _ago(line: Line, days: int) -> date:
    return clock.today(line.zone) - timedelta(days=days)


def _track(line: Line, rooms: list[Location], track: str) -> list[Circuit]:
    """Each is named for the chain marker near which it starts."""
    offsets = [(0, 90, -60, 140, -110, 30)[place % 6] for place in range(31)]
    starts = [10_000 + 600 * place + offset // 2 for place, offset in enumerate(offsets)]
    circuits = Circuit.objects.bulk_create(
        Circuit(
            line=line,
            code=f"D{track}-{100 + 6 * place}",
            location=rooms[place // 8],
            track=track,
            marker=f"{start // 100}+{start % 100:02}",
            length_ft=end - start,
            carrier_hz=CARRIERS_HZ[track][place % 4],
        )
        for place, (start, end) in enumerate(pairwise(starts))
    )
    _join(list(pairwise(circuits)))
    Setting.objects.bulk_create(Setting(asset=circuit, name="power_pct", value="30") for circuit in circuits)
    return circuits


def _join(joints: list[tuple[Circuit, Circuit]]) -> None:
    Link.objects.bulk_create(
        Link(circuit=circuit, side=side, neighbour=neighbour)
        for left, right in joints
        for circuit, side, neighbour in ((left, "right", right), (right, "left", left))
    )


def _equip(tracks: list[list[Circuit]], maker: Manufacturer) -> None:
    """Each bond between two circuits serves both."""
    serials = count(1001)

    def unit(kind: str, model: str) -> Unit:
        return Unit(kind=kind, manufacturer=maker, model=model, serial=f"A{next(serials)}")

    placed = []
    for circuits in tracks:
        bonds = [unit("bond", "IB-2") for _ in range(len(circuits) + 1)]
        for place, circuit in enumerate(circuits):
            transmitter = unit("module", "TX-10" if place % 10 == 3 else "TX-11")
            units = (bonds[place], bonds[place + 1], transmitter, unit("module", "RX-11"))
            placed += [(circuit, slot, each) for slot, each in zip(Slot, units, strict=True)]
    placed = [row for row in placed if (row[0].code, row[1]) != ("D2-268", Slot.RX_MODULE)]
    Unit.objects.bulk_create({each.serial: each for _, _, each in placed}.values())
    Installation.objects.bulk_create(
        Installation(circuit=c, slot=slot, unit=each) for c, slot, each in placed
    )


def _wayside(line: Line, rooms: list[Location]) -> None:
    for kind, (prefix, how_many) in WAYSIDE.items():
        Asset.objects.bulk_create(
            Asset(
                line=line,
                kind=kind,
                code=f"{prefix}-{number}",
                location=rooms[2 if kind == "switch" else number - 1],
            )
            for number in range(1, how_many + 1)
        )
    Asset.objects.create(
        line=line,
        kind="crossing",
        code="XG-1",
        name="Example Street",
        location=rooms[1],
        dot_number="000000A",
    )
    for timer in line.assets.filter(kind="timer"):
        _specified(timer, "delay_s", 30)


def _fleet(line: Line) -> None:
    fleet = Fleet.objects.create(line=line, code="D-1", name="Electric multiple units")
    for name in ("recognition_s", "response_s"):
        _specified(fleet, name, 2.5)
    cars = Asset.objects.bulk_create(
        Asset(line=line, kind="car", code=f"{n:03}", fleet=fleet) for n in range(1, 9)
    )
    Modification.objects.create(
        asset=cars[6], title="New speed sensors", made_at=moment(_ago(line, 400), line.zone)
    )


def _specified(asset: Asset, name: str, value: float) -> None:
    Setting.objects.create(asset=asset, name=name, value=f"{value:g}")
    Specification.objects.create(asset=asset, name=name, value=value)


def _recent_work(line: Line, maintainer: User, maker: Manufacturer) -> None:
    assets = {asset.code: asset for asset in line.assets.select_related("line")}
    store = line.locations.get(code="STORE")
    for code, slot, model, serial, days, why in (
        ("D2-220", "tx_module", "T-800", "B2001", 200, "The transmitter failed"),
        ("D1-130", "rx_bond", "HC-4", "B2002", 5, "High-current bond for longer trains"),
    ):
        with acting(maintainer, why) as act:
            replace(
                act, assets[code], slot, unit_for(slot, maker, model, serial), _ago(line, days), store=store
            )
    for code, name, value, days, why in (
        ("D1-160", "power_pct", "55", 40, "The relay would not pick up in wet weather"),
        ("TM-2", "delay_s", "38", 25, "Trains were slowed too early"),
        ("D2-274", "in_service", "no", 10, "Rail renewal"),
    ):
        with acting(maintainer, why) as act:
            change_setting(act, assets[code], name, value, _ago(line, days), why)


def _paperwork(line: Line, people: dict[Role, User], first: Manufacturer, second: Manufacturer) -> None:
    with acting(people[Role.ENGINEER], "Invented for the demo") as act:
        assessment = Assessment.objects.create(
            line=line,
            title="Maker B bonds with Maker A modules",
            basis="Invented: bond impedance on the bench, and three-point shunts at each power level.",
        )
        assessment.bond_makers.set([first, second])
        assessment.module_makers.set([first])
        bulletin = Bulletin.objects.create(
            code="DEMO-B1",
            title="Fit ferrite chokes to TX-10 transmitters",
            line=line,
            manufacturer=first,
            unit_kind=Unit.Kind.MODULE,
            model="TX-10",
            instructions="Invented: fit a choke to each output lead, then check for oscillation.",
            issued_on=_ago(line, 20),
            due_on=_ago(line, -25),
        )
        bulletins.acknowledge(act, bulletin)
    with acting(people[Role.MAINTAINER], "Chokes fitted") as act:
        bulletins.complete(act, bulletin, list(line.assets.filter(code__in=("D1-118", "D2-118"))))
