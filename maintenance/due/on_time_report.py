"""The on-time report: rates by line or room for four quarters, and the late tests behind them."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import pairwise
from typing import Any

from django import forms
from django.db.models import Count, Q, QuerySet

from assets.changes import out_of_service
from assets.models import Asset, Line, Location
from maintenance.due.index import standings_on
from maintenance.due.on_time import Deadline, Rate, days_late, deadlines_of, held_late, quarter_of
from maintenance.due.statuses import due_in_batches
from maintenance.due.worklists import is_whole_day
from maintenance.models import DueDate, DueIndex, Procedure
from maintenance.models.procedures import months_after
from records import clock
from records.django_internals.relations import by_id
from records.errors import Invalid, Refused
from records.framework.forms import Form, RecordField
from records.remembering import recall

QUARTERS = 4
PAGE_ROWS = 50


class ReportForm(Form):
    line = RecordField(Line.objects.all(), required=False)
    location = RecordField(Location.objects.all(), required=False, label="Room")
    quarter = forms.RegexField(
        r"^(19|20|21)[0-9]{2} ?[Qq][1-4]\Z",
        required=False,
        error_messages={"invalid": "Write a quarter such as 2026 Q1."},
        widget=forms.TextInput({"placeholder": "2026 Q1", "size": 8}),
    )
    page = forms.IntegerField(min_value=1, max_value=100_000, required=False, widget=forms.HiddenInput)


@dataclass
class Report:
    """Rates cover the four quarters that end with the chosen one, or with this one."""

    line: Line | None
    room: Location | None
    chosen: date | None
    page: int
    # The index knows whole days, and only what is known now. For anything else, each test is read.
    afresh: bool

    @classmethod
    def asked_by(cls, form: ReportForm, past: bool) -> "Report":
        if not form.is_valid():
            raise Invalid(form)
        line, room, text, page = (form.cleaned_data[name] for name in ("line", "location", "quarter", "page"))
        if line and room and room.line != line:
            raise Refused(f"{room} belongs to another line.", field="location")
        chosen = date(int(text[:4]), 3 * int(text[-1]) - 2, 1) if text else None
        report = cls(
            room.line if room else line, room, chosen, page or 1, past and not is_whole_day(form.data)
        )
        if report.afresh and not report.line:
            raise Refused("Choose a line, to see it at a time of day or as it was recorded.", field="line")
        return report

    @cached_property
    def edges(self) -> list[date]:
        """The first day of each quarter shown, and of the one after."""
        day = self.chosen or clock.today(self.line.zone if self.line else None)
        if not 1900 <= day.year < 2200:
            raise Refused("The report covers the years 1900 to 2199.")
        last = date(day.year, day.month - (day.month - 1) % 3, 1)
        return [months_after(last, 3 * n) for n in range(1 - QUARTERS, 2)]

    @property
    def quarters(self) -> list[str]:
        return [quarter_of(day) for day in self.edges[:-1]]

    def rates(self) -> list[tuple[Any, list[Rate]]]:
        """Each room of the chosen line, or else each line, after the whole, whose subject is None."""
        tally, quarters = self._tally(), self.quarters
        ids = {pk for pk, _, _ in tally}
        subjects: list[Any] = list(
            (Location if self.line else Line).everything.filter(pk__in=list(filter(None, ids)))
        )
        groups = [(None, ids), *((each, {each.pk}) for each in subjects)]
        groups += [("No room", {None})] if None in ids else []

        def rate(name: Any, own: set[Any], quarter: str) -> Rate:
            met, missed = (sum(tally[pk, quarter, late] for pk in own) for late in (False, True))
            return Rate(str(name or ""), quarter, met + missed, met)

        return [(name, [rate(name, own, quarter) for quarter in quarters]) for name, own in groups if own]

    def gaps(self) -> tuple[list[Deadline], bool]:
        """A page of the late tests, latest first, of the chosen quarter or of all, and if more follow."""
        start, end = self.edges[-2:] if self.chosen else (date.min, date.max)
        rows = slice((self.page - 1) * PAGE_ROWS, self.page * PAGE_ROWS + 1)
        if self.afresh:
            late = (each for each in self._deadlines if each.days_late and start <= each.due < end)
            found = sorted(late, key=_latest_first)[rows]
        else:
            # The last bound only skips the dates yet to come, which are indexed as if they will be missed.
            missed = self._index().filter(late=True, due__gte=start, due__lt=end, due__lte=clock.today())
            missed = missed.order_by("-due", "-asset_id", "procedure", "id")
            found = (
                self._among_held(missed, start, end, rows) if self._held else _measured(list(missed[rows]))
            )
        return found[:PAGE_ROWS], len(found) > PAGE_ROWS

    def _among_held(self, missed: QuerySet[DueDate], start: date, end: date, rows: slice) -> list[Deadline]:
        held = {_key(each): each for each in self._held if start <= each.due < end}
        indexed = [each for each in _measured(list(missed[: rows.stop])) if _key(each) not in held]
        return sorted([*indexed, *held.values()], key=_latest_first)[rows]

    @cached_property
    def _held(self) -> list[Deadline]:
        """The dates whose lateness one person's edit took away. The index has them as edited."""
        held = held_late()
        assets = (self._ever() if self.line else Asset.everything).filter(pk__in={pk for pk, _ in held})
        found = deadlines_of(assets) if held else ()
        return [each for each in found if each.due in held.get((each.asset.pk, each.procedure), ())]

    @property
    def unconfirmed(self) -> int:
        return len(self._held)

    def untested(self) -> int:
        """Periodic tests that have never passed. Each counts as late once its grace has run out."""
        if self.afresh:
            return sum(bool(row.rules.interval and not row.due) for row in due_in_batches(self._assets()))
        index = standings_on(clock.today()) if clock.is_past() else DueIndex.objects.all()
        periodic = Procedure.objects.filter(interval__isnull=False, approved_at__isnull=False).values("code")
        index = index.filter(due__isnull=True, procedure__in=periodic)
        return (index.filter(asset__in=self._assets()) if self.line else index).count()

    def _assets(self) -> QuerySet[Asset]:
        return self._ever().filter(retired=False)

    def _ever(self) -> QuerySet[Asset]:
        return Asset.everything.filter(Q(location=self.room) if self.room else Q(line=self.line))

    @cached_property
    def _deadlines(self) -> list[Deadline]:
        return list(deadlines_of(self._ever()))

    def _index(self) -> QuerySet[DueDate]:
        lines = [self.line] if self.line else list(Line.objects.all())
        settled = Q(line__in=[])
        for day in {clock.today(line.zone) for line in lines}:
            settled |= Q(line__in=[line for line in lines if clock.today(line.zone) == day], settled__lte=day)
        index = DueDate.objects.filter(settled)
        return index.filter(asset__in=self._assets()) if self.room else index

    def _tally(self) -> Counter[tuple[int | None, str, bool]]:
        """Due dates by room or line, by quarter, and by whether they were missed."""
        if self.afresh:
            shown = (each for each in self._deadlines if self.edges[0] <= each.due < self.edges[-1])
            return Counter((d.asset.location_id, quarter_of(d.due), bool(d.days_late)) for d in shown)
        afresh = frozenset(each.asset.pk for each in self._held)
        key = (
            Report._indexed_tally,
            self.line,
            self.line and self.line.version,
            self.room,
            *self.edges,
            afresh,
        )
        tally = recall(key, lambda: self._indexed_tally(afresh)).copy()
        if afresh:
            for each in deadlines_of(Asset.everything.filter(pk__in=afresh)):
                place = each.asset.location_id if self.line else each.asset.line_id
                tally[place, quarter_of(each.due), bool(each.days_late)] += (
                    self.edges[0] <= each.due < self.edges[-1]
                )
        return +tally

    def _indexed_tally(self, without: frozenset[int]) -> Counter[tuple[int | None, str, bool]]:
        index, tally = self._index().exclude(asset__in=without), Counter[tuple[int | None, str, bool]]()
        for start, end in pairwise(self.edges):
            grouped = index.filter(due__gte=start, due__lt=end).values_list(
                "location" if self.line else "line", "late"
            )
            tally.update({(pk, quarter_of(start), late): n for pk, late, n in grouped.annotate(Count("due"))})
        return tally


def _key(deadline: Deadline) -> tuple[int, str, date]:
    return deadline.asset.pk, deadline.procedure, deadline.due


def _latest_first(deadline: Deadline) -> tuple[int, int, str]:
    return -deadline.due.toordinal(), -deadline.asset.pk, deadline.procedure


def _measured(missed: list[DueDate]) -> list[Deadline]:
    ids = {each.asset_id for each in missed}
    assets, outages = by_id(Asset, ids, "line", "location"), out_of_service(ids)
    found = []
    for each in missed:
        asset = assets[each.asset_id]
        today = clock.today(asset.zone)
        met = each.met if each.met and each.met <= today else None
        late = days_late(outages.get(asset.pk, []), asset.zone, each.due, met or today)
        found.append(Deadline(asset, each.procedure, each.due, met, late))
    return found
