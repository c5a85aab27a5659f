from datetime import timedelta

import pytest

from assets.settings import change_setting
from records import clock
from records.history.acts import acting
from tests.occupancy.conftest import analyze  # noqa: F401
from tests.occupancy.make import train
from tests.work.make import days_ago, later, trouble
from work import jobs
from work.models import Watch
from work.watching import Seen, verdict


@pytest.fixture
def changed(team, circuit):
    with acting(team.maintainer, "Raised") as act:
        return change_setting(act, circuit, "power_pct", "55", clock.today(circuit.zone) - timedelta(2))


@pytest.fixture
def log(analyze, circuit):  # noqa: F811
    return lambda rows: analyze(rows, f"{clock.today(circuit.zone) - timedelta(1)} 08:00")


def heard(user):
    return [each.text for each in user.notices.filter(key__startswith="watch").order_by("pk")]


def test_whoever_made_the_change_hears_of_a_lost_train_once(team, changed, log):
    for _ in range(2):
        log(train() + train(300, D=[(60, 70), (74, 86)]))
    (text,) = heard(team.maintainer)
    assert text.startswith("D is worse since") and "Power level changed" in text
    assert "Since the change: clean passages 1, trains lost or missed 1" in text


def test_clean_first_passages_are_told_and_later_bobbing_overturns_that(team, circuit, changed, log):
    log([row for number in range(100) for row in train(200 * number)])
    trouble(team.boss, circuit)
    assert [text.partition(" since")[0] for text in heard(team.maintainer)] == [
        "D has run clean",
        "D is worse",
    ]


def test_too_few_passages_prove_nothing(team, changed, log, as_role):
    log(train())
    assert heard(team.maintainer) == []
    with later(days=6):
        jobs.end_watches()
        assert as_role("auditor").get("/api/v1/watches/").json()["results"][0]["status"] == "unproved"
    assert "too few logged passages" in heard(team.maintainer)[0]


def test_old_history_is_not_watched_and_a_change_that_is_taken_back_ends_its_watch(team, circuits, changed):
    with acting(team.engineer) as act:
        change_setting(act, circuits["A"], "power_pct", "40", days_ago(31))
    assert [str(watch.circuit) for watch in Watch.objects.all()] == ["D"]
    with acting(team.engineer) as act:
        act.correction, changed.retired = True, True
        changed.save()
    assert not Watch.objects.exists()


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        (Seen(1000, 0, 10, 0), Seen(100, 0, 1, 0), "still_faulty"),
        (Seen(1000, 0, 10, 0), Seen(100, 0, 2, 0), "worse"),
        (Seen(1000, 0, 90, 0), Seen(100, 1, 0, 0), "worse"),
        (Seen(1000, 5, 0, 0), Seen(100, 0, 0, 0), "clean"),
        (Seen(1000, 0, 0, 0), Seen(99, 0, 0, 0), "watching"),
    ],
)
def test_faults_are_compared_by_passage(before, after, expected):
    assert verdict(before, after, 100, over=False) == expected
