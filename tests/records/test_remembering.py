"""A remembered result is used only while working it out again would give the same."""

import re
from datetime import UTC, datetime, timedelta

import pytest
import time_machine
from django.db import connection
from django.test import RequestFactory

from assets.conditions import condition_of
from assets.models import Asset, Block, Line, Setting
from assets.models.periods import covering
from hazards.log.reporting import log_hazard
from hazards.models import Finding, Hazard
from hazards.occurrences.deadlines import open_duties
from maintenance.due.worklists import counts
from maintenance.models import DueIndex
from maintenance.rules import refresh
from records import clock, remembering
from records.django_internals.relations import naming
from records.errors import Refused
from records.framework.viewers import recall_for
from records.history.acts import acting, as_dry_run
from records.models import Job, User
from records.pages import lists
from records.remembering import (
    changes_at,
    line_by_line,
    mentions,
    note_rewritten,
    reading,
    remembered,
    remembered_plain,
    versions,
)
from tests.assets import make
from tests.hazards.make import confirm_all, judge, resize
from tests.maintenance import make as tests
from tests.pages.test_today import unreported

pytestmark = pytest.mark.django_db(transaction=True)
NOON = datetime(2031, 3, 4, 12, 1, tzinfo=UTC)


@pytest.fixture(autouse=True)
def time():
    remembering.forget()
    with time_machine.travel(NOON, tick=False) as traveler:
        yield traveler


class Asked:
    """Calling it gives a function's result in a reading of its own. `runs` counts the real calls."""

    def __init__(self, function):
        def counted():
            self.runs += 1
            return function()

        self.runs, self.function = 0, remembered(counted)

    def __call__(self):
        with reading():
            return self.function()


def lengths():
    return sorted(Block.objects.values_list("length_ft", flat=True))


def test_it_lasts_until_a_table_that_it_read_changes_however_that_is_written(monkeypatch):
    block, inner = make.block(length_ft=500), Asked(lengths)
    outer = Asked(lambda: sum(inner.function()))
    assert (inner(), outer(), outer()) == ([500], 500, 500)
    make.circuit("A")
    assert (outer(), inner.runs, outer.runs) == (500, 1, 1)
    resize(block, 600)
    assert outer() == 600
    connection.cursor().execute("UPDATE assets_block SET length_ft = 700")
    assert outer() == 700
    monkeypatch.setattr(versions, "MOST_CHANGES", 1)
    make.circuit("B")
    resize(block, 800)
    assert outer() == 800


def test_it_outlasts_a_change_that_alters_none_of_its_answers():
    block = make.block(length_ft=500)
    short = Asked(lambda: list(Block.objects.filter(length_ft__lt=600).values_list("length_ft")))
    whole = Asked(lambda: (short.function(), Block.objects.count()))
    assert whole() == ([(500,)], 1)
    with acting(None, "Graded"):
        Block.objects.update(grade_pct=1)
    assert (whole(), short.runs, whole.runs) == (([(500,)], 1), 1, 1)
    resize(block, 550)
    assert short() == [(550,)]
    assert whole() == ([(550,)], 1)
    resize(block, 700)
    assert whole() == ([], 1)
    resize(block, 800)
    assert (whole(), short.runs) == (([], 1), 3)


def test_a_query_is_asked_again_about_the_present_and_awaits_new_moments(time):
    def outage(code, minutes):
        with acting(None, "Planned"):
            start = NOON + timedelta(minutes=minutes)
            Setting.objects.create(asset=make.circuit(code), name="in_service", value="no", start=start)

    make.line()
    in_force = Asked(lambda: Setting.objects.filter(covering(clock.now())).count())
    assert in_force() == 0
    time.shift(timedelta(minutes=2))
    outage("A", 1)
    assert in_force() == 1
    outage("B", 5)
    assert (in_force(), in_force.runs) == (1, 2)
    time.shift(timedelta(minutes=3))
    assert in_force() == 2


def test_rows_that_were_read_a_few_at_a_time_are_not_taken_for_the_same():
    block = make.block(length_ft=500)
    streamed = Asked(lambda: list(Block.objects.values_list("length_ft", flat=True).iterator()))
    assert streamed() == [500]
    resize(block, 600)
    assert streamed() == [600]


