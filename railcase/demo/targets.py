"""Invented targets for the invented line."""

from datetime import timedelta

from assets.models import Line
from compliance.models import Target
from records import clock
from records.history.acts import acting
from records.models import User
from records.roles import Role

TARGETS = {
    "open_risk": 2,
    "unsafe_findings": 0,
    "time_to_repair": 3,
    "lost_trains": 0,
    "log_coverage": 95,
    "tests_on_time": 95,
    "occurrences": 1,
    "overdue_actions": 0,
    "reports_on_time": 100,
    "requirements_met": 80,
}


def load(people: dict[Role, User]) -> None:
    line = Line.objects.get(code="DEMO")
    starts = clock.today(line.zone) - timedelta(730)
    with acting(people[Role.MANAGER], "Set the line's safety targets"):
        for indicator, value in TARGETS.items():
            Target.objects.create(
                indicator=indicator, line=line, value=value, starts=starts, reason="Invented."
            )
