"""Invented occurrences, a crossing malfunction, software versions and recurring duties on the line DEMO."""

from datetime import timedelta

from django.utils import timezone

from assets.models import Line
from compliance.duties.federal import adopt
from compliance.duties.schedule import record_done
from compliance.models import ApprovedSoftware, RecurringDuty
from compliance.software.versions import approve, record_reading
from hazards.models.malfunctions import Malfunction
from hazards.occurrences.malfunctions import enter_occurrence
from records.history.acts import acting
from records.models import User
from records.roles import Role


def load(people: dict[Role, User]) -> None:
    line = Line.objects.get(code="DEMO")
    _malfunction(line, people)
    _software(line, people)
    _duties(line, people)


def _malfunction(line: Line, people: dict[Role, User]) -> None:
    received = timezone.now().replace(second=0, microsecond=0) - timedelta(hours=5)
    with acting(people[Role.MAINTAINER], "Reported by a train crew"):
        malfunction = Malfunction(
            crossing=line.assets.get(code="XG-1"),
            kind=Malfunction.Type.ACTIVATION_FAILURE,
            received_at=received,
            reported_by="A train crew",
            description="The lights began about 12 s before the train arrived.",
            crews_told_at=received + timedelta(minutes=3),
            police_told_at=received + timedelta(minutes=8),
            protection=Malfunction.Protection.FLAGGERS,
            actions="Stop and flag until two flaggers were in place.",
        )
        malfunction.clean()
        enter_occurrence(malfunction)
        malfunction.save()
        occurrence = malfunction.occurrence
        assert occurrence
        occurrence.accident = occurrence.impact = occurrence.processor_based = False
        occurrence.save()
    with acting(people[Role.SAFETY], "Planned"):
        occurrence.follow_ups.create(
            title="Download the crossing's recorder, and check its approach length",
            owner="engineer",
            due=received.date() + timedelta(days=5),
        )


def _software(line: Line, people: dict[Role, User]) -> None:
    sites, program = list(line.assets.filter(kind="signal")[:2]), "Application logic"
    with acting(people[Role.ENGINEER], "From the design"):
        intended = [
            ApprovedSoftware.objects.create(asset=site, program=program, release="4.2") for site in sites
        ]
    with acting(people[Role.SAFETY], "Checked against the design", signed=True) as act:
        for each in intended:
            approve(act, each)
    with acting(people[Role.MAINTAINER], "Read from the equipment", signed=True) as act:
        for site, installed in zip(sites, ("4.2", "4.1"), strict=False):
            record_reading(act, site, program, installed)


def _duties(line: Line, people: dict[Role, User]) -> None:
    today = timezone.now().astimezone(line.zone).date()
    with acting(people[Role.SAFETY], "Put on the calendar") as act:
        if line.regime == Line.Regime.FRA:
            adopt(act, line, "ptc-performance", "safety")
            adopt(act, line, "crossing-inventory", "engineer", today + timedelta(days=20))
        review = RecurringDuty.objects.create(
            line=line,
            title="Review the hazard log",
            owner="manager",
            months=3,
            first_due=today - timedelta(days=40),
        )
        record_done(act, review, today - timedelta(days=42), "Minutes of the review")
