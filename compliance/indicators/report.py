"""Each indicator's figures for a line or the whole agency, with its targets and its trend."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from urllib.parse import urlencode

from django.db.models import Q
from django.urls import reverse

from assets.models import Line
from compliance.indicators.counting import Row, Scope, Tally
from compliance.indicators.definitions import INDICATORS, Indicator
from compliance.indicators.periods import Period, period_of
from compliance.models import Target
from drawing import Svg
from drawing.trend import Point, trend_chart
from records import clock
from records.errors import Refused
from records.remembering import changes_at, recall

SHOWN = {"month": 12, "quarter": 8}


@dataclass(frozen=True)
class Figure:
    """One indicator in one period."""

    indicator: Indicator
    line: Line | None
    period: Period
    tallies: Sequence[Tally]
    target: float | None
    is_running: bool
    doubt: str = ""

    @property
    def amount(self) -> float:
        return sum(each.amount for each in self.tallies)

    @property
    def out_of(self) -> float:
        return sum(each.out_of for each in self.tallies)

    @property
    def value(self) -> float | None:
        """None where there is no data."""
        if not self.tallies:
            return None
        return self.indicator.per * self.amount / self.out_of if self.indicator.per else self.amount

    @property
    def rounded(self) -> float | None:
        return None if self.value is None else round(self.value, 4)

    @property
    def number(self) -> str:
        return "No data" if self.value is None else self.indicator.number(self.value)

    @property
    def in_words(self) -> str:
        return self.indicator.in_words(self.value)

    @property
    def working(self) -> str:
        if self.value is None:
            return self.indicator.no_data
        working = self.indicator.working.format(amount=self.amount, out_of=self.out_of)
        return f"{working}. {self.doubt}" if self.doubt else working

    @property
    def target_in_words(self) -> str:
        if self.target is None:
            return ""
        bound = "at least" if self.indicator.higher_is_better else "at most"
        return f"{bound} {self.indicator.in_words(self.target)}"

    @property
    def status(self) -> str:
        if self.value is None:
            return "no_data"
        if self.target is None:
            return "no_target"
        meets = self.value >= self.target if self.indicator.higher_is_better else self.value <= self.target
        if not meets:
            return "off_target"
        return "unproven" if self.doubt else "on_target"

    @property
    def url(self) -> str:
        query = {"period": str(self.period), "line": f"#{self.line.pk}" if self.line else ""}
        return f"{reverse('indicator-rows', args=[self.indicator.name])}?{urlencode(query)}"

    def rows(self) -> Iterator[Row]:
        for tally in self.tallies:
            yield from tally.rows()


@dataclass(frozen=True)
class Series:
    """`figures` has the oldest first."""

    indicator: Indicator
    figures: Sequence[Figure]

    @property
    def latest(self) -> Figure:
        return self.figures[-1]

    @property
    def trend(self) -> str:
        """Against the period before: better, worse or steady; or empty, where that cannot be said."""
        now, before = self.latest.value, self.figures[-2].value if self.figures[1:] else None
        if now is None or before is None:
            return ""
        is_worse = now < before if self.indicator.higher_is_better else now > before
        if is_worse:
            return "worse"
        if self.indicator.accrues and self.latest.is_running:
            return ""
        return "steady" if now == before else "better"

    @property
    def trend_in_words(self) -> str:
        if not self.trend:
            return ""
        before = self.figures[-2]
        if self.trend == "steady":
            return f"The same as in {before.period.label}"
        has_risen = (self.trend == "better") == self.indicator.higher_is_better
        way = "up" if has_risen else "down"
        return f"{self.trend.capitalize()}: {way} from {before.number} in {before.period.label}"

    def chart(self) -> Svg:
        points = [
            Point(each.period.label, each.value, each.target, each.status == "off_target", each.in_words)
            for each in self.figures
        ]
        return trend_chart(f"{self.indicator.label} by {self.latest.period.by}", points)


def current_period(line: Line | None, by: str) -> Period:
    """For the whole agency, a period begins when it has begun on some line."""
    lines = [line] if line else Line.objects.all()
    return period_of(max((clock.today(each.zone) for each in lines), default=clock.today()), by)


def indicators(
    line: Line | None, by: str = "quarter", *, until: Period | None = None, count: int = 0, only: str = ""
) -> list[Series]:
    """As of the clock: the periods up to `until` or the present one. With no line, for all lines together."""
    current = current_period(line, until.by if until else by)
    if until and until.first > current.first:
        raise Refused(f"{until.label} has not begun.", field="period")
    periods = (until or current).with_those_before(count or SHOWN[current.by])
    by_zone = defaultdict(list)
    for each in [line] if line else Line.objects.all():
        by_zone[each.zone].append(each)
    begun = {zone: [each for each in periods if each.first <= clock.today(zone)] for zone in by_zone}
    scopes = [Scope(lines, begun[zone]) for zone, lines in by_zone.items() if begun[zone]]
    targets = list(Target.objects.filter(Q(line=line) | Q(line=None)))
    found = []
    for indicator in [INDICATORS[only]] if only else INDICATORS.values():
        tallies = defaultdict(list)
        for scope in scopes:
            for period, tally in indicator.measure(scope) if only else _measured(indicator, scope):
                tallies[period].append(tally)
        figures = [
            Figure(
                indicator,
                line,
                period,
                tallies[period],
                _target(targets, indicator, line, period),
                any(period.is_running(zone) for zone in by_zone),
            )
            for period in periods
        ]
        found.append(Series(indicator, [_with_doubt(each, scopes) for each in figures]))
    return found


def _measured(indicator: Indicator, scope: Scope) -> list[tuple[Period, Tally]]:
    """Remembered for the overview, which asks for no rows."""

    def measure() -> list[tuple[Period, Tally]]:
        changes_at()  # The edges of its periods move only at midnight.
        return list(indicator.measure(scope))

    lines = tuple((line.pk, line.version) for line in scope.lines)
    return recall((indicator.measure, lines, tuple(scope.periods)), measure)


def _with_doubt(figure: Figure, scopes: Sequence[Scope]) -> Figure:
    doubt, target = figure.indicator.doubt, figure.target
    if doubt is None or target is None or figure.status != "on_target":
        return figure
    found = (doubt(scope, figure.period, target) for scope in scopes if figure.period in scope.periods)
    return replace(figure, doubt=next(filter(None, found), ""))


def _target(targets: list[Target], indicator: Indicator, line: Line | None, period: Period) -> float | None:
    """A line's own, or else the agency's. A count allowed to the whole agency is no target for one line."""
    last = min(period.last, clock.today(line.zone if line else None))
    started = [each for each in targets if each.indicator == indicator.name and each.starts <= last]
    if not started:
        return None
    target = max(started, key=lambda each: (each.line_id is not None, each.starts, each.pk))
    if line and target.line_id is None and not indicator.per and target.value:
        return None
    return target.value * period.months if indicator.accrues else target.value
