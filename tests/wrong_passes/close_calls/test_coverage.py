from types import SimpleNamespace

from compliance.contradictions import _may_bear_on, _state_of, _takes_the_place_of
from compliance.coverage import EXEMPTED, _lacking, _together, _weigh
from compliance.support import Piece, Support
from compliance.tested import status_for_claims
from records.history.signing import sign
from tests.assets import make as assets
from tests.compliance import make
from tests.hazards.make import signed
from tests.wrong_passes.close_calls.bench import at


def evidence(*states):
    return [Support("Test", state, "as it is", "") for state in states]


def status(*states, says="met", uncovered="", exemption=None):
    found = evidence(*states)
    return _weigh(SimpleNamespace(claim=says), found, _lacking(found, uncovered), exemption)[0]


def test_a_claim_is_met_only_with_a_pass_and_nothing_against_it():
    others = ("pass", "not_counted", "fail", "stale", "unknown", "unconfirmed")
    assert [status("pass", other) for other in others] == ["met", "met", "gap", "stale", "partial", "partial"]
    assert status() == status("not_counted") == status("unknown") == "claimed"
    assert status("pass", uncovered="Two circuits") == status("pass", says="partial") == "partial"
    assert (status("pass", says="not met"), status("pass", says="not applicable")) == ("gap", "not_assessed")
    assert status(says="not applicable", exemption=SimpleNamespace(user="A", why="B")) == "not_applicable"
    assert _together(evidence("pass", "stale"), evidence("stale", "fail")) == evidence(
        "pass", "stale", "fail"
    )


def test_only_a_pass_needs_to_be_relevant():
    cases = [("pass", True), ("pass", False), ("fail", False)]
    shown = [Piece("test", "T", *evidence(state), counts).shown.state for state, counts in cases]
    assert shown == ["pass", "not_counted", "fail"]


def test_a_pass_with_no_interval_ages():
    old, limit, later = (at(day).date() for day in ("01-01", "02-01", "03-01"))
    rows = [("ok", None, old), ("ok", None, limit), ("ok", later, old), ("failed", None, old)]
    found = [
        status_for_claims(SimpleNamespace(status=s, due=due, last_passed=day), limit) for s, due, day in rows
    ]
    assert found == ["too_old", "ok", "ok", "failed"]


def test_what_a_hazard_says_against_a_claim():
    """Each string is for a hazard that is linked, grave, both and neither."""
    ways = [(True, False), (False, True), (True, True), (False, False)]

    def states(status, waits):
        return " ".join(_state_of(status, *way, waits) or "-" for way in ways)

    assert states("mitigating", False) == "fail fail fail -"
    assert states("verified", False) == "- fail fail -"
    assert states("reopened", False) == "stale stale stale -"
    assert states("closed", False) == "- - - -"
    assert states("mitigating", True) == "fail fail fail unconfirmed"
    assert states("verified", True) == " ".join(["unconfirmed"] * 4)


def claim(pk=1, line=1, requirement=1, retired=False, system_retired=False, covers=("circuit",)):
    system = SimpleNamespace(line_id=line, retired=system_retired)
    terms = SimpleNamespace(covers=covers)
    return SimpleNamespace(
        pk=pk, system=system, requirement_id=requirement, requirement=terms, retired=retired
    )


def test_which_accidents_bear_on_a_claim():
    def bears(on=claim(), line=1, signal_failure=None, kind=None, category=None):  # noqa: B008
        asset, hazard = kind and SimpleNamespace(kind=kind), category and SimpleNamespace(category=category)
        facts = {"signal_failure": signal_failure, "asset": asset, "hazard": hazard}
        return _may_bear_on(on, SimpleNamespace(line=SimpleNamespace(pk=line), **facts))

    assert bears() and bears(kind="circuit") and bears(category="Something of our own")
    assert not any([bears(line=2), bears(signal_failure=False), bears(kind="car"), bears(category="LOS")])
    assert not bears(claim(covers=()))


def test_a_claim_answers_for_the_one_that_it_replaced():
    assert all(
        _takes_the_place_of(claim(), o)
        for o in (claim(), claim(2, retired=True), claim(2, system_retired=True))
    )
    assert not any(_takes_the_place_of(claim(), o) for o in (claim(2), claim(2, line=2, retired=True)))


def test_only_a_signature_on_the_claim_with_that_meaning_exempts_it(person):
    waived = make.claim(make.own_requirement(), says="not applicable")
    signed(person("manager"), sign, waived, "Relevant: test T")
    signed(person("manager"), sign, assets.block(pk=waived.pk), EXEMPTED)
    assert make.verdict(waived)[0] == "not_assessed"