def test_what_a_transaction_or_another_time_sees_is_kept_apart():
    block, asked = make.block(length_ft=500), Asked(lengths)
    assert asked() == [500]
    with as_dry_run():
        resize(block, 1)
        assert asked() == [1]
    with reading():
        with as_dry_run():
            resize(block, 2)
            assert asked.function() == [2]
        assert asked.function() == [500]
        with clock.as_of(NOON - timedelta(1)):
            asked.function()
    assert asked.runs == 4


def test_it_ends_at_a_stored_moment_and_at_each_quarter_of_an_hour(time):
    start = NOON + timedelta(minutes=5)
    with acting(None, "Planned"):
        Setting.objects.create(asset=make.circuit("A"), name="in_service", value="no", start=start)
    in_force = Asked(lambda: Setting.objects.filter(covering(clock.now())).count())
    assert in_force() == 0
    time.move_to(start - timedelta(microseconds=1))
    assert (in_force(), in_force.runs) == (0, 1)
    time.move_to(start)
    assert in_force() == 1
    time.move_to(NOON)
    assert in_force() == 0
    day = Asked(lambda: clock.today(type(make.line()).objects.get().zone))
    midnight = clock.end_of(day(), make.line().zone)
    time.move_to(midnight)
    before = day()
    time.move_to(midnight + timedelta(microseconds=1))
    assert day() == before + timedelta(1)


def test_what_cannot_be_checked_is_not_kept(time):
    def soon(tells):
        if tells:
            changes_at(NOON + timedelta(minutes=2))
        return Setting.objects.filter(start__lte=clock.now() + timedelta(30)).count()

    make.line()
    told, jobs = Asked(lambda: soon(True)), Asked(Job.objects.count)
    jobs()
    unseen = [
        Asked(lambda: soon(False)),
        Asked(lambda: (lengths(), jobs.function())),
        Asked(User.objects.filter(last_login=None).count),
        Asked(lambda: "From a file"),
    ]
    for asked in (*unseen, told) * 2:
        asked()
    assert ([each.runs for each in unseen], told.runs) == ([2, 2, 2, 2], 1)
    time.shift(timedelta(minutes=2))
    told()
    assert told.runs == 2


def test_a_result_rests_on_what_was_read_by_a_part_that_refused():
    def shortest():
        if lengths()[0] < 600:
            raise Refused("Too short.")

    def verdict():
        try:
            inner.function()
        except Refused:
            return "refused", Setting.objects.count()
        return "ok", Setting.objects.count()

    block, inner, outer = make.block(length_ft=500), Asked(shortest), Asked(verdict)
    assert outer() == ("refused", 0)
    resize(block, 700)
    assert outer() == ("ok", 0)


def test_what_asks_who_is_looking_is_not_shown_to_another(person):
    def shown(username, work):
        request = RequestFactory().get("/")
        request.user = person("safety", username)
        with reading():
            return recall_for(request, work, work)

    def name(request):
        return str(request.user), Block.objects.count()

    def role(request):
        return request.user.holds("safety"), Block.objects.count(), object()

    assert [shown(each, name)[0] for each in ("ann", "bo", "ann")] == ["ann", "bo", "ann"]
    assert shown("ann", role) is shown("bo", role)


def test_today_is_the_same_as_if_nothing_were_remembered(builtin, as_role, time):
    def today():
        rows = [row for _, own in as_role("safety").get("/").context["bands"] for row in own]
        return [(row.task.label, row.task.band, row.countdown) for row in rows]

    def is_news():
        seen.append(today())
        remembering.forget()
        assert today() == seen[-1]
        return seen[-1] != seen[-2]

    line = make.line(regime="FRA")
    block, seen = make.block(length_ft=700), [today()]
    resize(block, 500)
    judge(block)
    assert is_news()
    resize(block, 700)
    judge(block)
    assert is_news()
    confirm_all()
    assert is_news()
    unreported(line, days_ago=0)
    assert is_news()
    time.move_to(open_duties()[0].due.astimezone(UTC) - timedelta(minutes=10))
    assert is_news()
    time.shift(timedelta(minutes=2))
    assert is_news()


def test_an_index_tells_when_it_is_rewritten(builtin):
    asked = Asked(lambda: counts()["never_tested"])
    assert asked() == 0
    with acting(None, "Added"):
        make.circuit("A")
    assert asked() == asked() == DueIndex.objects.count() > 0
    assert asked.runs == 2
    DueIndex.objects.all().delete()
    note_rewritten(DueIndex)
    assert asked() == 0


