"""The circuits behind thirteen of Norristown's published rows, and invented grades on DEMO."""

import math

from django.conf import settings

from assets.models import Circuit, Line
from exchange.importing import import_file
from exchange.kinds import kind_named
from records.history.acts import acting
from records.models import User
from records.roles import Role

SOURCE = "Worked back from Table 7 of LTK's Train Control Assessment: Norristown High Speed Line"


def load(people: dict[Role, User]) -> None:
    norristown = Line.objects.get(code="NHSL")
    for kind in ("circuits", "control-lines"):
        header, *rows = (settings.FIXTURES / f"cases/nhsl/{kind}.csv").read_text().splitlines()
        table = "\n".join([f"{header},source", *(f"{row},{SOURCE}" for row in rows)]) + "\n"
        import_file(
            kind_named(kind), table.encode(), line=norristown, name=f"{kind}.csv", why="Published cases"
        )
    with acting(people[Role.ENGINEER], "Invented grades"):
        circuits = list(Circuit.objects.filter(line__code="DEMO"))
        for circuit in circuits:
            hundreds_ft = int(circuit.marker.partition("+")[0] or 0)
            circuit.grade_pct = round(1.2 * math.sin(hundreds_ft / 20), 1) + 0.0
        Circuit.objects.bulk_update(circuits, ["grade_pct"])
