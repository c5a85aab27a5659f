from maintenance.judging.register import is_timing
from maintenance.judging.series import Series, order_in_doubt
from maintenance.models import AdoptedBaseline
from tests.assets import make
from tests.maintenance.make import judgement, quarterly
from tests.wrong_passes.close_calls.bench import (
    ADJUST,
    CAR,
    LINE,
    TIMER,
    Asset,
    adjusted,
    change,
    made,
    procedure,
    register,
    routine,
    series,
    step,
)
from tests.wrong_passes.close_calls.stand_ins import aimed_at

POWERED = procedure(step("power_pct", most=90))
TIMED = procedure(step("set_s", unit="s", optional=True), step("measured_s", unit="s"))


def test_only_a_full_adjustment_clears_a_failure():
    first, failure = adjusted("01-01"), routine("02-01", shunt="fail")
    for later in (routine("03-01"), adjusted("03-01", shunt=None), adjusted("03-01", shunt="fail")):
        found = series(first, failure, later)
        assert (found.failures[0], found.proofs, found.baseline) == (failure, [first], first)
        assert [(spell.start, spell.end) for spell in found.failure_spells] == [(failure, None)]
    found = series(first, failure, mended := adjusted("03-01"))
    assert (found.failures, found.proof, found.failure_spells[0].end) == ([], mended, mended)
    assert (series().baseline, series().proof, series().has_levels, series().next_action) == (
        None,
        None,
        False,
        "",
    )


def test_what_may_clear_a_signed_failure():
    def stands(signed_failure, **retest):
        failure = adjusted("02-01 09:00", signed=signed_failure, shunt="fail")
        return bool(series(failure, adjusted("03-01", **retest)).failures)

    assert [stands(True), stands(True, tester=" "), stands(True, tester="", signed=True)] == [
        False,
        True,
        False,
    ]
    assert not stands(False, tester="")
    rules = procedure(step("s", False), step("new", newer=True))
    for signed in (True, False):
        failure = made(rules, "02-01", signed, s="fail")
        assert bool(series(failure, made(rules, s="pass")).failures) == signed


def test_each_failure_needs_its_own_reading():
    odd, shunt = adjusted("02-01", extra=9), adjusted("02-02", shunt="fail")
    found = series(odd, shunt, adjusted("03-01"))
    assert (found.failures, found.failed_steps, found.failure_spells[0].end) == ([odd], ["extra"], None)
    assert not series(odd, shunt, adjusted("03-01", extra=1)).failures


def test_an_adopted_reading_is_a_baseline_only_where_there_is_none():
    adopted = routine("02-01", level=9, adopted=True)
    alone = series(adopted, routine("03-01", level=9))
    assert (alone.baseline, alone.proofs, alone.has_levels) == (adopted, [adopted], True)
    assert series(adjusted("01-01"), adopted).failures == [adopted]
    first = adjusted("01-01")
    assert series(first, routine("02-01", level=4.3, adopted=True)).baseline == first
    assert series(routine("02-01")).last_passed is None
    assert not series(made(ADJUST, stated="pass")).has_levels


def test_an_adjustment_entered_afterward_does_not_undo_a_signed_failure():
    for signed in (True, False):
        first, drifted = adjusted("01-01"), routine("03-01 09:00", level=6, signed=signed)
        assert series(first, drifted, adjusted("02-01", level=6)).failures == [drifted] * signed
    assert not series(
        adjusted("01-01"), adjusted("02-01", level=6), routine("03-01", level=6, signed=True)
    ).failures
    first, early = adjusted("01-01"), routine("03-01 09:00", signed=True)
    assert series(first, early, adjusted("02-01", level=6)).failures == [early]
    same_day = routine("02-01", level=6)
    assert series(first, adjusted("02-01", level=6), same_day).failures == [same_day]


def test_a_pass_that_may_have_come_first_clears_nothing():
    def stands(failed, passed, signed=False):
        failure = adjusted(failed, shunt="fail", signed=signed)
        return bool(series(failure, adjusted(passed, signed=signed)).failures)

    nine, ten, day = "02-01 09:00", "02-01 10:00", "02-01"
    assert [stands(day, day), stands(day, ten), stands(nine, day), stands(nine, nine), stands(ten, nine)] == [
        True
    ] * 5
    assert [stands(nine, ten), stands(nine, nine, signed=True)] == [False, False]
    pairs = [(day, ten), (ten, day), (nine, nine), (nine, ten), (day, "02-02")]
    assert [order_in_doubt(adjusted(a), adjusted(b)) for a, b in pairs] == [True, True, True, False, False]
    one, other, unsigned = adjusted(nine, signed=True), adjusted(nine, signed=True), adjusted(nine)
    assert [order_in_doubt(*pair) for pair in ((one, other), (one, unsigned), (unsigned, one))] == [
        False,
        True,
        True,
    ]


def test_a_correction_takes_the_place_of_its_original_and_stays_a_signed_record():
    wrong = adjusted("02-01", signed=True)
    right = adjusted("02-01", signed=True, shunt="fail", supersedes_id=wrong.pk)
    found = series(wrong, right, adjusted("03-01", tester=""))
    assert (wrong in found.judged, found.failures) == (False, [right])


def test_a_setting_found_changed_is_in_doubt_until_the_next_adjustment():
    tests = [
        adjusted("01-01"),
        routine("02-01", gain=2, note="Found so"),
        routine("02-05", gain=2, note="Still"),
    ]
    found = series(*tests)
    assert found.doubt and [spell.start for spell in found.doubt_spells] == [tests[1]]
    copy = Series(found.register)
    for test in tests:
        copy.replay(test, found)
    assert copy.doubt
    assert not series(*tests, adjusted("03-01")).doubt
    assert not series(tests[0], routine("02-01")).doubt


