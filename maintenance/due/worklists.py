"""Chooses rows of the due list, which the index finds and ranks."""

from collections.abc import Collection
from datetime import date, datetime, timedelta
from typing import Any

from django import forms
from django.db.models import Count, F, Q, QuerySet

from assets.models import Asset, Line, Location
from assets.models.lines import line_ids
from maintenance.due.index import Summary, standings_on
from maintenance.due.statuses import RANKS, STATUSES, Due, Status, due_for, due_in_batches
from maintenance.models import Crew, DueIndex
from maintenance.rules import catch_up
from records import clock
from records.django_internals.relations import by_id, load_related
from records.django_internals.subqueries import given_id, prepared_list
from records.errors import Invalid
from records.framework import moments
from records.framework.forms import DateField, Form, RecordField
from records.framework.pickers import QuickSelect
from records.remembering import line_by_line, remembered_plain
from tabular.codes import natural_key

URGENCY = ("rank", F("due").asc(nulls_last=True), "asset_id", "procedure")
PLACES = {"line": "line", "location": "location", "crew": "location__crews"}


class Choice(Form):
    line = RecordField(Line.objects.all(), required=False)
    location = RecordField(Location.objects.all(), required=False, label="Room")
    crew = RecordField(Crew.objects.all(), required=False)
    status = forms.ChoiceField(choices=[("", ""), *Status.choices], required=False, widget=QuickSelect)
    week = DateField(label="Work for the week of", required=False)
    own = forms.BooleanField(required=False, widget=forms.HiddenInput)
    page = forms.IntegerField(min_value=1, max_value=100_000, required=False, widget=forms.HiddenInput)

    def rows(self, size: int, past: bool = False) -> tuple[list[Summary], int]:
        """A page of rows, and how many there are in all."""
        if not self.is_valid():
            raise Invalid(self)
        start = ((self.cleaned_data["page"] or 1) - 1) * size
        if past and not is_whole_day(self.data):
            page, count = self._afresh(start, size)
        elif not past and self._chosen() == {"location"}:
            catch_up()
            room = prepared_list(_in_room, [self.cleaned_data["location"].pk])
            page, count = room[start : start + size], len(room)
        else:
            index = self.index(clock.today() if past else None)
            page = list(index.order_by(*URGENCY)[start : start + size])
            count = start + len(page) if 0 < len(page) < size else self._count(index, past)
        return [Summary.of(row) for row in rows_at(page)] if past else summaries_at(page), count

    def _chosen(self) -> set[str]:
        return {name for name, value in self.cleaned_data.items() if value and name != "page"}

    def _count(self, index: QuerySet[DueIndex], past: bool) -> int:
        if past or self._chosen():
            return index.count()
        return _total()

    def _afresh(self, start: int, size: int) -> tuple[list[DueIndex], int]:
        """The index knows whole days, and only what is known now. For anything else, each test is read."""
        found = sorted(
            (row.rank, row.due or date.max, row.asset.pk, row.procedure)
            for row in due_in_batches(self._assets())
            if self._wanted(row)
        )
        page = [DueIndex(asset_id=pk, procedure=code) for _, _, pk, code in found[start : start + size]]
        return page, len(found)

    def _assets(self) -> QuerySet[Asset]:
        assets = Asset.objects.exclude(line__in=_published()) if self.cleaned_data["own"] else Asset.objects
        return assets.filter(**{path: v for name, path in PLACES.items() if (v := self.cleaned_data[name])})

    def _sunday(self) -> Any:
        day = self.cleaned_data["week"]
        return day and day + timedelta(min(6 - day.weekday(), (day.max - day).days))

    def _wanted(self, row: Due) -> bool:
        sunday = self._sunday()
        in_week = not sunday or row.rank < RANKS["due_soon"] or (row.due and row.due <= sunday)
        return bool(in_week) and self.cleaned_data["status"] in ("", row.status)

    def index(self, day: date | None = None) -> QuerySet[Any]:
        """The chosen rows of the index: today's, or those of the end of a day."""
        if not day:
            catch_up()
        index = standings_on(day) if day else DueIndex.objects.all()
        if any(self.cleaned_data[name] for name in (*PLACES, "own")):
            index = index.filter(asset__in=self._assets())
        if status := self.cleaned_data["status"]:
            index = index.filter(rank=RANKS[status])
        if sunday := self._sunday():
            index = index.filter(Q(rank__lt=RANKS["due_soon"]) | Q(due__lte=sunday))
        return index


def _in_room() -> QuerySet[DueIndex]:
    return DueIndex.objects.filter(asset__location=given_id(), asset__retired=False).order_by(*URGENCY)


def is_whole_day(query: Any) -> bool:
    """Whether a look at the past asks only for the end of a day."""
    asked = query.get("as_of")
    return bool(asked) and not query.get("known_at") and not isinstance(moments.parse(asked), datetime)


def rows_at(standings: list[Any]) -> list[Due]:
    """Worked out afresh from the tests."""
    wanted = {(standing.asset_id, standing.procedure) for standing in standings}
    rows = due_for(_loaded(Asset.objects.filter(pk__in={asset for asset, _ in wanted})))
    return [row for row in rows if (row.asset.pk, row.procedure) in wanted]


def summaries_at(standings: list[DueIndex]) -> list[Summary]:
    """As the act that last changed each asset left it, which spares reading its tests."""
    if not all(standing.summary for standing in standings):
        return [Summary.of(row) for row in rows_at(standings)]
    assets = by_id(Asset, {standing.asset_id for standing in standings})
    load_related(list(assets.values()), "line", "location")
    found = [
        (each.rank, each.due or date.max, Summary.indexed(each, assets[each.asset_id])) for each in standings
    ]
    return [
        row
        for *_, row in sorted(
            found, key=lambda each: (*each[:2], natural_key(each[2].asset.code), each[2].procedure)
        )
    ]


def own_work() -> QuerySet[DueIndex]:
    return DueIndex.objects.exclude(line__in=_published())


def _published() -> QuerySet[Line]:
    """The lines of published facts. Those are other agencies', whose tests are not on record."""
    return Line.everything.filter(origin=Line.Origin.PUBLISHED)


@remembered_plain
def counts() -> dict[str, int]:
    catch_up()
    found = dict.fromkeys(RANKS, 0)
    for rank, count in line_by_line(DueIndex, line_ids(with_published=False), _counted):
        found[STATUSES[rank]] += count
    return found


@remembered_plain
def _total() -> int:
    return sum(count for _, count in line_by_line(DueIndex, line_ids(), _counted))


def _counted(lines: Collection[int]) -> list[tuple[int, int]]:
    # Grouped as the index is ordered, which takes half the time.
    groups = DueIndex.objects.filter(line__in=lines).values_list("line", "procedure", "rank")
    return [(rank, count) for _, _, rank, count in sorted(groups.annotate(Count("rank")))]


def _loaded(assets: QuerySet[Asset]) -> QuerySet[Asset]:
    return assets.select_related("line", "location")
