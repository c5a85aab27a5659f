from datetime import date
from types import SimpleNamespace as Fake

from assets.models import Asset
from maintenance import bad_news
from maintenance.due import statuses
from maintenance.due.scope import Need
from maintenance.entry.recording import draft
from maintenance.judging import register as registers
from maintenance.judging import series as judging
from maintenance.judging.catalog import Catalog
from maintenance.judging.verdicts import eased_references, judge
from maintenance.models import AdoptedBaseline, DueIndex
from records import clock
from tests.assets import make
from tests.maintenance.make import GOOD
from tests.wrong_passes.close_calls.bench import (
    CAR,
    CIRCUIT,
    LINE,
    ROUTINE,
    adjusted,
    at,
    change,
    made,
    procedure,
    register,
    routine,
    series,
    step,
)
from tests.wrong_passes.close_calls.stand_ins import (
    aimed_at,
    days,
    finding,
    improvement,
)
from tests.wrong_passes.close_calls.test_due_dates import row

WARNING = procedure(step("warning", not_under="designed_warning_s", most=60), step("designed_warning_s"))


def warned(when, warning, designed, **more):
    return made(WARNING, when, warning=warning, designed_warning_s=designed, **more)


@aimed_at("verdicts.judge _fault")
def test_a_pass_needs_a_qualified_tester_and_every_limit():
    tests = (
        warned("03-01", 30, 25),
        warned("03-01", 61, 25),
        warned("03-01", 30, 25, qualification_lapsed=True),
    )
    assert [judge(each, None).verdict for each in tests] == ["pass", "fail", "incomplete"]


@aimed_at("eased_references accounts_for _why_it_stands")
def test_retyping_a_design_figure_clears_nothing():
    def stands(retest, *changes, **settings):
        return bool(series(warned("02-01", 22, 25), retest, known=register(*changes, **settings)).failures)

    def modified(*whens):
        return [change(when, "modification", "Rebuilt") for when in whens]

    eased = warned("03-01", 22, 20)
    assert stands(eased) and stands(eased, change("02-10")) and stands(eased, *modified("01-10", "03-10"))
    assert not stands(eased, *modified("01-10", "02-10"))
    assert not stands(eased, designed_warning_s=[("20", "02-10", None)])
    assert not stands(warned("03-01", 22, 20, replacements="New controller"))
    assert not stands(warned("03-01", 26, 20))
    rules = procedure(step("part", least=50, percent_of="whole"), step("whole"))
    retest = made(rules, part=4, whole=8)
    assert eased_references(retest, made(rules, part=4, whole=10), {"part", "dropped"}) == [rules.steps[1]]
    assert eased_references(retest, made(rules, part=4), {"part"}) == []


@aimed_at("Series._judge _worse_last.key _follow_watch")
def test_the_other_baseline_of_the_day_can_only_make_a_verdict_worse():
    same_day = routine("02-01")
    assert (
        series(adjusted("01-01"), adjusted("02-01", gain=2), same_day).judged[same_day].verdict
        == "incomplete"
    )
    adjust = procedure(step("a"), step("b"))
    drifting = procedure(step("a", drift_pct=1), step("b", drift_pct=1), adjustment="P")
    tests = made(adjust, "01-01", a=4, b=4), made(adjust, a=8, b=8), made(drifting, a=4, b=8)
    assert series(*tests).failed_steps == ["a"]
    check, adjustment = made(procedure(step("a"), adjustment="P"), a=1), made(adjust, a=1, b=1)
    assert list(series(check, adjustment).judged) == [adjustment, check]
    watching = procedure(step("v", watch_below=5, watch_months=6), step("w", watch_below=5))
    assert list(series(made(watching, "02-01", v=1, w=9), made(watching, v=9, w=1)).shortened.values()) == [
        6,
        6,
    ]


@aimed_at("Register.__init__ expects _read_the_new_value")
def test_what_the_register_is_asked(stub):
    known = register(level=[("9", None, None)], shunt=[("1", None, None)])
    for each in (step("level"), step("shunt", False, steady=True)):
        assert known.expects(CIRCUIT, each, date(2025, 3, 1)) is None
    assert known.follows(
        warned("03-01 10:00", 30, 25), change("03-01 09:00", "setting", "designed_warning_s")
    )
    stub(registers, Histories=set)
    assert registers.Register([CIRCUIT, CAR]).histories == {CIRCUIT.pk, CAR.pk, CAR.fleet_id}


