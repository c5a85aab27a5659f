"""One picture of a circuit's life: equipment, power level and, from the floors above, tests and faults."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from typing import Any

from django.db.models import QuerySet

from assets import mix
from assets.models import Asset, Installation, Observation, Setting, Slot
from assets.models.settings import IN_SERVICE, POWER
from drawing import ACCENT, BAD, GOOD, INK, MUTED, WARN, Lane, Span, Svg, lane_chart
from records import clock
from records.django_internals.relations import naming
from records.django_internals.subqueries import given_id, prepared_list
from records.framework.display import plain
from records.models import User

LaneSource = Callable[[Asset, User | None], Iterable[Lane]]
_sources: list[tuple[int, LaneSource]] = []
_MAKER_COLOURS = (ACCENT, GOOD, INK, BAD)


def lanes(order: int = 50) -> Callable[[LaneSource], LaneSource]:
    """`function(circuit, user)` gives further `drawing.Lane`s. Declare it in the app's `resources`."""

    def add(function: LaneSource) -> LaneSource:
        _sources.append((order, function))
        return function

    return add


def timeline(circuit: Asset, user: User | None = None, without: Sequence[str] = ()) -> Svg | None:
    """None where nothing about the circuit has a date. `without` names lanes to leave out."""
    installations = mix.installations_of(circuit)
    drawn = [*_equipment(circuit, installations), *_settings(circuit), *_observations(circuit)]
    for _, source in sorted(_sources, key=lambda entry: entry[0]):
        drawn += [lane for lane in source(circuit, user) if lane.label not in without]
    moments = [edge for lane in drawn for span in lane.spans for edge in (span.start, span.end) if edge]
    moments += [mark.at for lane in drawn for mark in lane.marks]
    if not moments:
        return None
    start, end = _window(moments, circuit)
    story = "; ".join(_told(era, circuit) for era in mix.eras(installations))
    return lane_chart(f"Timeline of {circuit}", story, drawn, start=start, end=end, width=840)


def _window(values: Sequence[Any], circuit: Asset) -> tuple[datetime, datetime]:
    """The eventful years with a margin, so that a long quiet time does not squeeze them."""
    moments = [clock.end_of(value, circuit.zone).astimezone(circuit.zone) for value in values]
    first, last = min(moments), max(moments)
    margin = max((last - first) / 5, timedelta(days=14))
    return first - margin, max(last, min(last + margin, clock.now(circuit.zone)))


def _span(circuit: Asset, start: datetime | None, end: datetime | None, label: str, **look: Any) -> Span:
    start, end = (edge and edge.astimezone(circuit.zone) for edge in (start, end))
    period = f"from {plain(start) or 'before records began'}" + (f" to {plain(end)}" if end else "")
    return Span(start, end, label, tooltip=f"{look.pop('about', label)}, {period}", **look)


def _told(era: mix.Era, circuit: Asset) -> str:
    return _span(circuit, era.start, era.end, str(era.configuration)).tooltip


def _equipment(circuit: Asset, installations: Sequence[Installation]) -> Iterator[Lane]:
    if not installations:
        return
    eras = mix.eras(installations)
    makers = list(dict.fromkeys(maker for era in eras for maker in era.configuration.manufacturers))
    colours = {maker: _MAKER_COLOURS[place % len(_MAKER_COLOURS)] for place, maker in enumerate(makers)}
    for slot in Slot:
        spans = []
        for row in installations:
            if row.slot == slot:
                maker = str(row.unit.manufacturer or "Unknown maker")
                look = {"colour": colours.get(maker, MUTED), "href": row.unit.get_absolute_url()}
                spans.append(_span(circuit, row.installed, row.removed, maker, about=row.unit, **look))
        yield Lane(slot.label, spans)
    yield Lane("Manufacturer mix", [_era_span(circuit, era) for era in eras])


def _era_span(circuit: Asset, era: mix.Era) -> Span:
    held = era.configuration
    label = {True: "Mixed", False: str(held), None: "Unknown"}[held.mixed]
    colour = WARN if held.mixed else MUTED
    return _span(circuit, era.start, era.end, label, about=held, colour=colour, dashed=held.mixed is None)


def _levels_and_outages() -> QuerySet[Setting]:
    return Setting.objects.filter(asset=given_id(), name__in=(POWER, IN_SERVICE)).order_by("end")


def _settings(circuit: Asset) -> Iterator[Lane]:
    rows = prepared_list(_levels_and_outages, [circuit.pk])
    levels = [row for row in rows if row.name == POWER]
    if levels:
        first = levels[0].number or 0
        spans = []
        for row in levels:
            raised = (row.number or 0) > first
            label = f"{row.value}%" + (f", up from {first:g}%" if raised else "")
            look = {"colour": WARN if raised else MUTED, "href": row.get_absolute_url()}
            spans.append(_span(circuit, row.start, row.end, label, **look))
        yield Lane("Power level", spans)
    if outages := [row for row in rows if row.name == IN_SERVICE and row.value == "no"]:
        spans = [_span(circuit, row.start, row.end, "Out of service", colour=INK) for row in outages]
        yield Lane("Out of service", spans)


def _observations(circuit: Asset) -> Iterator[Lane]:
    spans = [
        _span(circuit, row.start, row.end, row.title, colour=BAD, href=row.get_absolute_url())
        for row in naming(Observation, "asset", circuit)
        if row.start and row.end
    ]
    if spans:
        yield Lane("Reported", spans)
