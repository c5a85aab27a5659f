"""Bad news leaves by measurement, or by two people."""

import json
from datetime import timedelta

import pytest
import time_machine
from django.urls import reverse
from django.utils import timezone

from assets.models import Asset, Block, Bulletin, Observation
from exchange.exporting import export_file
from exchange.kinds import kind_named
from hazards import finding_news
from hazards.clearances import bad_news
from hazards.clearances.bad_news import BadNews, Standing, held
from hazards.clearances.deciding import confirm, reject
from hazards.findings import Outcome, dismiss, report
from hazards.models import Finding, with_status
from hazards.models.clearances import Clearance
from hazards.models.findings import is_settled
from records import clock
from records.errors import Forbidden, Refused
from records.evidence import snapshots
from records.evidence.snapshots import Result, Snapshot, all_of
from records.history.acts import acting
from records.history.signing import sign
from tests.assets import make
from tests.conftest import PASSWORD
from tests.hazards.make import LENGTH, act_on, edit, judge, resize, signed

pytestmark = pytest.mark.django_db


def standing(subject):
    return with_status().values_list("status", "confirmed").get(about_id=subject.pk, rule=LENGTH.name)


def tell(subject, passed, user=None, inputs=(), **more):
    with acting(user, "Checked") as act:
        result = Result(passed, f"Found {passed}", [subject, *inputs], **more)
        report(act, LENGTH, Snapshot(LENGTH.name), [Outcome(subject, result)])


def change(record, user=None, **values):
    with acting(user, "Edited") as act:
        type(record).everything.filter(pk=record.pk).update(**values)
    return act


@pytest.fixture
def short():
    judge(block := make.block("1T-3T", length_ft=500))
    return block


@pytest.fixture
def cleared(short, person):
    """An officer lengthens the block, and a worker runs the check afterward."""
    resize(short, 700, person("safety", "editor"))
    judge(short)
    return Clearance.objects.get()


def test_the_clearance_belongs_to_the_editor_and_not_to_whoever_ran_the_check(short, person):
    resize(short, 700, person("engineer"))
    judge(short, person("safety"))
    clearance = Clearance.objects.get()
    assert (clearance.by, clearance.why) == (person("engineer"), "Now 700 ft")
    assert standing(short) == ("closed", False)
    assert not Finding.objects.filter(is_settled()).exists()
    signed(person("safety"), confirm, clearance)
    assert standing(short) == ("closed", True)
    assert Finding.objects.filter(is_settled()).exists()


def test_neither_its_author_nor_a_command_nor_an_engineer_confirms_it(cleared, person):
    for user in (person("safety", "editor"), None, person("engineer")):
        with pytest.raises(Forbidden):
            signed(user, confirm, cleared)
    assert Clearance.objects.get().status == "waiting"


def test_one_act_gives_one_clearance_however_many_checks_follow(person):
    blocks = [make.block(length_ft=500) for _ in range(3)]
    for block in blocks:
        judge(block)
    with acting(person("engineer"), "Surveyed"):
        Block.objects.update(length_ft=700)
    for block in blocks:
        judge(block)
    assert Clearance.objects.get().improvements.count() == 3


def test_two_editors_before_one_run_each_have_their_own(person):
    blocks = {name: make.block(length_ft=500) for name in ("ann", "bob")}
    for name, block in blocks.items():
        judge(block)
        resize(block, 700, person("engineer", name))
    with acting(None, "Run again") as act:
        outcomes = [Outcome(block, Result(True, "Long", [block])) for block in Block.objects.all()]
        report(act, LENGTH, Snapshot(LENGTH.name), outcomes)
    assert sorted(Clearance.objects.values_list("by__username", flat=True)) == ["ann", "bob"]


def test_whoever_went_halfway_cannot_confirm_it(short, person):
    resize(short, 590, person("safety"))
    judge(short)
    resize(short, 600, person("engineer"))
    judge(short)
    with pytest.raises(Forbidden):
        signed(person("safety"), confirm, Clearance.objects.get())


def test_an_inconclusive_result_on_the_way_hides_neither_the_clearance_nor_its_author(short, person):
    resize(short, 700, person("safety"))
    tell(short, None)
    tell(short, True)
    assert standing(short) == ("closed", False)
    assert Clearance.objects.get().by == person("safety")


def test_whoever_made_the_result_inconclusive_cannot_dismiss_it(person):
    block, fleet = make.block(), make.fleet()
    tell(block, False, inputs=[fleet])
    change(fleet, person("safety"), retired=True)
    tell(block, None)
    with pytest.raises(Forbidden):
        signed(person("safety"), dismiss, Finding.objects.get())
    signed(person("safety", "other"), dismiss, Finding.objects.get())


