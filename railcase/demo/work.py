"""Invented trouble on DEMO, and its crew's planned week."""

from datetime import timedelta
from itertools import cycle

from django.utils import timezone

from assets.models import Circuit
from maintenance.models import Crew, PeriodicTest
from railcase.demo.maintenance import DECAYING
from records import clock
from records.history.acts import acting
from records.models import User
from records.roles import Role
from work.alerts.telling import acknowledge
from work.models import Alert, Booking, Cause, Protection, Remedy, Symptom
from work.orders.closing import close
from work.orders.opening import report_trouble
from work.protection import protect
from work.week.planning import Week, plan

WHY = "Invented for the demo"
BOBBING = "D1-112"
JOBS_A_NIGHT = 3


def load(people: dict[Role, User]) -> None:
    circuits = {each.code: each for each in Circuit.objects.filter(line__code="DEMO").select_related("line")}
    maintainer, bobbing = people[Role.MAINTAINER], Symptom.objects.get(code="bobbing")
    with acting(maintainer, WHY) as act:
        first = report_trouble(act, circuits[BOBBING], bobbing, "Dropped twice with no train near.")
        nothing = Cause.objects.get(code="no-fault-found"), Remedy.objects.get(code="none")
        close(act, first.order, *nothing, "It held up for the hour that we watched it.")
        report_trouble(act, circuits[BOBBING], bobbing, "Again, in the rain.")
        reason = "The receiver level is low, but it shunts at all three points. An adjustment is planned."
        protect(act, circuits[DECAYING], Protection.Measure.IN_SERVICE, reason)
    with acting(people[Role.SAFETY], WHY) as act:
        for alert in Alert.objects.filter(items__asset=circuits[DECAYING]).distinct():
            acknowledge(act, alert, "Spoke to the maintainer.")
    _plan_the_week(Crew.objects.get(name="West nights"), people)


def _plan_the_week(crew: Crew, people: dict[Role, User]) -> None:
    today, supervisor = clock.today(), people[Role.MAINTAINER]
    week, members = Week.of(crew, today), cycle([supervisor, people[Role.ENGINEER]])
    tests = [(row.asset, row.next_test) for row in week.unplanned_tests]
    lately = PeriodicTest.objects.filter(
        asset__location__crews=crew, performed__gte=timezone.now() - timedelta(7)
    )
    with acting(supervisor, WHY) as act:
        Booking.objects.bulk_create(
            Booking(
                line=test.line,
                crew=crew,
                person=supervisor,
                night=test.day,
                asset=test.asset,
                procedure=test.procedure,
                planned_at=test.performed - timedelta(3),
            )
            for test in lately[:JOBS_A_NIGHT]
        )
        if week.unplanned_orders:
            plan(act, crew, supervisor, today, orders=week.unplanned_orders[:JOBS_A_NIGHT])
        for ahead, start in enumerate(range(0, min(len(tests) - 1, 4 * JOBS_A_NIGHT), JOBS_A_NIGHT)):
            plan(act, crew, next(members), today + timedelta(ahead), tests[:-1][start : start + JOBS_A_NIGHT])
