from types import SimpleNamespace as Fake

import pytest
import time_machine
from django.db.models import Value
from django.db.models.functions import Concat

from assets.models import Asset, Block
from exchange.models import Import
from hazards.clearances import deciding, first_load, keeping
from hazards.clearances.first_load import is_first_load
from hazards.clearances.restoring import restore_retired
from hazards.log import authority
from hazards.models import Occurrence
from hazards.models.clearances import Clearance, Improvement
from records.history.acts import Act, open_revision
from records.models import Change, about
from tests.assets import make
from tests.wrong_passes.close_calls.stand_ins import aimed_at, by, days, finding, improvement, user

pytestmark = pytest.mark.django_db


def imported(kind, write, code="EX", after=None):
    """The revision of an import that writes this, and whose rules then do `after`."""
    with by(None):
        write()
        last = Change.objects.latest("pk")
        Import.objects.create(kind=kind, line_code=code, revision=last.revision_id, last_change=last.pk)
        if after:
            after()
    return last.revision_id


def rename(record):
    type(record).objects.filter(pk=record.pk).update(code=Concat("code", Value("X")))


@pytest.fixture
def circuit():
    with by(None):
        make.line("OTHER")
    imported("blocks", make.manufacturer, code="")
    with by(None):
        make.line()
    imported("circuits", make.circuit)
    return Asset.objects.get()


def is_first(kind="blocks", write=make.block, **how):
    return is_first_load(imported(kind, write, **how), make.line().pk)


@aimed_at("is_first_load _is_first_of_its_table _added")
@pytest.mark.parametrize(("code", "first"), [("OTHER", True), ("EX", False), ("", False)])
def test_a_table_is_loaded_once_on_each_line(circuit, code, first):
    imported("blocks", make.curve, code)
    assert is_first() == first


@aimed_at("is_first_load")
def test_only_an_import_of_a_lines_own_rows_is_a_first_load(circuit, monkeypatch):
    revision = imported("blocks", make.block)
    assert not is_first_load(revision, None) and not is_first_load(0, circuit.line_id)
    monkeypatch.setitem(first_load._first_files, "blocks", lambda *_: False)
    assert not is_first_load(revision, circuit.line_id)


@aimed_at("is_first_load _rewrites_a_record _changes")
def test_a_first_load_alters_only_its_own_rows(circuit):
    assert is_first("one", lambda: rename(make.block()), after=lambda: rename(circuit))
    assert not is_first("two", lambda: (make.curve(pk=circuit.pk), make.fleet(), rename(circuit)))


@aimed_at("is_first_load _adds_only_outages added_by")
@pytest.mark.parametrize(("names", "first"), [(["in_service"], False), (["in_service", "gain"], True)])
def test_outages_alone_are_no_history(circuit, names, first):
    def write():
        make.manufacturer("Another")
        for name in names:
            make.setting(circuit, name, "no")

    assert is_first("settings", write) == first


WHEN = dict.fromkeys(["occurred_at", "discovered_at"], days(-1))
MEANWHILE = {
    "a room": (lambda _: make.location(), True, True),
    "another line": (lambda _: make.curve(line=make.line("OTHER")), True, True),
    "a finding that time brought": (finding, False, True),
    "a finding by a person": (finding, True, False),
    "a curve": (lambda _: make.curve(), False, False),
    "a setting": (lambda circuit: make.setting(circuit, "gain", "low"), False, False),
    "a bond": (make.installation, False, False),
    "an occurrence": (lambda each: Occurrence.objects.create(line=each.line, **WHEN), False, False),
}


@aimed_at("is_first_load _is_being_loaded")
@pytest.mark.parametrize("case", MEANWHILE)
def test_what_ends_the_loading_of_a_line(circuit, case):
    write, by_a_person, goes_on = MEANWHILE[case]
    with by(user("ann") if by_a_person else None):
        write(circuit)
    assert is_first() == goes_on


@aimed_at("is_first_load _is_being_loaded _added")
def test_so_do_a_week_and_a_clearance(circuit):
    revision = imported("blocks", make.block)
    with time_machine.travel(days(7.01)):
        assert not is_first_load(revision, circuit.line_id)
    imported("one", lambda: improvement(circuit, line=make.line("OTHER")))
    assert is_first_load(revision, circuit.line_id)
    imported("two", lambda: improvement(circuit, line=circuit.line))
    assert not is_first_load(revision, circuit.line_id)