def test_a_second_edit_joins_the_waiting_clearance(short, cleared, person, as_role):
    resize(short, 900, person("safety"))
    with pytest.raises(Refused, match="changed again"):
        signed(person("manager"), confirm, cleared)
    judge(short)
    assert standing(short) == ("closed", False)
    with pytest.raises(Forbidden):
        signed(person("safety"), confirm, cleared)
    assert act_on(as_role("manager"), cleared, "confirm", version=cleared.version).status_code == 409
    assert act_on(as_role("manager"), cleared, "confirm").json()["status"] == "confirmed"


def test_a_rejection_reopens_it_until_its_inputs_change_again(short, cleared, person, monkeypatch):
    signed(person("safety"), reject, cleared)
    judge(short)
    assert standing(short) == ("open", False)
    monkeypatch.setitem(snapshots._methods, LENGTH.name, 2)
    snapshots.update_methods()
    judge(short)
    assert standing(short) == ("open", False)
    resize(short, 710, person("engineer"))
    judge(short)
    assert standing(short) == ("closed", False)
    again = Clearance.objects.get(status="waiting")
    with pytest.raises(Forbidden):
        signed(person("safety", "editor"), confirm, again)


def test_an_edit_before_the_rejection_does_not_lift_it(short, cleared, person):
    resize(short, 900, person("engineer"))
    signed(person("safety"), reject, cleared)
    judge(short)
    assert standing(short) == ("open", False)


def test_rejecting_what_later_records_replaced_changes_nothing(short, cleared, person):
    for length in (400, 800):
        resize(short, length, person("engineer"))
        judge(short)
    signed(person("manager"), confirm, Clearance.objects.first())
    signed(person("manager"), reject, cleared)
    assert standing(short) == ("closed", True)


def test_a_decision_is_final(cleared, person):
    signed(person("safety"), reject, cleared)
    with pytest.raises(Refused, match="already rejected"):
        signed(person("manager"), confirm, cleared)


def test_an_edit_that_keeps_a_pass_leaves_none(short, cleared, person):
    signed(person("safety"), confirm, cleared)
    resize(short, 650, person("engineer"))
    judge(short)
    assert (standing(short), Clearance.objects.count()) == (("closed", True), 1)


def measure(circuit):
    with acting(None, "Measured"):
        return Observation.objects.create(asset=circuit, title="A reading")


@pytest.mark.parametrize(("how", "confirmed"), [("new", True), ("old", False), ("with an edit", False)])
def test_only_a_new_measurement_by_itself_needs_none(how, confirmed):
    circuit = make.circuit()
    read, old = [all_of(Observation, asset=circuit)], measure(circuit)
    tell(circuit, False, inputs=read)
    if how != "new":
        change(circuit, length_ft=1)
    tell(circuit, True, inputs=read, measured=[old if how == "old" else measure(circuit)])
    assert standing(circuit) == ("closed", confirmed)


@pytest.mark.parametrize(("authors", "confirmed"), [(set(), True), (None, False)])
def test_only_a_second_persons_signature_takes_the_place_of_one(short, person, authors, confirmed):
    resize(short, 700, person("engineer"))
    with acting(person("safety"), "Agreed", signed=True) as act:
        sign(act, short, "Approved", authors=authors)
    judge(short)
    assert standing(short) == ("closed", confirmed)


def test_listeners_hear_each_turn_in_its_act(person, monkeypatch):
    heard = []
    monkeypatch.setattr(finding_news, "_listeners", [lambda act, news: heard.extend(t for _, t in news)])
    judge(block := make.block(length_ft=500))
    for length, decide in ((700, reject), (710, confirm)):
        resize(block, length)
        judge(block)
        signed(person("safety"), decide, Clearance.objects.first())
    resize(block, 400)
    signed(person("safety"), dismiss, judge(block))
    assert heard == ["opened", "closed", "opened", "closed", "confirmed", "opened", "withdrawn"]


@pytest.fixture
def late(monkeypatch):
    """A kind of bad news that time alone brings: an observation whose end has passed."""

    def read(ids):
        for each in Observation.objects.filter(pk__in=ids).select_related("asset"):
            days = max((clock.now() - each.end).days, 0)
            yield Standing(each, "overdue" if days else "ok", days)

    monkeypatch.setitem(bad_news.kinds(), "late", BadNews("late", "Late", read, {Observation: "id"}))
    with acting(None, "Loaded"):
        made = Observation.objects.create(asset=make.circuit(), title="Due", end=days_on(1))
    with time_machine.travel(days_on(11.5)):
        yield made


def days_on(days):
    return timezone.now() + timedelta(days)


@pytest.mark.parametrize(
    ("values", "after"),
    [({"end": 5}, "ok"), ({"end": -3}, "overdue"), ({"retired": True}, "no longer listed")],
)
def test_bad_news_that_time_brought_needs_no_worker(late, person, values, after):
    act = change(late, person("engineer"), **{k: days_on(v) if k == "end" else v for k, v in values.items()})
    (improvement,) = held("late", [late.pk]).values()
    assert (improvement.before, improvement.after, improvement.weight) == ("overdue", after, 10)
    assert improvement.clearance.by == person("engineer")
    assert str(improvement.clearance) in act.notes[0]


