"""What the reports say of four real lines. Nothing here is invented."""

import csv
from datetime import date, datetime

from django.conf import settings

from assets.manufacturers import directory, name_key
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
    Modification,
    Observation,
    Setting,
    Specification,
)
from assets.models.periods import moment
from assets.replacing import unit_for
from records.history.acts import acting

CASES = settings.FIXTURES / "cases"
LTK = "LTK Engineering Services, Train Control Assessment: Norristown High Speed Line"
NTSB = "NTSB DCA-09-MR-007, Signal & Train Control Factual Report, Addendum 1"
TRIMET = "TriMet's presentation on E-ATC for WES"
BART = "Leon and Brumberger, “Close Headway” Operation for Bay Area Rapid Transit"
SOURCES = {"NHSL": LTK, "WMATA": NTSB, "WES": TRIMET, "BART": BART}
# What a reader must know of how much of each line is here. A dossier prints it as part of its scope.
CAVEATS = {
    "NHSL": ". The blocks here are only those that it found too short, of about 110 checked on one track.",
    "WMATA": ". Only the circuits that it discusses are here.",
    "WES": ". E-ATC has superseded the line's earlier ATC, which is here for comparison.",
}
LENGTHS = "The room, and each length but C2-111's, are from MetroHero's public circuit list."


def load() -> None:
    loaders = {"NHSL": _norristown, "WMATA": _washington, "WES": _westside, "BART": _bay_area}
    for row in _rows("lines.csv"):
        code = row.pop("line")
        if not Line.everything.filter(code=code).exists():
            with acting(None, f"Published in {SOURCES[code]}"):
                line = Line.objects.create(
                    code=code,
                    origin=Line.Origin.PUBLISHED,
                    source=SOURCES[code] + CAVEATS.get(code, ""),
                    **row,
                )
                loaders[code](line)


