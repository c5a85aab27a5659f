"""What is on record about a period besides its rows: declared work, and how far loggers have reported."""

from collections import defaultdict
from itertools import pairwise

from assets.models import Line
from calculations.occupancy.blind import Known, Period, Stretch
from calculations.occupancy.timeline import STILL
from occupancy.logs.times import to_micros, to_moment
from occupancy.models import Feed, Wiring, WorkWindow
from occupancy.models.causes import LONGEST_WORK
from occupancy.territories import Territory


def known_of(line: Line, whole: Territory, start: int, end: int) -> Known:
    work = WorkWindow.objects.filter(
        circuit__line=line,
        start__range=(to_moment(start) - LONGEST_WORK, to_moment(end)),
        end__gte=to_moment(start),
    )
    periods = [
        Period(whole.numbers[pk], to_micros(since), to_micros(until))
        for pk, since, until in work.order_by("pk").values_list("circuit", "start", "end")
        if pk in whole.numbers
    ]
    feeds = list(Feed.objects.filter(logger__line=line).select_related("logger").order_by("pk"))
    wired = defaultdict(set)
    for pk, source in Wiring.objects.filter(feed__in=feeds).values_list("circuit", "feed"):
        if pk in whole.numbers:
            wired[source].add(whole.numbers[pk])
    running, awaited = [], []
    for feed in feeds:
        circuits = frozenset(wired[feed.pk])
        gaps = [(one[1], other[0]) for one, other in pairwise([*feed.stretches, [STILL, STILL]])]
        running += [Stretch(circuits, since, min(until, end)) for since, until in feed.stretches]
        awaited += [Stretch(circuits, *gap) for gap in gaps if gap[1] < STILL or not feed.logger.retired]
    running, awaited = ([e for e in each if e.end >= start and e.start <= end] for each in (running, awaited))
    return Known(periods, running, awaited)
