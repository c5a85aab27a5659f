"""What people are shown and told as a stream goes on."""

from datetime import UTC, datetime, timedelta

from django.utils import timezone

from calculations.occupancy import results
from hazards.models import with_status
from occupancy.events import Keeper
from occupancy.logs.times import to_micros
from occupancy.models import Event, Feed, Logger
from occupancy.territories import whole_line
from records.history.acts import acting
from tests.assets import make
from tests.occupancy import test_stream
from tests.occupancy.make import train
from tests.occupancy.test_stream import VANISHING, as_json, told

send = test_stream.send
START = datetime(2026, 1, 5, 14, tzinfo=UTC)


def keep(events=(), notes=()):
    """Stands for one look at the stream, in which the detector found these."""
    line = make.line()
    whole = whole_line(line)
    with acting(None, "Test"):
        keeper = Keeper(line, whole, START, START + timedelta(hours=1), range(len(whole.ids)), "basis")
        keeper.keep([results.Judgement(list(events), [], [], [], [], list(notes))])


def vanished(high):
    return results.Event(results.LOS, 3, to_micros(START), None, high, "It vanished.")


def test_the_last_notice_of_an_event_is_true_however_often_its_reading_changes(send):
    for events, news in (
        ([vanished(True)], "It vanished."),
        ([vanished(False)], "is now of low confidence"),
        ([vanished(True)], "stands after all, with high confidence"),
        ([vanished(False)], "is now of low confidence"),
        ([], "is withdrawn"),
        ([vanished(False)], "stands after all, with low confidence"),
    ):
        keep(events)
        assert news in told()[-1]
    before = told()
    keep([vanished(False)])
    assert told() == before


def test_a_note_that_people_were_told_of_is_not_withdrawn_in_silence(send):
    keep(notes=[results.Note("vehicle", "A vehicle", (1, 2, 3), to_micros(START), None, "It shunts badly.")])
    keep()
    first, second = told()
    assert "It shunts badly." in first and second.startswith("Correction: ") and "is withdrawn" in second


def test_a_doubtful_loss_is_not_shown_as_plain_vacant_track(send):
    send(train(-600))
    keep([vanished(False)])
    state = send.client.get("/api/v1/live/?line=EX").json()
    assert [each["circuit"] for each in state["circuits"] if each["in_doubt"]] == ["D"]
    assert (state["lost"], [each["circuit"] for each in state["maybe_lost"]]) == ([], ["D"])
    page = send.client.get("/live/?line=EX").text
    assert "A train may have been lost" in page and "In doubt" in page
    with acting(None, "Test"):
        Event.objects.update(dismissed=True)
    page = send.client.get("/live/?line=EX").text
    assert "may have" not in page and "In doubt" not in page


def test_a_misspelled_field_is_not_taken_for_a_quiet_railway(send):
    assert 'no field "changes"' in send(through=100, changes=as_json(VANISHING), status=400)["detail"]
    assert send(through=100, line="XX", status=400)["detail"] == "There is no line XX."
    assert not Feed.objects.exists()


def test_a_loggers_page_says_how_its_stream_stands(send):
    url = Logger.objects.get(code="west").get_absolute_url()
    assert "It has not streamed" in send.client.get(url).text
    send(train())
    page = send.client.get(url).text
    assert "7 circuits" in page and "would go unseen" not in page
    Feed.objects.update(silent_at=timezone.now())
    assert "would go unseen" in send.client.get(url).text


def test_a_finding_says_that_its_train_was_not_seen_again(send):
    send(train(-600, D=[(60, 70), (75, 86)]))
    assert "not seen again" not in with_status().get(rule="los").evidence.summary
    send(VANISHING, through=100)
    assert "lost here and not seen again" in with_status().get(rule="los").evidence.summary
