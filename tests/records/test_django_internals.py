"""Each of these fails if an upgrade of Django changes what `records.django_internals` leans on."""

from datetime import UTC, datetime

import pytest
from django.db import connection, models
from django.db.backends.postgresql.compiler import SQLCompiler
from django.urls import Resolver404, include, path, reverse

from assets.models import Asset, Circuit, Line
from records import clock
from records.django_internals.querysets import is_all_in_use, loaded, with_retired
from records.django_internals.relations import is_named_by, with_related
from records.django_internals.resolvers import Indexed
from records.django_internals.subqueries import (
    Prepared,
    among,
    any_row,
    given_ids,
    outer,
    prepared_list,
)
from records.framework.addresses import address_of
from records.history.acts import acting
from records.models import User


def lines():
    with acting(None):
        return Line.objects.create(code="A", name="A", time_zone="UTC"), Line.objects.create(
            code="B", name="B", time_zone="UTC", retired=True
        )


@pytest.mark.parametrize(
    "build",
    [
        lambda: Asset.objects.select_related("line", "fleet__line"),
        lambda: Asset.objects.values("line").annotate(count=models.Count("pk")).order_by("-count", "line"),
        lambda: Asset.objects.annotate(twice=models.F("pk") * 2).order_by(models.F("pk") * 2),
        lambda: Asset.objects.values_list("code", "kind").order_by("kind").distinct(),
        lambda: Asset.objects.filter(line__in=Line.objects.order_by("name")[:1]).order_by("line__name"),
        lambda: Line.objects.order_by().union(Line.everything.order_by()).order_by("name"),
    ],
)
def test_the_compiler_writes_what_djangos_own_does(db, build):
    ours = build().query.get_compiler("default")
    assert type(ours) is not SQLCompiler
    assert ours.as_sql() == SQLCompiler(build().query, connection, "default").as_sql()


def test_with_retired_drops_only_the_managers_condition(db):
    kept, retired = lines()
    assert set(with_retired(Line.objects.all())) == {kept, retired}
    assert list(with_retired(Line.objects.filter(code="B"))) == [retired]
    assert list(with_retired(Line.objects.filter(retired=True))) == [retired]


def test_a_loaded_record_needs_no_query_for_its_related_ones(db, django_assert_num_queries):
    line, _ = lines()
    with acting(None):
        made = Asset.objects.create(line=line, code="T1", kind="circuit")
    values = Asset.objects.values().get()
    with django_assert_num_queries(0):
        found = loaded(Asset, values, {"line": line})
        assert (found, found.code, found.line, found._state.adding) == (made, "T1", line, False)


def _code_and_time():
    moment = models.Value(clock.now(), models.DateTimeField())
    return Line.everything.filter(pk=outer(0)).order_by().values(at=moment)


def test_a_prepared_subquery_takes_the_outer_row_and_the_clock_of_each_use(db):
    lines()
    for when in (datetime(2020, 1, 2, tzinfo=UTC), datetime(2024, 5, 6, tzinfo=UTC)):
        with clock.as_of(when):
            rows = Line.objects.annotate(
                at=Prepared(_code_and_time, "pk", output_field=models.DateTimeField())
            )
        assert [line.at for line in rows] == [when]


def _codes():
    return Line.everything.filter(pk__in=given_ids()).values_list("code")


def test_ids_are_passed_as_one_parameter(db):
    kept, retired = lines()
    assert prepared_list(_codes, [retired.pk]) == [("B",)]
    assert list(Line.everything.filter(pk__in=among([kept.pk]))) == [kept]


def _assets_with_the_time():
    moment = models.Value(clock.now(), models.DateTimeField())
    return Asset.objects.filter(line__in=given_ids()).select_related("line").annotate(at=moment)


def test_a_prepared_list_gives_records_for_the_ids_and_the_clock_of_each_use(db, django_assert_num_queries):
    with acting(None):
        made = [Asset.objects.create(line=line, code="T1", kind="circuit") for line in lines()]
    for asset, year in zip(made, (2020, 2024), strict=True):
        when = datetime(year, 1, 2, tzinfo=UTC)
        with clock.as_of(when), django_assert_num_queries(1):
            found = prepared_list(_assets_with_the_time, [asset.line_id])
            assert [(each, each.line.code, each.at) for each in found] == [(asset, asset.line.code, when)]


def test_related_records_are_loaded_by_foreign_key_and_in_reverse(db, django_assert_num_queries):
    kept, retired = lines()
    with acting(None):
        fleet = Asset.objects.create(line=retired, code="F", kind="fleet")
        car = Asset.objects.create(line=kept, code="C", kind="car", fleet=fleet)
    rows = Asset.objects.filter(pk=car.pk).prefetch_related("fleet__line")
    (found,) = with_related(rows, "location", "line__assets")
    with django_assert_num_queries(0):
        assert (found.fleet.line, found.location, list(found.line.assets.all())) == (retired, None, [car])
    assert [is_named_by(Asset, "fleet", each) for each in (fleet, car)] == [True, False]


def _accounts_seen_by(now):
    return User.objects.filter(last_login__lte=now, username="early")


def test_any_row_asks_at_the_time_of_each_use(db):
    seen = datetime(2022, 3, 4, tzinfo=UTC)
    User.objects.create(username="early", last_login=seen)
    User.objects.create(username="other", last_login=seen.replace(year=2000))
    assert [any_row(_accounts_seen_by, seen.replace(year=year)) for year in (2021, 2022, 2020)] == [
        False,
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("build", "is_plain"),
    [
        (lambda: Line.objects.all(), True),
        (lambda: Line.objects.filter(models.Q()).order_by("name"), True),
        (lambda: Line.everything.all(), False),
        (lambda: Line.everything.filter(retired=True), False),
        (lambda: Line.everything.exclude(retired=False), False),
        (lambda: Line.objects.filter(code="A"), False),
        (lambda: Line.objects.none(), False),
        (lambda: Asset.everything.filter(line__retired=False), False),
        (lambda: Asset.objects.select_related("line"), False),
        (lambda: Circuit.objects.all(), False),
    ],
)
def test_only_a_managers_own_rows_are_all_in_use(build, is_plain):
    assert is_all_in_use(build()) == is_plain


def test_an_indexed_route_is_the_first_that_fits():
    patterns = ["a/<int:pk>/", "<slug:word>/x/", "a/x/", "b/x/y/", "b.txt", ""]
    routes = [path(each, print, name=each) for each in patterns]
    ours, theirs = Indexed("v1/", routes), path("v1/", include(routes))
    for address in ("v1/a/1/", "v1/a/x/", "v1/c/x/", "v1/b/x/y/", "v1/b.txt", "v1/"):
        one, other = ours.resolve(address), theirs.resolve(address)
        assert (one.url_name, one.kwargs, one.route) == (other.url_name, other.kwargs, other.route)
    for address in ("v1/a/y/", "v1/c/", "a/1/"):
        with pytest.raises(Resolver404):
            ours.resolve(address)


@pytest.mark.parametrize("args", [(), (0,), (12,)])
def test_an_address_is_the_one_that_django_gives(args):
    route = "hazards-rate" if args else "hazards-list"
    assert address_of(route, *args) == reverse(route, args=args)


def test_many_ids_are_compared_as_an_array(db):
    kept, retired = lines()
    assert '"line_id" = ANY (' in str(Asset.objects.filter(line__in=among([kept.pk])).query)
    assert list(Line.everything.exclude(pk__in=among([kept.pk]))) == [retired]
    assert list(Line.everything.exclude(pk__in=among([]))) == [kept, retired]