def _rows(name: str) -> list[dict[str, str]]:
    with (CASES / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _day(text: str, line: Line) -> datetime | None:
    return moment(date.fromisoformat(text), line.zone) if text else None


def _norristown(line: Line) -> None:
    note = "26 cars, delivered by ABB from 1991 to 1993."
    fleet = Fleet.objects.create(line=line, code="N-5", note=note, source=LTK)
    Car.objects.create(
        line=line, code="135", fleet=fleet, note="The car of the brake rate tests.", source=LTK
    )
    note = "Extended in 1991. Tests measured 7.25 s and 7.2 s."
    Setting.objects.create(asset=fleet, name="recognition_15_s", value="7.5", note=note, source=LTK)
    Setting.objects.create(asset=fleet, name="brake_assurance", value="no", source=LTK)
    Specification.objects.create(asset=fleet, name="recognition_15_s", value=3.2, source=LTK)
    Modification.objects.bulk_create(
        Modification(asset=fleet, title=title, source=LTK)
        for title in (
            "1991: longer code drop-out time at 15 mph, to ride through switches",
            "1995: wiring changed for new ATC speed probes",
            "1995: control cables changed after motor cables interfered with ATC",
        )
    )
    Block.objects.bulk_create(
        Block(line=line, code=row.pop("block"), source=LTK, **row) for row in _rows("nhsl/blocks.csv")
    )
    CabCode.objects.bulk_create(
        CabCode(line=line, passenger_mph=row.pop("authorized_mph"), source=LTK, **row)
        for row in _rows("nhsl/codes.csv")
    )


def _washington(line: Line) -> None:
    survey = _rows("wmata/oscillation-survey.csv")
    names = {"B06": "Fort Totten", "C05": "Rosslyn"} | {
        row["location"]: row["location_name"] for row in survey
    }
    rooms = {code: Location(line=line, code=code, name=name, source=NTSB) for code, name in names.items()}
    Location.objects.bulk_create(rooms.values())
    listed = _rows("wmata/circuits.csv")
    circuits: dict[str, Asset] = {
        row["circuit"]: Circuit(
            line=line,
            code=row["circuit"],
            location=rooms[row["location"]],
            track=row["circuit"][1],
            length_ft=row.get("length_ft"),
            note=LENGTHS if "length_ft" in row else "",
            source=NTSB,
        )
        for row in (*survey, *listed)
    }
    Asset.objects.bulk_create(circuits.values())
    Link.objects.bulk_create(
        Link(circuit=circuits[row["circuit"]], side=side, neighbour=circuits[row[side]])
        for row in listed
        for side in ("left", "right")
        if row[side]
    )
    _washington_equipment(line, circuits)
    _washington_faults(line, circuits, survey)


def _washington_equipment(line: Line, circuits: dict[str, Asset]) -> None:
    makers = directory()
    inferred = "That the bond replaced on this day was this circuit's receiver bond is an inference."
    Installation.objects.bulk_create(
        Installation(
            circuit=circuits[row["circuit"]],
            slot=row["slot"],
            unit=unit_for(row["slot"], makers[name_key(row["manufacturer"])], row["model"], row["serial"]),
            installed=_day(row["installed"], line),
            removed=_day(row["removed"], line),
            note=inferred if row["installed"] == "2008-09-09" else "",
            source=NTSB,
        )
        for row in _rows("wmata/installations.csv")
    )
    Setting.objects.bulk_create(
        Setting(
            asset=circuits[row["asset"]],
            name=row["setting"],
            value=row["value"],
            start=_day(row["from"], line),
            end=_day(row["to"], line),
            source=NTSB,
        )
        for row in _rows("wmata/settings.csv")
    )


def _washington_faults(line: Line, circuits: dict[str, Asset], survey: list[dict[str, str]]) -> None:
    """The surveys name each circuit's maker on the day of the test only, so they add no installations."""
    seen = [
        (
            row["circuit"],
            f"Parasitic oscillation: {row['result']}",
            "",
            "",
            f"From the {row['survey']}. Bonds and modules were all {row['manufacturer']}.",
        )
        for row in survey
    ]
    lost = "Intermittent loss of shunt"
    seen += [
        ("B1-245", lost, "2007-12-18", "2009-08-15", "Also through the year in which it was all GRS/Alstom."),
        (
            "C2-111",
            f"{lost}, about 1988 to 2005",
            "1988-01-01",
            "2005-12-31",
            "The report gives the years only. It was all GRS/Alstom, with its power level steady at 70%.",
        ),
        (
            "B1-250",
            "Transmitter level fell from 56 V to 29 V",
            "2006-05-01",
            "2008-08-31",
            "The report gives the months only. Its bond was found defective on 2008-09-09.",
        ),
        (
            "B2-304",
            "Parasitic oscillation between transmitter and receiver",
            "",
            "",
            "Found after the collision of 2009-06-22, at chain marker 311+25.",
        ),
    ]
    Observation.objects.bulk_create(
        Observation(
            asset=circuits[code],
            title=title,
            start=_day(start, line),
            end=_day(end, line),
            note=note,
            source=NTSB,
        )
        for code, title, start, end, note in seen
    )


def _westside(line: Line) -> None:
    Fleet.objects.create(line=line, code="DMU", name="Diesel multiple units", source=TRIMET)
    for row in _rows("wes/codes.csv"):
        speeds = {
            name: None if row[name] == "end of block" else row[name] for name in row if name.endswith("_mph")
        }
        CabCode.objects.create(line=line, source=TRIMET, **row | speeds)
    for code, raised in (
        ("C-33", "50/30 to 60/30 mph"),
        ("C-36", "30/30 to 40/30 mph"),
        ("C-751", "40/30 to 50/30 mph eastbound"),
    ):
        note = f"Approval for 5 in of cant deficiency raised it from {raised}. Its geometry is not published."
        Curve.objects.create(line=line, code=code, cant_deficiency_in=5, note=note, source=TRIMET)


def _bay_area(line: Line) -> None:
    Fleet.objects.create(line=line, code="BART", name="The cars of the brake rate tests", source=BART)