@aimed_at("judgements_of is_plain")
def test_every_test_is_read_where_one_failed_or_two_share_a_day(stub):
    def read(*tests, ask=-1):
        whole = {CIRCUIT.pk: {"own": series(*tests), "other": series()}}
        asked = stub(judging, series_of=lambda assets, *_, **only: whole if assets else {}).series_of
        found = judging.judgements_of([tests[ask]], Fake(adjustments=[], family=lambda code: "own"))
        return bool(asked.call_args.args[0]), [(each.verdict, action) for each, action in found.values()]

    rules = procedure(step("s", False), on_failure="Repair")
    good, bad, again = made(rules, "01-01", s="pass"), made(rules, "02-01", s="fail"), made(rules, s="fail")
    assert read(good) == read(good, bad, ask=0) == (False, [("pass", "")])
    assert read(good, bad) == (True, [("fail", "Repair")])
    assert read(bad, again, ask=0) == (True, [("fail", "")])
    assert read(good, made(rules, "01-01", s="pass")) == (True, [("pass", "")])
    assert read(good, made(rules, s="pass", supersedes_id=good.pk), ask=0) == (False, [])


@aimed_at("series_of")
def test_a_later_test_does_not_count_yet(stub):
    tests = [adjusted("01-01"), adjusted("02-01 09:00", signed=True), adjusted("03-01")]
    stub(judging, _load=tests)
    found = judging.series_of([CIRCUIT], Fake(family=str), tests[1].performed, register=register())
    assert list(found[CIRCUIT.pk]["ADJUST"].judged) == tests[:2]


def stored(catalog, circuit, code, when, **fields):
    test = draft(circuit, catalog.current[code], make.at(when, circuit.line), GOOD)
    for name, value in fields.items():
        setattr(test, name, value)
    test.save()
    return test


@aimed_at("judgements_of _load")
def test_a_verdict_alone_is_read_with_its_baseline(builtin):
    catalog, set_up, adopted = Catalog(), make.circuit(), make.circuit()
    stored(catalog, set_up, "TC-ADJUST", "2025-01-01")
    AdoptedBaseline.objects.create(asset=adopted, test=stored(catalog, adopted, "TC-QUARTERLY", "2025-01-01"))
    read_earlier = Fake(revisions={}, family=catalog.family, adjustments=catalog.adjustments)
    for circuit, known in ((set_up, catalog), (adopted, read_earlier)):
        test = stored(catalog, circuit, "TC-QUARTERLY", "2025-02-01")
        assert judging.judgements_of([test], known)[test][0].verdict == "pass"


@aimed_at("assets_of_rewritten assets_of_secondhand")
def test_which_new_tests_could_make_bad_news_go_away(builtin):
    catalog, circuits = Catalog(), [make.circuit() for _ in range(4)]
    first = [stored(catalog, each, "TC-ADJUST", "2025-01-01") for each in circuits]
    ways = [
        ("TC-QUARTERLY", {"retired": True}),
        ("TC-QUARTERLY", {"supersedes": first[1]}),
        ("TC-ADJUST", {}),
        ("TC-QUARTERLY", {}),
    ]
    new = {
        stored(catalog, each, code, "2025-02-01", **how).pk
        for each, (code, how) in zip(circuits, ways, strict=True)
    }
    assert bad_news.assets_of_secondhand(new) == {each.pk for each in circuits[:3]}


@aimed_at("next_test _lapses")
def test_the_next_test_after_a_failure_and_a_test_that_never_lapses():
    assert row("03-01", adjusted("01-01"), routine("02-01", shunt="fail")).next_test == "ADJUST"
    assert row("03-01", rules=procedure()).next_test == "P"
    on_demand = row("12-01", adjusted("01-10"), rules=procedure())
    assert not list(statuses._returns([(at("04-01"), at("06-01"))], [on_demand]))


@aimed_at("due_list due_in_batches _crossings_of")
def test_whose_rows_are_read(db, stub):
    crossing, elsewhere = make.asset("crossing"), make.circuit(line=make.line("OTHER"))

    def rows(assets, *_):
        return [Fake(asset=each, procedure="P") for each in assets]

    stub(statuses, due_for=rows, every_row=rows)
    assert statuses.due_list(elsewhere.line) == rows([Asset.objects.get(pk=elsewhere.pk)])
    assert list(statuses.due_in_batches(Asset.objects.filter(kind="crossing"), Fake())) == rows([crossing])
    assert statuses._crossings_of([Asset(crossing=crossing)], None) == {crossing.pk: rows([crossing])}


@aimed_at("every_row")
def test_a_part_is_out_of_service_with_its_crossing(stub):
    part, outage = Asset(pk=1, line=LINE, crossing_id=9), (at("01-01"), at("02-01"))
    known = Fake(changes=lambda asset: [], histories=Fake(outages=lambda pk: [outage] * (pk == 9)))
    scope = Fake(needs=lambda asset: [Need(ROUTINE, True, "", [])])
    stub(statuses, Register=known, Scope=scope, series_of={1: {"ROUTINE": series()}}, _crossings_of={})
    stub(statuses, prepared_list=[], held_news={})
    assert [each.outages for each in statuses.every_row([part], None)] == [[outage]]


