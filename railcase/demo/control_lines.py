"""Norristown's chart, checked; and an invented one on DEMO that was changed in the field."""

from analyses.control_lines import revisions
from analyses.control_lines.stored import SERVICE
from analyses.models.control_lines import CircuitSpeed, ControlLine
from analyses.runs import analyze
from assets.models import Circuit, Curve, Line
from records.history.acts import acting
from records.models import User
from records.roles import Role

CURVES_AT = {"DC-1": 142, "DC-2": 202, "DC-3": 250}


def load(people: dict[Role, User]) -> None:
    engineer, line = people[Role.ENGINEER], Line.objects.get(code="DEMO")
    with acting(None, "Published cases") as act:
        analyze(act, Line.objects.get(code="NHSL"), SERVICE)
    with acting(engineer, "Invented chart") as act:
        for curve in Curve.objects.filter(line=line):
            for circuit in Circuit.objects.filter(line=line, code__endswith=f"-{CURVES_AT[curve.code]}"):
                CircuitSpeed.objects.create(line=line, circuit=circuit, curve=curve, source="Invented")
        first = revisions.propose_fastest(act, line, "CL-1 rev A")
    with acting(people[Role.SAFETY], "Invented approval", signed=True) as act:
        revisions.approve(act, first)
    with acting(engineer, "Invented cutover", signed=True) as act:
        revisions.put_in_service(act, first)
    with acting(engineer, "Invented: a code found raised in the field") as act:
        ControlLine.objects.filter(line=line, shunt__code="D2-136", train__code="D2-118").update(
            code_ppm=180, source="Invented field check"
        )
        analyze(act, line, SERVICE)
        revisions.propose_fastest(act, line, "CL-1 rev B")
