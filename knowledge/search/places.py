"""Finds the assets at a chain marker or a milepost."""

import string
from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Case, F, FloatField, Func, Value, When
from django.db.models.functions import Cast, Coalesce, Replace

from assets.models import Asset, Kind
from assets.stationing import FEET_PER_MILE, series_of
from knowledge.search.words import MARKER, MILEPOST

NEAR_FT = 100
MOST_PLACES = 2


class Place(NamedTuple):
    """`series` is as `series_of` gives it. A milepost with no prefix stands for one with any."""

    marker: str
    series: str
    feet: float


class Placed(NamedTuple):
    """`fit` is 1 for an asset that is at the place, and less for one that is near it."""

    fit: float
    told: str


def places_in(question: str) -> Iterator[Place]:
    for hundreds, feet in MARKER.findall(question):
        yield Place(f"{hundreds}+{feet}", "", int(hundreds) * 100 + int(feet))
    for prefix, miles in MILEPOST.findall(question):
        yield Place(f"MP {prefix.upper()}{miles}", f"MP {prefix.upper()}", float(miles) * FEET_PER_MILE)


def assets_at(question: str) -> dict[int, Placed]:
    """By id. A circuit runs from its marker for its length."""
    found = {}
    for place in list(places_in(question))[:MOST_PLACES]:
        for pk, kind, marker, start, length in _around(place):
            if place.series not in ("MP ", series_of(marker)):
                continue
            beyond = round(place.feet - start)
            if kind == Kind.CIRCUIT and 0 <= beyond < length:
                found[pk] = Placed(1, f"{place.marker} lies in it: it runs {length:,g} ft from {marker}.")
            elif beyond == 0:
                found[pk] = Placed(1, f"It is at {marker}.")
            elif abs(beyond) <= NEAR_FT:
                found[pk] = Placed(0.3, f"It is at {marker}, {abs(beyond)} ft from {place.marker}.")
    return found


def _around(place: Place) -> Iterator[tuple[int, str, str, float, float]]:
    if place.series:
        miles = Func("marker", Value(f"{string.ascii_uppercase} "), function="ltrim")
        feet = When(marker__startswith="MP ", then=Cast(miles, FloatField()) * FEET_PER_MILE)
    else:
        feet = When(marker__contains="+", then=Cast(Replace("marker", Value("+")), FloatField()))
    assets = Asset.objects.exclude(marker="").annotate(start=Case(feet), length=Coalesce("length_ft", 0.0))
    near = assets.filter(start__range=(place.feet - NEAR_FT - F("length"), place.feet + NEAR_FT))
    return iter(near.order_by().values_list("pk", "kind", "marker", "start", "length"))
