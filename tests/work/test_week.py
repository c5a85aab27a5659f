from datetime import timedelta

import pytest

from assets.models import Asset
from records import clock
from records.errors import Refused
from records.history.acts import acting
from tests.assets import make
from tests.hazards.make import act_on, load
from tests.maintenance.make import GOOD, signed
from tests.work.make import JSON, adjust, fail, later, repair, trouble
from work.models import Booking, Member, WorkOrder
from work.week.my_work import my_work
from work.week.planning import Week, plan
from work.week.walking import walking_order


def book(team, names, circuits, ahead=0, person=None):
    tests = [(circuits[name], "TC-ADJUST") for name in names]
    with acting(team.boss) as act:
        return plan(act, team.crew, person or team.maintainer, clock.today() + timedelta(ahead), tests)


def titles(user):
    return [task.title for task in my_work(user)]


def test_only_a_supervisor_plans_and_only_for_members(team, circuits, as_role):
    body = {"crew": "Nights", "night": str(clock.today()), "asset": "A", "procedure": "TC-ADJUST"}

    def post(client, **values):
        return client.post("/api/v1/planned-jobs/plan/", body | {"person": "maintainer"} | values, JSON)

    boss = as_role("maintainer", "boss")
    assert post(as_role("maintainer")).status_code == 403
    for wrong in ({"person": "safety"}, {"night": "2020-01-01"}, {"procedure": "236.382"}, {"procedure": ""}):
        assert post(boss, **wrong).status_code == 400, wrong
    assert post(boss).json()["status"] == "planned"
    assert post(boss, person="boss").status_code == 200
    assert (titles(team.maintainer), titles(team.boss)) == ([], ["TC-ADJUST of A"])
    assert act_on(boss, Booking.objects.get(), "unplan").status_code == 200
    assert titles(team.boss) == []


def test_planned_against_done(team, circuits, as_role):
    night = book(team, "ABCDE", circuits)[0].night
    adjust(team.maintainer, circuits["A"])
    adjust(team.maintainer, circuits["B"], shunt_mid="fail")
    signed(team.maintainer, circuits["C"], "TC-ADJUST", **GOOD | {"shunt_mid": None})
    with later(days=2):
        adjust(team.boss, circuits["D"])
        week = as_role("auditor").get(f"/api/v1/week/?week={night}").json()
        assert [job["status"] for job in week["jobs"]] == ["done", "done", "missed", "done_late", "missed"]
        assert week["totals"] == {"planned": 5, "done": 3, "done_late": 1, "missed": 2, "to_do": 0}
        book(team, "E", circuits, person=team.boss)
        assert titles(team.maintainer) == ["W-1 Failed test on B", "TC-ADJUST of C"]


def test_my_work_puts_the_unsafe_first_and_then_each_night_in_walking_order(team, circuits, as_role):
    book(team, "B", circuits, ahead=1)
    book(team, "GAC", circuits)
    trouble(team.boss, circuits["E"])
    fail(team.boss, circuits["F"])
    listed = as_role("maintainer").get("/api/v1/my-work/").json()["results"]
    assert "".join(task["code"] for task in listed) == "FACGBE"
    assert listed[0]["condition"] == "unsafe"


def test_walking_order_follows_markers_then_neighbors_and_keeps_rooms_and_tracks_together(builtin):
    with acting(None):
        far, near, plain = (make.location(code) for code in ("A", "B", "C"))
        for code, room, track, marker in (
            ("1", far, "1", "100+00"),
            ("2", near, "2", "5+00"),
            ("3", near, "1", "20+00"),
            ("4", near, "1", "9+50"),
        ):
            make.circuit(code, location=room, track=track, marker=marker)
        make.circuits("Z", "M", "Q", location=plain)
    assets = list(Asset.objects.all())
    places = walking_order(assets)
    assert "".join(each.code for each in sorted(assets, key=lambda each: places[each.pk])) == "4321ZMQ"


def test_an_order_is_the_crews_until_someone_has_it_and_everybodys_with_no_crew(
    team, circuits, person, as_role
):
    with acting(None):
        far = make.circuit("FAR")
    stranger = person("maintainer", "stranger")
    order, _ = trouble(team.safety, circuits["A"]).order, trouble(team.safety, far)
    assert (len(titles(team.boss)), titles(stranger)) == (2, ["W-2 Bobbing on FAR"])
    assert act_on(as_role("maintainer"), order, "assign", assignee="boss").status_code == 403
    assert act_on(as_role("maintainer"), order, "assign", assignee="maintainer").status_code == 200
    assert (len(titles(team.maintainer)), len(titles(team.boss))) == (2, 1)


def test_a_planned_order_is_done_when_it_closes(team, circuits):
    order = trouble(team.safety, circuits["A"]).order
    with acting(team.boss) as act:
        plan(act, team.crew, team.maintainer, clock.today(), orders=[order])
    order = WorkOrder.objects.get()
    assert order.assignee == team.maintainer and Week.of(team.crew, clock.today()).unplanned_orders == []
    repair(team.maintainer, order)
    assert Week.of(team.crew, clock.today()).totals["done"] == 1
    with pytest.raises(Refused, match="closed"), acting(team.boss) as act:
        plan(act, team.crew, team.maintainer, clock.today(), orders=[order])


def test_members_are_imported(team):
    report = load(
        "crew-members", "crew,person,supervisor\nNights,engineer,no\nNights,maintainer,yes\nNights,boss,yes"
    )
    assert (str(report), Member.objects.filter(supervisor=True).count()) == (
        "1 added, 1 changed, 1 unchanged",
        2,
    )


def test_the_demos_crew_has_work_planned_on_several_nights(db, demo_database):
    ahead = Booking.objects.filter(crew__name="West nights", night__gte=clock.today())
    assert len({booking.night for booking in ahead}) > 1