def test_a_remembered_condition_follows_tests_work_and_time(builtin, time):
    def level():
        for _ in range(2):
            with reading():
                kept = condition_of(Asset.objects.get(pk=circuit.pk))
        assert kept == condition_of(Asset.objects.get(pk=circuit.pk))
        return kept.level

    with acting(None, "Added"):
        circuit = make.circuit("A")
    untested = level()
    tests.adjustment(circuit, "2031-02-01")
    passing = level()
    tests.quarterly(circuit, "2031-03-01", shunt_mid="fail")
    assert untested != passing != level() == "unsafe"
    with acting(None, "Planned"):
        start = NOON + timedelta(minutes=5)
        Setting.objects.create(asset=circuit, name="in_service", value="no", start=start)
    assert level() == "unsafe"
    time.move_to(start)
    assert level() == "out_of_service"


def test_lists_of_work_are_the_same_as_if_nothing_were_remembered(builtin, as_role):
    def shown():
        pages = ("/my-work/", "/due/offline/", "/failed-circuits/", "/findings/", "/work-orders/")
        return [client.get(page).text.partition("<main")[2] for page in pages]

    def without_tokens(pages):
        return [re.sub(r'name="csrfmiddlewaretoken" value="\w+"', "", page) for page in pages]

    client = as_role("maintainer")
    with acting(None, "Added"):
        circuit = make.circuit("A")
    tests.adjustment(circuit, "2031-02-01")
    passing = without_tokens(shown())
    tests.quarterly(circuit, "2031-03-01", shunt_mid="fail")
    failed = without_tokens(shown())
    remembering.forget()
    assert failed == without_tokens(shown())
    assert all(before != after for before, after in zip(passing, failed, strict=True))


def report(line, title="Rust on the rail"):
    with acting(None, "Reported"):
        return log_hazard(line, title=title)


def test_a_lines_share_outlasts_a_change_to_another_line():
    def titles(lines):
        asked.extend(lines)
        return Hazard.objects.filter(line__in=lines).order_by("title").values_list("title", flat=True)

    def read():
        asked.clear()
        with reading():
            return line_by_line(Hazard, [east.pk, west.pk], titles), asked

    east, west, asked = make.line("EAST"), make.line("WEST"), []
    moved = report(east, "A")
    assert read() == (["A"], [east.pk, west.pk])
    report(west, "B")
    assert read() == (["A", "B"], [west.pk])
    Hazard.objects.filter(pk=moved.pk).update(line=west, code="H-9")
    assert read() == (["A", "B"], [east.pk, west.pk])
    Hazard.objects.filter(pk=moved.pk).update(retired=True)
    assert read() == (["B"], [west.pk])


def test_a_line_of_the_index_changes_with_a_status_or_an_undated_pass(builtin):
    def changed():
        seen.append(versions.since(seen[-1]))
        return [seen[-1].of(name) != seen[-2].of(name) for name in names]

    with acting(None, "Added"):
        circuit, other = make.circuit("A"), make.circuit("B", line=make.line("WEST"))
    names = [versions.part_of(DueIndex._meta.db_table, each.line_id) for each in (circuit, other)]
    seen = [versions.since(versions.Versions())]
    tests.adjustment(circuit, "2031-02-01")
    assert changed() == [True, False]
    tests.quarterly(circuit, "2031-02-20")
    assert changed() == [False, False]
    tests.quarterly(circuit, "2031-03-01", shunt_mid="fail")
    assert changed() == [True, False]
    DueIndex.objects.filter(asset=other).update(summary={"last": {"day": "2020-01-01"}})
    with acting(None, "Checked") as act:
        refresh(act, [other.pk])
    assert changed() == [False, True]


def test_a_new_row_is_no_news_to_a_query_that_only_follows_keys_to_its_table(time):
    def table_names(rows):
        return versions.tables_in(str(rows.query))

    assert table_names(Block.objects.select_related("line")) == {"assets_block", "assets_line/edited"}
    assert table_names(Line.objects.filter(blocks__length_ft=1)) == {"assets_block", "assets_line"}
    also_read_whole = Block.objects.filter(line__name="A", code__in=Line.objects.values("code"))
    assert table_names(also_read_whole) == {"assets_block", "assets_line"}
    block = make.block()
    named = Asked(lambda: list(Block.objects.values_list("line__name", flat=True)))
    assert named() == [block.line.name]
    Line.objects.update(name="Renamed")
    assert named() == ["Renamed"]