@aimed_at("leave widen authors")
def test_only_the_first_load_in_hand_leaves_no_clearance(stub):
    def leave(revision, *lines):
        eased = [Improvement(line=line, **about(line)) for line in lines]
        keeping.leave(Act(None, ""), revision, eased, [0])
        return Improvement.objects.filter(clearance__revision=revision, clearance__status="waiting").count()

    with by(user("ann")):
        new, old, earlier = make.line("NEW"), make.line("OLD"), open_revision()
    stub(keeping, is_first_load=lambda _, line: line == new.pk)
    with by(bob := user("bob")):
        make.line()
        own = open_revision()
        assert [leave(own, new), leave(earlier, new), leave(own, new, old), leave(own, old)] == [0, 1, 2, 3]
        assert keeping.authors(Clearance.objects.get(revision=own)) == {bob.pk}
        assert Clearance.objects.get(revision=earlier).revisions == [0, earlier]
        Clearance.objects.update(status="confirmed")
        assert leave(own, old) == 1


@aimed_at("vouchers rests_on_a_command _vouchers confirm")
def test_who_vouches_for_a_command(stub):
    ann, revisions = user("ann"), {}
    for author in (None, ann):
        with by(author):
            block, revisions[author] = make.block(), open_revision()

    def vouched(author=None, status="confirmed", subject=block, **fields):
        signer = user(f"signer {Clearance.objects.count()}")
        made = Clearance.objects.create(
            revision=0, revisions=[revisions[author]], status=status, decided_by=signer
        )
        improvement(subject, clearance=made, **fields)
        return signer.pk in keeping.vouchers(Block.objects.filter(pk=block.pk))

    assert vouched() and keeping.rests_on_a_command(Clearance(revisions=list(revisions.values())))
    assert not (vouched(ann) or vouched(status="rejected") or vouched(overtaken_at=days(-1)))
    assert not (vouched(subject=make.block()) or vouched(subject=Asset(pk=block.pk)))
    signed = stub(deciding, sign=None, announce=None).sign
    for author in (None, ann):
        deciding.confirm(Act(None, ""), Clearance.objects.create(revision=0, revisions=[revisions[author]]))
    assert [call.args[2] for call in signed.call_args_list] == [deciding.NOT_MY_COMMAND, "Confirmed"]


@aimed_at("why_not_decide _vouchers")
def test_who_vouches_for_a_command_under_a_hazard():
    with by(None, "Imported"):
        own, other = (make.line().hazards.create(code=code, title="T") for code in "AB")
        control, revision = own.controls.create(title="C", precedence=2), open_revision()
    signers = {}
    for subject in (own, control, other, other.controls.create(title="D", precedence=2)):
        signers[subject] = signer = user(f"signer {len(signers)}")
        decided = {"status": "confirmed", "decided_by": signer}
        improvement(subject, clearance=Clearance.objects.create(revision=0, revisions=[revision], **decided))
    assert authority._vouchers(own) == {signers[own].pk, signers[control].pk}


@aimed_at("restore_retired _try_restoring _restore")
def test_a_rejection_restores_what_it_retired_with_its_bad_news():
    room, timer = make.location(), make.asset("timer")
    gone, sound, earlier, back = (make.circuit(code, location=room) for code in "ABCD")
    Asset.objects.filter(pk=earlier.pk).update(retired=True)
    with by(None):
        Asset.objects.filter(pk__in=[gone.pk, sound.pk, back.pk]).update(retired=True)
        Asset.everything.filter(pk=earlier.pk).update(name="Renamed")
        clearance = Fake(revisions=[open_revision()])
    Asset.everything.filter(pk=back.pk).update(retired=False)
    type(room).objects.update(retired=True)
    act = Fake(notes=[], run_hooks=lambda: None)
    restore_retired(act, clearance, [Improvement(**about(each)) for each in (gone, earlier, back, timer)])
    assert set(Asset.objects.all()) == {gone, back, timer} and type(room).objects.exists()
    assert act.notes == ["A is restored, since its retirement was rejected."]


@aimed_at("restore_retired _with_owners")
def test_it_restores_what_the_bad_news_belonged_to():
    block, circuit = make.block(), make.circuit()
    subjects = [finding(block), make.setting(circuit, "gain", "low")]
    with by(None):
        Block.objects.update(retired=True), Asset.objects.update(retired=True)
        clearance = Fake(revisions=[open_revision()])
    act = Fake(notes=[], run_hooks=lambda: None)
    restore_retired(act, clearance, [Improvement(**about(each)) for each in subjects])
    assert (Block.objects.get(), Asset.objects.get()) == (block, circuit)