def test_bad_news_that_stays_or_grows_or_is_measured_away_leaves_none(late):
    change(late, title="Renamed")
    change(late, end=days_on(-50))
    with acting(None, "Measured") as act:
        act.measurement = True
        Observation.objects.update(end=days_on(5))
    assert not Clearance.objects.exists()


def test_rejected_news_is_held_until_it_is_back_or_put_up_again(late, person):
    was = late.end
    change(late, end=days_on(5))
    signed(person("safety"), reject, Clearance.objects.get())
    assert held("late", [late.pk])[late.pk, ""].clearance.status == "rejected"
    change(late, end=days_on(6))
    assert held("late", [late.pk])[late.pk, ""].clearance.status == "waiting"
    signed(person("safety"), reject, Clearance.objects.first())
    change(late, end=was)
    assert held("late", [late.pk]) == {}


@pytest.mark.parametrize("how", ["retired", "out_of_service"])
def test_an_asset_with_an_open_finding_does_not_leave_quietly(how):
    failed, sound = make.circuit(), make.circuit()
    tell(failed, False)
    with acting(None, "Gone"):
        if how == "retired":
            Asset.objects.update(retired=True)
        else:
            make.setting(failed, "in_service", "no"), make.setting(sound, "in_service", "no")
    assert list(Clearance.objects.get().improvements.values_list("asset", "after")) == [(failed.pk, how)]


def test_moving_a_finding_off_an_asset_leaves_one():
    circuit, car = make.circuit("1T"), make.car(fleet=make.fleet())
    tell(block := make.block(train="1t"), False)
    tell(car.fleet, False)
    change(circuit, code="1T")
    change(car, code="Renumbered")
    assert not Clearance.objects.exists()
    change(block, train="9T")
    change(car, fleet=make.fleet())
    eased = Clearance.objects.order_by("pk").values_list("improvements__asset", "improvements__before")
    assert list(eased) == [(circuit.pk, "unsafe"), (car.pk, "unsafe")]


def test_narrowing_a_bulletin_leaves_one():
    make.installation(make.circuit(), unit=make.unit(model="B-1"))
    with acting(None, "Issued"):
        bulletin = Bulletin.objects.create(code="SB-1", title="Cracks", manufacturer=make.manufacturer())
    change(bulletin, model="B-2")
    narrowed = Clearance.objects.get().improvements.get(kind="bulletin")
    assert "open on 1 circuit → open on 0 circuits" in str(narrowed)


def test_the_queue_shows_the_change_beside_its_effects_and_signs_in_bulk(short, cleared, as_role):
    judge(other := make.block("5T-7T", length_ft=450))
    edit(as_role("engineer"), other, length_ft=650)
    judge(other)
    officer = as_role("safety")
    assert "Clearances to review" in officer.get("/").text
    page = officer.get("/review/").text
    for words in ("<del>500</del> → 700", "<del>450</del> → 650", "too short on 5T-7T", "450 ft", "editor"):
        assert words in page
    rows = "&".join(f"row={each.pk}:{each.version}" for each in Clearance.objects.all())
    address, body = f"{reverse('clearances-confirm-bulk')}?{rows}", {"why": "Surveyed", "password": PASSWORD}
    assert as_role("safety", "editor").post(address, body).status_code == 403
    assert not Clearance.objects.exclude(status="waiting").exists()
    assert officer.post(address, body).status_code == 302
    assert "Nothing waits" in officer.get("/review/").text


def test_its_author_is_told_why_before_a_password_is_asked(cleared, as_role):
    page = as_role("safety", "editor").get(f"{cleared.get_absolute_url()}confirm/").text
    assert "someone else must confirm" in page and 'type="password"' not in page


def test_exports_and_the_findings_page_say_that_it_is_unconfirmed(short, cleared, as_role):
    def exported(kind):
        (row,) = json.loads(export_file(kind_named(kind), "json", line=short.line))
        return row

    row, finding = exported("clearances"), Finding.objects.get()
    assert (row["clearance"], row["by"], row["status"]) == (cleared.code, "editor", "waiting")
    assert "1T-3T: open → closed" in row["effects"]
    api = as_role("auditor").get(f"/api/v1/findings/{finding.pk}/").json()
    assert (api["status"], api["confirmed"], api["severity"]) == ("closed", False, "unsafe")
    page = as_role("auditor").get(finding.get_absolute_url()).text
    assert "Closed, unconfirmed" in page and cleared.get_absolute_url() in page
    assert "700 ft" in as_role("auditor").get(cleared.get_absolute_url()).text