def test_a_moment_in_a_new_row_is_awaited_once_a_key_leads_to_it(time):
    def expired():
        return Finding.objects.filter(evidence__expires_at__lte=clock.now()).count()

    block, asked = make.block(length_ft=500), Asked(expired)
    judge(block)
    assert asked() == 0
    with acting(None, "Checked"):
        evidence = Finding.objects.get().evidence
        evidence.pk, evidence.expires_at = None, NOON + timedelta(minutes=2)
        evidence.save(force_insert=True)
    assert asked() == 0
    Finding.objects.update(evidence=evidence)
    assert asked() == 0
    time.shift(timedelta(minutes=3))
    assert asked() == 1


def test_a_page_asks_for_no_rows_that_a_small_table_cannot_have(django_assert_num_queries, monkeypatch):
    def settings_of(asset, queries):
        with reading():
            naming(Setting, "asset", plain)
            with django_assert_num_queries(queries):
                return len(naming(Setting, "asset", asset))

    monkeypatch.setattr(mentions, "_crowded", set())
    plain, timed = make.circuits("A", "B")
    assert settings_of(timed, queries=0) == 0
    make.setting(timed, "delay_s", "8")
    assert (settings_of(timed, queries=1), settings_of(plain, queries=0)) == (1, 0)
    monkeypatch.setattr(mentions, "MOST_ROWS", 1)
    late = make.circuit("C")
    make.setting(late, "delay_s", "9")
    assert [settings_of(each, queries=1) for each in (plain, timed, late)] == [0, 1, 1]


def test_first_pages_are_the_same_as_if_nothing_were_remembered(builtin, as_role, time):
    def shown():
        texts = [client.get(page).text for page in pages]
        return [re.sub(r'name="csrfmiddlewaretoken" value="\w+"', "", text) for text in texts]

    def changed_by(change):
        before = shown()
        change()
        after = shown()
        remembering.forget()
        assert after == shown()
        return {page for page, *texts in zip(pages, before, after, strict=True) if len(set(texts)) > 1}

    with acting(None, "Added"):
        circuit = make.circuit("A")
    client, own = as_role("safety"), circuit.get_absolute_url()
    of_tests = {"/", own, "/circuits/", "/api/v1/circuits/", "/due/", "/findings/", "/api/v1/findings/"}
    of_hazards = {"/", "/hazards/", "/api/v1/hazards/"}
    pages = sorted(of_tests | of_hazards)
    tests.adjustment(circuit, "2031-02-01")
    assert changed_by(lambda: tests.quarterly(circuit, "2031-03-01", shunt_mid="fail")) >= of_tests
    assert changed_by(lambda: report(circuit.line)) >= of_hazards
    rated = {"severity": "1", "probability": "A"}
    assert changed_by(lambda: Hazard.objects.update(**rated)) >= of_hazards
    assert changed_by(lambda: tests.adjustment(circuit, "2031-03-02")) >= of_tests
    assert changed_by(lambda: Line.objects.update(code="NEW")) >= {"/circuits/", "/due/", "/hazards/"}


def test_the_age_of_a_finding_in_a_remembered_list_grows_by_the_clock(as_role, time):
    def age():
        return as_role("safety").get("/api/v1/findings/").json()["results"][0]["age_days"]

    judge(make.block(length_ft=500))
    opened = Finding.objects.get().evidence.at
    time.move_to(opened + timedelta(days=1, seconds=-30))
    assert age() == 0
    time.shift(timedelta(seconds=40))
    assert age() == 1


def test_what_rests_on_a_plain_value_stands_while_that_is_equal():
    block, any_short = make.block(length_ft=500), remembered_plain(lambda: min(lengths()) < 600)
    told = Asked(lambda: "short" if any_short() else "long")
    assert told() == "short"
    resize(block, 550)
    assert (told(), told.runs) == ("short", 1)
    resize(block, 650)
    assert (told(), told.runs) == ("long", 2)


def test_a_list_counts_its_rows_as_they_pass_the_limit_either_way(as_role, monkeypatch):
    def count():
        return client.get("/blocks/").context["count"]

    monkeypatch.setattr(lists, "PAGE_ROWS", 1)
    monkeypatch.setattr(lists, "COUNT_LIMIT", 2)
    client, first, _ = as_role("auditor"), make.block("A"), make.block("B")
    assert count() == "2"
    make.block("C")
    assert count() == "More than 2"
    resize(first, 700)
    assert count() == "More than 2"
    Block.objects.filter(pk=first.pk).update(retired=True)
    assert count() == "2"
