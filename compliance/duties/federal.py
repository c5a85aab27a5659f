"""The recurring federal duties that ship with Railcase, and how a line takes one onto its calendar."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache

from dateutil.relativedelta import relativedelta
from django.conf import settings

from assets.models import Asset, Line
from compliance.models import RecurringDuty
from hazards.risk import DECIDERS
from records import clock
from records.errors import Refused
from records.history.acts import Act


@dataclass(frozen=True, kw_only=True)
class FederalDuty:
    key: str
    regime: str
    title: str
    citation: str
    applies_to: str
    recipient: str = ""
    counting: str
    months: int
    month_ends: Sequence[int] = ()
    per_crossing: bool = False
    content: str = ""
    report_within_days: int = 0
    report_title: str = ""
    unconfirmed: str = ""

    def falls_on(self, day: date) -> bool:
        return day.month in self.month_ends and day == day + relativedelta(day=31)


@cache
def federal_duties() -> dict[str, FederalDuty]:
    data = tomllib.loads((settings.FIXTURES / "duties.toml").read_text("utf-8"))
    return {each["key"]: FederalDuty(**each) for each in data["duty"]}


def adopt(act: Act, line: Line, duty: str, owner: str, first_due: date | None = None) -> RecurringDuty:
    """One that is kept for each crossing is added for every crossing that lacks it."""
    act.require(*DECIDERS)
    federal = federal_duties()[duty]
    if federal.regime != line.regime:
        raise Refused(f"That duty binds only {federal.regime} lines.", field="duty")
    if federal.month_ends and not first_due:
        first_due = _next_fixed_date(federal, clock.today(line.zone))
    taken = set(RecurringDuty.objects.filter(line=line, federal=duty).values_list("asset", flat=True))
    places: list[int | None] = [None]
    if federal.per_crossing:
        places = list(Asset.objects.filter(line=line, kind=Asset.Kind.CROSSING).values_list("pk", flat=True))
    made = [
        RecurringDuty(
            line=line,
            asset_id=place,
            owner=owner,
            first_due=first_due,
            federal=duty,
            **{
                name: getattr(federal, name)
                for name in ("title", "citation", "recipient", "counting", "months", "content")
            },
        )
        for place in places
        if place not in taken
    ]
    if not made:
        raise Refused("The line's calendar has it already, wherever it applies.", field="duty")
    made[0].clean()
    check_against_the_law(made[0])
    return RecurringDuty.objects.bulk_create(made)[0]


def check_against_the_law(duty: RecurringDuty) -> None:
    """An agency may do a federal duty more often than the law asks, but not less."""
    federal = federal_duties().get(duty.federal)
    if federal is None:
        return
    if duty.months > federal.months:
        raise Refused(
            f"{federal.citation} requires it at least every {federal.months} months.", field="months"
        )
    if duty.counting != federal.counting:
        raise Refused(f"{federal.citation} sets how its dates are counted.", field="counting")
    if federal.month_ends and duty.months != federal.months:
        raise Refused(f"{federal.citation} sets its dates.", field="months")
    if federal.month_ends and not (duty.first_due and federal.falls_on(duty.first_due)):
        example = _next_fixed_date(federal, clock.today(duty.zone))
        raise Refused(f"{federal.citation} sets its dates, such as {example}.", field="first_due")
    latest = clock.today(duty.zone) + relativedelta(months=federal.months, day=31)
    if duty.first_due and duty.first_due > latest:
        raise Refused(f"That is more than {federal.months} months away.", field="first_due")


def not_on_calendar() -> list[tuple[Line, FederalDuty]]:
    """The federal duties that may bind a line, and that its calendar lacks, if only for one crossing."""
    taken = set(RecurringDuty.objects.exclude(federal="").values_list("line", "federal", "asset"))
    crossings = list(Asset.objects.filter(kind=Asset.Kind.CROSSING).values_list("line", "pk"))
    lacking = []
    for line in Line.objects.all():
        for federal in federal_duties().values():
            places = [pk for on, pk in crossings if on == line.pk] if federal.per_crossing else [None]
            if federal.regime == line.regime and any(
                (line.pk, federal.key, pk) not in taken for pk in places
            ):
                lacking.append((line, federal))
    return lacking


def _next_fixed_date(federal: FederalDuty, today: date) -> date:
    ends = (today + relativedelta(months=ahead, day=31) for ahead in range(12))
    return next(day for day in ends if federal.falls_on(day))
