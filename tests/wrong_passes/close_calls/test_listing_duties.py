from types import SimpleNamespace as Fake
from unittest.mock import Mock

from hazards.occurrences import deadlines
from records import clock
from records.errors import Refused
from records.history.acts import Act
from tests.wrong_passes.close_calls.bench import LINE, at
from tests.wrong_passes.close_calls.stand_ins import (
    aimed_at,
)
from tests.wrong_passes.close_calls.test_clocks import DUE, EARLY, LATE, duty, report, ruling


@aimed_at("duties deadlines.deadlines open_duties any_unsent over_threshold duty_under has_lapsed")
def test_which_duties_are_listed(stub):
    final = {"citation": "F", "duty": "Final"}
    rulings = [ruling(final=final, citation="Y"), ruling([report(EARLY, "a", "b")], final=final)]
    known = Fake(retired=False, discovered_at=at(DUE), zone=LINE.zone)
    retired = Fake(**vars(known) | {"retired": True})
    stub(
        deadlines,
        loaded=lambda each: each,
        rulings=rulings,
        exceeds=True,
        with_clocks=[known],
        most_urgent_first=[4],
        among=list,
    )

    def cited(duties):
        return "".join(each.citation for each in duties)

    assert (cited(deadlines.duties(known)), cited(deadlines.deadlines(known))) == ("YFX", "YX")
    assert [cited(deadlines.open_duties(rows)) for rows in (None, [retired])] == ["YF", ""]
    assert deadlines.duty_under(known, "X").status == "sent"
    assert not duty(LATE, report(EARLY, "a", "b")).has_lapsed
    assert [deadlines.over_threshold(each) for each in (known, retired)] == [True, False]
    assert deadlines.any_unsent().children == [("pk__in", [4])]
    for looking, now, owed in (
        (clock.as_of, EARLY, 0),
        (clock.as_of, DUE, 1),
        (clock.as_of, LATE, 1),
        (clock.standing_in, EARLY, 1),
    ):
        with looking(at(now)):
            assert bool(deadlines.duties(known)) == owed


@aimed_at("record_sent")
def test_whom_a_report_is_taken_to_have_reached(stub):
    rule = Fake(
        to=["a", "b"], reached_as=["both"], recipients="", is_taken_for_granted=lambda typed: typed == "Desk"
    )
    stub(deadlines, duty_under=Fake(rule=rule))

    def reached(*told, recipient="A", when=DUE):
        occurrence = Mock(discovered_at=at(DUE))
        try:
            deadlines.record_sent(Act(None, ""), occurrence, "X", at(when), recipient, told=told)
        except Refused:
            return None
        return "".join(occurrence.reports.create.call_args.kwargs["told"])

    assert [reached(), reached("a"), reached("a", "b"), reached("both")] == ["", "a", "ab", "ab"]
    assert reached("c") is reached(recipient="Desk") is reached("a", when=EARLY) is None
    assert reached("a", recipient="Desk") == "a"
