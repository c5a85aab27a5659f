"""Planned against done. A job is done by its test or by closing its order: nobody ticks it off."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, tzinfo

from django.db.models import QuerySet

from assets.models.periods import moment
from maintenance.judging.catalog import Catalog
from maintenance.judging.series import judgements_of
from maintenance.models import PeriodicTest
from records import clock
from records.django_internals.relations import load_related
from records.models import Record
from records.remembering import changes_at
from work.models import Booking

PLANNED, DONE, LATE, MISSED, CANCELLED = "planned", "done", "done_late", "missed", "cancelled"
# A night's shift is over by this time on the next day.
SHIFT_ENDS = time(12)


def end_of_night(night: date, zone: tzinfo) -> datetime:
    return datetime.combine(night + timedelta(1), SHIFT_ENDS, zone)


def add_progress(bookings: Sequence[Booking]) -> None:
    """Give each its `status` and `done_by` as of the clock, in a fixed number of queries."""
    load_related(bookings, "line", "asset", "order__line")
    tests, now = _complete_tests([each for each in bookings if each.procedure]), clock.now()
    for booking in bookings:
        done_by, done_at = _outcome(booking, tests)
        booking.done_by, over = done_by, end_of_night(booking.night, booking.zone)
        if booking.order and booking.order.status == CANCELLED:
            booking.status = CANCELLED
        elif done_at:
            booking.status = DONE if done_at <= over else LATE
        else:
            booking.status = MISSED if now > over else PLANNED


def _counts_from(booking: Booking) -> datetime:
    """Work may be done ahead of its night, but not before the day on which it was planned."""
    return moment(min(booking.night, booking.planned_at.astimezone(booking.zone).date()), booking.zone)


Tests = dict[tuple[int | None, str], list[PeriodicTest]]


def _outcome(booking: Booking, tests: Tests) -> tuple[Record | None, datetime | None]:
    if booking.order:
        return (booking.order, booking.order.closed_at) if booking.order.status == DONE else (None, None)
    for test in tests.get((booking.asset_id, booking.procedure), ()):
        # One that was on record when the job was planned is not what was asked for.
        if test.performed >= _counts_from(booking) and test.entered >= booking.planned_at:
            return test, test.performed
    return None, None


def _complete_tests(bookings: Sequence[Booking]) -> Tests:
    """A failed test was made, and an incomplete one was not. An adjustment does for its routine test."""
    if not bookings:
        return {}
    changes_at()  # The time from which tests count does not move with the clock.
    made: QuerySet[PeriodicTest] = PeriodicTest.objects.filter(
        asset__in={each.asset_id for each in bookings},
        performed__range=(min(map(_counts_from, bookings)), clock.now()),
        correction=None,
    )
    tests, catalog = list(made.select_related("asset__line").order_by("performed", "pk")), Catalog()
    judged = judgements_of(tests, catalog) if tests else {}
    found: Tests = defaultdict(list)
    for test in tests:
        if test in judged and judged[test][0].verdict in ("pass", "fail"):
            for procedure in {test.procedure, catalog.family(test.procedure)}:
                found[test.asset_id, procedure].append(test)
    return found
