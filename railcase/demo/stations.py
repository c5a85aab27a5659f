"""Invented stations for the invented line's track diagram."""

from assets.models import Circuit, Location
from records.history.acts import acting
from records.models import User
from records.roles import Role

STATIONS = {"WST": ("West End", "D1-106"), "MKT": ("Market Street", "D1-166"), "EST": ("East Park", "D1-262")}


def load(people: dict[Role, User]) -> None:
    with acting(people[Role.ENGINEER], "Added the stations"):
        for code, (name, beside) in STATIONS.items():
            circuit = Circuit.objects.get(line__code="DEMO", code=beside)
            Location.objects.create(
                line=circuit.line, code=code, name=name, kind=Location.Kind.STATION, beside=circuit
            )