@aimed_at("reasons_from_tests")
def test_which_rows_of_the_due_list_reach_a_condition(db, stub, monkeypatch):
    own, other = make.asset("circuit"), make.asset("circuit")
    rows = [(own, "ok", []), (own, "due_soon", ["Drifting"]), (own, "overdue", []), (other, "failed", [])]
    DueIndex.objects.bulk_create(
        DueIndex(asset=asset, procedure=status, rank=statuses.RANKS[status], summary={"warnings": warnings})
        for asset, status, warnings in rows
    )
    DueIndex.objects.create(asset=own, procedure="unfilled", rank=0)
    monkeypatch.setattr(bad_news, "Summary", Fake(of=str, indexed=lambda each, asset: each.procedure))
    stub(bad_news, _reasons=lambda row, told: [row], due_in_batches=list)
    assert list(bad_news.reasons_from_tests([own])) == ["overdue", "due_soon"]
    for asset, kind in ((own, bad_news.UNPROVED), (own, "another"), (other, bad_news.UNPROVED)):
        improvement(asset, kind=kind)
    with clock.as_of(days(-1)):
        then, eased = bad_news.reasons_from_tests([own])
    assert (then, eased.level) == (str(own), "attention")


@aimed_at("lateness failures_and_retests")
def test_only_a_firsthand_pass_is_a_measurement(db, stub):
    own, _ = make.asset("circuit"), make.asset("circuit")
    proofs = [None, Fake(firsthand=False), Fake(firsthand=True)]
    stub(
        bad_news,
        due_in_batches=lambda assets, *_: [
            Fake(asset=a, procedure="P", series=Fake(proof=p)) for a in assets for p in proofs
        ],
        recorded_deadlines=lambda row, _: [Fake(days_late=3 * bool(row.series.proof), due="")],
        _failure_or_retest=("ok", 0),
        Catalog=None,
    )
    assert [each.measured for each in bad_news.failures_and_retests({own.pk})] == [[], [], proofs[2:]]
    assert [each.status for each in bad_news.lateness({own.pk})] == ["on time", "3 days late", "3 days late"]


@aimed_at("_reasons")
def test_a_failed_or_late_test_is_left_out_only_where_a_finding_tells_it():
    def reasons(status, *told):
        row = Fake(
            asset=CIRCUIT, status=status, failed=status == "failed", procedure="P", due="", warnings=[]
        )
        return len(list(bad_news._reasons(row, {(CIRCUIT.pk, rule) for rule in told})))

    for status, own, other in (
        ("failed", "test_failed", "test_overdue"),
        ("overdue", "test_overdue", "test_failed"),
    ):
        assert [reasons(status), reasons(status, other), reasons(status, own)] == [1, 1, 0]


@aimed_at("reasons_from_tests")
def test_which_findings_tell_of_tests(db, stub, monkeypatch):
    own = make.asset("circuit")
    finding(own, rule="test_failed"), finding(own, True, "test_overdue")
    monkeypatch.setattr(bad_news, "Summary", Fake(of=str))
    stub(bad_news, _reasons=lambda row, told: told, due_in_batches=list)
    with clock.as_of(days(1)):
        assert list(bad_news.reasons_from_tests([own])) == [(own.pk, "test_failed")]


@aimed_at("series_of Series.add _moves_a_level")
def test_an_incomplete_adjustment_that_moved_a_level_leaves_doubt(stub):
    def in_doubt(*tests):
        stub(judging, _load=tests)
        found = judging.series_of([CIRCUIT], Fake(family=lambda code: "ROUTINE"), register=register())
        return bool(found[CIRCUIT.pk]["ROUTINE"].doubt_spells)

    first, moved = adjusted("01-01"), adjusted("02-01", shunt=None, level=6)
    assert in_doubt(first, moved) and not in_doubt(moved)
    for other in (
        adjusted("02-01", shunt=None),
        adjusted("02-01", level=6),
        routine("02-01", shunt=None, level=4.1),
    ):
        assert not in_doubt(first, other)


@aimed_at("due_by")
def test_a_failure_makes_a_test_due_at_once():
    today, later = at("03-01").date(), at("04-01").date()
    cases = [("failed", later), ("ok", later), ("failed", None)]
    with clock.standing_in(at("03-01")):
        assert [statuses.due_by(*each, CIRCUIT) for each in cases] == [today, later, None]