def test_a_test_unlike_the_register_does_not_pass_and_may_still_fail():
    known = register(power_pct=[("60", None, None)])
    for power, verdict in ((60, "pass"), (30, "incomplete"), (95, "fail")):
        found = series(test := made(POWERED, power_pct=power), known=known)
        assert (found.judged[test].verdict, bool(found.doubt)) == (verdict, power != 60)
    assert not known.disagreement(made(POWERED))


def test_the_register_is_read_as_it_was_on_the_day():
    known = register(power_pct=[("30", None, "03-01"), ("60", "03-01", "03-05"), ("high", "03-05", None)])
    days = {"02-28": [30], "03-01": [30, 60], "03-02": [60], "03-06": [30, 60]}
    for day, agreed in days.items():
        assert [p for p in (30, 60) if not known.disagreement(made(POWERED, day, power_pct=p))] == agreed
    of_fleet = register(of=CAR.fleet_id, power_pct=[("60", None, None)])
    assert of_fleet.disagreement(made(POWERED, asset=CAR, power_pct=30))
    steady = register(gain=[("2", None, None)], level=[("9", None, None)])
    assert steady.disagreement(routine("03-01")) and not steady.disagreement(routine("03-01", gain=2))


def test_a_timer_is_held_to_its_setting_whatever_that_is_called():
    for name in ("delay_s", "release_s"):
        known = register(of=TIMER.pk, length_ft=[("900", None, None)], **{name: [("10", None, None)]})
        readings = [(10, 11), (10, 11.1), (10, 5), (9, 9)]
        found = [known.disagreement(made(TIMED, asset=TIMER, set_s=s, measured_s=m)) for s, m in readings]
        assert [bool(each) for each in found] == [False, True, False, True]
    both = register(of=TIMER.pk, delay_s=[("10", None, None)], release_s=[("60", None, None)])
    assert both.disagreement(made(TIMED, asset=TIMER, measured_s=30))
    assert register().timer_names(TIMER, "set_s") == ["delay_s"]
    crossing = Asset(pk=9, line=LINE, kind="crossing")
    steps = [TIMED.steps[1], TIMED.steps[0], step("v", unit="V"), step("t", False, unit="s")]
    assert [is_timing(TIMER, each) for each in steps] == [True, False, False, False]
    assert not is_timing(crossing, steps[0])


def test_a_test_vouches_for_a_change_only_if_it_surely_came_after():
    def follows(tested, changed, kind="bond"):
        return register().follows(adjusted(tested), change(changed, kind))

    nine, ten, day = "02-01 09:00", "02-01 10:00", "02-01"
    assert follows(ten, nine) and follows("02-02", ten) and follows(ten, nine, "setting")
    assert not any([follows(nine, ten), follows(nine, nine), follows(ten, day), follows(day, nine)])
    assert not follows(ten, "02-02")
    assert [follows(*pair, "return") for pair in ((day, day), (ten, day), (nine, ten))] == [True, True, False]


def test_only_the_setting_that_changed_settles_the_order_of_a_day():
    known = register(power_pct=[("30", None, "03-01"), ("60", "03-01", None)], gain=[("60", "03-01", None)])
    raised = change("03-01", "setting", "power_pct")
    assert [known.follows(made(POWERED, power_pct=p), raised) for p in (60, 30)] == [True, False]
    assert not known.follows(made(POWERED, power_pct=60), change("03-01", "setting", "gain"))
    assert not known.follows(made(POWERED, power_pct=60), change("03-01", "modification", "power_pct"))
    assert not known.follows(routine("03-01", gain=60), change("03-01", "setting", "gain"))
    assert register(raised, of=CAR.fleet_id).changes(CAR) == [raised]


def test_a_low_reading_shortens_the_interval_until_the_equipment_is_replaced():
    rules = procedure(step("v", watch_below=5, watch_months=12), step("w", watch_below=5, watch_months=6))

    def months(*changes, **second):
        low, later = made(rules, "02-01", v=1, w=1), made(rules, "04-01", v=9, w=9, **second)
        return series(low, later, known=register(*changes)).shortened.get(later)

    def modified(when, title):
        return change(when, "modification", title)

    assert [months(), months(replacements="None yet"), months(replacements="New cable")] == [6, 6, None]
    assert months(modified("03-01", "Replaced the cable")) is None
    for when, title in (
        ("01-15", "Replaced"),
        ("05-01", "Replaced"),
        ("03-01", "To be replaced"),
        ("03-01", "Painted"),
    ):
        assert months(modified(when, title)) == 6
    assert not series(made(rules, v=9, w=9)).shortened


def test_a_third_test_that_day_does_not_settle_a_tie():
    failure = adjusted("02-01 09:00", shunt="fail")
    assert series(failure, adjusted("02-01 09:00"), routine("02-01 10:00", shunt=None)).failures == [failure]


def test_a_routine_pass_that_nobody_adopted_is_no_baseline():
    assert series(made(procedure(step("v"), adjustment="ADJUST"), v=1)).baseline is None


@aimed_at("_load")
def test_an_adoption_covers_only_its_own_test(builtin):
    adopted, other = (quarterly(make.circuit(), "2025-02-01") for _ in range(2))
    AdoptedBaseline.objects.create(asset=adopted.asset, test=adopted)
    assert [judgement(each).verdict for each in (adopted, other)] == ["pass", "incomplete"]
